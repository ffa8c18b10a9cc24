// The circular and the unrooted layout: a place and a direction for every node that is shown, in units that a view scales.

import { apart, moved } from "./room.js";
/** @import { Layout } from "./layout.js" */
/** @import { TreeNode } from "./tree.js" */

const ORIGIN = { x: 0, y: 0 };
const HOLE = 0.08;
const SWEEP = (2 * Math.PI * 352) / 360;

/** The room between the middles of two names. */
export const NAME_PITCH = 12;

/** The root in the centre, and the deepest leaf at radius 1. */
export class Circle {
  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    this.unitsPerLength = (1 - HOLE) / (layout.root.reach || 1);
    this.anglePerRow = SWEEP / layout.tips.length;
    for (const node of layout.shown) {
      node.angle = this.angleOfRow(node.row);
      node.place = moved(ORIGIN, node.angle, this.radius(node.depth));
    }
  }

  /** @param {number} row */
  angleOfRow(row) {
    return (Math.PI - SWEEP) / 2 + (row + 0.5) * this.anglePerRow;
  }

  /** @param {number} depth */
  radius(depth) {
    return HOLE + depth * this.unitsPerLength;
  }

  /** @param {TreeNode} node */
  startOf(node) {
    return moved(ORIGIN, node.angle, this.radius((node.parent ?? node).depth));
  }

  /**
   * The pixels from the end of a tip out to where the rows have room for names; with strips, to the rim.
   * @param {TreeNode} tip @param {number} scale
   */
  lead(tip, scale) {
    const ring = this.layout.stripsWidth > 0 ? scale : Math.min(scale, NAME_PITCH / this.anglePerRow);
    return Math.max(0, ring - scale * this.radius(tip.reach));
  }
}

/** Equal angles: each tip has the same share of a full turn, and a branch points to the middle of the shares of its tips. */
export class Star {
  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    this.unitsPerLength = 1 / (layout.root.reach || 1);
    this.anglePerRow = (2 * Math.PI) / layout.tips.length;
    for (const node of layout.shown) {
      node.angle = ((node.firstRow + node.lastRow + 1) / 2) * this.anglePerRow - Math.PI / 2;
      const length = layout.isToScale ? node.depth - (node.parent ?? node).depth : 1;
      node.place = node.parent ? moved(node.parent.place, node.angle, length * this.unitsPerLength) : ORIGIN;
    }
  }

  /** @param {TreeNode} node */
  startOf(node) {
    return (node.parent ?? node).place;
  }

  /**
   * The pixels from the end of a tip to where its name is clear of the ways to the tips on either side.
   * The rays from the tips only ever part, so it is then clear of everything.
   * @param {TreeNode} tip @param {number} scale
   */
  lead(tip, scale) {
    const { tips } = this.layout;
    const end = moved(tip.place, tip.angle, (tip.reach - tip.depth) * this.unitsPerLength);
    let lead = 0;
    for (const side of [1, -1]) {
      let node = tips[(tip.row + side + tips.length) % tips.length];
      for (; node.parent && (tip.row < node.firstRow || tip.row > node.lastRow); node = node.parent) {
        // Seen from the tip, x runs along its ray, and y towards the neighbour.
        const start = moved(ORIGIN, -tip.angle, scale * (node.parent.place.x - end.x), scale * (node.parent.place.y - end.y));
        const [lacking, turn] = [NAME_PITCH - side * start.y, side * (node.angle - tip.angle)];
        if (lacking <= 0 || Math.cos(turn) <= 0) continue;
        const length = node.isTip ? Infinity : scale * apart(node.parent.place, node.place);
        lead = Math.max(lead, start.x + Math.min(length, lacking / Math.sin(turn)) * Math.cos(turn));
      }
    }
    return lead;
  }
}

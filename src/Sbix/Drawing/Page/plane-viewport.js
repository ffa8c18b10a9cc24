// Which part of a circular or unrooted tree is on screen, and how large.

import { clamp } from "./dom.js";
import { Circle, NAME_PITCH, Star } from "./plane.js";
import { moved } from "./room.js";
/** @import { Layout } from "./layout.js" */
/** @import { Point } from "./room.js" */
/** @import { TreeNode } from "./tree.js" */

const EDGE = 24;
const MOST_ZOOM = 1e4;

// Unrooted, a name may be led out this many pixels from its tip to find room, or further on a tree that dwarfs the leader.
const SHORT_LEAD = 100;
const LONG_LEAD = 400;

export class PlaneViewport {
  /** The scale over that at which the tree fits. */
  magnification = 1;

  /** The point of the plane that is in the middle of the screen. */
  centre = { x: 0, y: 0 };
  fitting = { scale: 1, left: 0, top: 0, right: 0, bottom: 0 };

  /** @param {Layout} layout @param {"circular" | "unrooted"} shape @param {number} width @param {number} height */
  constructor(layout, shape, width, height, leadsAll = shape === "circular") {
    this.layout = layout;
    this.shape = shape;
    this.width = width;
    this.height = height;
    this.plane = shape === "circular" ? new Circle(layout) : new Star(layout);
    this.leadsAll = leadsAll;
    this.measure();
    this.fit();
  }

  /**
   * A viewport that shows all of a layout, with room for every name.
   * @param {Layout} layout @param {"circular" | "unrooted"} shape
   */
  static whole(layout, shape) {
    const view = new PlaneViewport(layout, shape, 1, 1, true);
    const { left, top, right, bottom, scale } = (view.fitting = view.extent(Math.max(380, NAME_PITCH / view.plane.anglePerRow)));
    [view.width, view.height] = [(right - left) * scale + 2 * EDGE, (bottom - top) * scale + 2 * EDGE];
    view.fit();
    return view;
  }

  get scale() {
    return this.fitting.scale * this.magnification;
  }

  get pixelsPerLength() {
    return this.scale * this.plane.unitsPerLength;
  }

  /** The distance between neighbouring tips at radius 1. */
  get rowHeight() {
    return this.scale * this.plane.anglePerRow;
  }

  get firstTip() {
    return this.layout.tips.find((tip) => this.shows(this.placeOf(tip))) ?? this.layout.tips[0];
  }

  /** @param {Point} place */
  onScreen({ x, y }) {
    return { x: this.width / 2 + (x - this.centre.x) * this.scale, y: this.height / 2 + (y - this.centre.y) * this.scale };
  }

  /** @param {TreeNode} node */
  placeOf(node) {
    return this.onScreen(node.place);
  }

  /** @param {TreeNode} node */
  startOf(node) {
    return this.onScreen(this.plane.startOf(node));
  }

  /** Where a leaf or a collapsed clade ends. @param {TreeNode} tip */
  endOf(tip) {
    return moved(this.placeOf(tip), tip.angle, (tip.reach - tip.depth) * this.pixelsPerLength);
  }

  /** @param {TreeNode} node */
  angleOf(node) {
    return node.angle;
  }

  /** Whether every name is led out to where it has room. Otherwise only the tips that have room are named. */
  leadsNames(scale = this.scale) {
    return this.leadsAll || NAME_PITCH / this.plane.anglePerRow <= clamp(scale / 3, SHORT_LEAD, LONG_LEAD);
  }

  /** The pixels from the end of a tip to what is written about it. @param {TreeNode} tip */
  lead(tip, scale = this.scale) {
    return this.leadsNames(scale) ? this.plane.lead(tip, scale) : 0;
  }

  /** @param {Point} point */
  shows({ x, y }, slack = 0) {
    return x >= -slack && x <= this.width + slack && y >= -slack && y <= this.height + slack;
  }

  fit() {
    this.magnification = 1;
    this.pan(0, 0);
  }

  /** @param {number} right @param {number} down how far the tree moves, as long as it stays on screen */
  pan(right, down) {
    const { fitting, magnification } = this;
    /** @param {number} wanted @param {number} least @param {number} most */
    const kept = (wanted, least, most) => {
      const [middle, freedom] = [(least + most) / 2, ((most - least) / 2) * Math.min(1, magnification - 1)];
      return clamp(wanted, middle - freedom, middle + freedom);
    };
    this.centre = {
      x: kept(this.centre.x - right / this.scale, fitting.left, fitting.right),
      y: kept(this.centre.y - down / this.scale, fitting.top, fitting.bottom),
    };
  }

  /** Keeps what is at a point of the screen in place. @param {number} factor @param {Point} about */
  zoom(factor, about) {
    const before = this.magnification;
    this.magnification = clamp(before * factor, 1, MOST_ZOOM);
    const growth = this.magnification / before - 1;
    this.pan((this.width / 2 - about.x) * growth, (this.height / 2 - about.y) * growth);
  }

  /** Branches run in all directions, so to stretch them is to zoom. @param {number} factor @param {Point} about */
  widen(factor, about) {
    this.zoom(factor, about);
  }

  /** Brings a node to the middle, unless it is on screen already; for a tip, its name. @param {TreeNode} node */
  reveal(node) {
    const at = node.isTip ? moved(this.endOf(node), node.angle, this.lead(node)) : this.placeOf(node);
    if (!this.shows(at, -2 * EDGE)) this.pan(this.width / 2 - at.x, this.height / 2 - at.y);
  }

  /** @param {number} width @param {number} height */
  resize(width, height) {
    [this.width, this.height] = [width, height];
    this.measure();
  }

  /** A viewport of another layout, which looks at the same place. @param {Layout} layout */
  showing(layout) {
    const view = new PlaneViewport(layout, this.shape, this.width, this.height);
    [view.magnification, view.centre] = [this.magnification, this.centre];
    view.pan(0, 0);
    return view;
  }

  /** Finds the scale at which the tree fits with its names. Long names may not take more than their share of the screen. */
  measure() {
    const [width, height] = [Math.max(1, this.width - 2 * EDGE), Math.max(1, this.height - 2 * EDGE)];
    /** @param {typeof this.fitting} box */
    const most = (box) => Math.min(width / (box.right - box.left), height / (box.bottom - box.top));
    const bare = Math.min(most(this.extent(1e9)), 4 * height);
    this.fitting = this.extent(bare);
    while (most(this.fitting) < this.fitting.scale && this.fitting.scale > (this.layout.bracketPlaces.length > 0 ? 0.2 : 0.4) * bare) {
      this.fitting = this.extent(0.95 * this.fitting.scale);
    }
    this.pan(0, 0);
  }

  /** The box, in units of the plane, around the tree and its names at some scale. @param {number} scale */
  extent(scale) {
    const { layout, plane } = this;
    const box = { scale, left: 0, top: 0, right: 0, bottom: 0 };
    for (const tip of layout.tips) {
      const outwards = (tip.reach - tip.depth) * plane.unitsPerLength + (this.lead(tip, scale) + layout.nameWidth + 12) / scale;
      const { x, y } = moved(tip.place, tip.angle, outwards);
      [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
      [box.top, box.bottom] = [Math.min(box.top, y), Math.max(box.bottom, y)];
    }

    // An arc bulges beyond its tips.
    const hasArcs = this.shape === "circular" || layout.bracketPlaces.length > 0;
    const rim = hasArcs ? Math.max(1, -box.left, -box.top, box.right, box.bottom) : 0;
    return rim ? { scale, left: -rim, top: -rim, right: rim, bottom: rim } : box;
  }
}

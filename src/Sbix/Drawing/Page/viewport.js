// Which part of a rectangular tree is on screen, and how large. Rows and branch lengths zoom separately.

import { clamp } from "./dom.js";
/** @import { Layout } from "./layout.js" */
/** @import { Point } from "./room.js" */
/** @import { TreeNode } from "./tree.js" */

const MARGIN = 28;
const SCALE_BAR_ROOM = 24;
const MAX_ROW_HEIGHT = 36;
const MAX_STRETCH = 1e4;

/** The row height at which names are shown at full size. */
export const READABLE_ROW = 16;

export class Viewport {
  shape = "rectangular";
  rowHeight = 0;
  stretch = 1;
  scrollX = 0;
  scrollY = 0;

  /** @param {Layout} layout @param {number} width @param {number} height */
  constructor(layout, width, height) {
    this.layout = layout;
    this.width = width;
    this.height = height;
    this.settle();
  }

  /** A viewport that shows all of a layout, with every name whole. @param {Layout} layout @param {number} treeWidth */
  static whole(layout, treeWidth) {
    const view = new Viewport(layout, treeWidth + layout.nameWidth + 2 * MARGIN, layout.tips.length * READABLE_ROW + MARGIN + SCALE_BAR_ROOM);
    view.stretch = treeWidth / view.treeWidth;
    return view;
  }

  /** The pixels from the root to the deepest leaf. Long names may not take more than their share of the screen. */
  get treeWidth() {
    return Math.max(1, this.width - 2 * MARGIN - Math.min(this.layout.nameWidth, 0.4 * this.width)) * this.stretch;
  }

  get pixelsPerLength() {
    return this.treeWidth / (this.layout.root.reach || 1);
  }

  get fittingRowHeight() {
    return Math.min(MAX_ROW_HEIGHT, Math.max(1, this.height - MARGIN - SCALE_BAR_ROOM) / this.layout.tips.length);
  }

  /** @param {number} depth */
  x(depth) {
    return MARGIN + depth * this.pixelsPerLength - this.scrollX;
  }

  /** @param {number} row */
  y(row) {
    return MARGIN / 2 + (row + 0.5) * this.rowHeight - this.scrollY;
  }

  /** @param {number} y */
  rowAt(y) {
    return (y - this.y(0)) / this.rowHeight;
  }

  get firstTip() {
    return this.layout.tips[Math.max(0, Math.ceil(this.rowAt(0)))];
  }

  /** @param {TreeNode} node */
  placeOf(node) {
    return { x: this.x(node.depth), y: this.y(node.row) };
  }

  /** Where the branch above a node begins. @param {TreeNode} node */
  startOf(node) {
    return { x: this.x((node.parent ?? node).depth), y: this.y(node.row) };
  }

  angleOf() {
    return 0;
  }

  /** @param {Point} point */
  shows({ y }) {
    return y >= 0 && y <= this.height;
  }

  /** @param {number} width @param {number} height */
  resize(width, height) {
    if (this.rowHeight === this.fittingRowHeight) this.rowHeight = 0;
    [this.width, this.height] = [width, height];
    this.settle();
  }

  /** This viewport, turned to another layout. @param {Layout} layout */
  showing(layout) {
    if (this.rowHeight === this.fittingRowHeight) this.rowHeight = 0;
    this.layout = layout;
    this.settle();
    return this;
  }

  fit() {
    [this.rowHeight, this.stretch, this.scrollX] = [0, 1, 0];
    this.settle();
  }

  /** @param {number} right @param {number} down how far the tree moves */
  pan(right, down) {
    this.scrollX -= right;
    this.scrollY -= down;
    this.settle();
  }

  /** Scales the rows, keeping the one at a point in place. @param {number} factor @param {Point} about */
  zoom(factor, { y }) {
    const row = this.rowAt(y);
    this.rowHeight = clamp(this.rowHeight * factor, this.fittingRowHeight, MAX_ROW_HEIGHT);
    this.pan(0, y - this.y(row));
  }

  /** Scales the branch lengths, keeping the depth at a point in place. @param {number} factor @param {Point} about */
  widen(factor, { x }) {
    const depth = (x - this.x(0)) / this.pixelsPerLength;
    this.stretch = clamp(this.stretch * factor, 1, MAX_STRETCH);
    this.pan(x - this.x(depth), 0);
  }

  /** Brings a node to the middle, unless it is on screen already. @param {TreeNode} node */
  reveal(node) {
    const { x, y } = this.placeOf(node);
    const hiddenAcross = x < 0 || x > this.width - MARGIN;
    const hiddenDown = y < MARGIN / 2 || y > this.height - SCALE_BAR_ROOM - MARGIN / 2;
    this.pan(hiddenAcross ? this.width / 2 - x : 0, hiddenDown ? this.height / 2 - y : 0);
  }

  /** Keeps the tree on screen, after any change of position, size or layout. */
  settle() {
    this.rowHeight = clamp(this.rowHeight, this.fittingRowHeight, MAX_ROW_HEIGHT);
    this.scrollX = clamp(this.scrollX, 0, this.treeWidth + this.layout.nameWidth + 2 * MARGIN - this.width);
    this.scrollY = clamp(this.scrollY, 0, this.layout.tips.length * this.rowHeight + MARGIN + SCALE_BAR_ROOM - this.height);
  }
}

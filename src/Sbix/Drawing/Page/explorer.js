// The state of the tree on the page, and everything that a reader can do to it.

import { Layout } from "./layout.js";
import { PlaneScene } from "./plane-scene.js";
import { PlaneViewport } from "./plane-viewport.js";
import { Scene } from "./scene.js";
import { buildTree, preorder, rerootAbove } from "./tree.js";
import { READABLE_ROW, Viewport } from "./viewport.js";
/** @import { ReportData, Shape } from "./data.js" */
/** @import { Marks } from "./look.js" */
/** @import { TreeNode } from "./tree.js" */

/** @typedef {Viewport | PlaneViewport} View */

/** @param {View} view @param {Marks} marks */
export const sceneOf = (view, marks) => (view instanceof Viewport ? new Scene(view, marks) : new PlaneScene(view, marks));

/** Fires "layout" when the shape of the tree changes, and "draw" after every change that can be seen. */
export class Explorer extends EventTarget {
  /** @param {ReportData} data @param {SVGSVGElement} surface */
  constructor(data, surface) {
    super();
    this.data = data;
    this.surface = surface;
    /** @type {Marks} */
    this.marks = { weakBelow: data.support?.weakBelow ?? 0, hasMarkers: Boolean(data.colours), selected: null, matches: new Set() };
    this.layout = new Layout(buildTree(data), data);
    this.view = this.viewIn(data.shape);
    this.scene = sceneOf(this.view, this.marks);
  }

  /** @param {Shape} shape @returns {View} */
  viewIn(shape) {
    const { clientWidth: width, clientHeight: height } = this.surface;
    return shape === "rectangular" ? new Viewport(this.layout, width, height) : new PlaneViewport(this.layout, shape, width, height);
  }

  /** The root, the collapsed clades and the selection stay. @param {Shape} shape */
  reshape(shape) {
    this.view = this.viewIn(shape);
    this.draw();
  }

  get canCollapse() {
    return Boolean(this.marks.selected?.parent && !this.marks.selected.isLeaf);
  }

  /** The branches at a two-way root are the one that the root is on already. */
  get canReroot() {
    const node = this.marks.selected;
    return Boolean(node?.parent && node.leafCount < this.layout.root.leafCount && (node.parent.parent || node.parent.children.length > 2));
  }

  /** All leaves from top to bottom, those in collapsed clades too. */
  leaves() {
    return preorder(this.layout.root).filter((node) => node.isLeaf);
  }

  draw() {
    this.scene = sceneOf(this.view, this.marks);
    this.surface.replaceChildren(this.scene.draw());
    this.dispatchEvent(new Event("draw"));
  }

  /** @param {(view: View) => void} change */
  move(change) {
    change(this.view);
    this.draw();
  }

  resize() {
    this.move((view) => view.resize(this.surface.clientWidth, this.surface.clientHeight));
  }

  get middle() {
    return { x: this.view.width / 2, y: this.view.height / 2 };
  }

  /** Zooms about the selection if there is one, or else the middle. @param {number} factor */
  zoom(factor) {
    const { selected } = this.marks;
    if (selected) this.view.reveal(selected);
    this.move((view) => view.zoom(factor, selected ? view.placeOf(selected) : this.middle));
  }

  /** @param {number} factor */
  widen(factor) {
    this.move((view) => view.widen(factor, view.placeOf(this.marks.selected ?? this.layout.root)));
  }

  /** @param {TreeNode | null} node */
  select(node) {
    this.marks.selected = node;
    this.draw();
  }

  /** Selects a node and brings it into view, out of any collapsed clade, at a size at which names can be read. @param {TreeNode} node */
  goTo(node) {
    let wasHidden = false;
    for (let above = node.parent; above; above = above.parent) {
      wasHidden ||= above.collapsed;
      above.collapsed = false;
    }
    if (wasHidden) this.arrange(this.layout.root);
    if (!this.scene.showsAllNames) this.view.zoom(Math.max(1, READABLE_ROW / this.view.rowHeight), this.middle);
    this.view.reveal(node);
    this.select(node);
  }

  toggleCollapse() {
    const node = this.marks.selected;
    if (!node || !this.canCollapse) return;
    const { x, y } = this.view.placeOf(node);
    node.collapsed = !node.collapsed;
    this.arrange(this.layout.root);
    this.move((view) => view.pan(x - view.placeOf(node).x, y - view.placeOf(node).y));
  }

  reroot() {
    const node = this.marks.selected;
    if (!node || !this.canReroot) return;
    this.arrange(rerootAbove(node));
    this.move((view) => view.reveal(node));
  }

  reset() {
    this.marks.selected = null;
    this.arrange(buildTree(this.data));
    this.move((view) => view.fit());
  }

  /** @param {TreeNode} root */
  arrange(root) {
    this.layout = new Layout(root, this.data);
    this.view = this.view.showing(this.layout);
    this.dispatchEvent(new Event("layout"));
  }
}

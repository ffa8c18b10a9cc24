// Gives every node a depth and a row. Leaves and collapsed clades take rows 0, 1, 2, ..., and a parent sits between its children.

import { counted, textWidth } from "./dom.js";
import { preorder } from "./tree.js";
/** @import { ReportData } from "./data.js" */
/** @import { TreeNode } from "./tree.js" */

export const NAME_SIZE = 12;
export const STRIP_PITCH = 12;

export class Layout {
  /** Unless the order is kept, the smaller of two sister clades comes first. @param {TreeNode} root @param {ReportData} data */
  constructor(root, { keepsOrder, strips }) {
    const nodes = preorder(root);
    this.root = root;
    /** Whether depths are branch lengths. A tree without any is drawn with its leaves aligned. */
    this.isToScale = nodes.some((node) => node.parent && (node.length ?? 0) > 0);
    measure(nodes, this.isToScale);
    if (!keepsOrder) nodes.forEach((node) => node.children.sort((one, other) => one.leafCount - other.leafCount));

    this.shown = preorder(root, (node) => !node.collapsed);
    this.tips = this.shown.filter((node) => node.isTip);
    this.tips.forEach((tip, row) => (tip.row = tip.firstRow = tip.lastRow = row));
    for (const node of this.shown.filter((node) => !node.isTip).reverse()) {
      const [first, last] = [node.children[0], node.children[node.children.length - 1]];
      [node.row, node.firstRow, node.lastRow] = [(first.row + last.row) / 2, first.firstRow, last.lastRow];
    }

    // Measuring is slow, and the widest name is among those with the most letters.
    const longest = this.tips.map(tipName).sort((one, other) => other.length - one.length).slice(0, 200);
    this.stripsWidth = strips.length * STRIP_PITCH;
    /** The room beyond the tips, for the strips and the names. */
    this.nameWidth = this.stripsWidth + Math.max(...longest.map((name) => textWidth(name, NAME_SIZE)));
  }
}

/** What stands at a tip: a taxon's name, or a collapsed clade's first name and size. @param {TreeNode} tip */
export function tipName(tip) {
  let leaf = tip;
  while (!leaf.isLeaf) leaf = leaf.children[0];
  return (leaf.label ?? "") + (tip.isLeaf ? "" : ` and ${counted(tip.leafCount - 1, "other", "others")}`);
}

/** @param {TreeNode[]} nodes in preorder @param {boolean} isToScale */
function measure(nodes, isToScale) {
  /** @param {TreeNode} node */
  const drawnLength = (node) => (isToScale ? Math.max(0, node.length ?? 0) : 1);

  // On the way up, `reach` is the height of a node above its deepest leaf.
  for (let index = nodes.length - 1; index >= 0; index--) {
    const node = nodes[index];
    node.leafCount = node.children.reduce((sum, child) => sum + child.leafCount, 0) || 1;
    node.reach = node.children.reduce((height, child) => Math.max(height, child.reach + drawnLength(child)), 0);
  }
  for (const node of nodes) {
    if (!node.parent) node.depth = 0;
    else node.depth = isToScale ? node.parent.depth + drawnLength(node) : nodes[0].reach - node.reach;
    node.reach += node.depth;
  }
}

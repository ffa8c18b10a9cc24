// Gives every node a depth and a row. Leaves and collapsed clades take rows 0, 1, 2, ..., and a parent sits between its children.

import { counted, textWidth } from "./dom.js";
import { preorder } from "./tree.js";
/** @import { ReportData } from "./data.js" */
/** @import { TreeNode } from "./tree.js" */

export const NAME_SIZE = 12;
export const STRIP_PITCH = 12;

export class Layout {
  /** Unless the order is kept, the smaller of two sister clades comes first. @param {TreeNode} root @param {ReportData} data */
  constructor(root, { keepsOrder, strips, clades, cladeStyles, cut }) {
    const nodes = preorder(root);
    this.root = root;
    /** Whether depths are branch lengths. A tree without any is drawn with its leaves aligned. */
    this.isToScale = nodes.some((node) => node.parent && (node.length ?? 0) > 0);
    this.cladeStyles = cladeStyles;
    /** @param {TreeNode} node */
    this.isCut = (node) => node.parent !== null && (node.length ?? 0) > cut[0];
    measure(nodes, this.isToScale, (node) => (this.isCut(node) ? cut[1] : node.length ?? 0));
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
    /** The room beyond the tips, for the strips, the names and the brackets. */
    this.nameWidth = this.stripsWidth + Math.max(...longest.map((name) => textWidth(name, NAME_SIZE)));
    /** How far beyond the tips the names end. */
    this.namesEnd = this.nameWidth + 18;
    /** @type {number[]} the same for the brackets of each level */
    this.bracketPlaces = [];
    for (let level = 0; cladeStyles.includes("bracket") && clades.some((clade) => clade.level >= level); level++) {
      this.bracketPlaces.push(this.nameWidth + 24);
      const widths = clades.filter((clade) => clade.level === level).map(({ name }) => textWidth(name, NAME_SIZE));
      this.nameWidth += 18 + widths.reduce((most, width) => Math.max(most, width), 0);
    }
    /** The largest clades that lie within a named one, outer levels first. */
    this.parts = this.shown
      .flatMap((top) => top.clades.flatMap((clade, level) => (clade && top.parent?.clades[level] !== clade ? [{ top, clade }] : [])))
      .sort((one, other) => other.clade.level - one.clade.level);
  }
}

/** The named clade that a node is, or is a whole part of. @param {TreeNode} node */
export const namesake = (node) => node.clades.find((clade, level) => clade && node.parent?.clades[level] !== clade);

/** @param {TreeNode} tip */
export const tipName = (tip) => tipRuns(tip).map(({ text }) => text).join("");

/** What stands at a tip: a taxon's label, or a collapsed clade's name, or else its first label, and its size. @param {TreeNode} tip */
export function tipRuns(tip) {
  const plain = (/** @type {string} */ text) => ({ text, isItalic: false });
  const name = tip.isLeaf ? null : namesake(tip)?.name ?? (tip.support === null ? tip.label : null);
  if (name) return [plain(`${name} (${tip.leafCount.toLocaleString("en")})`)];
  let leaf = tip;
  while (!leaf.isLeaf) leaf = leaf.children[0];
  const runs = leaf.runs.length > 0 ? leaf.runs : [plain(leaf.label ?? "")];
  return tip.isLeaf ? runs : [...runs, plain(` and ${counted(tip.leafCount - 1, "other", "others")}`)];
}

/** @param {TreeNode[]} nodes in preorder @param {boolean} isToScale @param {(node: TreeNode) => number} lengthOf */
function measure(nodes, isToScale, lengthOf) {
  /** @param {TreeNode} node */
  const drawnLength = (node) => (isToScale ? Math.max(0, lengthOf(node)) : 1);

  // On the way up, `reach` is the height of a node above its deepest leaf.
  for (let index = nodes.length - 1; index >= 0; index--) {
    const node = nodes[index];
    node.leafCount = node.children.reduce((sum, child) => sum + child.leafCount, 0) || 1;
    node.reach = node.children.reduce((height, child) => Math.max(height, child.reach + drawnLength(child)), 0);
    if (node.isLeaf) continue;
    const { children } = node;
    node.clades = children[0].clades.map((clade, level) => (children.every((child) => child.clades[level] === clade) ? clade : undefined));
    node.group = children.every(({ group }) => group === children[0].group) ? children[0].group : null;
    node.cells = children[0].cells.map((cell, strip) => (children.every(({ cells }) => cells[strip] === cell) ? cell : null));
  }
  for (const node of nodes) {
    if (!node.parent) node.depth = 0;
    else node.depth = isToScale ? node.parent.depth + drawnLength(node) : nodes[0].reach - node.reach;
    node.reach += node.depth;
  }
}

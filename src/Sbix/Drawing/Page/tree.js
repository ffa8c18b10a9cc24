// The tree and its edits. Nothing recurses, so depth is no limit.

/** @import { Clade, Column, ReportData, Run, TipGroup } from "./data.js" */

/** A node, with the branch above it. */
export class TreeNode {
  /** @type {TreeNode | null} */ parent = null;
  /** @type {TreeNode[]} */ children = [];
  /** @type {string | null} */ label = null;
  /** @type {number | null} */ length = null;
  /** @type {number | null} */ support = null;
  /** @type {TipGroup | null} */ group = null;
  /** @type {(TipGroup | null)[]} one for each strip */ cells = [];
  /** @type {Run[]} what stands at a leaf in place of its name */ runs = [];
  /** @type {(Clade | undefined)[]} by level, the named clades that have all its leaves; Layout sets those of inner nodes */ clades = [];
  /** @type {string | null} */ dot = null;
  collapsed = false;

  // Set by Layout: the leaves below, the depth of the node and of its deepest leaf, and the rows that it spans.
  leafCount = 1;
  depth = 0;
  reach = 0;
  row = 0;
  firstRow = 0;
  lastRow = 0;

  // Set by a circular or unrooted layout: where the node is, and the direction of its branch.
  place = { x: 0, y: 0 };
  angle = 0;

  get isLeaf() {
    return this.children.length === 0;
  }

  /** Whether the node takes a row of its own. */
  get isTip() {
    return this.isLeaf || this.collapsed;
  }

  /** @param {TreeNode} child */
  adopt(child) {
    child.parent = this;
    this.children.push(child);
  }

  /** Takes over the branch of another node. A leaf's label is its name, which stays. @param {TreeNode} other */
  takeBranchOf(other) {
    this.length = other.length;
    this.support = other.support;
    this.dot = other.dot;
    this.label = other.isLeaf ? null : other.label;
  }
}

/** @param {ReportData} data @returns {TreeNode} the root */
export function buildTree(data) {
  const nodes = data.parents.map(() => new TreeNode());
  nodes.forEach((node, index) => {
    node.label = data.labels[index];
    node.length = data.lengths[index];
    node.support = data.support?.values[index] ?? null;
    const groupIn = (/** @type {Column | undefined} */ column) => column?.groups[column.groupOfNode[index] ?? -1] ?? null;
    [node.group, node.cells] = [groupIn(data.colours), data.strips.map(groupIn)];
    nodes[data.parents[index]]?.adopt(node);
    [node.runs, node.dot] = [data.texts[index]?.runs ?? [], data.dots[index] ?? null];
  });
  for (const index of data.collapsed) nodes[index].collapsed = true;
  for (const clade of data.clades) {
    for (const node of clade.parts.flatMap((top) => preorder(nodes[top]))) node.clades[clade.level] = clade;
  }
  return nodes[0];
}

/** The nodes from `top` down, parents first. @param {TreeNode} top @param {(node: TreeNode) => boolean} enters */
export function preorder(top, enters = () => true) {
  const nodes = [];
  const pending = [top];
  for (let node; (node = pending.pop()); ) {
    nodes.push(node);
    if (!enters(node)) continue;
    for (let child = node.children.length - 1; child >= 0; child--) pending.push(node.children[child]);
  }
  return nodes;
}

/** Roots the tree in the middle of the branch above `node`. Lengths and support stay on their branches. @param {TreeNode} node */
export function rerootAbove(node) {
  const path = [];
  for (let step = /** @type {TreeNode | null} */ (node); step; step = step.parent) path.push(step);
  const oldRoot = path[path.length - 1];
  const root = new TreeNode();
  root.label = oldRoot.label;
  if (node.length !== null) node.length /= 2;

  // From the top down, each node on the path becomes a child of the next one, and takes over the branch between them.
  for (let step = path.length - 1; step > 0; step--) {
    const [upper, lower] = [path[step], path[step - 1]];
    upper.takeBranchOf(lower);
    upper.children = upper.children.filter((child) => child !== lower);
  }
  root.adopt(node);
  for (let step = 1; step < path.length; step++) (step === 1 ? root : path[step - 1]).adopt(path[step]);
  dissolve(oldRoot);
  return root;
}

/** Removes what is left of an old root: a dead end, or a node in the middle of a branch. @param {TreeNode} node */
function dissolve(node) {
  for (; node.parent && node.isLeaf; node = node.parent) node.parent.children.splice(node.parent.children.indexOf(node), 1);
  if (!node.parent || node.children.length !== 1) return;
  const [child] = node.children;
  if (node.length !== null) child.length = node.length + (child.length ?? 0);
  if (!child.isLeaf && child.label === null) [child.label, child.support, child.dot] = [node.label, node.support, node.dot];
  child.parent = node.parent;
  node.parent.children[node.parent.children.indexOf(node)] = child;
}

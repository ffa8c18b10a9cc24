// Draws what the viewport of a rectangular tree shows, as SVG that needs no style sheet.
// Only what can be seen is drawn, which keeps large trees quick.

import { cladeBoxes, cladeBrackets, cladeBranches } from "./clades.js";
import { FONT, clamp, pixels, svg, textWidth } from "./dom.js";
import { NAME_SIZE, STRIP_PITCH, tipName } from "./layout.js";
import { FAINT, FOUND, GLOW, INK, MIN_NAMED_ROW, branchPaths, colourRuns, fills, isWeak, joined } from "./look.js";
import { branchMarks, leaders, scaleBar, spacedTips, supportValues, through, tipText, weakDots } from "./look.js";
import { Room, boxFrom, clipped } from "./room.js";
import { preorder } from "./tree.js";
/** @import { Marks } from "./look.js" */
/** @import { Segment } from "./room.js" */
/** @import { TreeNode } from "./tree.js" */
/** @import { Viewport } from "./viewport.js" */

export class Scene {
  /** @param {Viewport} view @param {Marks} marks */
  constructor(view, marks) {
    this.view = view;
    this.marks = marks;
    this.showsAllNames = view.rowHeight >= MIN_NAMED_ROW;
    this.nameSize = this.showsAllNames ? Math.min(NAME_SIZE, view.rowHeight) : NAME_SIZE - 1;
    /** Where rows are finer than pixels, strokes are put on a grid, so that those which coincide are drawn once. */
    this.snap = view.rowHeight < 1 ? (/** @type {number} */ value) => Math.floor(value) + 0.5 : pixels;
    const [first, last] = [view.rowAt(0) - 1, view.rowAt(view.height) + 1];
    /** @param {TreeNode} node */
    const onScreen = (node) => node.lastRow >= first && node.firstRow <= last;
    this.nodes = preorder(view.layout.root, (node) => onScreen(node) && !this.isSolid(node)).filter(onScreen);
    this.tips = view.layout.tips.slice(Math.max(0, Math.ceil(first)), Math.ceil(last));
  }

  draw() {
    const { view, marks } = this;
    const layers = [
      cladeBoxes(this),
      this.highlights(),
      this.leaders(),
      this.branches(),
      cladeBranches(this, this.nodes.filter((node) => !isWeak(node, marks))),
      branchMarks(this.nodes, view, this.showsAllNames),
      weakDots(this.nodes.filter((node) => isWeak(node, marks)).map((node) => view.placeOf(node)), this.showsAllNames),
      supportValues(this.nodes, view, marks, view.rowHeight >= 11, () => this.room()),
      this.markers(),
      this.strips(),
      this.names(),
      cladeBrackets(this),
      scaleBar(view),
    ];
    return svg("g", { "font-family": FONT }, layers.flat());
  }

  /** The node whose branch or name is at a point, or near it. @param {number} x @param {number} y */
  nodeAt(x, y) {
    const { view } = this;
    let [nearest, least] = [/** @type {TreeNode | null} */ (null), 12];
    for (const node of this.nodes) {
      const left = view.x((node.parent ?? node).depth);
      const right = node.isTip && this.showsAllNames ? view.width : view.x(this.isSolid(node) ? node.reach : node.depth);
      const distance = Math.hypot(Math.max(left - x, 0, x - right), view.y(node.row) - y);
      if (distance < least) [nearest, least] = [node, distance];
    }
    return nearest;
  }

  /** Whether a node is drawn without its descendants: it is a tip, or they would fall on one line of pixels. @param {TreeNode} node */
  isSolid(node) {
    return node.isTip || (node.lastRow - node.firstRow + 1) * this.view.rowHeight < 1;
  }

  /** The path of the branch above a node. @param {TreeNode} node */
  branch(node) {
    return through([this.view.startOf(node), this.view.placeOf(node)], this.snap);
  }

  /**
   * What is drawn of a clade at its node: the line that its children leave from, or one that stands for them all.
   * @param {TreeNode} node
   */
  crossbar(node) {
    const { view } = this;
    if (node.isLeaf) return [];
    const [first, last] = [node.children[0], node.children[node.children.length - 1]];
    const at = view.placeOf(node);
    return clipped(this.isSolid(node) ? [at, { x: view.x(node.reach), y: at.y }] : [view.startOf(first), view.startOf(last)], view);
  }

  /** @param {TreeNode} node */
  strokeOf(node) {
    return this.branch(node) + (node.collapsed ? [] : this.crossbar(node)).map((line) => through(line, this.snap)).join("");
  }

  /** @param {TreeNode} top */
  mayShow({ firstRow, lastRow }) {
    return this.view.y(lastRow + 1) >= 0 && this.view.y(firstRow - 1) <= this.view.height;
  }

  /** The part on screen of a line beside a clade. @param {TreeNode} top @param {number} beyond the deepest tip */
  bracket({ firstRow, lastRow }, beyond, overhang = 0.35) {
    const { view } = this;
    const x = view.x(view.layout.root.reach) + beyond;
    const line = [firstRow - overhang, lastRow + overhang].map((row) => ({ x, y: clamp(view.y(row), 0, view.height) }));
    return { line, middle: { x, y: (line[0].y + line[1].y) / 2 }, angle: 0 };
  }

  /** @param {TreeNode} top @param {string} fill */
  behind(top, fill) {
    const [first, last] = this.bracket(top, this.view.layout.namesEnd, 0.46).line;
    const x = this.view.x(top.depth) - 3;
    return { d: `${through([first, last, { ...last, x }, { ...first, x }])}z`, fill };
  }

  branches() {
    const { view, snap } = this;
    const [plain, weak, wedges] = /** @type {string[][]} */ ([[], [], []]);
    for (const node of this.nodes) {
      (isWeak(node, this.marks) ? weak : plain).push(this.branch(node));
      if (node.collapsed) {
        const [{ x, y }, end, half] = [view.placeOf(node), view.x(node.reach), clamp(0.45 * view.rowHeight, 3, 7)];
        wedges.push(`${through([{ x, y }, { x: end, y: y - half }, { x: end, y: y + half }], snap)}z`);
      } else {
        plain.push(...this.crossbar(node).map((line) => through(line, snap)));
      }
    }
    return branchPaths({ plain, weak, wedges }, view.rowHeight >= 4 ? 1.2 : 0.7);
  }

  /** What the branches, markers and names leave free. */
  room() {
    const { view } = this;
    const branches = this.nodes.flatMap((node) => clipped([view.startOf(node), view.placeOf(node)], view));
    const room = new Room(view, [...branches, ...this.nodes.flatMap((node) => this.crossbar(node))]);
    for (const tip of this.showsAllNames ? this.tips : []) {
      const [left, right] = [this.tipX(tip) + 3, this.nameX(tip) + textWidth(tipName(tip), this.nameSize)];
      room.add(boxFrom({ x: left, y: view.y(tip.row) }, 0, right - left, 0.8 * this.nameSize));
    }
    return room;
  }

  /** With strips, or when only some names are shown, what is written about the tips stands in a column. @param {TreeNode} tip */
  tipX(tip) {
    const { view } = this;
    return view.x(this.showsAllNames && view.layout.stripsWidth === 0 ? tip.reach : view.layout.root.reach);
  }

  /** @param {TreeNode} tip */
  nameX(tip) {
    return this.tipX(tip) + (this.marks.hasMarkers ? 15 : 6) + this.view.layout.stripsWidth;
  }

  leaders() {
    const { view } = this;
    /** @type {(tip: TreeNode) => Segment} */
    const leader = (tip) => [{ x: view.x(tip.reach) + 3, y: view.y(tip.row) }, { x: this.tipX(tip), y: view.y(tip.row) }];
    const lines = this.showsAllNames ? this.tips.map(leader).filter(([from, to]) => to.x > from.x) : [];
    return leaders(lines.flatMap((line) => clipped(line, view)));
  }

  /** When rows are too close for markers, their colours form a strip beside the tree, with one tip for each line of pixels. */
  markers() {
    const { view } = this;
    return fills("marker", this.tips.flatMap((tip) => {
      if (!tip.group || tip.row % Math.max(1, Math.floor(1 / view.rowHeight)) !== 0) return [];
      const stroke = this.showsAllNames
        ? `M${pixels(this.tipX(tip) + 7)} ${pixels(view.y(tip.row))}${tip.group.marker}`
        : `M${Math.round(this.tipX(tip)) + 3} ${Math.round(view.y(tip.row - 0.5))}h9v${Math.ceil(view.rowHeight)}h-9z`;
      return [[tip.group.colour, stroke]];
    }));
  }

  strips() {
    const { view } = this;
    const { root, stripsWidth } = view.layout;
    return Array.from({ length: stripsWidth / STRIP_PITCH }, (_, strip) => {
      const x = Math.round(this.nameX(root) - stripsWidth) + strip * STRIP_PITCH - 1;
      return fills("strip", colourRuns(this.tips, view.rowHeight, strip).map(({ colour, from, to }) =>
        [colour, `M${x} ${Math.round(view.y(from))}h${STRIP_PITCH - 2}V${Math.round(view.y(to))}H${x}z`]));
    }).flat();
  }

  names() {
    const { view, marks } = this;
    const texts = spacedTips(this.tips, view.rowHeight, marks).map((tip) =>
      svg("text", { x: this.nameX(tip), y: view.y(tip.row) + 0.35 * this.nameSize }, tipText(tip)));
    return svg("g", { class: "names", "font-size": this.nameSize, fill: this.showsAllNames ? INK : FAINT }, texts);
  }

  highlights() {
    const { view } = this;
    const { selected, matches } = this.marks;
    const height = Math.max(2, Math.min(view.rowHeight, 18));
    const bands = [];
    for (const tip of this.tips.filter((tip) => matches.has(tip))) {
      const left = this.showsAllNames ? this.nameX(tip) - 2 : view.x(tip.reach);
      const width = this.showsAllNames ? textWidth(tipName(tip), this.nameSize) + 4 : this.nameX(tip) - 2 - left;
      bands.push(`M${Math.round(left)} ${Math.round(view.y(tip.row) - height / 2)}h${pixels(width)}v${pixels(height)}h${-pixels(width)}z`);
    }
    const found = svg("path", { class: "matches", d: joined(bands), fill: FOUND });
    if (!selected) return [found];

    const [x, top, bottom] = [view.x(selected.depth), Math.max(0, view.y(selected.firstRow - 0.5)), view.y(selected.lastRow + 0.5)];
    return [
      svg("rect", { x, y: top, width: Math.max(0, view.width - x), height: Math.max(0, Math.min(view.height, bottom) - top), fill: "#e8f1fc" }),
      found,
      svg("path", { class: "selected", d: this.branch(selected), ...GLOW }),
    ];
  }
}

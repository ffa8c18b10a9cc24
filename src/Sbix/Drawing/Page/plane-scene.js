// Draws what the viewport of a circular or unrooted tree shows.

import { cladeBoxes, cladeBrackets, cladeBranches } from "./clades.js";
import { FONT, clamp, pixels, svg, textWidth } from "./dom.js";
import { NAME_SIZE, STRIP_PITCH, tipName } from "./layout.js";
import { FAINT, FOUND, GLOW, INK, MIN_NAMED_ROW, branchPaths, colourRuns, fills, isWeak, joined } from "./look.js";
import { branchMarks, leaders, scaleBar, spacedTips, supportValues, textFrom, through, tipText, weakDots } from "./look.js";
import { Circle } from "./plane.js";
import { Room, apart, boxFrom, clipped, moved } from "./room.js";
import { preorder } from "./tree.js";
/** @import { Marks } from "./look.js" */
/** @import { PlaneViewport } from "./plane-viewport.js" */
/** @import { Point, Segment } from "./room.js" */
/** @import { TreeNode } from "./tree.js" */

/** @typedef {{ tip: TreeNode, from: Point, width: number }} Name */

/** No screen has room for more names, so no more are tried. */
const MOST_TRIED_NAMES = 1000;

/** @param {Point} point @param {Segment} segment */
function distanceTo(point, [from, to]) {
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  const along = (point.x - from.x) * Math.cos(angle) + (point.y - from.y) * Math.sin(angle);
  return apart(point, moved(from, angle, clamp(along, 0, apart(from, to))));
}

export class PlaneScene {
  /** @type {Room | undefined} */ taken;

  /** @param {PlaneViewport} view @param {Marks} marks */
  constructor(view, marks) {
    this.view = view;
    this.marks = marks;
    this.circle = view.plane instanceof Circle ? view.plane : null;
    this.nameSize = this.circle && view.rowHeight >= MIN_NAMED_ROW ? Math.min(NAME_SIZE - 1, view.rowHeight) : NAME_SIZE - 1;
    this.branches = view.layout.shown.flatMap((node) =>
      clipped([view.startOf(node), view.placeOf(node)], view).map((line) => ({ node, line })));
    this.crossbars = view.layout.shown.flatMap((node) => this.crossbar(node));
    this.tips = view.layout.tips.filter((tip) => view.shows(this.beyond(tip, 0), view.layout.nameWidth));
    this.names = this.chooseNames();
    this.showsAllNames = this.circle ? view.rowHeight >= MIN_NAMED_ROW : this.names.length === this.tips.length;
  }

  draw() {
    const { view, marks, names, nameSize } = this;
    const nodes = this.branches.map(({ node }) => node);
    const isRoomy = this.showsAllNames || view.rowHeight >= MIN_NAMED_ROW;
    const led = this.showsAllNames ? view.layout.tips.filter((tip) => view.lead(tip) > 4) : [];
    const texts = names.map(({ tip, from }) => textFrom(tipText(tip), nameSize, from, tip.angle));
    const layers = [
      cladeBoxes(this),
      this.highlights(),
      leaders(led.flatMap((tip) => clipped([moved(view.endOf(tip), tip.angle, 3), this.beyond(tip, 1)], view))),
      this.lines(isRoomy),
      cladeBranches(this, nodes.filter((node) => !isWeak(node, marks))),
      branchMarks(nodes, view, isRoomy),
      weakDots(nodes.filter((node) => isWeak(node, marks)).map((node) => view.placeOf(node)), isRoomy),
      supportValues(nodes, view, marks, isRoomy, () => this.roomBesideTips(isRoomy)),
      this.markers(isRoomy),
      this.strips(),
      svg("g", { class: "names", "font-size": nameSize, fill: this.showsAllNames ? INK : FAINT }, texts),
      cladeBrackets(this),
      scaleBar(view),
    ];
    return svg("g", { "font-family": FONT }, layers.flat());
  }

  /** The node whose branch or name is at a point, or near it. @param {number} x @param {number} y */
  nodeAt(x, y) {
    const names = this.names.map(({ tip, from, width }) =>
      ({ node: tip, line: /** @type {Segment} */ ([from, moved(from, tip.angle, width)]) }));
    let [nearest, least] = [/** @type {TreeNode | null} */ (null), 12];
    for (const { node, line } of [...names, ...this.branches]) {
      const distance = distanceTo({ x, y }, line);
      if (distance < least) [nearest, least] = [node, distance];
    }
    return nearest;
  }

  /** Where the strips begin beyond a tip. Unrooted, a marker sits on its tip. */
  get stripsStart() {
    return this.marks.hasMarkers && this.circle ? 15 : 7;
  }

  /** @param {TreeNode} tip @param {number} distance from where what is written about the tip begins */
  beyond(tip, distance) {
    return moved(this.view.endOf(tip), tip.angle, this.view.lead(tip) + distance);
  }

  /**
   * Points along a circle about the root, so close that chords pass for the arc.
   * @param {number} radius @param {number} from @param {number} to
   */
  arc(radius, from, to) {
    const centre = this.view.onScreen({ x: 0, y: 0 });
    const chords = Math.ceil(Math.abs(to - from) * Math.sqrt(radius));
    return Array.from({ length: chords + 1 }, (_, chord) => moved(centre, from + ((to - from) * chord) / (chords || 1), radius));
  }

  /** @param {TreeNode} node */
  crossbar(node) {
    if (!this.circle || node.isTip) return [];
    const [first, last] = [node.children[0], node.children[node.children.length - 1]];
    const points = this.arc(this.circle.radius(node.depth) * this.view.scale, first.angle, last.angle);
    return points.slice(1).flatMap((point, chord) => clipped([points[chord], point], this.view));
  }

  /** @param {TreeNode} node */
  strokeOf(node) {
    const { view } = this;
    return [...clipped([view.startOf(node), view.placeOf(node)], view), ...this.crossbar(node)].map((line) => through(line)).join("");
  }

  /** @param {TreeNode} top */
  mayShow(top) {
    return top.leafCount > 1 || this.view.shows(this.beyond(top, 0), this.view.layout.nameWidth);
  }

  /** An arc beyond a clade's names; unrooted, a line past the ends of its outermost ones. @param {TreeNode} top @param {number} beyond */
  bracket(top, beyond, overhang = 0.35) {
    const { view, circle } = this;
    if (circle) {
      const [from, to] = [circle.angleOfRow(top.firstRow - overhang), circle.angleOfRow(top.lastRow + overhang)];
      const [radius, angle] = [view.scale + beyond, (from + to) / 2];
      return { line: this.arc(radius, from, to), middle: this.arc(radius, angle, angle)[0], angle };
    }
    const tips = view.layout.tips.slice(top.firstRow, top.lastRow + 1);
    const ends = tips.map((tip) => this.beyond(tip, beyond));
    const radius = ends.reduce((most, end) => Math.max(most, apart(end, view.placeOf(top))), 0);
    const onArc = (/** @type {number} */ angle) => moved(view.placeOf(top), angle, radius);
    const [first, last] = [tips[0].angle - 6 / radius, tips[tips.length - 1].angle + 6 / radius];
    const line = Array.from({ length: 61 }, (_, step) => onArc(first + ((last - first) * step) / 60));
    return { line, middle: line[30], angle: (first + last) / 2 };
  }

  /** A sector; unrooted, a broad band along the branches. @param {TreeNode} top @param {string} colour @returns {Record<string, string | number>} */
  behind(top, colour) {
    const { view, circle } = this;
    if (circle) {
      const [from, to] = [circle.angleOfRow(top.firstRow - 0.46), circle.angleOfRow(top.lastRow + 0.46)];
      const inner = this.arc(Math.max(1, view.scale * circle.radius(top.depth) - 3), to, from);
      return { d: `${through([...this.bracket(top, view.layout.namesEnd, 0.46).line, ...inner])}z`, fill: colour };
    }
    const below = preorder(top, (node) => !node.collapsed);
    const d = below.map((node) => through([node === top ? view.placeOf(top) : view.startOf(node), node.isTip ? view.endOf(node) : view.placeOf(node)]));
    return { d: d.join(""), stroke: colour, "stroke-width": 14, "stroke-linecap": "round" };
  }

  /** What the branches leave free. Names and support values take from it. */
  get room() {
    return (this.taken ??= new Room(this.view, [...this.branches.map(({ line }) => line), ...this.crossbars]));
  }

  /** @param {boolean} isRoomy */
  roomBesideTips(isRoomy) {
    for (const name of this.names) this.room.add(this.boxOf(name));
    for (const tip of isRoomy ? this.tips : []) {
      if (tip.group) this.room.add(boxFrom(moved(this.markerPlace(tip), 0, -4), 0, 8, 8));
    }
    return this.room;
  }

  /** A name with the cells of the strips before it. @param {Name} name */
  boxOf({ tip, from, width }) {
    const { stripsWidth } = this.view.layout;
    return boxFrom(moved(from, tip.angle, -stripsWidth), tip.angle, stripsWidth + width, this.nameSize);
  }

  /** @returns {Name[]} */
  chooseNames() {
    const { view, marks, tips } = this;
    /** @param {TreeNode} tip */
    const nameOf = (tip) =>
      ({ tip, from: this.beyond(tip, this.stripsStart + view.layout.stripsWidth), width: textWidth(tipName(tip), this.nameSize) });
    if (view.leadsNames()) return (this.circle ? spacedTips(tips, view.rowHeight, marks) : tips).map(nameOf);

    // The selected tip is named wherever it is, and the others where there is room, matches first.
    const chosen = tips.filter((tip) => tip === marks.selected).map(nameOf);
    chosen.forEach((name) => this.room.add(this.boxOf(name)));
    const stride = Math.ceil(tips.length / MOST_TRIED_NAMES);
    const matches = tips.filter((tip) => marks.matches.has(tip)).slice(0, MOST_TRIED_NAMES);
    const tried = [...matches, ...tips.filter((tip) => tip.row % stride === 0)];
    return [...chosen, ...tried.map(nameOf).filter((name) => this.room.take(this.boxOf(name)))];
  }

  /** In a crowd, strokes are put on a grid, so that those which coincide are drawn once. @param {boolean} isRoomy */
  lines(isRoomy) {
    const { view, marks } = this;
    const snap = this.branches.length > 5000 ? (/** @type {number} */ value) => Math.round(2 * value) / 2 : pixels;
    const [plain, weak] = [this.crossbars.map((line) => through(line, snap)), /** @type {string[]} */ ([])];
    for (const { node, line } of this.branches) (isWeak(node, marks) ? weak : plain).push(through(line, snap));
    const wedges = view.layout.tips.filter((tip) => tip.collapsed).map((tip) =>
      `${through([view.placeOf(tip), moved(view.endOf(tip), tip.angle, 0, -5), moved(view.endOf(tip), tip.angle, 0, 5)])}z`);
    return branchPaths({ plain, weak, wedges }, isRoomy ? 1.2 : 0.7);
  }

  /** @param {TreeNode} tip */
  markerPlace(tip) {
    return this.circle ? this.beyond(tip, 7) : this.view.endOf(tip);
  }

  /** In a crowd, markers at full size would hide the branches, so they are small squares. @param {boolean} isRoomy */
  markers(isRoomy) {
    return fills("marker", this.view.layout.tips.flatMap((tip) => {
      const at = tip.group && this.markerPlace(tip);
      if (!tip.group || !at || !this.view.shows(at, 5)) return [];
      return [[tip.group.colour, isRoomy ? through([at]) + tip.group.marker : `${through([at], Math.round)}m-2-2h4v4h-4z`]];
    }));
  }

  /** Rings around a circle; unrooted, a row of squares before each name. */
  strips() {
    const { view, circle } = this;
    return Array.from({ length: view.layout.stripsWidth / STRIP_PITCH }, (_, strip) => {
      const near = this.stripsStart + strip * STRIP_PITCH;
      const far = near + STRIP_PITCH - 2;
      if (circle) {
        return fills("strip", colourRuns(view.layout.tips, view.rowHeight, strip).flatMap(({ colour, from, to }) => {
          const [first, last] = [circle.angleOfRow(from), circle.angleOfRow(to)];
          const corners = [...this.arc(view.scale + near, first, last), ...this.arc(view.scale + far, last, first)];
          return corners.some((corner) => view.shows(corner, view.width)) ? [[colour, `${through(corners)}z`]] : [];
        }));
      }
      return fills("strip", this.names.flatMap(({ tip }) => {
        const corners = [[near, -5], [far, -5], [far, 5], [near, 5]]
          .map(([along, aside]) => moved(this.beyond(tip, 0), tip.angle, along, aside));
        const cell = tip.cells[strip];
        return cell ? [[cell.colour, `${through(corners)}z`]] : [];
      }));
    }).flat();
  }

  highlights() {
    const { selected, matches } = this.marks;
    const dots = this.tips.filter((tip) => matches.has(tip)).map((tip) => `${through([this.beyond(tip, 0)], Math.round)}h0`);
    const bands = this.names.filter(({ tip }) => matches.has(tip))
      .map(({ tip, from, width }) => through([from, moved(from, tip.angle, width)]));
    const marker = { stroke: FOUND, "stroke-width": 13, "stroke-linecap": "round" };
    const found = svg("path", { class: "matches", d: joined([...dots, ...bands]), ...marker });
    if (!selected) return [found];

    const below = this.branches.filter(({ node }) => node.firstRow >= selected.firstRow && node.lastRow <= selected.lastRow);
    const path = (/** @type {typeof below} */ branches) => joined(branches.map(({ line }) => through(line, Math.round)));
    return [
      svg("path", { d: path(below), stroke: "#d5e4f6", "stroke-width": 8, "stroke-linecap": "round" }),
      found,
      svg("path", { class: "selected", d: path(below.filter(({ node }) => node === selected)), ...GLOW }),
    ];
  }
}

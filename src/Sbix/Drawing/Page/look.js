// The colours and the drawn parts that all layouts share.

import { pixels, roundStep, shortNumber, svg, textWidth } from "./dom.js";
import { tipRuns } from "./layout.js";
import { apart, boxFrom, moved } from "./room.js";
/** @import { Point, Room, Segment } from "./room.js" */
/** @import { TreeNode } from "./tree.js" */
/** @import { View } from "./explorer.js" */

/** @typedef {{ weakBelow: number, hasMarkers: boolean, selected: TreeNode | null, matches: Set<TreeNode> }} Marks */

export const INK = "#1a1f26";
export const FAINT = "#566170";
export const FOUND = "#ffe27a";
export const GLOW = { stroke: "#0b62c4", "stroke-opacity": 0.4, "stroke-width": 8, "stroke-linecap": "round" };
export const MIN_NAMED_ROW = 8;
const WEAK = "#c2185b";
const SUPPORT_SIZE = 9;

/** One path from many strokes, without repeats. @param {string[]} strokes */
export const joined = (strokes) => [...new Set(strokes)].join("");

/** @param {Point[]} corners @param {(value: number) => number} snap */
export const through = (corners, snap = pixels) =>
  corners.map(({ x, y }, place) => `${place ? "L" : "M"}${snap(x)} ${snap(y)}`).join("");

/** @param {TreeNode} node @param {Marks} marks */
export const isWeak = (node, marks) => node.support !== null && !node.dot && node.support < marks.weakBelow;

/** @param {{ plain: string[], weak: string[], wedges: string[] }} strokes @param {number} width */
export function branchPaths({ plain, weak, wedges }, width) {
  return [
    svg("path", { class: "branches", d: joined(plain), fill: "none", stroke: INK, "stroke-width": width, "stroke-linecap": "square" }),
    svg("path", { class: "weak", d: joined(weak), fill: "none", stroke: WEAK, "stroke-width": 2 * width, "stroke-dasharray": "5 2" }),
    svg("path", { class: "collapsed", d: joined(wedges), fill: "#d9dee5", stroke: INK, "stroke-linejoin": "round" }),
  ];
}

/** Weak branches tend to be too short to see, so their nodes get a dot. @param {Point[]} places @param {boolean} isRoomy */
export function weakDots(places, isRoomy) {
  const dots = places.map((place) => `${through([place], isRoomy ? pixels : Math.round)}h0`);
  return svg("path", { d: joined(dots), stroke: WEAK, "stroke-width": isRoomy ? 5 : 3, "stroke-linecap": "round" });
}

/** @param {Segment[]} lines */
export function leaders(lines) {
  const d = joined(lines.map((line) => through(line)));
  return svg("path", { class: "leaders", d, fill: "none", stroke: "#b4b4b4", "stroke-width": 0.6, "stroke-dasharray": "1.5 2" });
}

/** One path for each colour. @param {string} name @param {[colour: string, stroke: string][]} patches */
export function fills(name, patches) {
  /** @type {Map<string, Set<string>>} */
  const strokes = new Map();
  for (const [colour, stroke] of patches) strokes.set(colour, (strokes.get(colour) ?? new Set()).add(stroke));
  return [...strokes].map(([fill, paths]) => svg("path", { class: name, d: [...paths].join(""), fill }));
}

/**
 * The runs of one colour in a strip, since there would be seams between single cells. Of rows finer than pixels, only some count.
 * @param {TreeNode[]} tips @param {number} rowHeight @param {number} strip
 */
export function colourRuns(tips, rowHeight, strip) {
  const stride = Math.max(1, Math.floor(1 / rowHeight));
  /** @type {{ colour: string, from: number, to: number }[]} */
  const runs = [];
  for (const { row, cells } of tips) {
    const [colour, last] = [cells[strip]?.colour, runs.at(-1)];
    if (!colour || row % stride !== 0) continue;
    if (last?.colour === colour && last.to === row - 0.5) last.to += stride;
    else runs.push({ colour, from: row - 0.5, to: row - 0.5 + stride });
  }
  return runs;
}

/**
 * The tips to name: one for each stretch of rows. In a crowd, a search shows only its matches.
 * @param {TreeNode[]} tips @param {number} rowHeight @param {Marks} marks
 */
export function spacedTips(tips, rowHeight, { matches }) {
  const stride = rowHeight >= MIN_NAMED_ROW ? 1 : Math.ceil(18 / rowHeight);
  /** @type {Map<number, TreeNode>} */
  const named = new Map();
  for (const tip of tips) {
    const isWanted = stride > 1 && matches.size > 0 ? matches.has(tip) : tip.row % stride === 0;
    const slot = Math.floor(tip.row / stride);
    const neighbour = named.get(slot - 1);
    if (isWanted && !named.has(slot) && !(neighbour && tip.row - neighbour.row < 0.7 * stride)) named.set(slot, tip);
  }
  return [...named.values()];
}

/**
 * Text whose middle runs from a point in a direction. It is never upside down.
 * @param {(string | Node)[]} text @param {number} size @param {Point} from @param {number} angle
 */
export function textFrom(text, size, from, angle, style = {}) {
  const isTurned = Math.cos(angle) < 0;
  const upright = isTurned ? angle - Math.PI : angle;
  const { x, y } = moved(from, upright, 0, 0.35 * size);
  const degrees = pixels((upright * 180) / Math.PI);
  const place = upright === 0 ? { x, y } : { transform: `translate(${pixels(x)} ${pixels(y)}) rotate(${degrees})` };
  return svg("text", { ...Object(place), ...(isTurned ? { "text-anchor": "end" } : {}), ...style }, text);
}

/**
 * Support values and the names of clades, where they touch nothing else; larger clades choose first. A value ends at its node,
 * beside the branch, or else stands in the fork beyond. Unrooted, only the middle of its branch is not some other branch's place;
 * so weak branches choose first, and if need be point at theirs from further off.
 * @param {TreeNode[]} nodes @param {View} view @param {Marks} marks @param {boolean} isRoomy @param {() => Room} findRoom
 */
export function supportValues(nodes, view, marks, isRoomy, findRoom) {
  /** @type {Room | undefined} */
  let room;
  const isPointedAt = (/** @type {TreeNode} */ node) => isRoomy && view.shape === "unrooted" && isWeak(node, marks);
  const inner = nodes.filter((node) => !node.isLeaf && node.label && !node.dot)
    .sort((one, other) => Number(isPointedAt(other)) - Number(isPointedAt(one)) || other.leafCount - one.leafCount);
  const values = inner.flatMap((node) => {
    const [at, angle, label] = [view.placeOf(node), view.angleOf(node), node.label ?? ""];
    const length = apart(view.startOf(node), at);
    if (!node.parent || !view.shows(at) || (node.support === null ? node.collapsed : length === 0)) return [];
    if (!isRoomy && (length < 6 * label.length + 4 || node.leafCount < 0.02 * view.layout.tips.length)) return [];

    const [width, away] = [textWidth(label, SUPPORT_SIZE), node.row <= node.parent.row ? -6.5 : 6.5];
    const beside = (/** @type {number} */ back) =>
      [away, -away].map((aside) => ({ from: moved(at, angle, -back, aside), angle: angle + Math.PI }));
    const choices = view.shape !== "unrooted"
      ? [...beside(3), { from: moved(at, angle, 4), angle }]
      : length >= width / 2 ? beside((length - width) / 2) : [];
    const free = (room ??= findRoom());
    const middle = moved(at, angle, -length / 2);
    const further = Array.from({ length: isPointedAt(node) ? 60 : 0 }, (_, step) => angle + (Math.PI * (step + 3)) / 6)
      .map((outwards, step) => ({ from: moved(middle, outwards, 12 * (1 + Math.floor(step / 12))), angle: outwards }));
    const choice = [...choices, ...further].find(({ from, angle }) =>
      moved(from, angle, width).x >= 0 && free.take(boxFrom(moved(from, angle, -1), angle, width + 2, SUPPORT_SIZE + 1.5)));
    if (!choice) return [];
    const text = textFrom([label], SUPPORT_SIZE, choice.from, choice.angle, { fill: isWeak(node, marks) ? WEAK : FAINT });
    return further.includes(choice) ? [svg("path", { d: through([middle, choice.from]), stroke: WEAK, "stroke-width": 0.5 }), text] : [text];
  });
  return svg("g", { class: "support", "font-size": SUPPORT_SIZE }, values);
}

/** The content of the text at a tip. @param {TreeNode} tip */
export const tipText = (tip) => tipRuns(tip).map(({ text, isItalic }) => (isItalic ? svg("tspan", { "font-style": "italic" }, [text]) : text));

/**
 * Support as dots, and the break marks of shortened branches. Unrooted, a dot is in the middle of its branch.
 * @param {TreeNode[]} nodes @param {View} view @param {boolean} isRoomy
 */
export function branchMarks(nodes, view, isRoomy) {
  const length = (/** @type {TreeNode} */ node) => apart(view.startOf(node), view.placeOf(node));
  const back = (/** @type {TreeNode} */ node, share = 0.5) => moved(view.placeOf(node), view.angleOf(node), -share * length(node));
  const radius = isRoomy ? 3 : 1.5;
  const dots = fills("dot", nodes.flatMap((node) => {
    if (!node.dot || length(node) === 0) return [];
    const start = moved(back(node, view.shape === "unrooted" ? 0.5 : 0), 0, -radius);
    return [[node.dot, `${through([start], isRoomy ? pixels : Math.round)}a${radius} ${radius} 0 1 0 0-0.01z`]];
  }));
  const breaks = nodes.filter(view.layout.isCut).map((node) =>
    [-2, 2].map((along) => [-1, 1].map((side) => moved(back(node), view.angleOf(node), along + 2 * side, -4 * side))));
  return [
    svg("path", { d: breaks.map(([[a, b], [c, d]]) => `${through([a, b, d, c])}z`).join(""), fill: "#fff" }),
    svg("path", { class: "breaks", d: breaks.flat().map((stroke) => through(stroke)).join(""), stroke: INK, "stroke-width": 1.2 }),
    svg("g", { stroke: INK, "stroke-width": radius / 3 }, dots),
  ];
}

/** @param {View} view */
export function scaleBar(view) {
  if (!view.layout.isToScale) return [];
  const length = roundStep(Math.min(160 / view.pixelsPerLength, view.layout.root.reach / 3));
  const [width, y] = [pixels(length * view.pixelsPerLength), view.height - 14];
  return svg("g", { class: "scale" }, [
    svg("rect", { x: 16, y: y - 10, width: width + 64, height: 20, rx: 4, fill: "#fff", "fill-opacity": 0.9 }),
    svg("path", { d: `M28 ${y - 3}v6m0-3h${width}m0-3v6`, fill: "none", stroke: INK, "stroke-width": 1.2 }),
    svg("text", { x: 34 + width, y: y + 4, "font-size": 11, fill: INK }, [shortNumber(length)]),
  ]);
}

// The marks of named clades, in any layout. They follow the taxa, so a new root may show a clade in parts.

import { svg, textWidth } from "./dom.js";
import { NAME_SIZE, namesake } from "./layout.js";
import { INK, joined, textFrom, through } from "./look.js";
import { Room, boxFrom, moved } from "./room.js";

/** @import { PlaneScene } from "./plane-scene.js" */
/** @import { Scene } from "./scene.js" */
/** @import { TreeNode } from "./tree.js" */

/** @param {Scene | PlaneScene} scene */
export function cladeBoxes(scene) {
  const { parts, cladeStyles } = scene.view.layout;
  const shown = cladeStyles.includes("box") ? parts.filter(({ top }) => scene.mayShow(top)) : [];
  return shown.map(({ top, clade }) => svg("path", { class: "clade-box", ...scene.behind(top, clade.shade) }));
}

/** The branches of each clade once more, in its colour. @param {Scene | PlaneScene} scene @param {TreeNode[]} nodes */
export function cladeBranches(scene, nodes) {
  /** @type {Map<string, string[]>} */
  const strokes = new Map();
  for (const node of scene.view.layout.cladeStyles.includes("branches") ? nodes : []) {
    const colour = node.clades.find(Boolean)?.colour;
    if (colour && !strokes.get(colour)?.push(scene.strokeOf(node))) strokes.set(colour, [scene.strokeOf(node)]);
  }
  return [...strokes].map(([stroke, paths]) =>
    svg("path", { class: "clade-branches", d: joined(paths), fill: "none", stroke, "stroke-width": 1.6, "stroke-linecap": "square" }));
}

/** Larger parts are named first, where there is room. A triangle that bears the name needs none. @param {Scene | PlaneScene} scene */
export function cladeBrackets(scene) {
  const { parts, bracketPlaces } = scene.view.layout;
  const room = new Room(scene.view, []);
  const shown = parts.filter(({ top, clade }) => bracketPlaces.length > 0 && scene.mayShow(top) && !(top.collapsed && namesake(top) === clade));
  const marks = shown.sort((one, other) => other.top.leafCount - one.top.leafCount).flatMap(({ top, clade }) => {
    const { line, middle, angle } = scene.bracket(top, bracketPlaces[clade.level]);
    const from = moved(middle, angle, 6);
    const hasRoom = room.take(boxFrom(from, angle, textWidth(clade.name, NAME_SIZE), NAME_SIZE));
    return [
      svg("path", { d: through(line), fill: "none", stroke: clade.colour, "stroke-width": 2, "stroke-linejoin": "round" }),
      ...(hasRoom ? [textFrom([clade.name], NAME_SIZE, from, angle)] : []),
    ];
  });
  return svg("g", { class: "clades", "font-size": NAME_SIZE, fill: INK }, marks);
}

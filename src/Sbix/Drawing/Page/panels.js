// The text around the tree: the summary, the selection, support, the legend and the most frustrated taxa.

import { byId, counted, html, setText, shortNumber, svg } from "./dom.js";
import { isWeak } from "./look.js";
import { preorder } from "./tree.js";
/** @import { ReportData, TipGroup } from "./data.js" */
/** @import { Explorer } from "./explorer.js" */

/** @param {Explorer} explorer */
export function showPanels(explorer) {
  const { data, layout } = explorer;
  const length = data.lengths.slice(1).reduce((/** @type {number} */ sum, each) => sum + (each ?? 0), 0);
  const extent = layout.isToScale ? `tree length ${shortNumber(length)}` : "not drawn to scale";
  setText("summary", `${counted(layout.root.leafCount, "taxon", "taxa")} · ${extent}`);
  explorer.addEventListener("draw", () => {
    const text = describeSelection(explorer);

    // Screen readers announce every change of this line.
    if (text !== byId("selection", HTMLElement).textContent) setText("selection", text);
  });
  showSupport(explorer);
  showLegend(data);
  showFrustration(explorer);
}

/** @param {Explorer} explorer */
function describeSelection({ data, scene, marks }) {
  const node = marks.selected;
  if (!node) return scene.showsAllNames
    ? "Select a branch to collapse it or to reroot there."
    : "Only some names are shown; zoom in or search for the others.";
  const facts = [node.isLeaf ? node.label : `${node.collapsed ? "Collapsed clade" : "Clade"} of ${counted(node.leafCount, "taxon", "taxa")}`];
  facts.push(...node.clades.flatMap((clade) => (clade ? [clade.name] : [])));
  if (node.group) facts.push(`${data.colours?.title}: ${node.group.name}`);
  node.cells.forEach((cell, strip) => cell && facts.push(`${data.strips[strip].title}: ${cell.name}`));
  if (node.length !== null) facts.push(`branch length ${shortNumber(node.length)}`);
  if (!node.isLeaf && node.label) {
    const name = node.support === null ? "label" : data.support?.name.toLowerCase();
    facts.push(`${name} ${node.label}${isWeak(node, marks) ? " (weak)" : ""}`);
  }
  return facts.join(" · ");
}

/** @param {Explorer} explorer */
function showSupport(explorer) {
  const { support } = explorer.data;
  if (!support || explorer.data.dots.length > 0) return;
  byId("support", HTMLElement).hidden = false;
  setText("support-name", support.name);
  setText("support-meaning", support.meaning);
  const input = byId("weak-below", HTMLInputElement);
  [input.step, input.value] = [String(support.step), String(support.weakBelow)];

  // The two branches at a two-way root are one split, and count once.
  const { root } = explorer.layout;
  const twin = root.children.length === 2 && root.children[0].support !== null ? root.children[1] : null;
  const values = preorder(root).flatMap((node) => (node.support === null || node === twin ? [] : [node.support]));
  const count = () => {
    const weak = values.filter((value) => value < explorer.marks.weakBelow).length;
    setText("weak-count", `${weak.toLocaleString("en")} of ${counted(values.length, "branch", "branches")}`);
  };
  count();
  input.addEventListener("input", () => {
    explorer.marks.weakBelow = input.valueAsNumber || 0;
    count();
    explorer.draw();
  });
}

/** The key to the markers, one for each strip, counted from the tree outwards, and those to the other marks. @param {ReportData} data */
export function legendsOf({ colours, strips, keys }) {
  const ofStrips = strips.filter(({ isHeat }) => !isHeat).map((strip, place) => ({ ...strip, title: `Strip ${place + 1}: ${strip.title}` }));
  return [...(colours ? [colours] : []), ...ofStrips, ...keys];
}

/** @param {TipGroup} group @param {number} x @param {number} y */
export const swatch = ({ colour, marker, rim }, x, y) => svg("path", { d: `M${x} ${y}${marker}`, fill: colour, stroke: rim ?? "none" });

/** @param {ReportData} data */
function showLegend(data) {
  const section = byId("colours", HTMLElement);
  for (const { title, groups } of legendsOf(data)) {
    const entries = groups.map((group) => html("li", svg("svg", { width: 12, height: 12, viewBox: "-5 -5 10 10" }, [swatch(group, 0, 0)]), group.name));
    section.append(html("h2", title), html("ul", ...entries));
    section.hidden = false;
  }
}

/** @param {Explorer} explorer */
function showFrustration(explorer) {
  const { frustrated } = explorer.data;
  byId("frustration", HTMLElement).hidden = frustrated.length === 0;
  for (const { name, score } of frustrated) {
    const button = html("button", html("span", name), html("span", shortNumber(score)));
    button.style.setProperty("--share", `${score > 0 ? (100 * score) / frustrated[0].score : 0}%`);
    button.addEventListener("click", () => {
      const leaf = explorer.leaves().find((node) => node.label === name);
      if (leaf) explorer.goTo(leaf);
      explorer.surface.scrollIntoView({ block: "nearest" });
    });
    byId("frustrated", HTMLElement).append(html("li", button));
  }
}

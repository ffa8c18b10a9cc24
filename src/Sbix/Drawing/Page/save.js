// Saves the tree as it stands, with its current root, as a file.

import { FONT, svg, textWidth } from "./dom.js";
import { sceneOf } from "./explorer.js";
import { NAME_SIZE } from "./layout.js";
import { toNewick } from "./newick.js";
import { legendsOf, swatch } from "./panels.js";
import { PlaneViewport } from "./plane-viewport.js";
import { READABLE_ROW, Viewport } from "./viewport.js";
/** @import { ReportData } from "./data.js" */
/** @import { Explorer } from "./explorer.js" */

/** @param {Explorer} explorer */
export function saveNewick({ data, layout }) {
  download(data, "nwk", "text/plain", toNewick(layout.root));
}

/** The whole tree with every name, whatever part of it is on screen. @param {Explorer} explorer */
export function saveSvg({ data, layout, marks, view: shown }) {
  const view = shown instanceof PlaneViewport ? PlaneViewport.whole(layout, shown.shape) : Viewport.whole(layout, 640);
  const legend = drawLegend(data, view.width);
  const [width, height] = [Math.ceil(view.width + legend.width), Math.ceil(Math.max(view.height, legend.height))];
  const picture = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` }, [
    svg("rect", { width, height, fill: "#fff" }),
    sceneOf(view, { ...marks, selected: null, matches: new Set() }).draw(),
    ...legend.elements,
  ]);

  // XML cannot hold control characters, even when escaped.
  download(data, "svg", "image/svg+xml", new XMLSerializer().serializeToString(picture).replace(/[\p{Cc}\uFFFE\uFFFF]/gu, "\uFFFD"));
}

/** @param {ReportData} data @param {number} left */
function drawLegend(data, left) {
  const elements = [];
  let [width, y] = [0, 22];
  for (const { title, groups } of legendsOf(data)) {
    elements.push(svg("text", { x: left, y: y + 4, "font-weight": "bold" }, [title]));
    for (const group of groups) {
      y += READABLE_ROW;
      elements.push(swatch(group, left + 5, y), svg("text", { x: left + 15, y: y + 4 }, [group.name]));
    }
    y += 1.5 * READABLE_ROW;
    width = Math.max(width, ...[title, ...groups.map((group) => group.name)].map((text) => 36 + textWidth(text, NAME_SIZE + 1)));
  }
  return { elements: [svg("g", { "font-family": FONT, "font-size": NAME_SIZE }, elements)], width, height: y };
}

/** @param {ReportData} data @param {string} extension @param {string} type @param {string} text */
function download(data, extension, type, text) {
  const link = document.createElement("a");
  link.download = `${data.title.replace(/\.\w+$/, "").replace(/[^\p{L}\p{N}._-]+/gu, "_") || "tree"}.${extension}`;
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

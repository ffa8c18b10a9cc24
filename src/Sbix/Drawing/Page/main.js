// Starts the page, and connects its buttons.

import { readData } from "./data.js";
import { byId } from "./dom.js";
import { Explorer } from "./explorer.js";
import { listenToPointers } from "./gestures.js";
import { listenToKeys } from "./keyboard.js";
import { showPanels } from "./panels.js";
import { showPlot } from "./plot.js";
import { saveNewick, saveSvg } from "./save.js";
import { listenToSearch } from "./search.js";
/** @import { Shape } from "./data.js" */

/** @param {Explorer} explorer */
function listenToButtons(explorer) {
  /** @param {string} id */
  const button = (id) => byId(id, HTMLButtonElement);
  const actions = {
    "zoom-in": () => explorer.zoom(2),
    "zoom-out": () => explorer.zoom(0.5),
    stretch: () => explorer.widen(1.5),
    fit: () => explorer.move((view) => view.fit()),
    collapse: () => explorer.toggleCollapse(),
    reroot: () => explorer.reroot(),
    reset: () => explorer.reset(),
    "save-svg": () => saveSvg(explorer),
    "save-newick": () => saveNewick(explorer),
  };
  for (const [id, action] of Object.entries(actions)) button(id).addEventListener("click", action);
  explorer.addEventListener("draw", () => {
    button("collapse").disabled = !explorer.canCollapse;
    button("collapse").textContent = explorer.marks.selected?.collapsed ? "Expand" : "Collapse";
    button("reroot").disabled = !explorer.canReroot;
  });
}

/** @param {Explorer} explorer */
function listenToShape(explorer) {
  const choice = byId("shape", HTMLSelectElement);
  choice.value = explorer.data.shape;
  choice.addEventListener("change", () => explorer.reshape(/** @type {Shape} */ (choice.value)));
}

function start() {
  const explorer = new Explorer(readData(), byId("tree", SVGSVGElement));
  listenToButtons(explorer);
  listenToShape(explorer);
  listenToPointers(explorer);
  listenToKeys(explorer);
  listenToSearch(explorer);
  showPanels(explorer);
  showPlot(explorer.data, explorer.layout.root.leafCount);
  explorer.draw();
  new ResizeObserver(() => explorer.resize()).observe(byId("stage", HTMLElement));
}

start();

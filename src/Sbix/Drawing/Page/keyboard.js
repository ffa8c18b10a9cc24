// Keys on the tree. Everything that the mouse can do has one.

import { byId } from "./dom.js";
/** @import { Explorer } from "./explorer.js" */

const PAN_STEP = 80;

/** @param {Explorer} explorer */
export function listenToKeys(explorer) {
  /** @param {number} right @param {number} down */
  const pan = (right, down) => () => explorer.move((view) => view.pan(right, down));

  /** @type {Record<string, () => void>} */
  const actions = {
    ArrowUp: () => step(explorer, "up"),
    ArrowDown: () => step(explorer, "down"),
    ArrowLeft: () => step(explorer, "parent"),
    ArrowRight: () => step(explorer, "child"),
    ShiftArrowUp: pan(0, PAN_STEP),
    ShiftArrowDown: pan(0, -PAN_STEP),
    ShiftArrowLeft: pan(PAN_STEP, 0),
    ShiftArrowRight: pan(-PAN_STEP, 0),
    PageUp: () => pan(0, 0.9 * explorer.view.height)(),
    PageDown: () => pan(0, -0.9 * explorer.view.height)(),
    Enter: () => explorer.toggleCollapse(),
    Escape: () => explorer.select(null),
    r: () => explorer.reroot(),
    R: () => explorer.reroot(),
    "+": () => explorer.zoom(2),
    "=": () => explorer.zoom(2),
    "-": () => explorer.zoom(0.5),
    "]": () => explorer.widen(1.5),
    "[": () => explorer.widen(1 / 1.5),
    0: () => explorer.move((view) => view.fit()),
    "/": () => byId("search", HTMLInputElement).focus(),
  };

  explorer.surface.addEventListener("keydown", (event) => {
    const action = (event.shiftKey && actions[`Shift${event.key}`]) || actions[event.key];

    // AltGr, which some keyboards need for brackets, is reported as Control and Alt together.
    if (!action || event.metaKey || event.ctrlKey !== event.altKey) return;
    event.preventDefault();
    action();
  });
}

/** Moves the selection: up and down go from tip to tip. @param {Explorer} explorer @param {"up" | "down" | "parent" | "child"} direction */
function step(explorer, direction) {
  const { view, layout, marks: { selected } } = explorer;
  const next = selected
    ? {
        up: layout.tips[selected.firstRow - 1],
        down: layout.tips[selected.lastRow + 1],
        parent: selected.parent,
        child: selected.isTip ? null : selected.children[0],
      }[direction]
    : view.firstTip;
  if (!next) return;
  view.reveal(next);
  explorer.select(next);
}

// Mouse and touch on the tree: click, double-click, drag, scroll and pinch.

/** @import { Explorer } from "./explorer.js" */

/** A press that moves further than this many pixels is a drag, not a click. */
const CLICK_SLACK = 4;

/** @param {Explorer} explorer */
export function listenToPointers(explorer) {
  const { surface } = explorer;
  /** @type {Map<number, { x: number, y: number }>} where each finger or button that is down was last seen */
  const presses = new Map();
  let travelled = 0;

  /** @param {MouseEvent} event */
  function pointOf(event) {
    const box = surface.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  }

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    if (presses.size === 0) travelled = 0;
    presses.set(event.pointerId, pointOf(event));
    surface.setPointerCapture(event.pointerId);
  });

  surface.addEventListener("pointermove", (event) => {
    const [from, to] = [presses.get(event.pointerId), pointOf(event)];
    if (!from) {
      surface.style.cursor = explorer.scene.nodeAt(to.x, to.y) ? "pointer" : "";
      return;
    }
    presses.set(event.pointerId, to);
    travelled += Math.hypot(to.x - from.x, to.y - from.y);
    const other = [...presses.values()].find((point) => point !== to);
    if (other) {
      const spread = (/** @type {typeof to} */ point) => Math.max(1, Math.hypot(point.x - other.x, point.y - other.y));
      explorer.move((view) => view.zoom(spread(to) / spread(from), other));
    } else if (travelled > CLICK_SLACK) {
      explorer.move((view) => view.pan(to.x - from.x, to.y - from.y));
    }
  });

  surface.addEventListener("pointerup", (event) => {
    const { x, y } = pointOf(event);
    if (presses.delete(event.pointerId) && travelled <= CLICK_SLACK) explorer.select(explorer.scene.nodeAt(x, y));
  });
  surface.addEventListener("pointercancel", (event) => presses.delete(event.pointerId));
  surface.addEventListener("dblclick", () => explorer.toggleCollapse());

  surface.addEventListener("wheel", (event) => {
    event.preventDefault();
    const point = pointOf(event);
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;

    // With Shift held, some systems report the wheel as sideways.
    const factor = Math.exp((-(event.deltaY || event.deltaX) * unit) / 300);
    if (event.shiftKey) explorer.move((view) => view.widen(factor, point));
    else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) explorer.move((view) => view.pan(-event.deltaX * unit, 0));
    else explorer.move((view) => view.zoom(factor, point));
  }, { passive: false });
}

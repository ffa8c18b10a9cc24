// Keeps track of what is drawn, so that a label goes only where there is room.

/**
 * @typedef {{ x: number, y: number }} Point
 * @typedef {[Point, Point]} Segment
 * @typedef {{ x: number, y: number, cos: number, sin: number, halfLength: number, halfHeight: number }} Box a rectangle at any angle
 */

/**
 * The point some way along a direction, in radians, and some way to its right.
 * @param {Point} from @param {number} angle @param {number} along
 */
export function moved(from, angle, along, aside = 0) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return { x: from.x + along * cos - aside * sin, y: from.y + along * sin + aside * cos };
}

/** @param {Point} from @param {Point} to */
export const apart = (from, to) => Math.hypot(to.x - from.x, to.y - from.y);

/** @param {Point} from @param {number} angle @param {number} length @param {number} height @returns {Box} */
export function boxFrom(from, angle, length, height) {
  const { x, y } = moved(from, angle, length / 2);
  return { x, y, cos: Math.cos(angle), sin: Math.sin(angle), halfLength: length / 2, halfHeight: height / 2 };
}

/**
 * The part of a segment that is on a screen or just beyond it, if any.
 * @param {Segment} segment @param {{ width: number, height: number }} screen
 */
export function clipped([from, to], { width, height }) {
  const slack = 20;
  let [enters, leaves] = [0, 1];
  for (const [start, step, size] of [[from.x, to.x - from.x, width], [from.y, to.y - from.y, height]]) {
    // Along an axis the quotients are infinite, which keeps all of the segment or none.
    const [one, other] = [(-slack - start) / step, (size + slack - start) / step];
    [enters, leaves] = [Math.max(enters, Math.min(one, other)), Math.min(leaves, Math.max(one, other))];
  }
  const at = (/** @type {number} */ share) => ({ x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) });
  return enters <= leaves ? [/** @type {Segment} */ ([at(enters), at(leaves)])] : [];
}

/** Half the shadow of a box along a direction. @param {Box} box @param {number} cos @param {number} sin */
const shadow = (box, cos, sin) =>
  box.halfLength * Math.abs(box.cos * cos + box.sin * sin) + box.halfHeight * Math.abs(box.cos * sin - box.sin * cos);

/** Two rectangles are apart if and only if their shadows along one of their sides are. @param {Box} one @param {Box} other */
function overlap(one, other) {
  /** @param {number} cos @param {number} sin */
  const meet = (cos, sin) =>
    Math.abs((one.x - other.x) * cos + (one.y - other.y) * sin) < shadow(one, cos, sin) + shadow(other, cos, sin);
  return meet(-one.sin, one.cos) && meet(one.cos, one.sin) && meet(-other.sin, other.cos) && meet(other.cos, other.sin);
}

export class Room {
  /** @type {Map<number, Box[]>} */ cells = new Map();

  /** @param {{ width: number, height: number }} screen @param {Segment[]} lines which are on the screen */
  constructor(screen, lines) {
    this.cellSize = Math.max(48, Math.sqrt(screen.width * screen.height) / 200);
    for (const [from, to] of lines) {
      const [length, angle] = [apart(from, to), Math.atan2(to.y - from.y, to.x - from.x)];
      for (let done = 0; done < length; done += this.cellSize) {
        this.add(boxFrom(moved(from, angle, done), angle, Math.min(this.cellSize, length - done), 1.2));
      }
    }
  }

  /** @param {Box} box */
  add(box) {
    for (const key of this.keysOf(box)) {
      if (!this.cells.get(key)?.push(box)) this.cells.set(key, [box]);
    }
  }

  /** Takes the room of a box, if it is free. @param {Box} box */
  take(box) {
    if (this.keysOf(box).some((key) => this.cells.get(key)?.some((other) => overlap(box, other)))) return false;
    this.add(box);
    return true;
  }

  /** @param {Box} box */
  keysOf(box) {
    const cell = (/** @type {number} */ place) => Math.floor(place / this.cellSize);
    const [across, down] = [shadow(box, 1, 0), shadow(box, 0, 1)];
    const keys = [];
    for (let column = cell(box.x - across); column <= cell(box.x + across); column++) {
      for (let row = cell(box.y - down); row <= cell(box.y + down); row++) keys.push(row * 4096 + column);
    }
    return keys;
  }
}

// Builds elements and formats numbers. Content only ever enters the page as text nodes, never as markup.

export const FONT = "Helvetica, Arial, sans-serif";

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`The page has no ${type.name} '${id}'.`);
  return element;
}

/** @param {string} id @param {string} text */
export function setText(id, text) {
  byId(id, HTMLElement).textContent = text;
}

/** @param {string} tag @param {...(Node | string)} children */
export function html(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {Iterable<Node | string>} children */
export function svg(tag, attributes, children = []) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(typeof value === "number" ? pixels(value) : value));
  }
  for (const child of children) element.append(child);
  return element;
}

/** A coordinate, as precise as anyone can see. @param {number} value */
export function pixels(value) {
  return Math.round(value * 100) / 100;
}

/** @param {number} value @param {number} min @param {number} max */
export const clamp = (value, min, max) => Math.max(min, Math.min(max, value));

/** @param {number} value */
export function shortNumber(value) {
  return String(Number(value.toPrecision(3)));
}

/** @param {number} count @param {string} one @param {string} many */
export function counted(count, one, many) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/** The greatest of 1, 2 and 5 times a power of ten that is at most `limit`. @param {number} limit */
export function roundStep(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

const ruler = document.createElement("canvas").getContext("2d");

/** @param {string} text @param {number} size */
export function textWidth(text, size) {
  if (!ruler) return text.length * size;
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

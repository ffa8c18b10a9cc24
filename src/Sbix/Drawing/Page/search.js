// Finds taxa by any part of their name, whatever the case or accents, and with spaces and underscores alike.

import { byId, counted, setText } from "./dom.js";
import { tipName } from "./layout.js";
/** @import { Explorer } from "./explorer.js" */
/** @import { TreeNode } from "./tree.js" */

/** @param {string} text */
const simplified = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").replaceAll("_", " ").toLowerCase();

/** @param {Explorer} explorer */
export function listenToSearch(explorer) {
  const input = byId("search", HTMLInputElement);
  /** @type {TreeNode[]} */
  let found = [];

  function find() {
    const query = simplified(input.value.trim());
    found = query ? explorer.leaves().filter((leaf) => [leaf.label ?? "", tipName(leaf)].some((text) => simplified(text).includes(query))) : [];

    // Someone who types all of "t1" wants it before t10 and t11.
    const exact = found.findIndex((leaf) => simplified(leaf.label ?? "") === query);
    if (exact > 0) found.unshift(...found.splice(exact, 1));
    setText("match-count", query ? counted(found.length, "match", "matches") : "");

    // Ancestors count as matches, so that a collapsed clade shows that it hides one.
    const matches = (explorer.marks.matches = new Set());
    for (const leaf of found) {
      for (let node = /** @type {TreeNode | null} */ (leaf); node && !matches.has(node); node = node.parent) matches.add(node);
    }
  }

  explorer.addEventListener("layout", find);
  input.addEventListener("input", () => {
    find();
    explorer.draw();
  });
  byId("search-form", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    if (found.length === 0) return;
    const next = (found.findIndex((leaf) => leaf === explorer.marks.selected) + 1) % found.length;
    explorer.goTo(found[next]);
    setText("match-count", `${next + 1} of ${found.length.toLocaleString("en")}`);
  });
}

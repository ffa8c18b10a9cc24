// The content of the report, as ReportData.cs writes it. Arrays by node are in preorder.

/**
 * @typedef {{ name: string, colour: string, marker: string, rim?: string }} TipGroup
 * @typedef {{ title: string, groups: TipGroup[], groupOfNode: (number | null)[], isHeat: boolean }} Column
 * @typedef {{ text: string, isItalic: boolean }} Run
 * @typedef {{ name: string, colour: string, shade: string, level: number, parts: number[] }} Clade
 * @typedef {"rectangular" | "circular" | "unrooted"} Shape
 * @typedef {{ first: number, second: number, input: number, onTree: number }} Pair
 *
 * @typedef {object} ReportData
 * @property {string} title
 * @property {boolean} keepsOrder
 * @property {Shape} shape
 * @property {number[]} parents
 * @property {(string | null)[]} labels
 * @property {(number | null)[]} lengths
 * @property {{ name: string, meaning: string, weakBelow: number, step: number, values: (number | null)[] }} [support]
 * @property {Column} [colours] for markers
 * @property {Column[]} strips
 * @property {{ runs: Run[] }[]} texts in place of the names; empty if there are none
 * @property {number[]} collapsed
 * @property {Clade[]} clades
 * @property {("bracket" | "branches" | "box")[]} cladeStyles
 * @property {(string | null)[]} dots the fill of each branch's dot; empty if support is shown as numbers
 * @property {number[]} cut the length above which a branch is shortened, and that at which it is drawn; or empty
 * @property {{ title: string, groups: TipGroup[] }[]} keys to the clades, the dots and the heat map
 * @property {{ name: string, score: number }[]} frustrated
 * @property {Pair[]} pairs
 */

/** @returns {ReportData} */
export function readData() {
  return JSON.parse(document.getElementById("data")?.textContent ?? "");
}

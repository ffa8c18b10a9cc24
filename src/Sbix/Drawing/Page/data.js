// The content of the report, as ReportData.cs writes it. Arrays by node are in preorder.

/**
 * @typedef {{ name: string, colour: string, marker: string }} TipGroup
 * @typedef {{ title: string, groups: TipGroup[], groupOfNode: (number | null)[] }} Column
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
 * @property {{ name: string, score: number }[]} frustrated
 * @property {Pair[]} pairs
 */

/** @returns {ReportData} */
export function readData() {
  return JSON.parse(document.getElementById("data")?.textContent ?? "");
}

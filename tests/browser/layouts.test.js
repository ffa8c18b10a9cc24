import assert from "node:assert/strict";
import { test } from "node:test";
import { Report, sbix, write } from "./harness.js";

const TREE = "(Gallus:4,(Mus:1,Rattus:2)95:2,(Equus:2,(Canis:1,Felis:1)40:0)80:3);";
const NAMES = ["Gallus", "Mus", "Rattus", "Equus", "Canis", "Felis"];

sbix("simulate", "--taxa", "70", "--sites", "200", "--rate", "0.01", "--model", "k80", "--tree", "true.nwk", "-o", "close.fasta");
sbix("infer", "close.fasta", "--bootstrap", "20", "-o", "close.nwk");
sbix("simulate", "--taxa", "3000", "--sites", "10", "--rate", "0.01", "--model", "k80", "--tree", "large.nwk", "-o", "large.fasta");

/** The support values that lie on a branch or on another value, by the browser's own geometry. @param {Report} report */
function crowdedValues(report) {
  return report.page.evaluate(() => {
    const values = [...document.querySelectorAll("#tree .support text")].filter((value) => value instanceof SVGTextElement);
    const lines = [...document.querySelectorAll("#tree .branches, #tree .weak")].filter((line) => line instanceof SVGPathElement);
    /** @param {SVGTextElement} value @param {DOMPoint} point */
    const holds = (value, point) => {
      const [box, { x, y }] = [value.getBBox(), point.matrixTransform(value.getCTM()?.inverse())];
      return x > box.x && x < box.x + box.width && y > box.y + 2 && y < box.y + box.height - 2;
    };
    return values.filter((value) => {
      const { x, y, width, height } = value.getBBox();
      const points = Array.from({ length: 30 }, (_, place) =>
        new DOMPoint(x + (width * (place % 10)) / 9, y + 2 + ((height - 4) * Math.floor(place / 10)) / 2)
          .matrixTransform(value.getCTM() ?? undefined));
      return points.some((point) =>
        lines.some((line) => line.isPointInStroke(point)) || values.some((other) => other !== value && holds(other, point)));
    }).map((value) => value.textContent);
  });
}

for (const shape of ["rectangular", "circular", "unrooted"]) {
  test(`${shape}: clades are selected, collapsed and saved, with their strips`, async (t) => {
    const rows = NAMES.map((name, place) => `${name},${place < 4 ? "plants" : "meat"},${place ? 4 : 2}\n`);
    const table = write("table.csv", `name,diet,legs\n${rows.join("")}`);
    const report = await Report.draw(t, TREE, "--metadata", table, "--strips", "diet,legs");
    await report.page.getByLabel("Layout").selectOption(shape);
    assert.deepEqual(await report.names(), NAMES);
    assert.deepEqual((await report.page.locator("#tree .support text").allTextContents()).sort(), ["80", "95"]);
    assert.equal(await report.page.locator("#tree .strip").count(), 4);

    await report.click("Felis");
    assert.equal(await report.text("#selection"), "Felis · diet: meat · legs: 4 · branch length 1");
    await report.click("95", 2);
    assert.deepEqual(await report.savedTexts(), ["Gallus", "Mus and 1 other", "Equus", "Canis", "Felis"]);
  });

  test(`${shape}: support values touch no branch and no other value`, async (t) => {
    sbix("draw", "close.nwk", "--layout", shape, "-o", "close.html");
    const report = await Report.open(t, "close.html", { width: 1400, height: 1100 });
    assert.equal(await report.page.getByLabel("Layout").inputValue(), shape);
    assert.ok((await report.page.locator("#tree .support text").count()) >= 8);
    assert.deepEqual(await crowdedValues(report), []);
  });

  test(`${shape}: a search brings a taxon of a large tree on screen`, async (t) => {
    sbix("draw", "large.nwk", "--layout", shape, "-o", "large.html");
    const report = await Report.open(t, "large.html");
    await report.find("t1234");
    const { x, y } = await report.placeOf("t1234");
    assert.ok(x > 0 && x < 920 && y > 100 && y < 770, `it is at ${x}, ${y}`);
  });
}

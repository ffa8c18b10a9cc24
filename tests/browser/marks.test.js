import assert from "node:assert/strict";
import { test } from "node:test";
import { Report, write } from "./harness.js";

const TREE = "(out:9,((a:1,b:1)99:1,((c:1,d:2)85:1,(e:1,f:1)40:1)97:1):1);";
const TABLE = "name,species,genus,mic\nout,O o,O,0\na,A <a>,A,8\nb,A b,A,4\nc,C c,C,1\nd,C d,C,2\ne,E e,E,2\nf,E f,E,2\n";

for (const shape of ["rectangular", "circular", "unrooted"]) {
  test(`${shape}: labels, clades, triangles, dots, the heat map and breaks are shown`, async (t) => {
    const report = await Report.draw(
      t, TREE, "--layout", shape, "--metadata", write("marks.csv", TABLE), "--labels", "*{species}* {}", "--clades", "genus",
      "--clade-style", "bracket,branches,box", "--colours", "C=red", "--collapse", "E", "--support-dots", "70,95", "--heatmap", "mic",
      "--shorten", "3",
    );
    const texts = (/** @type {string} */ selector) => report.page.locator(`#tree ${selector}`).allTextContents();
    const count = (/** @type {string} */ selector) => report.page.locator(`#tree ${selector}`).count();
    assert.deepEqual((await report.names()).sort(), ["A <a> a", "A b b", "C c c", "C d d", "E (2)", "O o out"]);
    assert.equal((await texts("[font-style=italic]")).length, 5);
    assert.deepEqual((await texts(".clades text")).sort(), ["A", "C", "O"]);
    assert.deepEqual(await texts(".support text"), []);
    assert.deepEqual(await Promise.all([".clade-box", ".clade-branches[stroke='#ff0000']", ".dot", ".strip"].map(count)), [4, 1, 3, 5]);
    assert.equal((await report.page.getAttribute("#tree .breaks", "d"))?.match(/M/g)?.length, 2);
    assert.match(await report.text("#colours"), /Support≥ 95≥ 70< 70Heat map: mic02468/);

    await report.find("C d");
    assert.equal(await report.text("#selection"), "d · C · mic: 2 · branch length 2");
    await report.press("Reroot");
    assert.deepEqual((await texts(".clades text")).sort(), ["A", "C", "C", "O"]);
    assert.ok((await report.savedTexts()).includes("A <a> a"));
    assert.match(await report.save("Newick"), /out:(9|10)[,)]/);
  });
}

test("unrooted, a weak branch that is too short for its value still has it", async (t) => {
  const report = await Report.draw(t, "(a:1,b:1,((c:1,d:1)40:0.001,e:1)80:1);", "--layout", "unrooted");
  assert.deepEqual(await report.page.locator("#tree .support text").allTextContents(), ["40", "80"]);
});

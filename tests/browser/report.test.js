import assert from "node:assert/strict";
import { test } from "node:test";
import { Report, sbix, write } from "./harness.js";

const TREE = "(Gallus:4,(Mus_musculus:1,Rattus:2)95:2,(Équus:2,(Canis:1,Felis:1)40:1)80:3);";
const NAMES = ["Gallus", "Mus_musculus", "Rattus", "Équus", "Canis", "Felis"];

/** @param {number} taxa @param {(start: number, end: number) => number} middle where a run of taxa is split */
function treeOf(taxa, middle) {
  let text = "";
  /** @type {(string | number[])[]} */
  const pending = [";", [0, taxa]];
  for (let next; (next = pending.pop()); ) {
    if (typeof next === "string") text += next;
    else if (next[1] - next[0] === 1) text += `taxon${next[0]}x:1`;
    else pending.push(")90:1", [middle(next[0], next[1]), next[1]], ",", [next[0], middle(next[0], next[1])], "(");
  }
  return text;
}

test("a click selects, and a clade collapses and expands", async (t) => {
  const report = await Report.draw(t, TREE);
  assert.deepEqual(await report.names(), NAMES);
  await report.click("Rattus");
  assert.equal(await report.text("#selection"), "Rattus · branch length 2");

  await report.click("80");
  await report.press("Collapse");
  assert.deepEqual(await report.names(), ["Gallus", "Mus_musculus", "Rattus", "Équus and 2 others"]);
  await report.click("Équus and 2 others", 2);
  assert.deepEqual(await report.names(), NAMES);
});

test("search ignores case, accents and underscores, and opens collapsed clades", async (t) => {
  const report = await Report.draw(t, TREE);
  await report.click("80", 2);
  await report.find("EQU");
  assert.match(await report.text("#selection"), /^Équus/);
  assert.deepEqual(await report.names(), NAMES);

  await report.find("mus mus");
  assert.match(await report.text("#selection"), /^Mus_musculus/);
  await report.find("is");
  await report.type("Enter");
  assert.equal(await report.text("#match-count"), "2 of 2");
  await report.find(".*");
  assert.equal(await report.text("#match-count"), "0 matches");
});

test("a whole name is found before the names that contain it", async (t) => {
  const report = await Report.draw(t, "(t10,t11,t1);");
  await report.find("t1");
  assert.deepEqual([await report.text("#selection"), await report.text("#match-count")], ["t1", "1 of 3"]);
});

test("rerooting keeps support and lengths on their branches, and can be undone", async (t) => {
  const report = await Report.draw(t, TREE);
  await report.click("Felis");
  await report.press("Reroot");
  assert.equal(await report.save("Newick"), "(Felis:0.5,(Canis:1,(Équus:2,(Gallus:4,(Mus_musculus:1,Rattus:2)95:2)80:3)40:1):0.5);\n");

  await report.click("95");
  await report.press("Reroot");
  assert.equal(await report.save("Newick"), "((Mus_musculus:1,Rattus:2)95:1,(Gallus:4,(Équus:2,(Canis:1,Felis:1)40:1)80:3)95:1);\n");
  await report.press("Reset");
  assert.equal(await report.save("Newick"), `${TREE}\n`);
});

test("weak branches are marked, by a threshold that can be changed", async (t) => {
  const report = await Report.draw(t, TREE);
  const marked = async () => (await report.page.getAttribute("#tree .weak", "d"))?.match(/M/g)?.length;
  assert.deepEqual([await marked(), await report.text("#weak-count")], [1, "1 of 3 branches"]);
  await report.page.getByLabel("Weak below").fill("90");
  assert.deepEqual([await marked(), await report.text("#weak-count")], [2, "2 of 3 branches"]);
});

test("the keyboard alone reaches, collapses and reroots", async (t) => {
  const report = await Report.draw(t, TREE);
  for (let tabs = 0; tabs < 15 && (await report.page.evaluate(() => document.activeElement?.id)) !== "tree"; tabs++) await report.type("Tab");
  await report.type("ArrowDown", "ArrowDown", "ArrowLeft");
  assert.equal(await report.text("#selection"), "Clade of 2 taxa · branch length 2 · support 95");
  await report.type("Enter", "r");
  assert.deepEqual(await report.names(), ["Mus_musculus and 1 other", "Gallus", "Équus", "Canis", "Felis"]);
  await report.type("/", "f", "Enter");
  assert.match(await report.text("#selection"), /^Felis/);
});

test("names and metadata are text, on the page and in what it saves", async (t) => {
  const names = ["</script> <b>bold</b>", "<img src=x>", "Darwin's (finch), &amp;", "{{title}} <!--"];
  const newick = `(${names.map((name) => `'${name.replaceAll("'", "''")}':1`).join(",")});`;
  const table = write("table.tsv", `name\t<i>place</i>\n${names.map((name) => `${name}\t<u>here</u>\n`).join("")}`);
  const report = await Report.draw(t, newick, "--metadata", table);

  assert.deepEqual(await report.names(), names);
  assert.deepEqual([await report.text("#colours h2"), await report.text("#colours ul")], ["<i>place</i>", "<u>here</u>"]);
  await report.click(names[1]);
  assert.equal(await report.page.locator("b, i, u, img").count(), 0);
  assert.deepEqual(await report.savedTexts(), names);
  assert.equal(await report.save("Newick"), `${newick}\n`);
});

test("the wheel zooms about the pointer, and dragging pans", async (t) => {
  const report = await Report.draw(t, treeOf(64, (start, end) => (start + end) / 2));
  const before = await report.placeOf("taxon30x");
  await report.page.mouse.move(before.x, before.y);
  await report.page.mouse.wheel(0, -200);
  await report.page.waitForFunction(() => document.querySelectorAll("#tree .names text").length < 64);
  assert.ok(Math.abs((await report.placeOf("taxon30x")).y - before.y) < 2);

  await report.page.mouse.down();
  await report.page.mouse.move(before.x, before.y + 100, { steps: 4 });
  await report.page.mouse.up();
  assert.ok(Math.abs((await report.placeOf("taxon30x")).y - before.y - 100) < 2);
  assert.equal((await report.savedTexts()).length, 64);
  await report.press("Fit");
  assert.equal((await report.names()).length, 64);
});

for (const [shape, newick] of [
  ["balanced tree", treeOf(10_000, (start, end) => (start + end) >> 1)],
  ["caterpillar", treeOf(20_000, (start) => start + 1)],
]) {
  test(`a large ${shape} can be searched, rerooted and saved`, async (t) => {
    const report = await Report.draw(t, newick);
    await report.find("taxon7777x");
    assert.ok((await report.names()).includes("taxon7778x"));
    assert.ok((await report.page.locator("#tree *").count()) < 500, "only what is on screen is drawn");

    await report.press("Reroot");
    const saved = await report.save("Newick");
    assert.ok(saved.startsWith("(taxon7777x:0.5,"));
    assert.match(sbix("compare", "tree.nwk", write("saved.nwk", saved)), /\n0\t0\t0\t/);
  });
}

test("a narrow screen needs no sideways scrolling", async (t) => {
  sbix("draw", write("narrow.nwk", TREE.replace("Gallus", "Gallus".repeat(30))), "-o", "narrow.html");
  const report = await Report.open(t, "narrow.html", { width: 360, height: 700 });
  await report.find("Gallus");
  assert.equal(await report.page.evaluate(() => document.documentElement.scrollWidth), 360);
  await report.click("Canis");
  assert.match(await report.text("#selection"), /^Canis/);
});

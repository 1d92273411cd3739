// Drives the page in headless Chromium. CHROMIUM and HAMTOUR name the two programs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "hamtour-"));
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
after(() => browser.close().then(() => rmSync(folder, { recursive: true })));

const hamtour = (line) => execFileSync(resolve(process.env.HAMTOUR ?? "../../../target/debug/hamtour"), line.split(" "), { cwd: folder });
const HOSTILE = "</script><b><!--<script>";
// The corners of a square, and its middle.
writeFileSync(join(folder, "stops.csv"), `name,x,y\nDepot,0,0\n${HOSTILE},0,10\nCafé,10,10\nMill,10,0\nWell,5,5\n`);

/** Opens a file, and fails on any message in the console and any other request. */
async function open(t, file, options = {}) {
  const [page, url, complaints] = [await browser.newPage(options), pathToFileURL(join(folder, file)).href, []];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => request.url() === url || complaints.push(request.url()));
  t.after(() => page.close().then(() => assert.deepEqual(complaints, [])));
  await page.goto(url);
  return page;
}

const zoomed = (page, zoom) => page.waitForSelector(`#map[data-zoom="${zoom}"]`);
const picture = (page) => page.$eval("#map", (canvas) => canvas.toDataURL());
const names = (page) => page.locator("#rows button").allTextContents();

test("zoom, picking and search", async (t) => {
  hamtour("solve stops.csv --bound --plot a.html");
  const page = await open(t, "a.html");
  assert.equal(await page.textContent("#caption"), "5 stops · length 44.1421 · optimal");
  assert.ok((await names(page)).includes(HOSTILE));
  assert.equal(await page.locator("b").count(), 0);
  assert.match(await page.getAttribute("#bounds", "d"), /^M[\d. ]+H/);

  await zoomed(page, "1.00");
  const whole = await picture(page);
  await page.hover("#map");
  await page.mouse.wheel(0, -300);
  await zoomed(page, "2.00");
  assert.notEqual(await picture(page), whole);
  await page.click("#zoom-all");
  assert.equal(await picture(page), whole);

  await page.click("#map");
  assert.match(await page.textContent("#picked"), /: Well; 7.0711 to /);
  assert.equal(await page.textContent("[aria-current=true] button"), "Well");

  await page.fill("#search", "CAFE");
  assert.deepEqual(await names(page), ["Café"]);
  await page.keyboard.press("Enter");
  assert.match(await page.textContent("#picked"), /: Café;/);
});

test("by keyboard, at a phone's width and in print", async (t) => {
  hamtour("generate uniform 500 -o many.tsp");
  hamtour("solve many.tsp --iterations 0 --plot b.html");
  const page = await open(t, "b.html", { viewport: { width: 360, height: 640 } });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await page.keyboard.press("Tab");
  await page.keyboard.press("+");
  await zoomed(page, "2.00");
  await page.keyboard.press("p");
  assert.equal(await page.textContent("#range"), "401 to 500 of 500");
  await page.focus("[aria-current=true] button");
  await page.keyboard.press("ArrowUp");
  assert.match(await page.textContent("#picked"), /^Stop 499:/);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.equal((await names(page)).length, 500);
});

test("compared tours are switched on and off", async (t) => {
  writeFileSync(join(folder, "short"), "1 2 3 4 5");
  writeFileSync(join(folder, "<b>long"), "1 3 2 4 5");
  hamtour("compare stops.csv <b>long short --plot c.html");
  const page = await open(t, "c.html");
  await zoomed(page, "1.00");
  const both = await picture(page);
  await page.getByLabel("short").uncheck();
  assert.notEqual(await picture(page), both);
  assert.equal((await names(page))[1], "Café");
  await page.getByLabel("<b>long").uncheck();
  await page.click("#map");
  assert.deepEqual(await names(page), []);
});

test("the labels of an SVG do not collide", async (t) => {
  const rows = Array.from({ length: 60 }, (_, i) => `Warehouse ${i},${50 + ((i * 37) % 61) / 600},${8 + ((i * i) % 67) / 400}`);
  writeFileSync(join(folder, "crowd.csv"), `name,lat,lon\n${rows.join("\n")}\n`);
  hamtour("solve crowd.csv --open --plot d.svg");
  const page = await open(t, "d.svg");
  const boxes = await page.$$eval("text", (texts) => texts.map((text) => text.getBoundingClientRect().toJSON()));
  assert.equal(boxes.length, 60 + 3);
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
  boxes.forEach((box, index) => assert.ok(!boxes.slice(0, index).some((other) => meet(box, other))));
});

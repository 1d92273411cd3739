// Drives the page in headless Chromium. CHROMIUM and HAMTOUR name the two programs.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "hamtour-"));
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
after(() => browser.close().then(() => rmSync(folder, { recursive: true })));

function hamtour(line, code = 0) {
  const ran = spawnSync(resolve(process.env.HAMTOUR ?? "../../../target/debug/hamtour"), line.split(" "), { cwd: folder, encoding: "utf8" });
  assert.equal(ran.status, code, ran.stderr);
  return ran.stdout;
}
cpSync("../../../instances", folder, { recursive: true });
const ROUND = "--matrix shops-osrm.json --depart 6:00 --capacity 60";
const plan = JSON.parse(hamtour(`solve shops.csv ${ROUND} --iterations 2000 -o round.html --json`));
const PHONES = [{ width: 390, height: 844 }, { width: 844, height: 390 }];
const HOSTILE = "</script><b><!--<script>";
// The corners of a square, and its middle.
writeFileSync(join(folder, "stops.csv"), `name,x,y\nDepot,0,0\n${HOSTILE},0,10\nCafé,10,10\nMill,10,0\nWell,5,5\n`);

/** Opens a file, and fails on any message in the console and any other request. */
async function open(t, file, options = {}) {
  const [page, url, complaints] = [await browser.newPage(options), pathToFileURL(join(folder, file)).href, []];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => request.url().split("#")[0] === url || complaints.push(request.url()));
  t.after(() => page.close().then(() => assert.deepEqual(complaints, [])));
  await page.goto(url);
  return page;
}

const zoomed = (page, zoom) => page.waitForSelector(`#map[data-zoom="${zoom}"]`);
const picture = (page) => page.$eval("#map", (canvas) => canvas.toDataURL());
const names = (page) => page.locator("#rows button").allTextContents();

const box = (page, selector) => page.locator(selector).first().boundingBox();
const inside = (inner, { x = 0, y = 0, width, height }) =>
  inner.x >= x && inner.y >= y && inner.x + inner.width <= x + width + 1 && inner.y + inner.height <= y + height + 1;
const hhmm = (seconds) => `${Math.floor((seconds + 30) / 3600)}:${String(Math.round(seconds / 60) % 60).padStart(2, "0")}`;

/** How many of the map's pixels have a colour. */
function pixels(page, colour) {
  return page.$eval("#map", (canvas, colour) => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    const [{ data }, wanted] = [copy.getImageData(0, 0, canvas.width, canvas.height), [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))];
    let count = 0;
    for (let at = 0; at < data.length; at += 4) count += data[at + 3] > 200 && wanted.every((part, rank) => Math.abs(data[at + rank] - part) < 4);
    return count;
  }, colour);
}

test("zoom, picking and search", async (t) => {
  hamtour("solve stops.csv --bound --plot a.html");
  const page = await open(t, "a.html");
  assert.equal(await page.textContent("#caption"), "5 stops · length 44.1421 · optimal");
  assert.ok((await names(page)).includes(HOSTILE));
  assert.equal(await page.locator("b").count(), 0);
  assert.match(await page.getAttribute("#bounds", "d"), /^M[\d. ]+H/);

  assert.ok((await page.locator("#ticks text").count()) >= 4);

  await zoomed(page, "1.00");
  const whole = await picture(page);
  await page.hover("#map");
  await page.mouse.wheel(0, -300);
  await zoomed(page, "2.00");
  assert.notEqual(await picture(page), whole);
  const size = page.viewportSize();
  await page.setViewportSize({ width: 700, height: 900 });
  await page.waitForFunction(() => document.querySelector("#map").width === 700);
  assert.equal(await page.getAttribute("#map", "data-zoom"), "2.00");
  await page.setViewportSize(size);
  await page.waitForFunction(() => document.querySelector("#map").width > 700);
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
  for (const reached of ["drive", "map"]) {
    await page.keyboard.press("Tab");
    assert.equal(await page.evaluate(() => document.activeElement.id), reached);
  }
  await page.keyboard.press("+");
  await zoomed(page, "2.00");
  await page.keyboard.press("p");
  assert.equal(await page.textContent("#range"), "401 to 500 of 500");
  await page.focus("[aria-current=true] button");
  await page.keyboard.press("ArrowUp");
  assert.match(await page.textContent("#picked"), /^Stop 499:/);
  await page.keyboard.press("PageUp");
  const paged = Number((await page.textContent("#picked")).match(/\d+/));
  assert.ok(paged < 498 && paged > 480);
  await page.keyboard.press("Home");
  assert.equal(await page.textContent("#range"), "1 to 200 of 500");
  const legs = await page.locator("#rows td:nth-child(3)").allTextContents();
  assert.equal(new Set(legs.map((leg) => leg.split(".")[1]?.length)).size, 1);

  const printed = async () => {
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    return [await page.locator("#sheets tbody tr").count(), await page.$eval("#sheets canvas", (canvas) => canvas.toDataURL())];
  };
  await page.fill("#search", "12");
  const searched = await printed();
  await page.fill("#search", "");
  await page.click("#zoom-all");
  assert.deepEqual(searched, [500, (await printed())[1]]);
});

test("compared tours are switched on and off", async (t) => {
  writeFileSync(join(folder, "short"), "1 2 3 4 5");
  writeFileSync(join(folder, "<b>long"), "1 3 2 4 5");
  hamtour("compare stops.csv <b>long short --plot c.html");
  const page = await open(t, "c.html");
  await zoomed(page, "1.00");
  const both = await picture(page);
  assert.match(await page.textContent("#caption"), /^short: 5 stops · length 44.1421/);
  await page.click("#next-difference");
  assert.match(await page.textContent("#picked"), /^Stop 1: Depot/);
  await page.click("#next-difference");
  assert.match(await page.textContent("#picked"), /^Stop 3: Café/);
  await page.getByLabel("short").uncheck();
  assert.match(await page.textContent("#caption"), /^<b>long: 5 stops · length 52.4264/);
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

test("a dispatcher sees routes alone or together, on a time line and on paper", async (t) => {
  const page = await open(t, "round.html");
  const colours = () => Promise.all(["#0072b2", "#d55e00", "#009e73"].map(async (colour) => (await pixels(page, colour)) > 50));
  assert.deepEqual(await colours(), [true, true, true]);
  assert.equal(await page.locator("#timeline .service").count(), plan.tour.length + plan.routes.length);
  const waits = plan.routes.flatMap(({ arrive, start }) => start.filter((time, index) => time - arrive[index] > 30));
  assert.equal(await page.locator("#timeline .wait").count(), waits.length);
  assert.ok((await page.locator("#timeline .load").count()) >= 21);

  await page.getByRole("button", { name: "Route 2" }).click();
  assert.deepEqual(await colours(), [false, true, false]);
  assert.deepEqual(await names(page), [...plan.routes[1].labels, "Bakery"]);
  const arrivals = await page.locator("#rows td:nth-child(3)").allTextContents();
  assert.deepEqual(arrivals.slice(0, -1), plan.routes[1].arrive.map(hhmm));
  await page.locator("#timeline .service").nth(2).click();
  assert.equal(await page.textContent("#rows [aria-current=true] button"), plan.routes[1].labels[2]);
  await page.getByRole("button", { name: "Route 3" }).click();
  assert.deepEqual(await colours(), [false, true, true]);

  await page.fill("#search", "lodz");
  await page.getByRole("button", { name: "All routes" }).click();
  assert.deepEqual(await names(page), ["Łódź Deli"]);
  assert.equal((await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g).length, plan.routes.length);
});

test("skipped stops and broken rules are listed", async (t) => {
  const { skipped } = JSON.parse(hamtour("solve sights.csv --speed 4.5 --depart 9:00 --shift 7h -o sights.html --json"));
  const page = await open(t, "sights.html");
  await page.getByRole("button", { name: `Skipped (${skipped.length})` }).click();
  assert.deepEqual(await page.locator("#notes li").allInnerTexts(), skipped.map(({ label, reason }) => `${label}: ${reason}`));
  const [{ breaches }] = JSON.parse(hamtour(`compare shops-today.csv shops-today.csv ${ROUND} --plot today.html --json`, 1));
  assert.deepEqual(await (await open(t, "today.html")).locator("#notes li").allTextContents(), breaches);
});

for (const viewport of PHONES) {
  test(`map and list fit together at ${viewport.width} × ${viewport.height}`, async (t) => {
    const page = await open(t, "round.html", { viewport, hasTouch: true, isMobile: true });
    const [map, list] = [await box(page, "#map"), await box(page, "#list")];
    assert.ok([map, list].every((part) => inside(part, viewport) && part.height > 220 && part.width > 350));
    assert.ok((await page.$$eval("#rows tr", (rows) => rows.map((row) => row.offsetHeight))).every((height) => height < 40));
    assert.equal(await page.$eval("#list", (list) => list.scrollWidth - list.clientWidth), 0);

    // The picked stop lies outside the zoomed map at first.
    for (let zoom = 0; zoom < 4; zoom++) await page.tap("#zoom-in");
    await page.$eval("#list", (list) => (list.scrollTop = 300));
    const before = await box(page, "#rows tr:nth-child(14)");
    await page.tap("#rows tr:nth-child(14)");
    assert.deepEqual(await box(page, "#rows [aria-current=true]"), before);
    assert.ok(inside(before, list) && (await pixels(page, "#f0b429")) > 1500);
  });

  test(`a driver follows a route at ${viewport.width} × ${viewport.height}`, async (t) => {
    const [page, route] = [await open(t, "round.html", { viewport, hasTouch: true, isMobile: true }), plan.routes[1]];
    const shown = () => Promise.all(["#driver-name", "#driver-time"].map((id) => page.innerText(id)));
    await page.tap("#drive");
    await page.selectOption("#driver-route", "Route 2");
    assert.ok(await page.isDisabled("#back"));
    for (const button of ["#next", "#next", "#next", "#back"]) await page.tap(button);
    assert.deepEqual(await shown(), [route.labels[2], `Arrive ${hhmm(route.arrive[2])}`]);
    for (const part of ["#map", "#driver-name", "#driver-cells", "#back", "#navigate", "#next"]) assert.ok(inside(await box(page, part), viewport), part);
    const [, latitude, longitude] = readFileSync(join(folder, "shops.csv"), "utf8").split("\n")[route.tour[2]].split(",");
    assert.equal(await page.getAttribute("#navigate", "href"), `geo:${latitude},${longitude}?q=${latitude},${longitude}`);
    assert.match(await page.innerText("#driver-cells"), /crates\s+\d/);

    await page.reload();
    assert.equal((await shown())[0], route.labels[2]);
    await page.goto(page.url().split("#")[0]);
    assert.equal((await shown())[0], route.labels[2]);
    while (await page.isEnabled("#next")) await page.tap("#next");
    assert.deepEqual(await shown(), ["Bakery", `Arrive ${hhmm(route.arrive[0] + route.duration)}`]);
  });
}

test("users' text stays text in every view, whichever way it runs", async (t) => {
  const rows = `name,x,y,closes,${HOSTILE}\nDepot,0,0,,\n${HOSTILE},0,10,,<img src=x>\nשוק 7,10,10,,\nFar<b>,99,0,8:01,\n`;
  writeFileSync(join(folder, "text.csv"), rows);
  hamtour("solve text.csv --unit km --speed 60 --depart 8:00 --skip -o text.html -o text.svg");
  const page = await open(t, "text.html", { colorScheme: "dark" });
  await page.getByRole("button", { name: "שוק 7" }).click();
  assert.equal(await page.textContent("#picked bdi"), "שוק 7");
  assert.equal(await page.$eval("body", (body) => getComputedStyle(body).backgroundColor), "rgb(22, 24, 28)");
  assert.ok((await pixels(page, "#e8eaed")) > 20);
  await page.click("#drive");
  while ((await page.textContent("#driver-name")) !== HOSTILE) await page.click("#next");
  assert.equal(await page.textContent("#driver-cells"), `${HOSTILE}<img src=x>`);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.equal(await page.locator("b, img").count(), 0);

  const picture = await open(t, "text.svg");
  const [number, label] = await picture.$$eval("text", (texts) => {
    const text = texts.find((text) => text.textContent.includes("שוק"));
    return [text.firstChild, text].map((part) => part.getBoundingClientRect().left);
  });
  assert.ok(Math.abs(number - label) < 1);
});

test("a tour round the world leaves the map at one side, and comes back at the other", async (t) => {
  writeFileSync(join(folder, "world.csv"), `name,lat,lon\n${[-170, -110, -50, 10, 70, 125].map((east) => `at ${east},${east / 5},${east}`).join("\n")}\n`);
  hamtour("solve world.csv -o world.html -o world.svg");
  const page = await open(t, "world.html");
  const crossings = await page.$eval("#map", (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(Math.round(canvas.width / 2), 0, 1, canvas.height);
    const isBlue = (at) => data[at + 3] > 100 && data[at + 2] > data[at] + 100;
    return data.filter((_, at) => at % 4 === 0 && isBlue(at) && !isBlue(at - 4)).length;
  });
  assert.equal(crossings, 1);
  const lengths = await (await open(t, "world.svg")).$$eval("path[stroke='#0072b2']", (paths) => paths.map((path) => path.getTotalLength()));
  assert.ok(lengths[0] > 900 && lengths[0] < 1100);
});

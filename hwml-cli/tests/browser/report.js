// The report as a person uses it, in a real browser. Run by .ci/browser.
"use strict";

const assert = require("node:assert/strict");
const { execFileSync, spawnSync } = require("node:child_process");
const { statSync } = require("node:fs");
const path = require("node:path");
const { after, before, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const { CHROMIUM, HWML, WORK } = process.env;
const RIG = path.join(__dirname, "rig.hwml.json");
const WASHER = path.join(__dirname, "washer.hwml.yaml");
const LIFT = path.join(__dirname, "lift.hwml.yaml");
const PRESS = path.join(__dirname, "../../../examples/press");
const inWork = (name) => path.join(WORK, name);

let browser;
before(async () => {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  browser = await chromium.launch({ executablePath: CHROMIUM, args });
});
after(() => browser.close());

/** Runs or tests a model, opens its report, and fails the test on any script error or request. */
async function open(context, name, flags, status = 0, command = "run") {
  const file = inWork(`${name}.html`);
  assert.equal(spawnSync(HWML, [command, ...flags, "--report", file], { stdio: "ignore" }).status, status);
  const page = await browser.newPage({ viewport: { width: 1280, height: 1000 }, offline: true });
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => /^(file|data):/.test(request.url()) || trouble.push(request.url()));
  context.after(() => assert.deepEqual(trouble, []));
  await page.goto(pathToFileURL(file).href);
  return page;
}

/** The place on the screen at `fraction` of the time axis, in the first plot. */
async function place(page, fraction) {
  const box = await page.locator(".lines > svg").first().boundingBox();
  const [left, right] = (await page.locator("#plots").getAttribute("data-box")).split(" ").map(Number);
  const width = await page.locator(".lines > svg").first().evaluate((svg) => svg.viewBox.baseVal.width);
  return [box.x + ((left + fraction * (right - left)) / width) * box.width, box.y + box.height / 2];
}

async function drag(page, from, to) {
  await page.mouse.move(...(await place(page, from)));
  await page.mouse.down();
  await page.mouse.move(...(await place(page, to)), { steps: 3 });
  await page.mouse.up();
}

const readOut = (page, name) => page.locator(`.entry[title="${name}"] output`).textContent();
const labels = async (panel) => (await panel.locator(".closer text").allTextContents()).map(Number);

async function timeAt(page, fraction) {
  await page.mouse.move(...(await place(page, fraction)));
  return Number(await page.locator("#time").textContent());
}

function assertNear(value, expected, tolerance) {
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not near ${expected}`);
}

test("the read-out shows the run's own numbers, through zoom and pan", async (context) => {
  const flags = [PRESS, "--sim", "--ticks", "2001", "--signals", "setpoint,loadCell.force,ram.drive,ram.position,control.touching"];
  const page = await open(context, "press", flags);
  const rows = execFileSync(HWML, ["run", ...flags, "--format", "jsonl"]).toString().trim().split("\n").map(JSON.parse);
  const check = async (fraction, expected, tolerance) => {
    const time = await timeAt(page, fraction);
    assertNear(time, expected, tolerance);
    const row = rows[Math.round(time * 1000)];
    assert.equal(Number(await readOut(page, "loadCell.force")), Number(row["loadCell.force"].toPrecision(6)));
    assert.equal(await readOut(page, "control.touching"), String(row["control.touching"]));
  };
  await check(0.25, 0.5, 0.005);
  await page.screenshot({ path: inWork("press.png"), fullPage: true });

  await drag(page, 0.1, 0.3);
  await check(0.5, 0.4, 0.005);
  assert.ok((await labels(page.locator(".axis"))).every((time) => time > 0.19 && time < 0.61));
  await page.keyboard.down("Shift");
  await drag(page, 0.75, 0.25);
  await page.keyboard.up("Shift");
  await check(0.5, 0.6, 0.005);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -50);
  await page.keyboard.up("Control");
  await check(0, 0.457, 0.01);
  await page.screenshot({ path: inWork("press-zoomed.png") });

  await page.locator("#reset").click();
  await check(0.75, 1.5, 0.005);
  assert.ok(await page.locator("#reset").isDisabled());
});

test("a million ticks are small, keep their spike, and mark their fault", async (context) => {
  const page = await open(context, "rig", [RIG, "--ticks", "1000000", "--keep-going"], 3);
  assert.ok(statSync(inWork("rig.html")).size < 5e6);
  await page.screenshot({ path: inWork("rig.png"), fullPage: true });

  const millimetres = page.locator(".lines").first();
  await page.locator("#events button", { hasText: "spike" }).click();
  assert.ok(Math.max(...(await labels(millimetres))) >= 60);
  await millimetres.getByTitle("spike").click();
  assert.ok(Math.max(...(await labels(millimetres))) <= 11);

  await page.locator("#events button", { hasText: "ratio" }).click();
  assertNear(await timeAt(page, 0.5), 300, 0.1);
  assert.equal(await millimetres.locator('.closer rect[fill="#d1242f"]').count(), 1);
  await page.screenshot({ path: inWork("rig-fault.png") });

  assert.equal(await page.evaluate(() => window.hacked), undefined);
  assert.match(await page.title(), /<\/title><img/);
  assert.match(await page.locator("#signals").textContent(), /<\/script><script>/);
});

test("a report of no ticks still works", async (context) => {
  const page = await open(context, "empty", [RIG, "--ticks", "0"]);
  await drag(page, 0.2, 0.6);
  assert.equal(await page.locator(".fact").first().textContent(), "0 ticks");
});

test("Graphviz draws the DOT diagram, even with an icon that it cannot read", () => {
  execFileSync("dot", ["-Tpng"], { input: execFileSync(HWML, ["graph", path.join(PRESS, "../rover")]), stdio: "pipe" });
  const input = execFileSync(HWML, ["graph", PRESS, "--sim"]);
  const svg = execFileSync("dot", ["-Tsvg"], { input }).toString();
  for (const text of ["sim_rig", "force [N]", "stroke-dasharray"]) assert.ok(svg.includes(text), text);
});

test("a machine is a lane of named states, whole and zoomed", async (context) => {
  const page = await open(context, "washer", [WASHER, "--duration", "20s"]);
  const lane = page.locator(".panel.states").first();
  assert.deepEqual(await lane.locator("[data-state] title").allTextContents(), ["idle", "fill", "wash", "spin", "emergency_drain"]);
  await timeAt(page, 0.35);
  assert.equal(await readOut(page, "cycle"), "wash");
  await drag(page, 0.55, 0.65);
  const bars = await lane.locator('.closer path[opacity="1"]').evaluateAll((paths) => paths.map((path) => path.getTotalLength() > 0));
  assert.deepEqual([0, 1, 2, 3, 4].map((row) => bars[2 * row] || bars[2 * row + 1]), [false, false, false, true, false]);
  assert.equal(await readOut(page, "cycle"), "spin");
  await page.screenshot({ path: inWork("washer.png") });
});

test("Graphviz shows a machine's guards as they were written", () => {
  const dot = execFileSync(HWML, ["graph", WASHER, "--machine", "cycle"]);
  const drawn = JSON.parse(execFileSync("dot", ["-Tjson"], { input: dot }));
  const texts = drawn.edges.flatMap((edge) => edge._ldraw_ ?? []).map((step) => step.text);
  assert.ok(texts.includes("2: when prev.tub.level > 0.9 &&"), texts.join("|"));
});

test("a test's report counts every run, and draws each where its values are", async (context) => {
  const page = await open(context, "lift", [LIFT], 4, "test");
  const output = spawnSync(HWML, ["test", LIFT, "loads", "--format", "jsonl"]).stdout;
  const rows = output.toString().trim().split("\n").map(JSON.parse);
  const failed = rows.filter((row) => !row.passed);
  const section = page.locator("#test-0");
  await page.screenshot({ path: inWork("lift.png"), fullPage: true });

  const bins = await section.locator(".histogram").first().locator(".bin title").allTextContents();
  const counts = bins.map((text) => text.match(/\d+/g).map(Number));
  const sums = [0, 1].map((side) => counts.reduce((sum, bin) => sum + bin[side], 0));
  assert.deepEqual(sums, [rows.length - failed.length, failed.length]);

  // Three measures against three varied values. The first is the peak against the mass.
  assert.equal(await section.locator(".scatter").count(), 9);
  const dots = (await section.locator(".scatter .failures").first().getAttribute("d")).match(/\d+ \d+/g);
  assert.equal(dots.length, failed.length);
  const places = dots.map((dot) => dot.split(" ").map(Number));
  for (const [axis, column, sign] of [[0, "sim_car.mass", 1], [1, "peak", -1]]) {
    const order = failed.map((row, at) => [row[column], sign * places[at][axis]]).sort((a, b) => a[0] - b[0]);
    assert.ok(order.every(([, place], at) => at === 0 || place >= order[at - 1][1]), column);
  }
  assert.equal(await section.locator("h3").last().textContent(), `Run ${failed[0].run}, the first that failed`);
  assert.ok((await section.locator(".run polyline").count()) > 0);

  await page.locator("header a").last().click();
  assert.equal(await page.locator(":target h2").textContent(), "<b>rests</b> & waits");
  await page.setViewportSize({ width: 390, height: 800 });
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await page.screenshot({ path: inWork("lift-narrow.png") });
});

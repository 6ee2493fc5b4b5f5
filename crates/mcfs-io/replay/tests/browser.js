// Makes replays with the `mcfs` command, and opens them in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("../../../..", import.meta.url));
const binary = process.env.MCFS ?? join(root, "target/release/mcfs");
const screenshots = join(root, "target/screenshots");
export const folder = mkdtempSync(join(tmpdir(), "mcfs-replay-"));

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const folders = process.env.PATH.split(delimiter);
  const found = names.flatMap((name) => folders.map((at) => join(at, name))).find(existsSync);
  return process.env.CHROMIUM ?? found ?? assert.fail("install Chromium, or name it in CHROMIUM");
}

const browser = await chromium.launch({ executablePath: findChromium() });
mkdirSync(screenshots, { recursive: true });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

let replays = 0;

/** Runs `mcfs` in the fixtures' folder, and gives the replay's file and what was printed. */
export function replay(...words) {
  const file = join(folder, `${++replays}.html`);
  const options = { cwd: join(root, "fixtures"), encoding: "utf8", stdio: "pipe" };
  return { file, printed: execFileSync(binary, [...words, "-o", file], options) };
}

/** Opens a replay, paused at its end unless `options` allow motion. Any complaint fails `test`. */
export async function open(test, { file }, options = {}) {
  const viewport = { width: 1100, height: 800 };
  const page = await browser.newPage({ viewport, reducedMotion: "reduce", ...options });
  const [address, complaints] = [pathToFileURL(file).href, []];
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => request.url() !== address && complaints.push(request.url()));
  test.after(async () => {
    await page.screenshot({ path: join(screenshots, `${test.name.replace(/\W+/g, "-")}.png`) });
    await page.close();
    assert.deepEqual(complaints, []);
  });
  await page.goto(address);
  await settle(page);
  return page;
}

/** Waits until the page has drawn what it was asked to. */
export async function settle(page) {
  await page.waitForFunction(() => !document.querySelector("#sheets").style.transform);
  await page.evaluate(async () => {
    await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
  });
}

/** The number and the bounds of a canvas's opaque pixels, or of those of one colour. */
export async function ink(page, canvas, colour) {
  await settle(page);
  return page.locator(canvas).evaluate((canvas, colour) => {
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const found = { count: 0, left: Infinity, right: 0, top: Infinity };
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] < 200 || colour?.some((value, i) => data[at + i] !== value)) continue;
      found.count++;
      found.left = Math.min(found.left, (at / 4) % width);
      found.right = Math.max(found.right, (at / 4) % width);
      found.top = Math.min(found.top, Math.floor(at / 4 / width));
    }
    return found;
  }, colour);
}

export async function time(page) {
  await settle(page);
  return Number(await page.inputValue("#time"));
}

export function assertNear(found, expected, slack) {
  assert.ok(Math.abs(found - expected) <= slack, `${found} is not within ${slack} of ${expected}`);
}

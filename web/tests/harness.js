// The built page in Chromium, and the terminal program to hold it against.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const FILE = inRepository("target/web/mapsto.html");
export const ON_DISK = pathToFileURL(FILE).href;
const BINARY = process.env.MAPSTO ?? inRepository("target/debug/mapsto");

const DOUBLE_TAP_MS = 420;
const NEAR = 40;

export const PHONE = { viewport: { width: 390, height: 750 }, deviceScaleFactor: 3, isMobile: true, hasTouch: true };
export const SIDEWAYS = { ...PHONE, viewport: { width: 844, height: 340 } };
export const LAPTOP = { viewport: { width: 1366, height: 680 } };
export const PROJECTOR = { viewport: { width: 1920, height: 1080 } };

export const mapsto = (words, input) =>
  execFileSync(BINARY, words, { input, encoding: "utf8", maxBuffer: 1 << 26, stdio: "pipe" });
export const link = (page, words, input) => mapsto(["link", "--page", page, ...words], input).trim();

export const example = (page, name, ...words) => link(page, ["--example", name, ...words]);

/** The terminal's screen, in which marks are colours as they are in the page. */
export function shown(words, size, input) {
  const rows = mapsto(["show", "--color=always", "--size", size, ...words], input)
    .replace(/\x1b\[[\d;]*m/g, "")
    .split("\n");
  return rows
    .slice(0, -1)
    .map((row) => row.trimEnd())
    .join("\n");
}

export function launch() {
  const folders = process.env.PATH.split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  assert(executablePath, "there is no chromium on the PATH; CHROMIUM may name one");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Serves the page as /mapsto.html, and whatever else is put in `pages`. */
export async function serve() {
  const [pages, requests] = [{ "/mapsto.html": readFileSync(FILE) }, []];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    response.writeHead(url in pages ? 200 : 404, { "content-type": "text/html" }).end(pages[url]);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const close = () => server.close().closeAllConnections();
  return { origin, page: `${origin}/mapsto.html`, pages, requests, close };
}

/** The stepper in a tab or a frame, as a user meets it. */
export class Stepper {
  #lastPress = [Infinity, Infinity];

  constructor(tab, frame = tab.mainFrame()) {
    this.tab = tab;
    this.frame = frame;
  }

  static async open(context, url) {
    const stepper = new Stepper(await context.newPage());
    await stepper.tab.goto(url);
    return stepper;
  }

  /** The stepper's rows or the text of another screen, once it has drawn all that it has to do. */
  async screen() {
    for (;;) {
      await this.frame.waitForSelector('#screen[aria-busy="false"]', { state: "attached", timeout: 60_000 });
      const text = await this.now();
      // Drawing may have brought more work: another size of type, or a restart.
      if ((await this.frame.getAttribute("#screen", "aria-busy")) === "false") return text;
    }
  }

  now() {
    return this.frame.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      const other = document.querySelector("#gallery:not([hidden]), #editor:not([hidden])");
      if (other) return other.innerText;
      return [...document.getElementById("screen").children].map((row) => row.textContent.trimEnd()).join("\n");
    });
  }

  async size() {
    await this.screen();
    return this.frame.$eval("#screen", ({ dataset }) => `${dataset.columns}x${dataset.rows}`);
  }

  /** Waits for some words, which may be broken over lines. */
  async shows(words, look = () => this.screen()) {
    const deadline = Date.now() + 20_000;
    for (;;) {
      const screen = await look();
      if (screen.replace(/[\s│]+/g, " ").includes(words)) return screen;
      assert(Date.now() < deadline, `no "${words}" in\n${screen}`);
    }
  }

  async press(...keys) {
    await this.screen();
    for (const key of keys) await this.tab.keyboard.press(key);
  }

  async type(text) {
    await this.screen();
    await this.tab.keyboard.type(text);
  }

  button(name) {
    return this.frame.getByRole("button", { name, exact: true });
  }

  /** Presses a button, by touch if the device has that. */
  async use(control) {
    await this.screen();
    const locator = typeof control === "string" ? this.button(control) : control;
    await locator.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await locator.boundingBox();
    const at = [x + width / 2, y + height / 2];
    // A second press near the same spot, so soon, would be taken for a double tap.
    if (Math.hypot(at[0] - this.#lastPress[0], at[1] - this.#lastPress[1]) < NEAR) await setTimeout(DOUBLE_TAP_MS);
    await ((await this.frame.evaluate(() => navigator.maxTouchPoints > 0)) ? locator.tap() : locator.click());
    this.#lastPress = at;
  }

  async fromMenu(menu, item) {
    await this.use(menu);
    await this.use(this.frame.locator("[role^=menuitem]").filter({ has: this.frame.getByText(item, { exact: true }) }));
  }

  /** A card of the first screen, by its title. */
  card(title) {
    return this.frame
      .locator(".card:visible")
      .filter({ has: this.frame.getByText(title, { exact: true }) })
      .first();
  }

  get dialog() {
    return this.frame.getByRole("dialog").last();
  }

  /** Presses a button of the topmost dialog. */
  answer(name) {
    return this.use(this.dialog.getByRole("button", { name, exact: true }));
  }

  /** The editor's text area. */
  get field() {
    return this.frame.locator("#text textarea:visible");
  }

  /** Opens the editor if it is not open, and types over its text. */
  async retype(text) {
    await this.screen();
    if (!(await this.field.isVisible())) await this.use("Edit");
    await this.field.fill(text);
  }

  /** What the editor says of its text, once it has checked it. */
  async report() {
    await this.screen();
    await this.frame.waitForSelector('#report[aria-busy="false"]');
    return this.frame.innerText("#report");
  }

  async paste(text) {
    await this.screen();
    await this.frame.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.activeElement.dispatchEvent(
        new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }),
      );
    }, text);
  }

  /** Follows a link to the same page, which does not load it again. */
  async follow(url) {
    await this.screen();
    await this.frame.evaluate(
      (url) =>
        new Promise((done) => {
          addEventListener("hashchange", done, { once: true });
          location.href = url;
        }),
      url,
    );
  }

  /** Opens files, given as a name and its contents, then another name and so on. */
  async choose(...given) {
    await this.screen();
    const names = given.filter((_, index) => index % 2 === 0);
    const files = names.map((name, index) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(given[2 * index + 1]),
    }));
    await this.frame.setInputFiles("#file", files);
    await this.frame.waitForFunction(() => document.getElementById("file").value === "");
  }

  /** The middle of the first character of some words on the screen. */
  async placeOf(words) {
    const rows = (await this.screen()).split("\n");
    const row = rows.findIndex((text) => text.includes(words));
    const [box, columns] = [await this.frame.locator("#screen").boundingBox(), parseInt(await this.size())];
    return [
      box.x + ((rows[row].indexOf(words) + 0.5) * box.width) / columns,
      box.y + ((row + 0.5) * box.height) / rows.length,
    ];
  }

  /** Swipes up or down by some pixels, in strokes that begin in the first pane or at some words. */
  async swipe(pixels, words) {
    const session = await this.tab.context().newCDPSession(this.tab);
    const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    const STROKE = 50;
    await this.screen();
    const box = await this.frame.locator("#screen").boundingBox();
    const [x, y] = words ? await this.placeOf(words) : [box.x + box.width / 2, box.y + 75];
    for (let done = 0; done < Math.abs(pixels); done += STROKE) {
      await touch("touchStart", { x, y });
      for (const part of [0.5, 1]) await touch("touchMove", { x, y: y + part * STROKE * Math.sign(pixels) });
      await touch("touchEnd");
    }
  }

  async doubleTap(locator) {
    await setTimeout(DOUBLE_TAP_MS);
    const { x, y, width, height } = await locator.boundingBox();
    await this.tab.touchscreen.tap(x + width / 2, y + height / 2);
    await setTimeout(80);
    await this.tab.touchscreen.tap(x + width / 2, y + height / 2);
    this.#lastPress = [x + width / 2, y + height / 2];
  }

  /** The name and the bytes of what `action` downloads. */
  async download(action) {
    const [download] = await Promise.all([this.tab.waitForEvent("download"), action()]);
    return [download.suggestedFilename(), readFileSync(await download.path())];
  }
}

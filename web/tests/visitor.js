// The page in a tab of drivers.js, as a user meets it.

import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";

import { until } from "./drivers.js";

/** The page takes a second click that is this soon and this near for a part of a double tap. */
const DOUBLE_TAP = { milliseconds: 420, pixels: 25 };

export class Visitor {
  /** What the page's scripts have thrown, and the reasons for which it has had to stop the module. */
  errors = [];
  #lastClick = { x: 0, y: 0, time: 0 };

  constructor(tab) {
    this.tab = tab;
  }

  async resize(size) {
    await this.tab.resize(size);
    await this.sees(() => this.tab.evaluate(() => ({ width: innerWidth, height: innerHeight })), size);
  }

  async open(url) {
    await this.tab.goto(url);
    await this.settle();
  }

  async reload() {
    await this.settle();
    await this.tab.reload();
    await this.settle();
  }

  /** Waits until the page has drawn all that it has to do. WebKit's driver reports no errors, so this collects them. */
  async settle() {
    const look = async () => {
      if (!window.testErrors) {
        window.testErrors = [];
        addEventListener("error", ({ message }) => window.testErrors.push(message));
        addEventListener("unhandledrejection", ({ reason }) => window.testErrors.push(`${reason}`));
        console.warn = (...words) => window.testErrors.push(words.join(" "));
      }
      const isIdle = () => document.querySelector('#screen[aria-busy="false"]') !== null;
      const wasIdle = isIdle();
      await new Promise(requestAnimationFrame);
      const trouble = document.getElementById("trouble-why")?.textContent;
      return { isIdle: wasIdle && isIdle(), trouble, errors: window.testErrors.splice(0) };
    };
    const isSettled = async () => {
      const { isIdle, trouble, errors } = await this.tab.evaluate(look);
      this.errors.push(...errors);
      assert(!trouble, trouble);
      return isIdle;
    };
    await until(isSettled, () => "the page is still busy");
  }

  async read(script, ...values) {
    await this.settle();
    return this.tab.evaluate(script, ...values);
  }

  /** Waits for `look` to return what is wanted. */
  async sees(look, wanted) {
    let seen;
    const isWanted = async () => isDeepStrictEqual((seen = await look()), wanted);
    await until(isWanted, () => assert.deepEqual(seen, wanted));
  }

  /** Waits for some words, which may be broken over lines. */
  async shows(words, selector = "body") {
    let text;
    const isShown = async () => {
      text = await this.read((selector) => document.querySelector(selector)?.innerText ?? "", selector);
      return text.replace(/[\s│]+/g, " ").includes(words);
    };
    await until(isShown, () => `no "${words}" in\n${text}`);
  }

  /** The text of each visible element that matches. */
  texts(selector) {
    const textsOf = (selector) =>
      [...document.querySelectorAll(selector)].filter((it) => it.checkVisibility()).map((it) => it.textContent);
    return this.read(textsOf, selector);
  }

  async rows() {
    return (await this.texts("#screen > *")).map((row) => row.trimEnd()).join("\n");
  }

  size() {
    return this.read(() => {
      const { columns, rows } = document.getElementById("screen").dataset;
      return `${columns}x${rows}`;
    });
  }

  /** The text of the field that has the focus. */
  typed() {
    return this.read(() => document.activeElement.value);
  }

  /** The names of the open dialogs and menus. */
  dialogs() {
    return this.read(() => [...document.querySelectorAll("dialog[open]")].map((it) => it.getAttribute("aria-label")));
  }

  async press(...chords) {
    for (const chord of chords) {
      await this.settle();
      await this.tab.press(chord);
    }
  }

  async type(text) {
    await this.settle();
    await this.tab.type(text);
  }

  /** Clicks the first element that matches and has this label, if one is given. Nothing may cover it. */
  async click(label, selector = "button") {
    const find = (label, selector) => {
      const scope = [...document.querySelectorAll("dialog[open]")].at(-1) ?? document;
      const control = [...scope.querySelectorAll(selector)]
        .filter((it) => it.checkVisibility({ visibilityProperty: true }))
        .find((it) => !label || [it, ...it.childNodes].some((node) => node.textContent.trim() === label));
      control?.scrollIntoView({ block: "nearest" });
      const { x, y, width, height } = control?.getBoundingClientRect() ?? new DOMRect();
      const middle = [Math.round(x + width / 2), Math.round(y + height / 2)];
      return control?.contains(document.elementFromPoint(...middle)) ? middle : null;
    };
    await this.clickAt(...(await until(() => this.read(find, label, selector), () => `cannot click "${label}"`)));
  }

  async clickAt(x, y) {
    const last = this.#lastClick;
    const isNear = Math.hypot(x - last.x, y - last.y) <= DOUBLE_TAP.pixels;
    if (isNear) await setTimeout(Math.max(last.time + DOUBLE_TAP.milliseconds - Date.now(), 0));
    await this.tab.click(x, y);
    this.#lastClick = { x, y, time: Date.now() };
  }

  async fromMenu(menu, item) {
    await this.click(menu);
    await this.click(item);
  }

  /** Returns where some words start in the editor's coloured copy, and the top and bottom of their row. */
  async placeOf(words) {
    const find = (words) => {
      const row = [...document.getElementById("colours").children].find((it) => it.textContent.includes(words));
      if (!row) return null;
      const pieces = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
      let offset = row.textContent.indexOf(words);
      while (offset >= pieces.nextNode().length) offset -= pieces.currentNode.length;
      const letter = new Range();
      letter.setStart(pieces.currentNode, offset);
      letter.setEnd(pieces.currentNode, offset + 1);
      const { left } = [...letter.getClientRects()].at(-1);
      const { top, bottom } = row.getBoundingClientRect();
      return { left, top, bottom };
    };
    return until(() => this.read(find, words), () => `no "${words}" in the coloured copy`);
  }

  /** Puts the editor's cursor before some words. */
  async clickBefore(words) {
    const { left, top, bottom } = await this.placeOf(words);
    await this.clickAt(Math.round(left + 1), Math.round((top + bottom) / 2));
  }
}

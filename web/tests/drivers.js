// Firefox and WebKitGTK behind one small interface. Playwright drives only its own builds of them.
//
// Each `launch…` returns a browser, whose `newTab()` has empty storage. A tab's keys and clicks are the driver's, so
// the browser edits, scrolls and moves the focus as it does for a user. A chord is written as "Control+z".

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";

import puppeteer from "puppeteer-core";
import { Capabilities, Key, WebDriver } from "selenium-webdriver";
import { Executor, HttpClient } from "selenium-webdriver/http/index.js";
import { waitForServer } from "selenium-webdriver/http/util.js";
import { findFreePort } from "selenium-webdriver/net/portprober.js";

const PATIENCE_MS = 30_000;
const POLL_MS = 20;

/** Returns the first true value of `look`. `complain` says what was wrong, if none comes. */
export async function until(look, complain) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const seen = await look();
    if (seen) return seen;
    if (Date.now() > deadline) assert.fail(complain());
    await setTimeout(POLL_MS);
  }
}

function program(variable, ...names) {
  const candidates = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const path = process.env[variable] ?? candidates.find(existsSync);
  assert(path, `there is no ${names[0]} on the PATH; ${variable} may name one`);
  return path;
}

/** A home of the browser's own, so that it neither reads nor changes the user's settings. Downloads go there. */
function newHome() {
  const home = mkdtempSync(join(tmpdir(), "mapsto-"));
  const noDesktop = { DBUS_SESSION_BUS_ADDRESS: "disabled:", GSETTINGS_BACKEND: "memory", NO_AT_BRIDGE: "1" };
  const env = { PATH: process.env.PATH, HOME: home, LANG: "C.UTF-8", ...noDesktop };
  return { home, env, remove: () => rmSync(home, { recursive: true, force: true, maxRetries: 5 }) };
}

/** Returns a downloaded file's text. An empty file holds the name until the download is whole. */
const downloaded = (file) =>
  until(() => existsSync(file) && readFileSync(file, "utf8"), () => `${file} was not downloaded`);

/** Puppeteer's profile turns off most background requests. With no host names, the rest cannot start. */
const OFFLINE_FIREFOX = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.update.disabledForTesting": true,
  "app.normandy.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "toolkit.telemetry.enabled": false,
};

export async function launchFirefox() {
  const executablePath = program("FIREFOX", "firefox-esr", "firefox");
  const { home, env, remove } = newHome();
  const extraPrefsFirefox = {
    ...OFFLINE_FIREFOX,
    "browser.download.folderList": 2,
    "browser.download.dir": home,
    "browser.download.alwaysOpenPanel": false,
    // With no display Firefox finds no mouse, and the page would style itself for none. This is a fine one that hovers.
    "ui.primaryPointerCapabilities": 6,
    "ui.allPointerCapabilities": 6,
  };
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, env, extraPrefsFirefox });
  return {
    newTab: async () => firefoxTab(await browser.createBrowserContext(), home),
    close: () => browser.close().finally(remove),
  };
}

async function firefoxTab(context, home) {
  const page = await context.newPage();
  let frame = page.mainFrame();
  return {
    goto: (url) => page.goto(url),
    reload: () => page.reload(),
    // Puppeteer's own `goBack` waits for a change of address, which an entry of the history need not have.
    back: () => page.evaluate(() => history.back()),
    resize: (size) => page.setViewport(size),
    enterFrame: async () => (frame = await (await page.$("iframe")).contentFrame()),
    evaluate: (script, ...values) => frame.evaluate(script, ...values),
    click: (x, y) => page.mouse.click(x, y),
    type: (text) => page.keyboard.type(text),
    async press(chord) {
      const keys = chord.split("+");
      for (const key of keys) await page.keyboard.down(key);
      for (const key of keys.reverse()) await page.keyboard.up(key);
    },
    downloaded: (name) => downloaded(join(home, name)),
    screenshot: () => page.screenshot(),
    close: () => context.close(),
  };
}

async function stop(child) {
  if (child.kill()) await once(child, "exit");
}

export async function launchWebKit() {
  const [xvfb, webDriver] = [program("XVFB", "Xvfb"), program("WEBKIT_DRIVER", "WebKitWebDriver")];
  const { home, env, remove } = newHome();
  // The browser's own buttons would keep the window wider than a phone.
  mkdirSync(join(home, ".config/gtk-3.0"), { recursive: true });
  writeFileSync(join(home, ".config/gtk-3.0/gtk.css"), "* { min-width: 0; margin: 0; padding: 0; }");
  // WebKitGTK needs a display. Xvfb finds a free one, and prints its number when it is ready.
  const screen = ["-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"];
  const display = spawn(xvfb, screen, { env, stdio: ["ignore", "pipe", "ignore"] });
  const [number] = await once(createInterface(display.stdout), "line", { signal: AbortSignal.timeout(PATIENCE_MS) });
  const port = await findFreePort("127.0.0.1");
  const service = spawn(webDriver, [`--port=${port}`, "--host=127.0.0.1"], {
    env: { ...env, DISPLAY: `:${number}` },
    stdio: "ignore",
  });
  const close = async () => {
    await stop(service);
    await stop(display);
    remove();
  };
  const url = `http://127.0.0.1:${port}`;
  await waitForServer(url, PATIENCE_MS).catch((error) => close().then(() => Promise.reject(error)));
  return { newTab: () => webKitTab(new Executor(new HttpClient(url)), home), close };
}

/** Selenium's ARROW_LEFT is the DOM's ArrowLeft, and so on. */
const seleniumKey = (name) =>
  Object.entries(Key).find(([own]) => own.replaceAll("_", "") === name.toUpperCase())?.[1] ?? name;

/** Each tab is a browser of its own, which keeps its storage in memory and makes no requests of its own. */
async function webKitTab(executor, home) {
  const args = ["--automation", "--enable-dns-prefetching=false"];
  const driver = WebDriver.createSession(executor, new Capabilities({ "webkitgtk:browserOptions": { args } }));
  await driver.getSession();
  const viewport = () => driver.executeScript(() => ({ width: innerWidth, height: innerHeight }));
  return {
    goto: (url) => driver.get(url),
    reload: () => driver.navigate().refresh(),
    back: () => driver.navigate().back(),
    async resize({ width, height }) {
      const window = driver.manage().window();
      const [outer, inner] = [await window.getRect(), await viewport()];
      await window.setRect({ width: width + outer.width - inner.width, height: height + outer.height - inner.height });
    },
    enterFrame: () => driver.switchTo().frame(0),
    evaluate: (script, ...values) => driver.executeScript(script, ...values),
    click: (x, y) => driver.actions().move({ x, y, duration: 0 }).click().perform(),
    type: (text) => driver.actions().sendKeys(text).perform(),
    press(chord) {
      const [keys, actions] = [chord.split("+").map(seleniumKey), driver.actions()];
      for (const key of keys) actions.keyDown(key);
      for (const key of keys.reverse()) actions.keyUp(key);
      return actions.perform();
    },
    downloaded: (name) => downloaded(join(home, name)),
    screenshot: async () => Buffer.from(await driver.takeScreenshot(), "base64"),
    close: () => driver.quit(),
  };
}

// Measures the page beside the terminal program, and prints rows for the benchmark's table.
// Arguments choose among `fibonacci`, `keys`, `typing` and `firstScreens`.

import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

import { FILE, LAPTOP, ON_DISK, Stepper, inRepository, launch, link, mapsto } from "./harness.js";

const ROUNDS = 9;
const browser = await launch();
const system = await browser.newBrowserCDPSession();

const rounded = (figure) => Number(figure.toPrecision(2));
const shown = (ms) => (ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`);
const row = (measure, figures, result, goal, isMet) =>
  console.log(`| ${measure} | ${figures} | ${result} | ${goal} | ${isMet ? "yes" : "**no**"} |`);
const patience = (measure, ms, most) => row(measure, "", shown(ms), `under ${most} ms`, ms < most);

const FIBONACCI = {
  minml: [30, 832040, "(fun int fib (int n) {if <(n, 2) then n else +(fib(-(n, 1)), fib(-(n, 2)))})(N)"],
  miniml: [28, 317811, "(fun fib(n) = if n < 2 then n else fib (n - 1) + fib (n - 2)) N"],
  babel: [28, 317811, "val fib = me => n => if n < 2 then n else me me (n - 1) + me me (n - 2) end\nfib fib N"],
  small: [27, 196418, "begin rec fun fib(n); if n < 2 then n else fib(n - 1) + fib(n - 2); output fib(N) end"],
  l3: [28, 317811, "(define fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))) (fib N)"],
  l4: [28, 317811, "(define fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))) (fib N)"],
};

/** Runs in the page. It notes the time at which the first text has been painted. */
function noteTheFirstScreen() {
  const observer = new MutationObserver(() => {
    if (!["screen", "topics"].some((id) => document.getElementById(id)?.textContent)) return;
    observer.disconnect();
    const note = () => (window.firstScreen = performance.now());
    requestAnimationFrame(() => scheduler.postTask(note, { priority: "user-blocking" }));
  });
  observer.observe(document, { childList: true, subtree: true });
}

/** Chromium spends over a second of processor time on a new window of its own, even if the tab stays blank. */
async function untilTheBrowserIsIdle() {
  const [PAUSE, IDLE_SHARE] = [200, 0.1];
  const spent = async () => {
    const { processInfo } = await system.send("SystemInfo.getProcessInfo");
    return processInfo.reduce((ms, { cpuTime }) => ms + 1000 * cpuTime, 0);
  };
  for (;;) {
    const before = await spent();
    await setTimeout(PAUSE);
    if (Math.abs((await spent()) - before) <= PAUSE * IDLE_SHARE) return;
  }
}

async function inAFreshProfile(url, measure) {
  const context = await browser.newContext(LAPTOP);
  await context.addInitScript(noteTheFirstScreen);
  const tab = await context.newPage();
  await untilTheBrowserIsIdle();
  await tab.goto(url);
  const figure = await measure(new Stepper(tab));
  await context.close();
  await untilTheBrowserIsIdle();
  return figure;
}

/** From following the link to the last state on the screen. */
const timeToEnd = (url, answer) =>
  inAFreshProfile(ON_DISK, async (stepper) => {
    await stepper.screen();
    return stepper.frame.evaluate(
      ([url, answer]) =>
        new Promise((done) => {
          const [screen, start] = [document.getElementById("screen"), performance.now()];
          const isOver = () =>
            document.getElementById("spoken").textContent.includes(answer) && screen.textContent.includes("Done");
          new MutationObserver(() => isOver() && done(performance.now() - start)).observe(screen, {
            childList: true,
            subtree: true,
          });
          location.href = url;
        }),
      [url, answer],
    );
  });

async function fibonacci() {
  for (const [language, [n, answer, text]] of Object.entries(FIBONACCI)) {
    const words = ["-e", text.replace("N", n), "--lang", language, "--max-steps=100000000", "--step=end"];
    const rounds = [];
    for (let round = 0; round < ROUNDS; round += 1) {
      const page = await timeToEnd(link(ON_DISK, words), `${answer}`);
      const start = performance.now();
      assert(mapsto(["show", "--color=always", ...words]).includes(answer));
      rounds.push({ page, terminal: performance.now() - start });
    }
    const { page, terminal } = rounds.sort((a, b) => a.page / a.terminal - b.page / b.terminal)[ROUNDS >> 1];
    const ratio = page / terminal;
    row(
      `Page: \`${language}\` fib(${n}), against the terminal`,
      `${shown(page)} against ${shown(terminal)}`,
      `${rounded(ratio)}×`,
      "at most 2×",
      ratio <= 2,
    );
  }
}

/** For each step, the least of three times from the key: until the text is changed, and until it is painted. */
const timesOfKeys = (stepper, steps) =>
  stepper.screen().then(() =>
    stepper.frame.evaluate(async (steps) => {
      const press = async (key) => {
        let frameStart;
        requestAnimationFrame(() => (frameStart = performance.now()));
        const start = performance.now();
        document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
        const handling = performance.now() - start;
        // The wait for the display is left out.
        const soFar = () => handling + performance.now() - frameStart;
        await new Promise(requestAnimationFrame);
        const changed = soFar();
        return [changed, await scheduler.postTask(soFar, { priority: "user-blocking" })];
      };
      const times = Array.from({ length: steps }, () => [Infinity, Infinity]);
      for (let round = 0; round < 3; round += 1) {
        for (const step of times.keys())
          times[step] = (await press("l")).map((ms, until) => Math.min(ms, times[step][until]));
        await press("g");
      }
      return times;
    }, steps),
  );

async function keys() {
  const [folder, times] = [inRepository("tests/homework"), []];
  for (const [index, name] of readdirSync(folder).entries()) {
    const url = link(ON_DISK, [`${folder}/${name}`, "--view", ["machine", "lecture", "diagram"][index % 3]]);
    times.push(...(await inAFreshProfile(url, (stepper) => timesOfKeys(stepper, 40))));
  }
  const [changed, painted] = [0, 1].map((until) => times.map((one) => one[until]).sort((a, b) => a - b));
  patience("Page: the slowest step in the homework programs, until its text is changed", changed.at(-1), 16);
  patience("Page: the median such step, until it is painted", painted[painted.length >> 1], 16);
  patience("Page: the slowest such step, until it is painted", painted.at(-1), 16);
}

/** For each edit, the least of three times from the edit until it is painted. */
const timesOfEdits = (stepper) =>
  stepper.field.evaluate(async (field) => {
    const edit = async (text) => {
      let frameStart;
      requestAnimationFrame(() => (frameStart = performance.now()));
      const start = performance.now();
      document.execCommand(text === "\b" ? "delete" : "insertText", false, text);
      const handling = performance.now() - start;
      await new Promise(requestAnimationFrame);
      // The wait for the display is left out.
      return scheduler.postTask(() => handling + performance.now() - frameStart, { priority: "user-blocking" });
    };
    const typed = [..."let x = 12\n(* a *)"];
    const edits = [...typed, ...typed.map(() => "\b")];
    const times = [];
    for (const share of [0, 0.5, 1]) {
      const place = field.value.lastIndexOf("\n", share * field.value.length) + 1;
      field.setSelectionRange(place, place);
      const least = edits.map(() => Infinity);
      for (let round = 0; round < 3; round += 1) {
        for (const [index, text] of edits.entries()) least[index] = Math.min(least[index], await edit(text));
      }
      times.push(...least);
    }
    return times;
  });

async function typing() {
  const LINES = 1000;
  const lines = (line) => Array.from({ length: LINES - 2 }, (_, n) => line(n + 1, n)).join("\n");
  const times = [];
  for (const [language, text] of [
    [
      "miniml",
      `let val x0 = 0\n${lines((n, m) => `  val x${n} = if x${m} < 100 then x${m} + ${n} else 0  (* step ${n} *)`)}\nin x0 end`,
    ],
    ["l3", `(define x0 0)\n${lines((n, m) => `(define x${n} (if (< x${m} 100) (+ x${m} ${n}) 0))  ; step ${n}`)}\nx0`],
    ["imp", `x0 := 0;\n${lines((n, m) => `x${n} := x${m} + ${n} * 2;  // step ${n}`)}\nskip`],
  ]) {
    const measure = async (stepper) => {
      await stepper.use("Edit");
      await stepper.report();
      return timesOfEdits(stepper);
    };
    times.push(...(await inAFreshProfile(link(ON_DISK, ["-", "--lang", language], text), measure)));
  }
  times.sort((a, b) => a - b);
  patience("Page: the median key in a 1,000-line text, until it is painted", times[times.length >> 1], 16);
  patience("Page: the slowest such key", times.at(-1), 16);
}

async function firstScreens() {
  const firstScreen = (stepper) =>
    stepper.frame.waitForFunction(() => window.firstScreen).then((time) => time.jsonValue());
  const slowest = async (programs, view) => {
    let slowest = 0;
    for (const words of programs) {
      const [url, times] = [link(ON_DISK, [...words, "--view", view]), []];
      for (let round = 0; round < 3; round += 1) times.push(await inAFreshProfile(url, firstScreen));
      slowest = Math.max(slowest, Math.min(...times));
    }
    return slowest;
  };
  const times = [];
  for (let round = 0; round < 3; round += 1) times.push(await inAFreshProfile(ON_DISK, firstScreen));
  patience("Page: the first screen, with no link", Math.min(...times), 1000);
  const endless = Object.entries(FIBONACCI).map(([name, [, , text]]) => ["-e", text.replace("N", 99), "--lang", name]);
  const withEnvironments = endless.filter((words) => !["miniml", "l3"].includes(words.at(-1)));
  patience("Page: the slowest first screen of an endless program", await slowest(endless, "machine"), 1000);
  patience("Page: the slowest such screen that is a diagram", await slowest(withEnvironments, "diagram"), 1000);
}

const megabytes = statSync(FILE).size / 1e6;
row("Page: the file", "", `${rounded(megabytes)} MB`, "under 5 MB", megabytes < 5);
const chosen = process.argv.slice(2);
for (const part of [fibonacci, keys, typing, firstScreens]) {
  if (chosen.length === 0 || chosen.includes(part.name)) await part();
}
await browser.close();

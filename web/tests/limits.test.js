// No program harms the tab.

/* global Address, Browser -- the page's own classes, which some tests alter */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { ON_DISK, Stepper, example, inRepository, link, shown } from "./harness.js";
import { check } from "./suite.js";

const table = (name) => JSON.parse(readFileSync(inRepository(`tests/limits/${name}.json`)));
const nested = ([, lead, open, middle, close], levels) => lead + open.repeat(levels) + middle + close.repeat(levels);
const EXTENSIONS = { miniml: "mml", babel: "b17" };
const fileName = (language, number) => `${number}.${EXTENSIONS[language] ?? language}`;

/** Each view and each overlay that walks a term, a type or a state, until one has the text refused. */
async function lookAround(stepper) {
  for (const key of ["v", "v", "v", "T", "Escape", "d", "Escape", "t", "Escape"]) {
    await stepper.press(key);
    if ((await stepper.screen()).includes("nested too deeply")) return;
  }
}

check("500 levels of nesting work", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  for (const nest of table("nests")) {
    const levels = nest[2].match(/if/g)?.length === 2 ? 450 : 500;
    const [words, text] = [["-", "--lang", nest[0], "--step=300"], nested(nest, levels)];
    await stepper.follow(`${link(ON_DISK, words, text)}&name=%3Cstdin%3E`);
    assert.equal(await stepper.screen(), shown(words, await stepper.size(), text), `${nest}`);
    await lookAround(stepper);
  }
});

check("deeper nesting runs, or is refused with the text kept", {}, async (context, errors) => {
  const stepper = await Stepper.open(context, ON_DISK);
  let files = 0;
  for (const nest of table("nests")) {
    for (const levels of [990, 20_000]) {
      const name = fileName(nest[0], (files += 1));
      await stepper.choose(name, nested(nest, levels));
      const screen = await stepper.shows(name);
      if (levels < 1000 && screen.includes("step 0 of")) await lookAround(stepper);
      else assert.match(await stepper.report(), /the program is nested/, `${levels} of ${nest}`);
    }
  }
  assert.deepEqual(
    errors.splice(0).filter((error) => !error.includes("RangeError")),
    [],
  );
});

check("a text that overflows the browser's stack can be mended where it is", {}, async (context, errors) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "miniml/sums"));
  await stepper.press("e", "Control+a");
  const deep = `${"fn x => ".repeat(20_000)}x`;
  await stepper.tab.keyboard.insertText(deep);
  await stepper.shows("nested too deeply for this browser");
  assert.equal(await stepper.field.inputValue(), deep);
  await stepper.press("Control+a", "7", "Control+r");
  await stepper.shows("7 is a value");
  assert.equal(errors.splice(0).length, 1);
});

check("runaway programs meet a limit that is named", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  for (const [language, text, cause] of table("runaways")) {
    await stepper.follow(link(ON_DISK, ["-", "--lang", language, "--step=end"], text));
    assert.match(await stepper.shows("Stopped after"), new RegExp(`${cause.replaceAll(" ", "[\\s│]+")}|memory`), text);
    await lookAround(stepper);
  }
});

check("what is long, or doubles at each step, is opened and looked at", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  const each = (line, length = 20_000) => Array.from({ length }, (_, n) => line(n + 1, n)).join("\n");
  for (const [name, text, words] of [
    ["lets.mml", `let val x0 = 0\n${each((n, m) => `val x${n} = x${m} + 1`, 1000)} in x1000 end`, "1000"],
    ["vals.b17", `val x0 = 0\n${each((n, m) => `val x${n} = x${m} + 1`)}\nx20000`, "20000"],
    ["vars.small", `begin var x0 = 0;\n${each((n, m) => `var x${n} = x${m} + 1;`)} output x20000 end`, "20000"],
    ["body.l4", `(let ((x 0))\n${each(() => "(set! x (+ x 1))")} x)`, "20000"],
    ["list.l3", "(define up (lambda (n l) (if (= n 0) l (up (- n 1) (cons n l))))) (up 100000 '())", "(1 2 3 4 5"],
    ["twice.mml", "(fun f(n) = fn g => if n = 0 then g else f (n - 1) (fn x => g (g x))) 60 (fn x => x)", "Done"],
    ["types.mml", `let val f = fn x => fn k => k x x ${"val f = fn x => f (f x) ".repeat(40)} in f end`, "Done"],
    ["mebibyte.b17", `${"1;".repeat(100_000)}//`.padEnd(1 << 20, "-"), "[1, 1,"],
  ]) {
    await stepper.choose(name, text);
    await stepper.shows(name);
    await lookAround(stepper);
    await stepper.press("G");
    await stepper.shows(words);
    await lookAround(stepper);
  }
  await stepper.choose("dense.b17", "1;".repeat(1 << 19));
  await stepper.shows("more than 200,000 words and symbols");
});

check("a long run can be interrupted", {}, async (context) => {
  const stepper = new Stepper(await context.newPage());
  await stepper.tab.goto(example(ON_DISK, "small/fibonacci"));
  await stepper.follow(
    link(ON_DISK, [
      "-e",
      "while true do begin var x = 1; x := 2 end",
      "--lang=small",
      "--max-steps=100000000",
      "--step=end",
    ]),
  );
  await stepper.button("Interrupt").click();
  await stepper.shows("Interrupted", () => stepper.now());
  await stepper.tab.keyboard.press("l");
  await stepper.shows("step 1 of", () => stepper.now());
});

/** Has the module's next look at the clock throw what a browser throws when its stack is full. */
const overflow = (stepper) =>
  stepper.frame.evaluate(() => {
    const { now } = Browser.prototype;
    Browser.prototype.now = () => {
      Browser.prototype.now = now;
      throw new RangeError("Maximum call stack size exceeded");
    };
  });

check("if the browser stops the module, it starts again with the text", {}, async (context, errors) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "miniml/sums"));
  await stepper.press("e", "Control+a");
  await stepper.type("40 + 2");
  await stepper.report();
  await stepper.screen();
  await overflow(stepper);
  await stepper.press("Space");
  assert.match(await stepper.shows("mapsto had to stop"), /40 \+ 2/);
  await stepper.press("Control+r", "G");
  await stepper.shows("42 is a value");
  assert.equal(errors.splice(0).length, 1);
});

check("if it cannot start again, the text is shown as it is", {}, async (context, errors) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "miniml/sums"));
  await stepper.press("e", "Control+a", "7");
  await stepper.report();
  await stepper.frame.evaluate(
    () =>
      (Address.prototype.remember = () => {
        throw new RangeError("Maximum call stack size exceeded");
      }),
  );
  await stepper.tab.keyboard.press("Escape");
  await stepper.frame.getByLabel("Your text").waitFor();
  assert.equal(await stepper.frame.getByLabel("Your text").inputValue(), "7");
  assert.equal(errors.splice(0).length, 3);
});

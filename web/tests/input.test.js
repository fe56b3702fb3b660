// Keys and the mouse in the stepper, and files.

import assert from "node:assert/strict";

import { ON_DISK, Stepper, example } from "./harness.js";
import { check } from "./suite.js";

check("a clicker's keys step, and the browser keeps its shortcuts", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  await stepper.press("PageDown", "PageDown", "Space", "PageUp");
  await stepper.shows("step 2 of 45");
  const isTaken = (init) =>
    stepper.frame.evaluate(
      (init) =>
        !document.activeElement.dispatchEvent(
          new KeyboardEvent("keydown", { bubbles: true, cancelable: true, ...init }),
        ),
      init,
    );
  for (const key of "rlfc+-0d") assert(!(await isTaken({ key, ctrlKey: true })), key);
  assert(!(await isTaken({ key: "F5" })));
  assert(await isTaken({ key: "ך", code: "KeyL" }));
  await stepper.shows("step 3 of 45");
  await stepper.press("G");
  assert(await isTaken({ key: "'", code: "KeyW" }));
  await stepper.shows("step 43 of 45");
  assert(await isTaken({ key: "/", code: "KeyQ" }));
  await stepper.shows("Take a guided first run");
});

check("the mouse selects text, focuses a pane and drags along the timeline", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial", "--step=19"));
  const { mouse } = stepper.tab;
  const drag = async ([x, y], [toX, toY]) => {
    await mouse.move(x - 3, y);
    await mouse.down();
    await mouse.move(toX - 3, toY, { steps: 4 });
    await mouse.up();
  };
  await drag(await stepper.placeOf("Look x up"), await stepper.placeOf(", the argument"));
  await stepper.screen();
  assert.equal(await stepper.frame.evaluate(() => getSelection().toString()), "Look x up in ρ₂: it is 2");
  await stepper.press("Escape");
  assert.equal(await stepper.frame.evaluate(() => getSelection().toString()), "");
  await mouse.click(...(await stepper.placeOf("x = 2")));
  await stepper.shows("Enter open");
  const [x, y] = await stepper.placeOf("┃");
  await drag([x, y], [1365, y]);
  await stepper.shows("step 45 of 45");
});

check("a file is opened, dropped or pasted, and a bad one is named", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  await stepper.choose("Week 1.MML.txt", Buffer.from("\ufeff6 ×\r\n7", "utf16le"));
  await stepper.shows("Week 1.MML.txt · Mini-ML");
  await stepper.choose("notes.pdf", "%PDF-1.4");
  await stepper.shows("Cannot open notes.pdf: it is a PDF file");
  await stepper.choose("big.mml", " ".repeat(5 << 20));
  await stepper.shows("larger than 1 MiB");
  await stepper.frame.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["output 1"], "dropped.small"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  });
  await stepper.shows("dropped.small · SMALL");
  await stepper.paste("(define x 6) (* x 7)");
  await stepper.shows("untitled.l1 · L1");
});

for (const [colorScheme, background] of Object.entries({ light: "#ffffff", dark: "#1c1c1c" })) {
  check(`a ${colorScheme} page exports a ${colorScheme} picture`, { colorScheme }, async (context) => {
    const stepper = await Stepper.open(context, example(ON_DISK, "miniml/sums"));
    await stepper.type(":export screen.svg");
    const [, bytes] = await stepper.download(() => stepper.press("Enter"));
    assert.equal(`${bytes}`.match(/<rect [^>]*fill="(.*?)"/)[1], background);
  });
}

check("a double click opens a program, a closure and a row of the trace", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  const doubleClick = async (words) => stepper.tab.mouse.dblclick(...(await stepper.placeOf(words)), { delay: 20 });
  await stepper.use("MinML");
  await stepper.card("Factorial").dblclick({ delay: 20 });
  assert.doesNotMatch(await stepper.shows("step 0 of 45"), /\[(Code|Source|Environment|Stack)/);

  await stepper.follow(example(ON_DISK, "minml/factorial", "--step=19"));
  await stepper.shows("step 19 of 45");
  await doubleClick("f = ⟨clos");
  await stepper.shows("Closure ⟨clos f, ∅⟩");

  await stepper.press("Escape", "Home", "t");
  await stepper.shows("Trace");
  await doubleClick("5 Eq-F");
  await stepper.shows("step 5 of 45");
});

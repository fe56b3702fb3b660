// Keys, the mouse, fingers, the clipboard and files.

import assert from "node:assert/strict";

import { ON_DISK, PHONE, Stepper, example, mapsto } from "./harness.js";
import { check, server } from "./suite.js";

const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

async function editing(context, page = ON_DISK) {
  const stepper = await Stepper.open(context, example(page, "miniml/sums"));
  await stepper.press("e", "Control+a");
  return stepper;
}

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
});

check("the keyboard reaches the buttons", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  await stepper.press("Shift+Tab", "Enter");
  assert(await stepper.button("Save as a page").isVisible());
  await stepper.press("Escape");
  await stepper.frame.waitForSelector("#screen:focus");
});

check("the editor takes typing, dead keys and an input method", {}, async (context) => {
  const stepper = await editing(context);
  const session = await context.newCDPSession(stepper.tab);
  const compose = async (interim, text) => {
    await session.send("Input.imeSetComposition", {
      text: interim,
      selectionStart: interim.length,
      selectionEnd: interim.length,
    });
    await session.send("Input.insertText", { text });
  };
  await stepper.type("let caf");
  await compose("´", "é");
  await compose("にほん", "日本");
  await stepper.type(" = 6 inn");
  await stepper.press("Backspace", "Enter");
  await stepper.tab.keyboard.insertText("café日本 * 7 end");
  await stepper.shows("1 let café日本 = 6 in 2 café日本 * 7 end");
  await stepper.press("Control+Enter", "G");
  await stepper.shows("42 is a value");
});

check("the editor shares the system's clipboard", CLIPBOARD, async (context) => {
  const stepper = await editing(context, server.page);
  await stepper.press("Control+x");
  await stepper.shows("Type or paste a program.");
  assert.equal((await stepper.frame.evaluate(() => navigator.clipboard.readText())).trim(), "3 + (2 + 4)");
  await stepper.frame.evaluate(() => navigator.clipboard.writeText("let x = 1 in\r\n  x\r\nend"));
  await stepper.press("Control+v");
  assert.match(await stepper.shows("3 end"), /1 let x = 1 in *│\n│ 2 {3}x *│\n│ 3 end/);
  await stepper.press("Shift+Home", "Control+k");
  await stepper.shows("[end]", () => stepper.frame.evaluate(async () => `[${await navigator.clipboard.readText()}]`));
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

check("a phone gets through a lesson by its buttons", PHONE, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  const tap = async (...names) => {
    for (const name of names) await stepper.screen().then(() => stepper.button(name).tap());
  };
  const size = await stepper.size();
  await stepper.tab.touchscreen.tap(...(await stepper.placeOf("Factorial")));
  await tap("Open", "Step →", "Step →", "← Back", "View");
  await stepper.shows("step 1 of 45");
  await tap("Quiz", "1", "Finish");
  await stepper.shows("Score:");
  await tap("Close", "More", "Rules", "Close");
  assert.equal(await stepper.frame.evaluate(() => document.activeElement.id), "screen");
  await tap("Edit", "All");
  assert.equal(await stepper.frame.evaluate(() => document.activeElement.id), "field");
  await stepper.tab.keyboard.insertText("+(40, 2)");
  await tap("Run", "End");
  await stepper.shows("42");
  assert.equal(await stepper.size(), size);
  assert(await stepper.frame.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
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

check("saving and exports are downloads", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  await stepper.choose("hw.mml", "1 +\r\n2");
  await stepper.shows("hw.mml");
  await stepper.type(":export trace.json");
  const [name, bytes] = await stepper.download(() => stepper.press("Enter"));
  assert.deepEqual(
    [name, `${bytes}`],
    ["trace.json", mapsto(["trace", "-", "--lang=miniml", "--format=json"], "1 +\n2")],
  );
  await stepper.press("e", "Control+End", "0");
  const [own, text] = await stepper.download(() => stepper.press("Control+s"));
  assert.deepEqual([own, `${text}`], ["hw.mml", "1 +\r\n20"]);
  assert.doesNotMatch(await stepper.shows("Downloading hw.mml"), /unsaved/);
});

check("a swipe scrolls", PHONE, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  await stepper.press("?");
  const session = await context.newCDPSession(stepper.tab);
  const swipe = async (from, to) => {
    const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", { x: 200, y: from });
    for (const part of [0.25, 0.5, 0.75, 1]) await touch("touchMove", { x: 200, y: from + part * (to - from) });
    await touch("touchEnd");
    return stepper.screen();
  };
  const top = await stepper.shows("Step forward");
  assert.doesNotMatch(await swipe(500, 200), /Step forward/);
  assert.equal(await swipe(150, 550), top);
});

check("a double click opens a program, a closure and a row of the trace", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  const doubleClick = async (words) => stepper.tab.mouse.dblclick(...(await stepper.placeOf(words)), { delay: 20 });
  await doubleClick("Factorial");
  await stepper.shows("step 0 of 45");

  await stepper.follow(example(ON_DISK, "minml/factorial", "--step=19"));
  await stepper.shows("step 19 of 45");
  await doubleClick("f = ⟨clos");
  await stepper.shows("Closure ⟨clos f, ∅⟩");

  await stepper.press("Escape", "Home", "t");
  await stepper.shows("Trace");
  await doubleClick("5 Eq-F");
  await stepper.shows("step 5 of 45");
});

// Keys and gestures that must never delete the program's text, or select it unseen.

import assert from "node:assert/strict";

import { ON_DISK, Stepper, link } from "./harness.js";
import { check } from "./suite.js";

const TERMS = Array.from({ length: 60 }, (_, index) => `${index + 101}`);
const PROGRAM = TERMS.join(" +\n");

async function editing(context) {
  const stepper = await Stepper.open(context, link(ON_DISK, ["-", "--lang=miniml"], PROGRAM));
  await stepper.press("e", "Control+End");
  return stepper;
}

/** Saves from the editor, and returns what is downloaded. */
async function savedText(stepper) {
  await stepper.press("Control+s");
  const [, bytes] = await stepper.download(() => stepper.press("Enter"));
  return `${bytes}`;
}

for (const key of ["Backspace", "Control+Backspace"]) {
  check(`${key}, held in a prompt, stops at the start of the prompt`, {}, async (context) => {
    const stepper = await editing(context);
    await stepper.press("Control+s");
    await stepper.shows("Save as: untitled.mml");
    await stepper.press(...Array(30).fill(key));
    await stepper.type("a.mml");
    const [name, bytes] = await stepper.download(() => stepper.press("Enter"));
    assert.deepEqual([name, `${bytes}`], ["a.mml", PROGRAM]);
  });
}

check("a prompt's cursor moves and selects as in any text field", {}, async (context) => {
  const stepper = await editing(context);
  await stepper.press("Control+s", "Control+ArrowLeft", "ArrowLeft", "2");
  await stepper.shows("Save as: untitled2.mml");
  await stepper.press("Shift+Home", "a");
  await stepper.shows("Save as: a.mml");
  await stepper.press("Control+a", "Backspace", "Control+ArrowLeft", "b", "Control+z", "c");
  const [name, bytes] = await stepper.download(() => stepper.press("Enter"));
  assert.deepEqual([name, `${bytes}`], ["bc", PROGRAM]);
});

check("typing deletes nothing after the browser has moved the hidden field's caret", {}, async (context) => {
  const stepper = await editing(context);
  // A phone's keyboard does this when a finger slides along its space bar.
  for (const end of [0, 1]) {
    await stepper.frame.$eval("#field", (field, end) => field.setSelectionRange(0, end), end);
    await stepper.tab.keyboard.insertText("7");
  }
  assert.equal(await savedText(stepper), `${PROGRAM}77`);
});

check("Tab indents a selection", {}, async (context) => {
  const stepper = await editing(context);
  await stepper.press("Control+a", "Tab", "Tab", "Control+z");
  assert.equal(await savedText(stepper), PROGRAM.replace(/^/gm, "  "));
});

check("the wheel after a click scrolls, and selects nothing", {}, async (context) => {
  const stepper = await editing(context);
  const { mouse } = stepper.tab;
  const shakyClick = async ([x, y]) => {
    await mouse.move(x, y);
    await mouse.down();
    await mouse.move(x + 1, y);
    await mouse.up();
  };
  await shakyClick(await stepper.placeOf("158 +"));
  await shakyClick(await stepper.placeOf("Ready"));
  for (let notch = 0; notch < 60; notch += 1) await mouse.wheel(0, -100);
  assert.doesNotMatch(await stepper.shows("101 +"), /158 \+/);
  await stepper.type("7");
  await stepper.shows("7158 +");
  assert.equal(await savedText(stepper), PROGRAM.replace("158", "7158"));
});

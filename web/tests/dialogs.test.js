// Menus and dialogs, through which a pointer can do whatever a key can.

import assert from "node:assert/strict";

import { ON_DISK, Stepper, example, mapsto } from "./harness.js";
import { check } from "./suite.js";

const focused = (stepper) => stepper.frame.evaluate(() => document.activeElement.innerText.split("\n")[0]);

check("Export offers what the run has, in each format", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial", "--step=19"));
  for (const [subject, format, name, words] of [
    ["The trace", "JSON", "factorial-trace.json", ["trace", "--format=json"]],
    ["This state's diagram", "Graphviz DOT", "factorial-diagram.dot", ["diagram", "--format=dot", "--step=19"]],
    ["The derivation", "JSON", "factorial-derivation.json", ["derive", "--format=json"]],
  ]) {
    await stepper.fromMenu("File", "Export…");
    await stepper.dialog.getByLabel(subject).check();
    await stepper.dialog.getByLabel(format).check();
    const [own, bytes] = await stepper.download(() => stepper.answer("Download"));
    assert.deepEqual([own, `${bytes}`], [name, mapsto([...words, "--example=minml/factorial"])]);
  }
  await stepper.press("r");
  await stepper.fromMenu("File", "Export…");
  await stepper.dialog.getByLabel("File name").fill("sheet.md");
  const [name, bytes] = await stepper.download(() => stepper.press("Enter"));
  assert.deepEqual([name, `${bytes}`], ["sheet.md", mapsto(["rules", "minml", "--format=markdown"])]);
});

check("What if takes input, and keeps the run if that is wrong", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "small/factorial", "--step=5"));
  await stepper.use("What if");
  await stepper.type("pears\n");
  assert.match(await stepper.dialog.getByRole("alert").textContent(), /pears/);
  await stepper.shows("step 5 of");
  await stepper.dialog.getByLabel("Input").fill("5");
  await stepper.answer("Run");
  await stepper.use("End");
  await stepper.shows("120");
});

check("What if drops a rule, changes the machine, and runs another beside it", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  await stepper.use("What if");
  await stepper.dialog.getByLabel("Mul", { exact: true }).check();
  await stepper.answer("Run");
  await stepper.use("End");
  assert.match(await stepper.shows("Stuck"), /without Mul/);
  await stepper.use("What if");
  await stepper.dialog.getByLabel("Mul", { exact: true }).uncheck();
  await stepper.dialog.getByLabel("By substitution, call by value").check();
  await stepper.dialog.getByLabel("Beside it, run").selectOption("With environments");
  await stepper.answer("Run");
  await stepper.shows("side by side");
});

check("breakpoints, watches, searches and jumps need no key", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  await stepper.fromMenu("Go", "Breakpoints and watches…");
  await stepper.dialog.getByLabel("Mul", { exact: true }).check();
  await stepper.dialog.getByLabel("Stop on line").fill("99");
  await stepper.answer("Add");
  assert.match(await stepper.dialog.getByRole("status").textContent(), /There is no line 99/);
  await stepper.answer("Done");
  await stepper.fromMenu("Go", "Continue to a breakpoint");
  await stepper.shows("step 39 of");
  await stepper.fromMenu("Go", "Search back…");
  await stepper.type("Sub");
  await stepper.answer("Search");
  await stepper.shows("Next: Sub");
  await stepper.fromMenu("Go", "To a step…");
  await stepper.type("45");
  await stepper.answer("Go");
  await stepper.fromMenu("Go", "Why this value?");
  await stepper.fromMenu("Go", "Why the second operand?");
  await stepper.shows("This step made 3.");
  await stepper.fromMenu("Go", "Return from the jump");
  await stepper.shows("step 43 of");
});

check("the views and the grains are chosen by name", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  await stepper.fromMenu("Show", "The lecture view, for a projector");
  await stepper.fromMenu("Go", "A step is a call or a return");
  await stepper.shows("call grain");
  assert.match(stepper.tab.url(), /view=lecture&grain=call/);
});

check("playing, its speed and a type error in full have buttons", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/loop"));
  await stepper.use("Play");
  await stepper.use("Faster");
  await stepper.shows("2 steps a second");
  await stepper.use("Pause");
  await stepper.button("Play").waitFor();
  await stepper.follow(example(ON_DISK, "minml/stuck"));
  await stepper.fromMenu("Show", "The type error in full");
  await stepper.shows("The program is ill-typed");
});

check("the buttons hold still when the wheel is turned, a list is opened or the run plays", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial", "--step=19"));
  const places = async () => [
    await stepper.size(),
    ...(await stepper.frame.$$eval("#top button, #moves button", (buttons) =>
      buttons.map(
        (button) => `${button.textContent.replace("Pause", "Play")} ${JSON.stringify(button.getBoundingClientRect())}`,
      ),
    )),
  ];
  const before = await places();
  await stepper.tab.mouse.move(...(await stepper.placeOf("x = 2")));
  await stepper.tab.mouse.wheel(0, 100);
  await stepper.button("Done").waitFor();
  assert.deepEqual(await places(), before);
  for (const key of ["t", "p"]) {
    await stepper.press(key);
    assert.deepEqual(await places(), before, key);
  }
});

check("the keyboard reaches the menus, moves in them, and comes back", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  for (let presses = 0; presses < 20 && (await focused(stepper)) !== "Go"; presses += 1)
    await stepper.press("Shift+Tab");
  await stepper.press("Enter", "ArrowDown");
  assert.equal(await focused(stepper), "Over the call");
  await stepper.press("ArrowRight", "ArrowDown", "ArrowDown", "ArrowDown", "t");
  assert.equal(await focused(stepper), "The rules");
  await stepper.press("Enter");
  await stepper.shows("The rules of MinML");
  await stepper.frame.waitForSelector("#screen:focus");
  await stepper.use("File");
  await stepper.press("PageDown");
  await stepper.shows("step 1 of");
  assert.equal(await stepper.frame.locator("dialog").count(), 0);
});

check("a command is typed into a real field, with no key lost on the way", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  await stepper.type(":break Cll");
  await stepper.press("Control+ArrowLeft", "ArrowRight", "a", "Enter", "c");
  await stepper.shows("Next: Call");
});

check("the help names the page's own ways", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  await stepper.press("?");
  const help = await stepper.frame.getByRole("dialog", { name: "Help" }).innerText();
  assert.match(help, /Ctrl\+Enter\s+Run the text/);
  assert.doesNotMatch(help, /F5|Ctrl\+C|terminal|--[a-z]/);
});

check("a screen reader is told of the rules, a pane, and the editor's file and findings", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial", "--step=19"));
  const spoken = () => stepper.screen().then(() => stepper.frame.textContent("#spoken"));
  await stepper.press("r");
  assert.match(await spoken(), /^The rules of MinML: .*Var/);
  await stepper.press("Escape", "Tab");
  assert.match(await spoken(), /^\[Code\]: \*\(2, /);
  await stepper.press("e");
  const field = stepper.frame.getByRole("textbox", { name: "factorial.minml" });
  assert(await field.evaluate((own) => own === document.activeElement));
  assert.match(await stepper.frame.getByRole("status").filter({ hasText: "Ready" }).textContent(), /Checked: int/);
});

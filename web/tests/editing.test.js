// The editor is the browser's own text area, with line numbers, colours, marks, a language menu and a tab for the rules.

import assert from "node:assert/strict";

import { ON_DISK, Stepper, example, link } from "./harness.js";
import { check, server } from "./suite.js";

const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };
const numbers = (length) => Array.from({ length }, (_, index) => `${index + 1001}`).join(" +\n");
const PROGRAM = numbers(60);

async function editing(context, text = PROGRAM, page = ON_DISK) {
  const stepper = await Stepper.open(context, link(page, ["-", "--lang=miniml"], text));
  await stepper.press("e", "Control+End");
  return stepper;
}

const selection = (stepper) =>
  stepper.field.evaluate((field) => field.value.slice(field.selectionStart, field.selectionEnd));

/** The middle of a coloured word, which lies under the text area. */
async function placeOfWord(stepper, word) {
  const { x, y, width, height } = await stepper.frame
    .locator("#colours")
    .getByText(word, { exact: true })
    .first()
    .boundingBox();
  return [x + width / 2, y + height / 2];
}

for (const key of ["Backspace", "Control+Backspace"]) {
  check(`${key}, held in Save as, deletes only the name`, {}, async (context) => {
    const stepper = await editing(context);
    await stepper.press("Control+s", "End", ...Array(30).fill(key));
    await stepper.type("a.mml");
    const [name, bytes] = await stepper.download(() => stepper.press("Enter"));
    assert.deepEqual([name, `${bytes}`], ["a.mml", PROGRAM]);
  });
}

check("Enter, held in Save as, does not go on to replace the selection", {}, async (context) => {
  const stepper = await editing(context);
  await stepper.press("Control+a", "Control+s");
  for (let repeat = 0; repeat < 5; repeat += 1) await stepper.tab.keyboard.down("Enter");
  await stepper.tab.keyboard.up("Enter");
  assert.equal(await stepper.field.inputValue(), PROGRAM);
  await stepper.press("Enter");
  assert.equal(await stepper.field.inputValue(), "\n");
});

check("Tab indents, Shift+Tab unindents or leaves, and Enter keeps the indentation", {}, async (context) => {
  const stepper = await editing(context);
  await stepper.press("Control+a", "Tab", "Tab", "Tab", "Control+z", "Control+a", "Shift+Tab");
  assert.equal(await stepper.field.inputValue(), PROGRAM.replace(/^/gm, "  "));
  await stepper.press("Control+End", "Enter", "Tab", "7");
  assert.match(await stepper.field.inputValue(), /\n {2}1060\n {4}7$/);
  await stepper.press("Shift+Tab");
  assert.equal(await stepper.frame.evaluate(() => document.activeElement.role), "tab");
});

check("Page Up with Shift selects a page", {}, async (context) => {
  const stepper = await editing(context);
  await stepper.press("Shift+PageUp");
  const rows = await stepper.frame.$eval(
    "#scroller",
    (scroller) => scroller.clientHeight / scroller.querySelector("#numbers > div").offsetHeight,
  );
  const selected = (await selection(stepper)).split("\n");
  assert(selected.at(-1) === "1060" && Math.abs(selected.length - rows) < 1.5, `${selected}`);
});

check("a double click, Shift with a click, a drag and the context menu are the browser's", {}, async (context) => {
  const stepper = await editing(context, "111 + 222 + 333");
  const { mouse, keyboard } = stepper.tab;
  await mouse.dblclick(...(await placeOfWord(stepper, "111")));
  assert.equal((await selection(stepper)).trim(), "111");
  await keyboard.down("Shift");
  await mouse.click(...(await placeOfWord(stepper, "222")));
  await keyboard.up("Shift");
  assert.match(await selection(stepper), /^111 \+ 2/);
  assert(
    await stepper.field.evaluate((field) =>
      field.dispatchEvent(new MouseEvent("contextmenu", { bubbles: true, cancelable: true })),
    ),
  );

  const [[x, y], [endX]] = [await placeOfWord(stepper, "222"), await placeOfWord(stepper, "333")];
  await mouse.click(endX + 200, y);
  await mouse.dblclick(x, y);
  await stepper.tab.waitForTimeout(600);
  await mouse.down();
  await mouse.move(endX + 100, y, { steps: 8 });
  await mouse.up();
  await stepper.shows("111 + + 333", async () => (await stepper.field.inputValue()).replace(/\s*222$/, ""));
  await stepper.press("Control+z");
  assert.equal(await stepper.field.inputValue(), "111 + 222 + 333");
});

check("Undo takes back more than a letter, by key and by button, also after a run", {}, async (context) => {
  const stepper = await editing(context, "1");
  await stepper.type("2345");
  await stepper.use("Run");
  await stepper.use("Edit");
  await stepper.use("Undo");
  assert.equal(await stepper.field.inputValue(), "1");
  await stepper.use("Redo");
  await stepper.use("Run");
  await stepper.shows("12345 is a value");
});

check("Undo never changes a file that is not showing", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "imp/swap"));
  const tab = (name) => stepper.frame.getByRole("tab", { name });
  await stepper.press("E");
  const rules = await stepper.field.inputValue();
  await stepper.type("# one");
  await stepper.use(tab("swap.imp"));
  await stepper.use(tab("imp.rules"));
  await stepper.press("Control+z");
  assert.equal(await stepper.field.inputValue(), rules);

  await stepper.type("# two");
  await stepper.use(tab("swap.imp"));
  await stepper.press("Control+z");
  await stepper.report();
  const isRulesShowing = (await tab("imp.rules").getAttribute("aria-selected")) === "true";
  await stepper.use(tab("imp.rules"));
  const expected = isRulesShowing ? rules : `# two${rules}`;
  assert.equal(await stepper.field.inputValue(), expected);
  await stepper.tab.reload();
  await stepper.screen();
  assert.equal(await stepper.field.inputValue(), expected);
});

check("the wheel after a click scrolls, and selects nothing", {}, async (context) => {
  const stepper = await editing(context);
  await stepper.tab.mouse.click(...(await placeOfWord(stepper, "1058")));
  await stepper.tab.mouse.wheel(0, -5000);
  await stepper.frame.waitForFunction(() => document.getElementById("scroller").scrollTop === 0);
  await stepper.type("7");
  assert.match(await stepper.field.inputValue(), /\n1057 \+\n(1?7?0?7?5?7?8) \+\n1059/);
  assert.equal((await stepper.field.inputValue()).length, PROGRAM.length + 1);
});

for (const deviceScaleFactor of [1, 1.1, 2.625]) {
  check(
    `the colours lie under the text after 1,000 lines, at a pixel ratio of ${deviceScaleFactor}`,
    { deviceScaleFactor },
    async (context) => {
      const stepper = await editing(context, "1");
      await stepper.press("Control+a");
      await stepper.tab.keyboard.insertText(`${numbers(999)} +\n\t(* 日本 é שלום x *) ${"1 + ".repeat(60)}777777`);
      await stepper.report();
      const [x, y] = await placeOfWord(stepper, "777777");
      for (const offset of [-7, 7]) {
        await stepper.press("Control+End");
        await stepper.tab.mouse.dblclick(x, y + offset);
        assert.equal(await selection(stepper), "777777");
      }
      const number = await stepper.frame.locator("#numbers").getByText("1000", { exact: true }).boundingBox();
      assert(Math.abs(number.y + number.height / 2 - y) < 2 && number.x >= 0);
    },
  );
}

check("an error is marked at its place, and Run goes to it", {}, async (context) => {
  const stepper = await editing(context);
  await stepper.retype(PROGRAM.replace("1002 +", "(* 😀 *) 1002 + then"));
  assert.match(await stepper.report(), /cannot run yet[^]*line 2: /);
  await stepper.use("Run");
  assert.equal(await stepper.frame.textContent("#marks mark"), "then");
  assert.equal(await stepper.frame.textContent("#numbers .fault"), "2");
  assert.equal(await stepper.field.getAttribute("aria-invalid"), "true");
  const [mark, word] = [await stepper.frame.locator("#marks mark").boundingBox(), await placeOfWord(stepper, "then")];
  assert(Math.abs(mark.x + mark.width / 2 - word[0]) < 1 && Math.abs(mark.y + mark.height / 2 - word[1]) < 3);
  await stepper.press("Delete", "Delete", "Delete", "Delete");
  assert.match(await stepper.report(), /Ready to run. Checked: int./);
  assert.equal(await stepper.frame.locator("#marks mark").count(), 0);
});

check("the editor takes dead keys and an input method", {}, async (context) => {
  const stepper = await editing(context, "1");
  const session = await context.newCDPSession(stepper.tab);
  const compose = async (interim, text) => {
    await session.send("Input.imeSetComposition", {
      text: interim,
      selectionStart: interim.length,
      selectionEnd: interim.length,
    });
    assert((await stepper.frame.textContent("#colours")).endsWith(interim));
    await session.send("Input.insertText", { text });
  };
  await stepper.press("Control+a");
  await stepper.type("let caf");
  await compose("´", "é");
  await compose("にほん", "日本");
  await stepper.type(" = 6 in\ncafé日本 * 7 end");
  await stepper.press("Control+Enter", "G");
  await stepper.shows("42 is a value");
});

check("pasted Scheme gets an offer of its language, and the menu changes it too", CLIPBOARD, async (context) => {
  const stepper = await editing(context, "1", server.page);
  await stepper.frame.evaluate(() => navigator.clipboard.writeText("(define f (lambda (x)\r\n  (* x 7)))\r\n(f 6)"));
  await stepper.press("Control+a", "Control+v");
  await stepper.use("This looks like L2-L4. Change to it");
  await stepper.shows("untitled.l3");
  await stepper.use("Run");
  await stepper.use("End");
  await stepper.shows("42");

  await stepper.use("Edit");
  await stepper.frame.getByLabel("Language").selectOption({ label: "L1" });
  await stepper.use("Run");
  await stepper.use("End");
  assert.doesNotMatch(await stepper.shows("choose the language L2-L4 in the editor"), /--lang/);
});

check("a run of an earlier text says so until the edits are run", {}, async (context) => {
  const stepper = await editing(context, "1 + 2");
  await stepper.retype("40 + 2");
  await stepper.use("Save");
  await stepper.answer("Download");
  await stepper.use("Back");
  await stepper.use("End");
  assert.match(await stepper.shows("3 is a value"), /\(edits not run\)/);
  await stepper.use("Run the edits");
  assert.doesNotMatch(await stepper.shows("42 is a value"), /not run/);
  assert(!(await stepper.button("Run the edits").isVisible()));
});

check("a built-in language's rules can be read, and edited as a rule file", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/sums"));
  await stepper.use("Edit");
  await stepper.use(stepper.frame.getByRole("tab", { name: "Rules" }));
  await stepper.shows("Prop-If");
  await stepper.use("Edit them as a rule file");
  assert.match(await stepper.field.inputValue(), /^language MinML/m);
  await stepper.use("Run");
  await stepper.shows("step 0 of");
});

// A lecturer's own rules: written in the page, opened from files, kept in drafts, and handed out as links.

import assert from "node:assert/strict";

import { LAPTOP, ON_DISK, PHONE, Stepper } from "./harness.js";
import { check, server } from "./suite.js";

const SUMS = `language Sums
syntax
  n ::= integer
  e ::= n | e + e
precedence
  left e + e
judgements
  step e --> e
program e
  final n
rules
  Add:   n1 + n2 --> n   where n = n1 + n2
  Left:  e1 + e2 --> e1' + e2   where e1 --> e1'
`;
const PRODUCTS = "language Products\nextends sums\nrules\n  Add:  n1 + n2 --> n   where n = n1 * n2\n";

const tab = (stepper, name) => stepper.frame.getByRole("tab", { name });

for (const [device, options] of Object.entries({ mouse: LAPTOP, finger: PHONE })) {
  const withClipboard = { ...options, permissions: ["clipboard-read", "clipboard-write"] };
  check(
    `a language, a program and a link to it are made by ${device}, with no shortcut`,
    withClipboard,
    async (context) => {
      const stepper = await Stepper.open(context, server.page);
      await stepper.use(stepper.card("Define a language of your own"));
      await stepper.field.fill(SUMS.replace("--> n ", "--> m "));
      assert.match(await stepper.report(), /The rules have a fault[^]*line 12: m is no token/);
      await stepper.field.fill(SUMS);
      await stepper.use(tab(stepper, "untitled.mine"));
      await stepper.field.fill("20 + 20 + 2");
      await stepper.use("Run");
      await stepper.use("Step →");
      await stepper.fromMenu("File", "Copy link");
      await stepper.shows("Copied a link");

      const student = await context.browser().newContext(options);
      const opened = await Stepper.open(student, await stepper.frame.evaluate(() => navigator.clipboard.readText()));
      assert.match(await opened.shows("40 + 2"), /step 1 of 2/);
      await opened.use("Edit");
      await opened.use(tab(opened, "mine.rules"));
      assert.equal(await opened.field.inputValue(), SUMS);
      await student.close();
    },
  );
}

check("rules with a fault survive a reload, and are listed among the drafts", {}, async (context) => {
  const stepper = await Stepper.open(context, server.page);
  await stepper.fromMenu("File", "New language");
  const faulty = SUMS.replace("syntax", "sintax");
  await stepper.field.fill(faulty);
  await stepper.tab.reload();
  await stepper.report();
  assert.equal(await stepper.field.inputValue(), faulty);
  await stepper.tab.close();

  const later = await Stepper.open(context, server.page);
  await later.use("Your drafts (1)");
  await later.answer("Open");
  assert.equal(await later.field.inputValue(), faulty);
});

check("rule files open together with their program, in any order", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  await stepper.choose("sums.rules", SUMS, "a.week2", "6 + 7", "week2.rules", PRODUCTS);
  await stepper.press("G");
  assert.match(await stepper.shows("42"), /a.week2 · Products/);
  await stepper.tab.reload();
  await stepper.press("E");
  await stepper.use(tab(stepper, "sums.rules"));
  assert.equal(await stepper.field.inputValue(), SUMS);
});

check("rule files open as Notepad saves them, and are not taken for edited", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  const asNotepad = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  await stepper.choose(
    "Sums.rules.txt",
    asNotepad(SUMS),
    "Week2.RULES",
    asNotepad(PRODUCTS),
    "a.week2.txt",
    asNotepad("6 +\n7"),
  );
  await stepper.press("G");
  assert.doesNotMatch(await stepper.shows("42"), /unsaved|not run/);
  assert.equal(await stepper.frame.evaluate(() => localStorage.length), 0);
});

check("a rule file waits for the file that it extends, and a program for its rules", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  await stepper.choose("a.week2", "6 + 7");
  await stepper.shows("open week2.rules too");
  await stepper.choose("week2.rules", PRODUCTS);
  assert.match(await stepper.report(), /line 2: .*sums/);
  await stepper.choose("sums.rules", SUMS);
  assert.match(await stepper.report(), /Ready to run/);
  await stepper.use("Run");
  await stepper.use("End");
  await stepper.shows("42");
});

check(
  "rules that are saved name their language, and can run beside another",
  { acceptDownloads: false },
  async (context) => {
    const stepper = await Stepper.open(context, server.page);
    await stepper.paste(SUMS);
    await stepper.use("Save");
    await stepper.dialog.getByLabel("File name").fill("sums.rules");
    await stepper.answer("Download");
    await stepper.shows("Downloading sums.rules. If it does not arrive, Drafts has a copy.");
    await stepper.choose("week2.rules", PRODUCTS, "a.week2", "6 + 7");
    await stepper.use("What if");
    await stepper.dialog.getByLabel("Beside it, run").selectOption("Your file sums.rules");
    await stepper.answer("Run");
    await stepper.use("End");
    assert.match(await stepper.shows("42"), /13/);

    const later = await Stepper.open(context, server.page);
    await later.fromMenu("File", "Drafts…");
    await later.answer("Open");
    assert.equal(await later.field.inputValue(), SUMS);
  },
);

check("the language menu leads back to the user's own language", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  await stepper.choose("sums.rules", SUMS, "a.sums", "6 + 7");
  await stepper.use("Edit");
  for (const [label, name] of [
    ["Mini-ML", "a.mml"],
    ["Sums (sums.rules)", "a.sums"],
  ]) {
    await stepper.frame.getByLabel("Language").selectOption({ label });
    await stepper.shows(name);
  }
  await stepper.use("Run");
  await stepper.shows("a.sums · Sums");
});

check(
  "an endless search, a text with countless readings and a text of 1 MiB each meet a limit",
  {},
  async (context) => {
    const stepper = await Stepper.open(context, ON_DISK);
    await stepper.choose(
      "deep.rules",
      SUMS.replace(/rules\n[^]*/, "rules\n  Grow:  e --> e'   where e + 1 --> e'\n"),
      "a.deep",
      "1 + 2",
    );
    await stepper.press("G");
    await stepper.shows("The search used up its limit on work");
    await stepper.choose(
      "loose.rules",
      SUMS.replace("precedence\n  left e + e\n", ""),
      "a.loose",
      Array(400).fill("1").join(" + "),
    );
    assert.match(await stepper.report(), /can be read in too many ways/);
    await stepper.choose("long.imp", "x := 1;\n".repeat(1 << 17).slice(0, -2));
    assert.match(await stepper.report(), /more than 200,000 words and symbols/);
  },
);

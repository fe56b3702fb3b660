// Drafts, and the copies of downloads. A download that never arrives must not cost the only copy of a program.

import assert from "node:assert/strict";

import { Stepper, example } from "./harness.js";
import { check, server } from "./suite.js";

const DOWNLOADS_REFUSED = { acceptDownloads: false };
const sums = example(server.page, "miniml/sums");

/** The name, the kind and the preview of each text that Drafts lists. */
async function keptTexts(stepper) {
  await stepper.fromMenu("File", "Drafts…");
  const rows = await stepper.frame.$$eval(".kept", (rows) =>
    rows.map((row) => ["b", ".faint", "pre"].map((part) => row.querySelector(part).textContent).join(" | ")),
  );
  await stepper.answer("Close");
  return rows;
}

async function withKept(stepper, text, verb) {
  await stepper.fromMenu("File", "Drafts…");
  await stepper.use(stepper.frame.locator(".kept").filter({ hasText: text }).getByRole("button", { name: verb }));
}

check("after a refused download, another visit still finds the text", DOWNLOADS_REFUSED, async (context) => {
  const stepper = await Stepper.open(context, sums);
  await stepper.retype("40 + 2");
  await stepper.use("Save");
  const [download] = await Promise.all([stepper.tab.waitForEvent("download"), stepper.answer("Download")]);
  assert(await download.failure());
  assert.doesNotMatch(await stepper.shows("Downloading sums.mml. If it does not arrive, Drafts has a copy."), /Saved/);
  await stepper.tab.close();

  const later = await Stepper.open(context, server.page);
  await withKept(later, "40 + 2", "Open");
  assert.match(await later.shows("40 + 2"), /sums.mml \(unsaved\)/);
  await later.tab.reload();
  assert.match(await later.shows("40 + 2"), /sums.mml \(unsaved\)/);
});

check("saving on the way to another program keeps a copy of each", DOWNLOADS_REFUSED, async (context) => {
  const stepper = await Stepper.open(context, sums);
  for (const text of ["1 + 1", "2 + 2"]) {
    await stepper.retype(text);
    await stepper.press("Escape");
    await stepper.paste(sums);
    await stepper.answer("Save");
    await stepper.answer("Download");
    await stepper.shows("3 + (2 + 4)");
  }
  const copy = (text) => `sums.mml | Mini-ML · 1 line · a copy of a download | ${text}`;
  assert.deepEqual(await keptTexts(stepper), [copy("2 + 2"), copy("1 + 1")]);
});

check("a copy is replaced by the next save, and goes once its file is opened", {}, async (context) => {
  const stepper = await Stepper.open(context, server.page);
  await stepper.choose("hw.mml", "1 +\r\n2");
  await stepper.press("e", "Control+Home", "3");
  await stepper.download(() => stepper.press("Control+s"));
  await stepper.press("4");
  const [name, bytes] = await stepper.download(() => stepper.press("Control+s"));
  assert.deepEqual([name, `${bytes}`], ["hw.mml", "341 +\r\n2"]);
  assert.deepEqual(await keptTexts(stepper), ["hw.mml | Mini-ML · 2 lines · a copy of a download | 341 +\n2"]);
  await stepper.choose(name, bytes);
  await stepper.shows("step 0 of");
  assert.deepEqual(await keptTexts(stepper), []);
});

check(
  "drafts of one name are told apart by date and text, and can be deleted",
  { locale: "en-GB", timezoneId: "UTC" },
  async (context) => {
    const stepper = await Stepper.open(context, server.page);
    for (const day of [1, 2, 3]) {
      await stepper.frame.evaluate((day) => (Date.now = () => Date.UTC(2030, 2, day, 9, 30)), day);
      await stepper.fromMenu("File", "New program…");
      await stepper.answer("Mini-ML");
      if (day > 1) await stepper.answer("Keep as a draft");
      await stepper.retype(`let\n  val x = ${day}`);
      await stepper.report();
    }
    const draft = (day, kind) => `untitled.mml | Mini-ML · 2 lines · ${kind} | let\n  val x = ${day}`;
    assert.deepEqual(await keptTexts(stepper), [
      draft(3, "open now, unsaved"),
      draft(2, "unsaved"),
      draft(1, "unsaved"),
    ]);
    for (const day of [2, 3]) {
      await withKept(stepper, `${day} Mar 2030, 09:30`, "Delete");
      await stepper.answer("Delete");
      await stepper.answer("Close");
    }
    await stepper.tab.reload();
    assert.deepEqual(await keptTexts(stepper), [draft(1, "unsaved")]);
  },
);

check("the same example in a new tab shows that it has a draft", {}, async (context) => {
  const first = await Stepper.open(context, sums);
  await first.retype("40 + 2");
  await first.report();
  await first.tab.close();
  const again = await Stepper.open(context, sums);
  await again.press("l");
  assert.deepEqual(await keptTexts(again), ["sums.mml | Mini-ML · 1 line · open now, unsaved | 40 + 2"]);
  await again.use("Run the edits");
  await again.shows("42");
});

check("a draft and a copy that the last release stored are listed and open whole", {}, async (context) => {
  const stepper = await Stepper.open(context, server.page);
  await stepper.frame.evaluate(() => {
    const link = "v=1&lang=miniml&name=first.mml&step=0&text=eNozVNBWMAIAAm0Azw";
    localStorage.setItem(
      "mapsto-draft-1-1700000000000-abc",
      JSON.stringify({ saved: link, ran: link, text: "1 + 22" }),
    );
    localStorage.setItem("mapsto-download-1-1600000000000-abc-000000001", JSON.stringify({ blank: link, text: "7" }));
  });
  assert.deepEqual(await keptTexts(stepper), [
    "first.mml | Mini-ML · 1 line · unsaved | 1 + 22",
    "first.mml | Mini-ML · 1 line · a copy of a download | 7",
  ]);
  await withKept(stepper, "2023", "Open");
  assert.equal(await stepper.field.inputValue(), "1 + 22");
});

check("no other download claims to have been written", DOWNLOADS_REFUSED, async (context) => {
  const stepper = await Stepper.open(context, sums);
  await stepper.type(":export trace.md\n");
  await stepper.shows("Downloading the trace, steps 0 to 2, as trace.md.");
  await stepper.fromMenu("File", "Save as a page");
  await stepper.shows("Downloading sums.html");
});

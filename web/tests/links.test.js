// Links, reloads, saved pages, and unsaved text through them all.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { ON_DISK, Stepper, example, link } from "./harness.js";
import { check, server } from "./suite.js";

/** Stored by users, so never rewritten. */
const VERSION_1 = "#v=1&lang=miniml&name=first.mml&view=lecture&step=1&text=eNozVNBWMAIAAm0Azw";
const VERSION_2 =
  "#v=2&lang=mine&name=a.mine&without=Zero&step=1&rules=eNo1jb0KAjEQhK3zFNOLoJaBE3wAKzu7QMYYye0d-cETfHg3ynUz-33MJiehuUBcotBwqRRfUNpYzCat7NpreUt1iwEE1g6IUhmYtfPXBR9NW9A8mw8cKbUoLJWz3ncnBXOeQnajJuAexSWIyS2xe2fvrU4fdEGOXRcArwczNQ0rUPHGPKm576_-s1-Y1jjv&text=eNozVNBWMAIAAm0Azw";

async function edited(context, url, text) {
  const stepper = await Stepper.open(context, url);
  await stepper.press("e", "Control+a");
  await stepper.type(text);
  await stepper.shows("(unsaved)");
  return stepper;
}

check("a link of version 1 opens", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK + VERSION_1);
  assert.match(await stepper.shows("first.mml · Mini-ML"), /step 1 of 1/);
});

check("a link of version 2 brings its rules, and a reload keeps them with the edits", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK + VERSION_2);
  assert.match(await stepper.shows("a.mine · Mine · without Zero"), /step 1 of 1/);
  await stepper.press("e", "Control+a");
  await stepper.type("40 + 2");
  await stepper.shows("(unsaved)");
  await stepper.tab.reload();
  await stepper.shows("40 + 2");
  await stepper.press("Control+r");
  assert.match(await stepper.shows("without Zero"), /42/);
});

check("a library language's link opens", {}, async (context) => {
  const stepper = await Stepper.open(context, link(ON_DISK, ["--lang", "imp", "-e", "x := 6 * 7", "--step", "end"]));
  assert.match(await stepper.shows("IMP"), /x ↦ 42/);
});

for (const [where, page] of [
  ["disk", ON_DISK],
  ["a server", server.page],
]) {
  check(`from ${where}, a reload keeps the place and the edits`, {}, async (context) => {
    const stepper = await Stepper.open(context, page);
    const isKept = async () => {
      const before = await stepper.screen();
      await stepper.tab.reload();
      assert.equal(await stepper.screen(), before);
    };
    await stepper.use("MinML");
    await stepper.use(stepper.card("Factorial"));
    await stepper.type("19lv");
    await stepper.shows("step 19 of 45");
    await isKept();
    // More changes than a browser lets an address have.
    await stepper.type("hl".repeat(150) + "l");
    await isKept();
    await stepper.press("e", "Control+a");
    await stepper.type("+(1, 2)");
    await stepper.press("Control+r", "g", "l");
    await isKept();
    await stepper.press("e", "End");
    await stepper.type(" oops");
    await stepper.tab.reload();
    assert.match(await stepper.shows("+(1, 2) oops"), /\(unsaved\)/);
  });
}

check("a slow reload keeps the place, though the address catches up meanwhile", {}, async (context) => {
  const stepper = await Stepper.open(context, example(server.page, "minml/factorial"));
  await context.route(server.page, (request) => setTimeout(() => request.continue(), 1500));
  await stepper.screen();
  const reloaded = stepper.tab.waitForEvent("load");
  await stepper.frame.evaluate(() => {
    for (const key of "l".repeat(40)) document.dispatchEvent(new KeyboardEvent("keydown", { key }));
    location.reload();
  });
  await reloaded;
  assert.match(await stepper.screen(), /step 40 of 45/);
});

check("y copies a link to the step", { permissions: ["clipboard-read", "clipboard-write"] }, async (context) => {
  const stepper = await Stepper.open(context, example(server.page, "small/aliasing"));
  await stepper.type("7lvy");
  await stepper.shows("Copied a link");
  const copied = await stepper.frame.evaluate(() => navigator.clipboard.readText());
  assert.equal(copied, example(server.page, "small/aliasing", "--step=7", "--view=lecture"));
});

check("a saved page opens at its step, and can be saved again", {}, async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "mapsto-"));
  let stepper = await Stepper.open(
    context,
    link(ON_DISK, ["-", "--lang=l3"], '; </script><!--\n(list "</script>" (+ 1 2))'),
  );
  for (const round of [1, 2]) {
    await stepper.press("l");
    const before = await stepper.screen();
    const [name, bytes] = await stepper.download(() => stepper.fromMenu("File", "Save as a page"));
    assert.match(name, /\.html$/);
    writeFileSync(join(folder, `${round}.html`), bytes);
    stepper = await Stepper.open(context, pathToFileURL(join(folder, `${round}.html`)).href);
    assert.equal(await stepper.screen(), before);
  }
  await stepper.use("Gallery");
  await stepper.tab.reload();
  await stepper.shows("Take a guided first run");
  rmSync(folder, { recursive: true });
});

check("a damaged link is explained, and the gallery still works", {}, async (context) => {
  const whole = example(ON_DISK, "minml/factorial");
  for (const [url, words] of [
    [whole.slice(0, -9), "cut short"],
    [whole.replace("v=1", "v=3"), "version 3"],
    [whole.replace("step=0", "step=%E0%A4%A"), "its step cannot be"],
    [`${ON_DISK}#top`, "not a mapsto link"],
  ]) {
    const stepper = await Stepper.open(context, url);
    await stepper.shows(words, async () => (await stepper.screen()).replaceAll("`", ""));
    assert.equal(stepper.tab.url(), url);
    await stepper.use(stepper.card("Take a guided first run"));
    await stepper.shows("step 0 of 9");
  }
});

check("a link's text stays text", {}, async (context) => {
  const markup = "<img src=x onerror=alert(1)>";
  const url = link(ON_DISK, ["-", "--lang=l3"], `"${markup}" ; \x1b[31m\u202e`).replace(
    "&step",
    `&name=a${encodeURIComponent(markup)}&step`,
  );
  const stepper = await Stepper.open(context, url);
  assert.doesNotMatch(await stepper.shows(`"${markup}"`), /[\x1b\u202e]/);
  await stepper.press("e", "1");
  await stepper.fromMenu("File", "Drafts…");
  assert((await stepper.dialog.innerText()).includes(`a${markup}`));
  assert.equal(await stepper.frame.locator("img").count(), 0);
  assert.equal(await stepper.tab.title(), `a${markup} · mapsto`);
});

check("a link in the same tab asks before unsaved text goes", {}, async (context) => {
  const stepper = await edited(context, example(ON_DISK, "miniml/sums"), "40 + 2");
  await stepper.follow(example(ON_DISK, "minml/factorial"));
  assert.match(await stepper.dialog.innerText(), /unsaved edits in sums.mml, and factorial.minml is to open/);
  await stepper.press("Escape");
  await stepper.tab.reload();
  await stepper.shows("40 + 2");
  await stepper.follow(example(ON_DISK, "minml/factorial"));
  await stepper.answer("Discard");
  await stepper.shows("step 0 of 45");
  assert.equal(await stepper.frame.evaluate(() => localStorage.length), 0);
});

check("a link keeps an open tree or list", { permissions: ["clipboard-read", "clipboard-write"] }, async (context) => {
  const stepper = await Stepper.open(context, example(server.page, "miniml/factorial", "--step=4"));
  for (const key of ["d", "t", "T"]) {
    await stepper.press(key);
    const screen = await stepper.screen();
    await stepper.use("Copy link");
    assert.match(await stepper.screen(), /Copied a link to this step.$/);
    const opened = await Stepper.open(context, await stepper.frame.evaluate(() => navigator.clipboard.readText()));
    assert.equal(await opened.screen(), screen);
    await opened.tab.close();
  }
});

check("a link that others may not be able to open gets a warning", {}, async (context) => {
  const fromDisk = await Stepper.open(context, example(ON_DISK, "miniml/sums"));
  await fromDisk.use("Copy link");
  await fromDisk.shows("the link opens only on this computer. Save as a page instead.");
  const long = await Stepper.open(
    context,
    link(server.page, ["-", "--lang=l3"], `; ${randomBytes(6000).toString("hex")}\n1`),
  );
  await long.use("Edit");
  await long.use("Copy link");
  await long.shows("mail or a course site may cut it short");
});

// A download that never arrives must not cost the only copy of a program.

import assert from "node:assert/strict";

import { Stepper, example } from "./harness.js";
import { check, server } from "./suite.js";

const DOWNLOADS_REFUSED = { acceptDownloads: false };
const sums = example(server.page, "miniml/sums");

async function typeAProgram(stepper, text) {
  await stepper.screen();
  await stepper.button("Edit").click();
  await stepper.press("Control+a");
  await stepper.type(text);
}

async function copiesInTheMenu(stepper) {
  await stepper.screen();
  await stepper.button("More").click();
  const labels = await stepper.frame.getByRole("button", { name: /^Copy of / }).allTextContents();
  await stepper.press("Escape");
  await stepper.frame.waitForSelector("#screen:focus, #field:focus");
  return labels;
}

async function chooseFromTheMenu(stepper, label) {
  await stepper.screen();
  await stepper.button("More").click();
  await stepper.button(label).click();
  await stepper.frame.waitForSelector("#field:focus");
}

check("after a refused download, another visit still finds the text", DOWNLOADS_REFUSED, async (context) => {
  const stepper = await Stepper.open(context, sums);
  await typeAProgram(stepper, "40 + 2");
  await stepper.press("Control+s");
  const [download] = await Promise.all([stepper.tab.waitForEvent("download"), stepper.press("Enter")]);
  assert(await download.failure());
  assert.doesNotMatch(await stepper.shows("Downloading sums.mml. If it does not arrive, More has a copy."), /Saved/);
  await stepper.tab.close();

  const later = await Stepper.open(context, server.page);
  await chooseFromTheMenu(later, "Copy of sums.mml: 40 + 2");
  assert.match(await later.shows("1 40 + 2"), /sums.mml \(unsaved\)/);
  await later.tab.reload();
  assert.match(await later.shows("1 40 + 2"), /sums.mml \(unsaved\)/);
});

check("saving on the way to another program keeps a copy of each", DOWNLOADS_REFUSED, async (context) => {
  const stepper = await Stepper.open(context, sums);
  for (const text of ["1 + 1", "2 + 2"]) {
    await typeAProgram(stepper, text);
    await stepper.press("Escape");
    await stepper.paste(sums);
    await stepper.press("s", "Enter");
    await stepper.shows("3 + (2 + 4)");
  }
  assert.deepEqual(await copiesInTheMenu(stepper), ["Copy of sums.mml: 2 + 2", "Copy of sums.mml: 1 + 1"]);
});

check("a frame with neither downloads nor storage keeps the text while it is open", {}, async (context) => {
  server.pages["/strict.html"] = `<iframe sandbox="allow-scripts allow-forms" width="900" height="600" src="${sums}">`;
  server.pages["/strict.html"] += "</iframe>";
  const tab = await context.newPage();
  await tab.goto(`${server.origin}/strict.html`);
  const stepper = new Stepper(tab, tab.mainFrame().childFrames()[0]);
  await typeAProgram(stepper, "40 + 2");
  await stepper.press("Control+s", "Enter");
  await stepper.shows("More has a copy until you leave this page.");
  await stepper.press("Escape", "m", "Enter");
  await stepper.shows("step 0 of");
  const isWarned = () => stepper.frame.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  assert(await isWarned());
  await chooseFromTheMenu(stepper, "Copy of sums.mml: 40 + 2");
  await stepper.shows("1 40 + 2");
});

check("a copy is replaced by the next save, and goes once its file is opened", {}, async (context) => {
  const stepper = await Stepper.open(context, server.page);
  await stepper.choose("hw.mml", "1 +\r\n2");
  await stepper.shows("hw.mml");
  await stepper.press("e", "Control+Home", "3");
  await stepper.download(() => stepper.press("Control+s"));
  await stepper.press("4");
  const [name, bytes] = await stepper.download(() => stepper.press("Control+s"));
  assert.deepEqual(await copiesInTheMenu(stepper), ["Copy of hw.mml: 341 +"]);
  await stepper.choose(name, bytes);
  await stepper.shows("step 0 of");
  assert.deepEqual(await copiesInTheMenu(stepper), []);
});

check("a copy can be opened and discarded", {}, async (context) => {
  const stepper = await Stepper.open(context, sums);
  await typeAProgram(stepper, "40 + 2");
  await stepper.press("Control+s", "Enter");
  await chooseFromTheMenu(stepper, "Copy of sums.mml: 40 + 2");
  await stepper.press("Escape", "q", "d");
  await stepper.shows("What to watch for");
  assert.equal(await stepper.frame.evaluate(() => localStorage.length), 0);
});

check("no other download claims to have been written", DOWNLOADS_REFUSED, async (context) => {
  const stepper = await Stepper.open(context, sums);
  await stepper.type(":export trace.md\n");
  await stepper.shows("Downloading the trace, steps 0 to 2, as trace.md.");
  await stepper.button("More").click();
  await stepper.button("Save as a page").click();
  await stepper.shows("Downloading sums.html");
});

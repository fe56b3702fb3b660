// The page inside a course's notes: on the same site, on another, and in a sandbox.

import assert from "node:assert/strict";

import { PHONE, Stepper, example, serve } from "./harness.js";
import { check, server } from "./suite.js";

/** The same server, which a browser takes for another site under this name. */
const OTHER_SITE = server.page.replace("127.0.0.1", "localhost");

async function framesOf(context, html, count) {
  server.pages["/course.html"] = html;
  const tab = await context.newPage();
  const steppers = () =>
    tab
      .mainFrame()
      .childFrames()
      .map((frame) => new Stepper(tab, frame));
  await tab.goto(`${server.origin}/course.html`);
  assert.equal(steppers().length, count);
  return [tab, steppers];
}

const frame = (url, more = "") =>
  `<iframe ${more} width="660" height="500" src="${url.replaceAll("&", "&amp;")}"></iframe>`;

check("frames on one page each keep their own keys, place and edits", {}, async (context) => {
  const url = example(server.page, "minml/factorial");
  const [tab, steppers] = await framesOf(context, frame(url) + frame(url), 2);
  const [first, second] = steppers();
  await Promise.all([first.screen(), second.screen()]);
  assert.equal(await tab.evaluate(() => document.activeElement.tagName), "BODY");
  await first.use("Step →");
  await first.type("llleone");
  await second.use("End");
  await second.type("etwo");
  await second.shows("two");
  assert.equal(await tab.evaluate(() => history.length), 2);
  await tab.reload();
  for (const [stepper, text, step] of [
    [steppers()[0], "one", 4],
    [steppers()[1], "two", 45],
  ]) {
    await stepper.shows(text);
    await stepper.use("Back");
    await stepper.shows(`step ${step} of 45`);
  }
});

check("an untouched frame takes no draft from its neighbour, and Tab leaves it", {}, async (context) => {
  const url = example(server.page, "miniml/sums");
  const [tab, steppers] = await framesOf(context, `${frame(url)}${frame(url)}<a href="#">after</a>`, 2);
  await steppers()[1].screen();
  await steppers()[0].use("Edit");
  await steppers()[0].type("7");
  await tab.reload();
  await steppers()[0].shows("(unsaved)");
  assert.doesNotMatch(await steppers()[1].screen(), /unsaved|not run/);
  await steppers()[1].use("Step →");
  for (let tabs = 0; tabs < 10 && (await tab.evaluate(() => document.activeElement.tagName)) !== "A"; tabs += 1) {
    await tab.keyboard.press("Tab");
  }
  assert.equal(await tab.evaluate(() => document.activeElement.tagName), "A");
});

check("a new visit to the notes opens a frame at its link's step", {}, async (context) => {
  const [tab, steppers] = await framesOf(context, frame(example(server.page, "minml/factorial", "--step=5")), 1);
  await steppers()[0].use("Step →");
  await steppers()[0].shows("step 6 of");
  const notes = tab.url();
  await tab.goto(server.page);
  await tab.goto(notes);
  await steppers()[0].shows("step 5 of");
});

check("a sandbox without forms, storage or downloads has working dialogs, and keeps the text", {}, async (context) => {
  const [, steppers] = await framesOf(
    context,
    frame(example(server.page, "miniml/sums"), 'sandbox="allow-scripts"'),
    1,
  );
  const [stepper] = steppers();
  await stepper.retype("40 + 2");
  assert.match(await stepper.report(), /will not keep your text after you leave the page/);
  await stepper.use("Save");
  await stepper.press("Enter");
  await stepper.shows("Drafts has a copy until you leave this page.");
  await stepper.use("Gallery");
  await stepper.use(stepper.card("Take a guided first run"));
  assert(await stepper.frame.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true }))));
  await stepper.fromMenu("File", "Drafts…");
  await stepper.answer("Open");
  assert.equal(await stepper.frame.locator("dialog").count(), 0);
  await stepper.use("Run");
  await stepper.use("End");
  await stepper.shows("42 is a value");
});

check("a frame from another site steps, warns that it has no storage, and still copies a link", {}, async (context) => {
  const [tab, steppers] = await framesOf(context, `${frame(example(OTHER_SITE, "miniml/sums"))}<input>`, 1);
  const [stepper] = steppers();
  await stepper.use("Step →");
  await stepper.use("Copy link");
  await stepper.shows("Copied a link");
  await stepper.frame.waitForSelector("#screen:focus");
  await tab.locator("input").press("Control+v");
  assert.equal(await tab.locator("input").inputValue(), example(OTHER_SITE, "miniml/sums", "--step=1"));
  await stepper.retype("40 + 2");
  await stepper.shows("will not keep your text after you leave the page");
});

check("a frame from another origin keeps its draft, and warns that not every browser does", {}, async (context) => {
  const other = await serve();
  try {
    const [tab, steppers] = await framesOf(context, frame(example(other.page, "miniml/sums")), 1);
    await steppers()[0].retype("40 + 2");
    await steppers()[0].shows("some browsers forget drafts");
    await tab.reload();
    await steppers()[0].shows("40 + 2");
  } finally {
    other.close();
  }
});

const notesAround = (url) =>
  `<meta name="viewport" content="width=device-width">${frame(url).replace('"660"', '"100%"')}<div style="height: 3000px"></div>`;

for (const [site, page] of Object.entries({ "the same site": server.page, "another site": OTHER_SITE })) {
  check(`over a frame from ${site}, the wheel scrolls the notes unless a pane can scroll`, {}, async (context) => {
    const [tab, steppers] = await framesOf(context, notesAround(example(page, "minml/factorial")), 1);
    const [stepper] = steppers();
    await stepper.use("Step →");
    await stepper.press("r");
    const before = await stepper.screen();
    await tab.mouse.move(300, 200);
    await tab.mouse.wheel(0, 100);
    await stepper.shows("scrolled", async () => ((await stepper.screen()) === before ? "" : "scrolled"));
    assert.equal(await tab.evaluate(() => scrollY), 0);

    await stepper.press("Escape");
    const panes = await stepper.screen();
    await stepper.shows("scrolled", async () => {
      await tab.mouse.wheel(0, 10);
      return (await tab.evaluate(() => scrollY)) > 0 ? "scrolled" : "";
    });
    assert.equal(await stepper.screen(), panes);
  });
}

check("a swipe over a frame scrolls the notes unless a pane can scroll", PHONE, async (context) => {
  const [tab, steppers] = await framesOf(context, notesAround(example(server.page, "miniml/sums")), 1);
  const [stepper] = steppers();
  await stepper.fromMenu("Show", "The rules");
  const before = await stepper.screen();
  await stepper.swipe(-100);
  assert.notEqual(await stepper.screen(), before);
  assert.equal(await tab.evaluate(() => scrollY), 0);
  await stepper.use("Close");
  await stepper.swipe(-50);
  await tab.waitForFunction(() => scrollY > 0);
});

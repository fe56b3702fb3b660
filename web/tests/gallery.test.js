// The first screen, and the browser's history.

import assert from "node:assert/strict";

import { LAPTOP, ON_DISK, PHONE, Stepper, example } from "./harness.js";
import { check, server } from "./suite.js";

for (const [device, options] of Object.entries({ laptop: LAPTOP, phone: PHONE })) {
  check(`on a ${device}, the guided first run ends by pressing what it points at`, options, async (context) => {
    const stepper = await Stepper.open(context, ON_DISK);
    await stepper.use(stepper.card("Take a guided first run"));
    const stages = new Set();
    for (let presses = 0; presses < 20 && (await stepper.frame.isVisible("#guide")); presses += 1) {
      stages.add((await stepper.frame.textContent("#guide-text")).slice(0, 6));
      await stepper.use(stepper.frame.locator(".pointed-at:visible"));
      await stepper.screen();
    }
    assert.equal(stages.size, 6);
    await stepper.shows("Closures");
  });
}

check("a topic, a language and a search each lead to an example", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  assert.doesNotMatch(await stepper.screen(), /A constant/);
  await stepper.use(stepper.card("Continuations"));
  await stepper.use(stepper.card("Escaping with callcc"));
  await stepper.shows("escape.cek · CEK");
  await stepper.use("Gallery");
  await stepper.use("← All topics");
  await stepper.use("IMP");
  await stepper.use(stepper.card("A swap"));
  await stepper.press("m", "/");
  await stepper.type("quite nothing like this");
  await stepper.shows("No example has all of those words");
  await stepper.frame.getByRole("searchbox").fill("euclid's");
  await stepper.press("Enter", "Enter");
  await stepper.shows("euclid.b17");
});

check("a program of one's own begins with a choice of language", {}, async (context) => {
  const stepper = await Stepper.open(context, ON_DISK);
  await stepper.use(stepper.card("Run a program of your own"));
  await stepper.answer("SMALL");
  await stepper.type("output 6 *");
  await stepper.tab.reload();
  await stepper.press("End", "7", "Control+Enter", "G");
  assert.match(await stepper.shows("untitled.small"), /42/);
});

check("each entry of the history is what it showed", {}, async (context) => {
  const stepper = await Stepper.open(context, server.page);
  await stepper.use(stepper.card("Closures"));
  await stepper.use(stepper.card("A function is a value"));
  await stepper.press("l");
  await stepper.use("Gallery");
  await stepper.use(stepper.card("Whose x?"));
  await stepper.paste(example(server.page, "miniml/sums", "--step=1"));
  const entries = [
    /How does[^]*By language/,
    /All topics/,
    /function.minml.*step 1 of/,
    /All topics/,
    /whose-x/,
    /sums.mml.*step 1 of/,
  ];
  for (const entry of entries.toReversed().slice(1)) {
    await stepper.tab.goBack();
    assert.match(await stepper.screen(), entry);
  }
  for (const entry of entries.slice(1)) {
    await stepper.tab.goForward();
    assert.match(await stepper.screen(), entry);
    await stepper.tab.reload();
    assert.match(await stepper.screen(), entry);
  }
});

check("Back stops a run that is playing", {}, async (context) => {
  const stepper = await Stepper.open(context, server.page);
  await stepper.paste(example(server.page, "minml/loop"));
  await stepper.type("++++p");
  await stepper.button("Pause").waitFor();
  await stepper.tab.goBack();
  await stepper.use("Return to loop.minml");
  await stepper.screen();
  assert(await stepper.button("Play").isVisible());
});

check("Back keeps unsaved text without a question, and Forward brings it back", {}, async (context) => {
  const stepper = await Stepper.open(context, example(server.page, "minml/factorial"));
  await stepper.paste(example(server.page, "miniml/sums"));
  await stepper.retype("40 + 2");
  await stepper.tab.goBack();
  await stepper.shows("factorial.minml");
  await stepper.tab.goForward();
  await stepper.shows("sums.mml (unsaved)");
  assert.equal(await stepper.field.inputValue(), "40 + 2");
  assert.equal(await stepper.frame.evaluate(() => localStorage.length), 1);
});

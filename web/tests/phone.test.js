// A phone, upright and sideways, by touch alone.

import assert from "node:assert/strict";

import { ON_DISK, PHONE, SIDEWAYS, Stepper, example, inRepository, link } from "./harness.js";
import { check } from "./suite.js";

const FINGER = 44;
const NARROW = { ...PHONE, viewport: { width: 360, height: 640 } };

const typeSize = (stepper) => stepper.frame.$eval("#screen", (screen) => parseFloat(getComputedStyle(screen).fontSize));

/** The controls that are too small for a finger, or that are outside the window and cannot be scrolled to. */
const awkwardControls = (stepper) =>
  stepper.screen().then(() =>
    stepper.frame.evaluate((finger) => {
      const scope = [...document.querySelectorAll("dialog")].at(-1) ?? document;
      const controls = [...scope.querySelectorAll("button, select, input")].filter((it) =>
        it.checkVisibility({ visibilityProperty: true }),
      );
      const isAwkward = (control) => {
        control.scrollIntoView({ block: "nearest", inline: "nearest" });
        const { left, top, right, bottom, width, height } = (
          control.closest("fieldset label") ?? control
        ).getBoundingClientRect();
        const isOutside = left < -1 || top < -1 || right > innerWidth + 1 || bottom > innerHeight + 1;
        const isCut = control.tagName === "BUTTON" && control.scrollWidth > control.clientWidth + 1;
        return (
          Math.min(width, height) < finger - 0.5 ||
          isOutside ||
          isCut ||
          document.documentElement.scrollLeft + document.body.scrollLeft > 0
        );
      };
      return controls.filter(isAwkward).map((control) => control.textContent || control.outerHTML);
    }, FINGER),
  );

for (const [held, options] of Object.entries({ upright: PHONE, narrow: NARROW, sideways: SIDEWAYS })) {
  check(`${held}, a phone gets through a lesson, and every control suits a finger`, options, async (context) => {
    const stepper = await Stepper.open(context, ON_DISK);
    const use = async (...controls) => {
      for (const control of controls) {
        await stepper.use(control);
        assert.deepEqual(await awkwardControls(stepper), [], `after ${control}`);
      }
    };
    const item = (name) => stepper.frame.getByRole("menuitem", { name });
    await use(stepper.card("Recursion"), stepper.card("Factorial"), "Step →", "Step →", "← Back");
    await stepper.shows("step 1 of");
    assert((await typeSize(stepper)) >= 13);
    await use("Quiz", stepper.frame.locator("#question button").first(), "Finish");
    await stepper.shows("Score:");
    await use(
      "Close",
      "Show",
      item("The trace as a list"),
      "Close",
      "What if",
      "Cancel",
      "File",
      item("Export…"),
      "Cancel",
      "Edit",
    );
    assert.equal(await stepper.frame.evaluate(() => document.activeElement.tagName), "TEXTAREA");
    await stepper.field.fill("+(40, 2");
    await use("Run");
    await stepper.field.fill("+(40, 2)");
    await use("Run", "End", "File", item("Drafts…"), "Close");
    await stepper.shows("42");
  });

  check(
    `${held}, all of a quiz's question can be reached, and a double tap answers only one`,
    options,
    async (context) => {
      const stepper = await Stepper.open(
        context,
        link(ON_DISK, [inRepository("tests/homework/bank.small"), "--step=40"]),
      );
      await stepper.use("Quiz");
      const [prompt, choices] = [stepper.frame.locator("#question h2"), stepper.frame.locator("#question button")];
      assert.equal(await prompt.textContent(), "How will the run end?");
      await stepper.swipe(-2000);
      assert.doesNotMatch(await stepper.screen(), / more /);
      for (const answered of [1, 2, 3]) {
        await choices.last().scrollIntoViewIfNeeded();
        await stepper.doubleTap(choices.last());
        await stepper.frame.locator("#reason").waitFor();
        await stepper.doubleTap(stepper.button("Next question"));
        await stepper.screen();
        assert.match(await stepper.frame.innerText("#question"), new RegExp(`of ${answered} right$`));
        assert.equal(await stepper.frame.locator("#reason").count(), 0);
      }
    },
  );
}

check("panes that do not fit together are shown one at a time", SIDEWAYS, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "small/digit-sum", "--step=60"));
  assert.doesNotMatch(await stepper.shows("Source"), /Environment|Continuation/);
  await stepper.use(stepper.frame.getByRole("tab", { name: "Continuation" }));
  assert.doesNotMatch(await stepper.screen(), /then stop/);
  await stepper.swipe(-1000);
  await stepper.shows("then stop");
  await stepper.use("Step →");
  assert.match(await stepper.shows("step 61 of"), /Continuation/);
});

check("Larger text works, and a window that is then too short scrolls", SIDEWAYS, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  for (const viewport of [SIDEWAYS.viewport, PHONE.viewport]) {
    await stepper.frame.evaluate(() => localStorage.clear());
    await stepper.tab.setViewportSize(viewport);
    await stepper.tab.reload();
    await stepper.use("Show");
    const before = await typeSize(stepper);
    for (let presses = 0; presses < 4; presses += 1)
      await stepper.use(stepper.frame.getByRole("menuitem", { name: "Larger text" }));
    await stepper.press("Escape");
    assert((await typeSize(stepper)) > 1.5 * before);
    await stepper.shows("Next: Closure");
    await stepper.swipe(-300, "step 0 of");
    await stepper.frame.waitForFunction(() => {
      const { scrollTop, scrollHeight, clientHeight } = document.getElementById("room");
      return scrollTop + clientHeight >= scrollHeight - 2;
    });
  }
});

check("a finger need not be exactly on the timeline", PHONE, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  const [, y] = await stepper.placeOf("┃");
  for (const [x, offset, steps] of [
    [375, 20, /step 4\d of/],
    [15, -20, /step \d of/],
  ]) {
    await stepper.tab.touchscreen.tap(x, y + offset);
    assert.match(await stepper.screen(), steps);
  }
});

for (const [phone, options] of Object.entries({ upright: PHONE, sideways: SIDEWAYS })) {
  check(`${phone}, a keyboard that covers the window leaves Run and the text in view`, options, async (context) => {
    const stepper = await Stepper.open(context, link(ON_DISK, [inRepository("tests/homework/bank.small")]));
    await stepper.use("Edit");
    const height = options.viewport.height / 2;
    // iOS shrinks only the visual viewport, which a browser on a desktop cannot be made to do.
    await stepper.frame.evaluate((height) => {
      Object.defineProperty(visualViewport, "height", { value: height });
      visualViewport.dispatchEvent(new Event("resize"));
    }, height);
    const [run, text, report] = await Promise.all(
      ["#run", "#scroller", "#report"].map((id) => stepper.frame.locator(id).boundingBox()),
    );
    assert(run.y + run.height <= height && report.y + report.height <= height + 1);
    assert(text.height >= 4 * 22, `${text.height}`);
  });
}

// The page's screen is the terminal's, and the page keeps to itself.

import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";

import { FILE, ON_DISK, PHONE, PROJECTOR, Stepper, example, inRepository, link, mapsto, shown } from "./harness.js";
import { check, server } from "./suite.js";

for (const [where, page] of [
  ["disk", ON_DISK],
  ["a server", server.page],
]) {
  check(
    `from ${where}, every example ends on the screen that show prints, and nothing is fetched`,
    {},
    async (context) => {
      const requests = [];
      context.on("request", (request) => requests.push(request.url()));
      server.requests.length = 0;
      const stepper = await Stepper.open(context, page);
      await stepper.shows("Take a guided first run");
      const names = JSON.parse(mapsto(["examples", "--format=json"])).map(({ name }) => name);
      assert(names.length > 80);
      for (const name of names) {
        await stepper.follow(example(page, name, "--step=end"));
        assert.equal(await stepper.screen(), shown(["--example", name, "--step=end"], await stepper.size()), name);
      }
      assert.deepEqual(requests, [page]);
      assert.deepEqual(server.requests, page === ON_DISK ? [] : ["/mapsto.html"]);
      assert(statSync(FILE).size < 5e6);
    },
  );
}

for (const [device, options] of Object.entries({
  tablet: { ...PHONE, viewport: { width: 768, height: 950 } },
  projector: PROJECTOR,
})) {
  check(
    `on a ${device}, each homework looks as in the terminal, in every view and overlay`,
    options,
    async (context) => {
      const stepper = await Stepper.open(context, ON_DISK);
      const folder = inRepository("tests/homework");
      const programs = readdirSync(folder);
      const scripts = ["v", "vv", "s3l", "t", "r", "T", "d", "Q", "Q11", "z", "Gw"];
      for (const [index, name] of programs.entries()) {
        const [words, keys] = [[`${folder}/${name}`, "--step=9"], scripts[index % scripts.length]];
        await stepper.follow(link(ON_DISK, words));
        await stepper.type(keys);
        assert.equal(
          await stepper.screen(),
          shown([...words, "--keys", keys], await stepper.size()),
          `${name} after ${keys}`,
        );
      }
    },
  );
}

check(
  "every row ends at the edge of the grid, whatever its characters and the zoom",
  { deviceScaleFactor: 1.25 },
  async (context) => {
    const stepper = await Stepper.open(
      context,
      link(ON_DISK, ["-", "--lang=small", "--step=5"], "// 日本語 שלום é\noutput 1 + 2"),
    );
    await stepper.shows("日本語");
    const ends = await stepper.frame.$$eval("#screen > div", (rows) =>
      rows.map((row) => {
        const text = new Range();
        text.selectNodeContents(row);
        return text.getBoundingClientRect().right - row.getBoundingClientRect().right;
      }),
    );
    assert(
      ends.every((end) => Math.abs(end) < 0.5),
      `${ends}`,
    );
  },
);

check("the colours follow the system until they are chosen", { colorScheme: "dark" }, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial"));
  const background = () =>
    stepper.screen().then(() => stepper.frame.$eval("body", (body) => getComputedStyle(body).backgroundColor));
  await stepper.shows("rgb(28, 28, 28)", background);
  await stepper.tab.emulateMedia({ colorScheme: "light" });
  await stepper.shows("rgb(255, 255, 255)", background);
  await stepper.fromMenu("Show", "Dark");
  await stepper.tab.reload();
  await stepper.shows("rgb(28, 28, 28)", background);
});

check("the redex, a keyword and a border have the theme's colours", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial", "--step=19", "--theme=dark"));
  await stepper.screen();
  const style = (locator, property) => locator.first().evaluate((node, name) => getComputedStyle(node)[name], property);
  const redex = stepper.frame.locator("#screen .reverse");
  assert.deepEqual([await redex.first().textContent(), await style(redex, "color")], ["x", "rgb(28, 28, 28)"]);
  assert.equal(await style(redex, "backgroundColor"), "rgb(255, 215, 95)");
  assert.equal(await style(stepper.frame.getByText("then", { exact: true }), "color"), "rgb(215, 175, 255)");
  assert.equal(await style(stepper.frame.locator("#strokes path"), "fill"), "rgb(158, 158, 158)");
});

check("rows that were patched step by step are those that a reload draws", {}, async (context) => {
  const stepper = await Stepper.open(context, link(ON_DISK, [inRepository("tests/homework/newton.mml")]));
  const markup = () =>
    stepper.screen().then(() => Promise.all(["#screen", "#strokes"].map((id) => stepper.frame.innerHTML(id))));
  for (const keys of ["lllllllll", "flhl", "vlllvvll"]) {
    for (const key of keys) await stepper.press(key);
    const patched = await markup();
    await stepper.tab.reload();
    assert.deepEqual(patched, await markup(), keys);
  }
});

check("the next step's sentence is in a live region", {}, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "miniml/sums"));
  await stepper.press("ArrowRight");
  await stepper.shows("Step 1. Next: E-OPVAL. By primop, 3 + 6 is 9.", () =>
    stepper.frame.textContent("#spoken[aria-live=polite]"),
  );
});

check("the lecture view fills a projector, and a chosen size is kept", PROJECTOR, async (context) => {
  const stepper = await Stepper.open(context, example(ON_DISK, "minml/factorial", "--view=lecture"));
  assert.match(await stepper.size(), /^(8|9)\dx24$/);
  await stepper.fromMenu("Show", "Larger text");
  await stepper.press("PageDown");
  await stepper.shows("step 1 of");
  const size = await stepper.size();
  await stepper.tab.reload();
  assert.deepEqual([await stepper.size(), size.endsWith("x24")], [size, false]);
});

check(
  "a move to a display with another pixel ratio is as a fresh load there, and zooming is not",
  {},
  async (context) => {
    const url = example(ON_DISK, "minml/factorial", "--view=lecture");
    const stepper = new Stepper(await context.newPage());
    const session = await context.newCDPSession(stepper.tab);
    /** Returns the size of the type in the display's own pixels. */
    const moveTo = async (width, height, deviceScaleFactor, screenWidth = width) => {
      await session.send("Emulation.setDeviceMetricsOverride", {
        width,
        height,
        deviceScaleFactor,
        screenWidth,
        screenHeight: height,
        mobile: false,
      });
      if (stepper.tab.url() === "about:blank") await stepper.tab.goto(url);
      await stepper.frame.waitForFunction(
        ([width, ratio]) => innerWidth === width && devicePixelRatio === ratio,
        [width, deviceScaleFactor],
      );
      await stepper.screen();
      return stepper.frame.$eval(
        "#screen",
        (screen) => parseFloat(getComputedStyle(screen).fontSize) * devicePixelRatio,
      );
    };
    const onTheLaptop = await moveTo(1440, 800, 2);
    const onTheProjector = await moveTo(1920, 1080, 1);
    await stepper.tab.reload();
    assert.equal(await moveTo(1920, 1080, 1), onTheProjector);
    assert((await moveTo(1536, 864, 1.25, 1920)) > 1.2 * onTheProjector);
    assert.equal(await moveTo(1440, 800, 2), onTheLaptop);
    assert(Math.abs((await moveTo(1440, 800, 1)) - onTheLaptop / 2) < 1);
  },
);

for (const deviceScaleFactor of [1, 1.25, 2.625, 3]) {
  check(
    `a border has no gap, at ${deviceScaleFactor} pixels to the point`,
    { ...PHONE, deviceScaleFactor },
    async (context) => {
      const stepper = await Stepper.open(context, example(ON_DISK, "miniml/sums"));
      await stepper.press("t");
      const [[x, top], [, bottom]] = [await stepper.placeOf("│"), await stepper.placeOf("└")];
      const strip = await stepper.tab.screenshot({ clip: { x: x - 3, y: top, width: 6, height: bottom - top - 1 } });
      const blankRows = await stepper.frame.evaluate(
        async (bytes) => {
          const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
          const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
          canvas.drawImage(image, 0, 0);
          const isBlank = (y) => canvas.getImageData(0, y, image.width, 1).data.every((level) => level > 200);
          return [...Array(image.height).keys()].filter(isBlank);
        },
        [...strip],
      );
      assert.deepEqual(blankRows, []);
    },
  );
}

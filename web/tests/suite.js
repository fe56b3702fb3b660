// One browser and one server for a file of tests.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { LAPTOP, launch, serve } from "./harness.js";

export const [browser, server] = await Promise.all([launch(), serve()]);

after(async () => {
  await browser.close();
  server.close();
});

/** A test in a fresh profile. It fails too if a script throws, or if the browser has to stop the module. */
export function check(name, options, body) {
  test(name, { timeout: 600_000 }, async () => {
    const [context, errors] = [await browser.newContext({ ...LAPTOP, ...options }), []];

    context.on("weberror", (thrown) => errors.push(thrown.error().message));
    context.on("console", (message) => message.text().startsWith("mapsto stopped") && errors.push(message.text()));
    try {
      await body(context, errors);
      assert.deepEqual(errors, []);
    } finally {
      await context.close();
    }
  });
}

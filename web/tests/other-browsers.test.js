// The page's main paths in Firefox and in WebKitGTK, which has Safari's engine.

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";

import { launchFirefox, launchWebKit } from "./drivers.js";
import { LAPTOP, ON_DISK, PHONE, example, link, mapsto, serve, shown } from "./harness.js";
import { Visitor } from "./visitor.js";

const server = await serve();
after(() => server.close());

const FACTORIAL = ["--example", "minml/factorial"];
const factorial = (...words) => link(server.page, [...FACTORIAL, ...words]);

const paths = [];
/** `body` is given a visitor with empty storage, and a function that makes another. */
const path = (name, body, { viewport } = LAPTOP) => paths.push({ name, body, viewport });

async function showsTheTerminalsScreen(user, words) {
  await user.sees(() => user.rows(), shown(words, await user.size()));
}

async function startAProgram(user, language) {
  await user.open(server.page);
  await user.click("Run a program of your own");
  await user.click(language);
  await user.sees(() => user.typed(), "");
}

/** Goes through the editor's two tabs, and returns the program and the rules. */
async function filesOf(user) {
  const texts = [];
  for (const tab of [":first-child", ":last-child"]) {
    await user.click(undefined, `#file-tabs > ${tab}`);
    texts.push(await user.typed());
  }
  return texts;
}

async function retype(user, text) {
  await user.click("Edit");
  await user.press("Control+a");
  await user.type(text);
}

for (const [where, page] of Object.entries({ "a server": server.page, "disk": ON_DISK })) {
  path(`from ${where}, a search on the first screen finds an example and a click opens it`, async (user) => {
    server.requests.length = 0;
    await user.open(page);
    await user.shows("Take a guided first run");
    await user.click(undefined, "#search");
    await user.type("divzero three calls");
    await user.shows("found", "#listing-title");
    await user.click("DivZero leaves three calls");
    await user.press("ArrowRight");
    await showsTheTerminalsScreen(user, ["--example", "minml/divzero-frames", "--step=1"]);
    assert.deepEqual(server.requests, page === ON_DISK ? [] : ["/mapsto.html"]);
  });
}

path("keys and buttons step to the screens that show prints", async (user) => {
  await user.open(factorial());
  for (const [move, step] of [
    [() => user.press("ArrowRight", "ArrowRight", "ArrowRight"), 3],
    [() => user.click("Step →"), 4],
    [() => user.press("ArrowLeft", "ArrowLeft"), 2],
    [() => user.click("← Back"), 1],
    [() => user.press("End"), "end"],
  ]) {
    await move();
    await showsTheTerminalsScreen(user, [...FACTORIAL, `--step=${step}`]);
  }
});

path("a link opens at its step, and a reload keeps the step and unsaved edits", async (user) => {
  await user.open(factorial("--step=7"));
  await showsTheTerminalsScreen(user, [...FACTORIAL, "--step=7"]);
  await user.press("ArrowRight");
  await user.reload();
  await showsTheTerminalsScreen(user, [...FACTORIAL, "--step=8"]);
  await retype(user, "+(40, 2)");
  await user.reload();
  await user.sees(() => user.typed(), "+(40, 2)");
  await user.shows("(unsaved)", "#file-tabs");
});

path("Enter keeps the indentation, Tab indents, and the program runs", async (user) => {
  await startAProgram(user, "Mini-ML");
  await user.type("let x = 6 in");
  await user.press("Enter", "Tab");
  await user.type("x *");
  await user.press("Enter");
  await user.type("7 end");
  assert.equal(await user.typed(), "let x = 6 in\n  x *\n  7 end");
  await user.press("Control+a", "Tab");
  assert.equal(await user.typed(), "  let x = 6 in\n    x *\n    7 end");
  await user.press("Shift+Tab");
  assert.deepEqual(await user.texts("#colours > div"), ["let x = 6 in", "  x *", "  7 end"]);
  await user.click("Run");
  await user.press("End");
  await user.shows("42 is a value");
});

for (const [means, undo, redo] of [
  ["buttons", (user) => user.click("Undo"), (user) => user.click("Redo")],
  ["keys", (user) => user.press("Control+z"), (user) => user.press("Control+Shift+Z")],
]) {
  path(`the ${means} undo and redo typing and indenting`, async (user) => {
    await startAProgram(user, "Mini-ML");
    await user.type("1 + 2");
    await user.press("Control+a", "Tab");
    for (const [act, text] of [[undo, "1 + 2"], [undo, ""], [redo, "1 + 2"], [redo, "  1 + 2"]]) {
      await act(user);
      assert.equal(await user.typed(), text);
      assert.deepEqual(await user.texts("#colours > div"), [text]);
    }
  });

  path(`after a change of tab, the ${means} for undoing change no text unseen`, async (user) => {
    await user.open(server.page);
    await user.click("Define a language of your own");
    const [program, rules] = await filesOf(user);
    await user.press("Control+Home");
    await user.type("#mine");
    await user.click("untitled.mine");
    await undo(user);
    // A browser with one history for all its fields undoes the last edit, wherever it was. That file must then show.
    const inView = await user.typed();
    assert([program, rules].includes(inView), `the field that has the focus holds ${inView}`);
    const isAtTheRules = inView === rules;
    assert.deepEqual(await filesOf(user), [program, isAtTheRules ? rules : `#mine${rules}`]);
    await (isAtTheRules ? redo : undo)(user);
    const edited = [program, isAtTheRules ? `#mine${rules}` : rules];
    assert.deepEqual(await filesOf(user), edited);
    await user.reload();
    assert.deepEqual(await filesOf(user), edited);
  });
}

path("Undo brings nothing of an earlier program or its rules into new ones", async (user) => {
  await user.open(example(server.page, "imp/factorial"));
  await user.click("Edit");
  const files = await filesOf(user);
  await user.fromMenu("File", "New language");
  for (const tab of ["mine.rules", "untitled.mine"]) {
    await user.click(tab);
    await user.type("12");
    await user.press("Home", "Delete");
  }
  await user.click("Gallery");
  await user.click("IMP");
  await user.click("A loop unrolls");
  await user.click("Discard");
  await user.click("Edit");
  for (const button of ["Undo", "Redo"]) {
    for (let count = 0; count < 4; count += 1) await user.click(button);
    assert.deepEqual(await filesOf(user), files);
  }
});

path("an error is marked at its place, and Run puts the cursor there", async (user) => {
  await startAProgram(user, "Mini-ML");
  await user.type("let x = 1 in");
  await user.press("Enter");
  await user.type("x + then 2 end");
  await user.sees(() => user.texts("#marks mark"), ["then"]);
  assert.deepEqual(await user.texts("#numbers .fault"), ["2"]);
  const { left, top, bottom } = await user.placeOf("then");
  const mark = await user.read(() => document.querySelector("#marks mark").getBoundingClientRect().toJSON());
  assert(Math.abs(mark.left - left) < 1 && Math.abs(mark.top + mark.bottom - top - bottom) < 6, JSON.stringify(mark));
  await user.click("Run");
  await user.press("Delete", "Delete", "Delete", "Delete", "Delete");
  await user.shows("Ready to run", "#findings");
  assert.deepEqual([await user.typed(), await user.texts("#marks mark")], ["let x = 1 in\nx + 2 end", []]);
});

path("the language menu changes how the text is read", async (user) => {
  await startAProgram(user, "Mini-ML");
  await user.type("+(40, 2)");
  await user.sees(() => user.texts("#numbers .fault"), ["1"]);
  // The driver cannot reach a menu's own window, so the keys choose from it while it is closed.
  await user.press("Shift+Tab", "Shift+Tab", "ArrowUp");
  await user.sees(() => user.typed(), JSON.stringify({ named: "minml" }));
  await user.shows("Ready to run", "#findings");
  await user.click("Run");
  await user.press("End");
  await user.shows("42");
});

path("a new language runs with an edited rule, and its link opens in a fresh browser", async (user, newUser) => {
  await user.open(server.page);
  await user.fromMenu("File", "New language");
  await user.press("Control+End");
  await user.clickBefore("+ n₂] → E[n]");
  await user.press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "Backspace");
  await user.type("*");
  await user.shows("where n = n₁ * n₂", "#colours");
  await user.click("untitled.mine");
  await user.press("Control+a");
  await user.type("6 + 7");
  await user.press("Control+Enter", "End");
  await user.shows("6 plus 7 is 42");
  const address = await user.read(() => location.href);
  const other = await newUser();
  await other.open(address);
  await other.shows("6 plus 7 is 42");
});

path("at the end of 1,000 lines, the colours and the numbers lie under the field's own text", async (user) => {
  const line = (number) => `(* a${number}\tλ → ₁ with some words before the_end_of_line_${number} *)`;
  // Each colour in the last line is a piece of its own, whose width a browser might round.
  const text = [...Array.from({ length: 999 }, (_, index) => line(index + 1)), `${"1+".repeat(45)}40 + 2`].join("\n");
  await user.open(link(server.page, ["--lang=miniml", "-"], text));
  await user.click("Edit");
  for (const size of ["usual", "larger"]) {
    await user.press("Control+Home", "Control+End");
    for (const [words, number] of [["40 + 2", 1000], ["the_end_of_line_998", 998], ["a995", 995]]) {
      const { left, top, bottom } = await user.placeOf(words);
      // Clicks near the row's top and near its bottom would show a drift of a few pixels.
      for (const y of [top + 3, bottom - 3]) {
        await user.clickAt(Math.round(left + 1), Math.round(y));
        const cursor = await user.read(() => document.activeElement.selectionEnd);
        assert.equal(cursor, text.indexOf(words), `${words}, at the ${size} size`);
      }
      const numberAt = (y) =>
        [...document.getElementById("numbers").children].find((it) => Math.abs(it.getBoundingClientRect().top - y) < 1)
          ?.textContent;
      assert.equal(await user.read(numberAt, top), `${number}`);
    }
    await user.fromMenu("Show", "Larger text");
    await user.press("Escape");
  }
});

path("the view follows the cursor, which Page Down and Page Up move by a screenful", async (user) => {
  await user.open(link(server.page, ["--lang=miniml", "-"], `${"  (* a comment *)\n".repeat(199)}  42`));
  await user.click("Edit");
  const cursor = () => {
    const { value, selectionEnd } = document.activeElement;
    const line = value.slice(0, selectionEnd).split("\n").length;
    const number = [...document.getElementById("numbers").children].find((it) => it.textContent === `${line}`);
    const { x, y, width, height } = number?.getBoundingClientRect() ?? new DOMRect();
    return { line, isInView: document.elementFromPoint(x + width / 2, y + height / 2) === number };
  };
  const leadsTo = async (line, ...chords) => {
    await user.press(...chords);
    await user.sees(() => user.read(cursor), { line, isInView: true });
  };
  await leadsTo(200, "Control+End");
  await leadsTo(206, ...Array(6).fill("Enter"));
  await leadsTo(1, "Control+Home");
  await user.press("PageDown");
  const { line } = await user.read(cursor);
  assert(10 < line && line < 30, `Page Down went to line ${line}`);
  await leadsTo(2 * line - 1, "PageDown");
  await leadsTo(line, "PageUp");
  await leadsTo(line, "x");
  await leadsTo(206, "Control+End");
  await leadsTo(line, "Control+z");
});

path("menus work by keyboard, and give the keys back when they close", async (user) => {
  await user.open(factorial());
  await user.click("File");
  await user.press("ArrowDown");
  assert.deepEqual(await user.texts(":focus"), ["New language"]);
  await user.press("ArrowRight");
  assert.deepEqual(await user.dialogs(), ["Go"]);
  await user.press("Enter");
  assert.deepEqual(await user.dialogs(), ["Go to a step"]);
  await user.type("12");
  await user.press("Enter");
  await showsTheTerminalsScreen(user, [...FACTORIAL, "--step=12"]);
  for (const [close, step] of [[() => user.press("Escape"), 13], [() => user.clickAt(900, 500), 14]]) {
    await user.click("Show");
    assert.deepEqual(await user.dialogs(), ["Show"]);
    await close();
    await user.press("ArrowRight");
    await showsTheTerminalsScreen(user, [...FACTORIAL, `--step=${step}`]);
  }
});

path("What if runs the program without a rule", async (user) => {
  await user.open(factorial());
  await user.click("What if");
  await user.click("Mul", "label");
  await user.click("Run");
  await user.press("End");
  await showsTheTerminalsScreen(user, [...FACTORIAL, "--without=Mul", "--step=end"]);
});

path("Export gives the trace that the terminal prints", async (user) => {
  await user.open(factorial());
  await user.fromMenu("File", "Export…");
  await user.click(undefined, "input[value=trace]");
  await user.click(undefined, "input[value=md]");
  await user.click(undefined, "input[type=text]");
  await user.press("Control+a");
  await user.type("mine");
  await user.press("Enter");
  assert.equal(await user.tab.downloaded("mine.md"), mapsto(["trace", "--format=markdown", ...FACTORIAL]));
  assert.deepEqual(await user.dialogs(), []);
});

path("unsaved text is asked about, and can be kept as a draft", async (user) => {
  await user.open(factorial());
  await retype(user, "+(40, 2)");
  await user.fromMenu("File", "New language");
  assert.deepEqual(await user.dialogs(), ["Unsaved text"]);
  await user.press("Escape");
  assert.deepEqual([await user.dialogs(), await user.typed()], [[], "+(40, 2)"]);
  await user.fromMenu("File", "New language");
  await user.press("Enter");
  await user.shows("mine.rules", "#file-tabs");
  await user.fromMenu("File", "Drafts…");
  await user.shows("+(40, 2)", "dialog");
  await user.click("Open");
  await user.sees(() => user.typed(), "+(40, 2)");
});

path("the quiz asks, marks an answer and ends", async (user) => {
  await user.open(factorial());
  await user.click("Quiz");
  await user.press("1");
  await user.shows("of 1");
  await user.click("Finish");
  await user.shows("Quiz over");
  await user.press("Escape", "Home", "ArrowRight");
  await showsTheTerminalsScreen(user, [...FACTORIAL, "--step=1"]);
});

path("the browser's Back returns to the run at its step, and then to the list", async (user) => {
  await user.open(server.page);
  await user.click("MinML");
  await user.click("Factorial");
  await user.press("ArrowRight", "ArrowRight");
  await user.click("Gallery");
  await user.shows("Return to factorial");
  await user.tab.back();
  await showsTheTerminalsScreen(user, [...FACTORIAL, "--step=2"]);
  await user.tab.back();
  await user.shows("Factorial", "#gallery:not([hidden]) #listed");
});

path("in a sandboxed frame, with no storage, it steps, edits and shows dialogs", async (user) => {
  // The frame is in the corner, so that its coordinates are the window's.
  const style = "position: fixed; top: 0; left: 0; width: 900px; height: 600px; border: 0";
  server.pages["/notes.html"] = `<iframe sandbox="allow-scripts" style="${style}" src="${factorial()}"></iframe>`;
  await user.tab.goto(`${server.origin}/notes.html`);
  await user.tab.enterFrame();
  await user.click("Step →");
  await user.press("ArrowRight");
  await showsTheTerminalsScreen(user, [...FACTORIAL, "--step=2"]);
  await user.fromMenu("Go", "To a step…");
  await user.press("5", "Enter");
  await user.shows("step 5 of");
  await retype(user, "+(40, 2)");
  await user.shows("will not keep your text");
  await user.click("Run");
  await user.press("End");
  await user.shows("42");
});

path(
  "in a phone's window, every button fits, and the stepper, the quiz and the editor work",
  async (user) => {
    const clipped = () =>
      [...document.querySelectorAll("button, #language-label, dialog")]
        .filter((it) => it.checkVisibility() && !it.closest(".tabs"))
        .filter((it) => it.getBoundingClientRect().right > innerWidth + 1 || it.scrollWidth > it.clientWidth + 1)
        .map((it) => it.textContent);
    const clickAndFit = async (...labels) => {
      for (const label of labels) {
        await user.click(label);
        assert.deepEqual(await user.read(clipped), [], `after ${label}`);
      }
    };
    await user.open(server.page);
    await clickAndFit("MinML", "Factorial", "Step →");
    await user.shows("step 1 of");
    await clickAndFit("What if", "Cancel", "Quiz", "1)");
    await user.shows("of 1", "#question");
    await clickAndFit("Finish", "Edit");
    await user.press("Control+a");
    await user.type("+(40, 2)");
    await clickAndFit("Run", "End");
    await user.shows("42");
  },
  PHONE,
);

for (const [browserName, launch] of Object.entries({ Firefox: launchFirefox, WebKitGTK: launchWebKit })) {
  describe(browserName, () => {
    let browser;
    before(async () => (browser = await launch()));
    after(() => browser?.close());

    for (const { name, body, viewport } of paths) {
      test(`in ${browserName}: ${name}`, { timeout: 180_000 }, async (context) => {
        let user;
        // WebKit's driver runs one browser at a time, so each visitor replaces the last.
        const newUser = async () => {
          assert.deepEqual(user?.errors ?? [], []);
          await user?.tab.close();
          user = new Visitor(await browser.newTab());
          await user.resize(viewport);
          return user;
        };
        context.after(() => user?.tab.close());
        await body(await newUser(), newUser);
        await user.settle();
        assert.deepEqual(user.errors, []);
      });
    }
  });
}

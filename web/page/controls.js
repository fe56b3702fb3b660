// Shows the menu bar, and the stepper's buttons, banners and tabs.

/** A second tap this soon and this near is part of a double tap. The units are milliseconds and pixels. */
const DOUBLE_TAP = { interval: 400, distance: 24 };

/**
 * Fills `holder` with buttons. They are reused from one frame to the next, so that a button can keep the focus.
 * @param {Engine} engine
 * @param {HTMLElement} holder
 * @param {Button[]} wanted
 * @param {boolean} isDisabled
 */
function fillButtons(engine, holder, wanted, isDisabled) {
  const buttons = holder.getElementsByTagName("button");
  while (buttons.length > wanted.length) buttons[wanted.length].remove();
  wanted.forEach((own, index) => {
    const button = buttons[index] ?? holder.appendChild(make("button", { type: "button" }));
    setText(button, own.label);
    setAttribute(button, "title", `${own.description} (${own.shortcut})`);
    button.toggleAttribute("disabled", isDisabled || !own.isEnabled);
    button.classList.toggle("pointed-at", engine.state?.guide?.task?.[0] === own.label);
    button.onclick = () => press(engine, own);
  });
}

/**
 * @param {Engine} engine
 * @param {PageState} state
 */
function showControls(engine, { screen, buttons, paneTabs, question, isRunStale, guide }) {
  element("top").hidden = false;
  for (const name of ["gallery", "stepper", "editor"]) element(name).hidden = name !== screen;
  for (const button of element("top").querySelectorAll("button")) {
    if (!button.classList.contains("for-a-run")) continue;
    button.hidden = screen !== "stepper";
    button.toggleAttribute("disabled", buttons.isAsking);
  }
  element("to-gallery").classList.toggle("pointed-at", guide?.task?.[0] === "Gallery");
  element("copy-link").hidden = screen === "gallery";
  fillButtons(engine, element("screen-buttons"), buttons.screens, buttons.isAsking);
  if (screen !== "stepper") return;

  fillButtons(engine, element("moves"), buttons.moves, buttons.isAsking);
  fillButtons(engine, element("situational"), buttons.situational, false);
  element("situational").classList.toggle(
    "idle",
    buttons.isIdle && !element("situational").querySelector(".pointed-at"),
  );
  element("stepper").classList.toggle("asking", question !== null);
  element("stale").hidden = !isRunStale;
  element("pane-tabs").hidden = paneTabs.length === 0;
  fillTabs(element("pane-tabs"), paneTabs, (index) => engine.tell((page) => page.choosePaneTab(index)));
  showQuestion(engine, question);
  element("guide").hidden = !guide || buttons.isAsking;
  if (!guide) return;
  const { number, count, explanation, task } = guide;
  const isOnePane = paneTabs.length > 0 && !paneTabs[0].isChosen;
  rebuild(element("guide-text"), [guide, isOnePane], () => [
    make("span", { class: "faint" }, `${number} of ${count}. `),
    `${explanation} ${isOnePane ? "The tabs show the other panes. " : ""}`,
    make("b", {}, task ? `Press ${task[0]} to ${task[1]}.` : ""),
  ]);
}

/**
 * @param {Engine} engine
 * @param {Grid} grid
 * @param {Browser} browser
 * @param {Editor} editor
 */
function listenToTheControls(engine, grid, browser, editor) {
  const actions = {
    "to-gallery": () => engine.tell((page) => page.showGallery()),
    "file-menu": () => new Menu(element("file-menu"), fileMenu(engine, browser)),
    "go-menu": () => new Menu(element("go-menu"), goMenu(engine)),
    "show-menu": () => new Menu(element("show-menu"), showMenu(engine, grid)),
    "what-if": () => askWhatIf(engine),
    "copy-link": () => engine.tell((page) => page.copyLink()),
    "help": () => showHelp(engine),
    "run-edits": () => editor.run(),
    "end-guide": () => engine.tell((page) => page.dismissGuide()),
  };
  for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);

  // After a click, the screen keeps the focus. A button that was reached by the keyboard keeps the focus itself.
  for (const id of ["top", "bar", "pane-tabs", "guide", "stale", "question"]) {
    element(id).addEventListener("mousedown", (event) => buttonAt(event) && event.preventDefault());
    element(id).addEventListener("click", (event) => {
      if (!buttonAt(event)) return;
      dropSelection();
      if (event.detail > 0) focusForKeys(engine, editor);
    });
  }
  element("file").addEventListener("change", async () => {
    await openFiles(engine, element("file").files ?? []);
    element("file").value = "";
  });
  ignoreSecondTaps();
}

/** @param {Event} event */
const buttonAt = ({ target }) => (target instanceof Element ? target.closest("button") : null);

/** Ignores the second tap of a double tap on a button, if something else has taken that button's place. */
function ignoreSecondTaps() {
  /** @type {{ event: MouseEvent, button: Element, label: string } | null} */
  let last = null;
  /** @param {MouseEvent} event */
  const guard = (event) => {
    if (event.detail === 0) return;
    const [first, button] = [last, buttonAt(event)];
    last = button && { event, button, label: button.textContent };
    if (!first || event.timeStamp - first.event.timeStamp > DOUBLE_TAP.interval) return;
    if (Math.hypot(event.clientX - first.event.clientX, event.clientY - first.event.clientY) > DOUBLE_TAP.distance)
      return;
    if (button === first.button && button.textContent === first.label) return;
    last = null;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("click", guard, { capture: true });
}

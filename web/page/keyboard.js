// Handles keys, the focus, and text or files that are pasted.

/** Whether a key that is being held was pressed for other controls than those that have the focus now. */
let isHeldKeyStale = false;

/**
 * Gives the focus to what takes the keys on the present screen.
 * @param {Engine} engine
 * @param {Editor} editor
 */
function focusForKeys(engine, editor) {
  if (Modal.isAnyOpen) return;
  const screen = engine.state?.screen;
  if (screen === "editor") editor.focus();
  else element(screen === "stepper" ? "screen" : "gallery").focus({ preventScroll: true });
}

/** @param {Event} event */
const isInAField = ({ target }) => target instanceof Element && target.matches("input, textarea, select");

/**
 * @param {Engine} engine
 * @param {Editor} editor
 */
function listenToTheKeyboard(engine, editor) {
  // Enter, held in "Save as", must not go on to replace the editor's selection.
  /** @param {KeyboardEvent} event */
  const dropStaleRepeat = (event) => {
    isHeldKeyStale &&= event.repeat;
    if (!isHeldKeyStale) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("keydown", dropStaleRepeat, { capture: true });
  // WebKitGTK has no name for Tab while Shift is held.
  /** @param {KeyboardEvent} event */
  const nameTab = (event) => {
    if (event.key === "Unidentified" && event.code === "Tab") Object.defineProperty(event, "key", { value: "Tab" });
  };
  addEventListener("keydown", nameTab, { capture: true });

  document.addEventListener("keydown", (event) => {
    if (Modal.isAnyOpen || event.defaultPrevented || event.isComposing || event.keyCode === 229) return;
    const isForAButton = event.target instanceof HTMLButtonElement && ["Tab", "Enter", " "].includes(event.key);
    if (isForAButton && !event.ctrlKey && !event.metaKey) return;
    if (engine.state?.screen === "gallery") return pressInTheGallery(engine, event);
    const outcome = engine.ask((page, { KeyOutcome }) => KeyOutcome[page.key(event)]);
    if (outcome === "LeftToTheBrowser") {
      // Tab may have left the last pane on its way out of an iframe.
      if (event.key === "Tab" && engine.state?.screen === "stepper") engine.tell(() => {});
      return;
    }
    // While the module starts again, typing still goes into the editor.
    if (outcome === undefined && isInAField(event)) return;
    event.preventDefault();
    dropSelection();
    if (outcome === "AsksForHelp") showHelp(engine);
    else if (outcome === "AsksToRun") editor.run();
    else engine.tell(() => {});
    focusForKeys(engine, editor);
  });

  document.addEventListener("paste", (event) => {
    if (Modal.isAnyOpen || isInAField(event) || engine.state?.screen === "editor" || !event.clipboardData) return;
    event.preventDefault();
    const [text, files] = [event.clipboardData.getData("text/plain"), [...event.clipboardData.files]];
    // Word puts a picture of its text on the clipboard too.
    if (files.length > 0 && !(text && files[0].type.startsWith("image/"))) openFiles(engine, files);
    else engine.open((page) => page.paste(text));
  });
}

/**
 * @param {Engine} engine
 * @param {KeyboardEvent} event
 */
function pressInTheGallery(engine, event) {
  if (isInAField(event) || event.ctrlKey || event.metaKey || event.altKey) return;
  const action = {
    "/": () => element("search").focus(),
    "?": () => showHelp(engine),
    "Escape": () => engine.tell((page) => page.returnToProgram()),
  }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

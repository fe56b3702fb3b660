// Handles keys, the hidden text field that typing goes through, and the clipboard.

const isInADialog = () => document.querySelector("dialog[open]") !== null;

/**
 * Focuses the text field while there is text to type, or else the screen, since the field brings up a phone's keyboard.
 * @param {Engine} engine
 */
function focusForKeys(engine) {
  if (isInADialog()) return;
  const wanted = element(engine.ask((page) => page.takesText) ? "field" : "screen");
  if (document.activeElement !== wanted) wanted.focus({ preventScroll: true });
}

/** @param {Engine} engine */
function listenToTheKeyboard(engine) {
  const field = element("field");
  let isComposing = false;

  document.addEventListener("keydown", (event) => {
    // A presentation clicker has no other way to close the menu.
    if (["PageDown", "PageUp"].includes(event.key)) element("menu").close();
    const isForAButton = event.target instanceof HTMLButtonElement && ["Tab", "Enter", " "].includes(event.key);
    if (isInADialog() || isForAButton || event.isComposing || event.keyCode === 229) return;
    // From the field, Shift+Tab would stop at the screen on its way to the buttons.
    if (event.key === "Tab" && event.shiftKey && event.target === field) element("screen").focus();
    const isText = event.key.length === 1 && !event.ctrlKey && !event.metaKey;
    // A key that made the module trap must not be typed into the editor that opens next.
    const isTaken = engine.tell((page) => page.key(event)) ?? isText;
    if (isTaken) {
      event.preventDefault();
      dropSelection();
    }
    if (isTaken || isText) focusForKeys(engine);
  });

  const putAtRest = () => (field.value = engine.ask((page) => page.fieldAtRest) ?? "");
  const follow = () => {
    engine.tell((page) => page.typed(field.value, !isComposing));
    if (!isComposing) putAtRest();
  };
  // The browser can move this hidden field's caret. Text typed anywhere but at its end would look like a deletion.
  const putCaretAtEnd = () => {
    const end = field.value.length;
    if (!isComposing && field.selectionStart !== end) field.setSelectionRange(end, end);
  };
  field.addEventListener("focus", putAtRest);
  field.addEventListener("beforeinput", putCaretAtEnd);
  field.addEventListener("input", follow);
  field.addEventListener("compositionstart", () => {
    putCaretAtEnd();
    isComposing = true;
  });
  field.addEventListener("compositionend", () => {
    isComposing = false;
    follow();
  });

  for (const kind of /** @type {const} */ (["copy", "cut"])) {
    // Without this, Safari disables Copy and Cut while nothing in the field itself is selected.
    field.addEventListener(`before${kind}`, (event) => event.preventDefault());
    field.addEventListener(kind, (event) => {
      const text = engine.tell((page) => page[kind]());
      if (text === undefined) return;
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    });
  }

  document.addEventListener("paste", (event) => {
    if (isInADialog() || !event.clipboardData) return;
    event.preventDefault();
    const [text, [file]] = [event.clipboardData.getData("text/plain"), event.clipboardData.files];
    // Word puts a picture of its text on the clipboard too.
    if (file && !(text && file.type.startsWith("image/"))) return openFile(engine, file);
    engine.open((page) => page.paste(text));
    focusForKeys(engine);
  });
}

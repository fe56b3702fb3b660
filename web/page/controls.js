// Handles the buttons under the screen, and the menu.

/** A copy of the page before anything is drawn in it, for "Save as a page". */
const pristine = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));
const LONG_LABEL = 18;
const TEXT_SIZE_STEP = 1.15;

/**
 * @param {Engine} engine
 * @param {File} file
 */
async function openFile(engine, file) {
  const length = engine.ask((page) => page.bytesToRead);
  const reading = file.slice(0, length).arrayBuffer();
  const bytes = await reading.then((buffer) => new Uint8Array(buffer)).catch(() => undefined);
  engine.open((page) => page.openFile(file.name, bytes));
  focusForKeys(engine);
}

/**
 * @param {Engine} engine
 * @param {Browser} browser
 */
function saveAsAPage(engine, browser) {
  const [name, fragment] = engine.tell((page) => page.asAPage()) ?? [];
  if (!name) return;
  linkHolder(pristine).content = fragment;
  browser.download(name, `<!doctype html>\n${pristine.outerHTML}\n`);
}

/**
 * Fills `holder` with buttons. They are reused from one frame to the next, so that a button can keep the focus.
 * @param {HTMLElement} holder
 * @param {Face[]} faces
 * @param {(index: number) => void} onClick
 */
function fill(holder, faces, onClick) {
  const buttons = holder.getElementsByTagName("button");
  while (buttons.length > faces.length) buttons[faces.length].remove();
  faces.forEach(({ label, does }, index) => {
    const button = buttons[index] ?? holder.appendChild(document.createElement("button"));
    setText(button, label);
    setAttribute(button, "title", does ?? "");
    button.classList.toggle("wide", label.length > LONG_LABEL);
    button.onclick = () => onClick(index);
  });
}

/**
 * @param {Engine} engine
 * @param {Frame} frame
 */
function showControls(engine, { buttons, hasLink }) {
  fill(element("buttons"), buttons, (index) => engine.tell((page) => page.press(index)));
  const inARow = Math.ceil(element("bar").getElementsByTagName("button").length / 2);
  element("bar").style.setProperty("--buttons-in-a-row", `${inARow}`);
  for (const button of document.getElementsByClassName("needs-link")) button.toggleAttribute("disabled", !hasLink);
}

/**
 * @param {Engine} engine
 * @param {Grid} grid
 * @param {Browser} browser
 */
function listenToTheControls(engine, grid, browser) {
  /** @param {number} factor */
  const rescale = (factor) => {
    grid.rescale(factor);
    engine.resize();
  };
  const actions = {
    "copy-link": () => engine.tell((page) => page.copyLink()),
    "more": () => {
      const faces = (engine.ask((page) => page.menu()) ?? []).map((label) => ({ label }));
      fill(element("choices"), faces, (index) => engine.tell((page) => page.choose(index)));
      element("menu").showModal();
    },
    "open-file": () => element("file").click(),
    "save-program": () => engine.tell((page) => page.saveProgram()),
    "save-page": () => saveAsAPage(engine, browser),
    "switch-scheme": () => engine.tell((page) => page.switchScheme()),
    "larger": () => rescale(TEXT_SIZE_STEP),
    "smaller": () => rescale(1 / TEXT_SIZE_STEP),
    "full-screen": () =>
      document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen(),
  };
  for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);
  element("full-screen").hidden = !document.fullscreenEnabled;

  // After a click, the screen keeps the focus. A button that was reached by the keyboard keeps the focus itself.
  element("bar").addEventListener("mousedown", (event) => event.preventDefault());
  element("bar").addEventListener("click", (event) => {
    dropSelection();
    if (event.detail > 0 || engine.ask((page) => page.takesText)) focusForKeys(engine);
  });
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.addEventListener("close", () => focusForKeys(engine));
    dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  }
  element("file").addEventListener("change", async () => {
    const file = element("file").files?.[0];
    if (file) await openFile(engine, file);
    element("file").value = "";
  });
}

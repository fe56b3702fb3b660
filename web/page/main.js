// Starts the page: creates the engine and the screens, and connects the browser's events to them.

async function main() {
  const [browser, grid, display] = [new Browser(), new Grid(), new Display()];
  const engine = new Engine(browser, grid, display);
  const [editor, gallery, questions] = [
    new Editor(engine, grid),
    new Gallery(engine, browser.place),
    new Questions(engine),
  ];
  // An iframe takes the focus only once the reader has given it.
  const refocus = () => {
    isHeldKeyStale = true;
    if (!isFramed || document.hasFocus()) focusForKeys(engine, editor);
  };
  /** @type {PageState["screen"] | undefined} */
  let screen;
  engine.onState = (state) => {
    showColoursAndTitle(state);
    showControls(engine, state);
    editor.show(state);
    gallery.show(state);
    questions.show(state.dialog);
    if (screen !== state.screen) refocus();
    screen = state.screen;
  };
  Modal.onAllClosed = refocus;
  classifyTheWindow();
  await engine.load();

  listenToTheKeyboard(engine, editor);
  listenToThePointer(engine, display);
  listenToTheControls(engine, grid, browser, editor);
  listenToTheWindow(engine);
  // This event fires for Back and Forward, and for a link to this same page.
  addEventListener("popstate", () => {
    const { fragment, place } = browser.place.follow();
    Modal.closeAll();
    engine.open((page) => page.follow(fragment, place));
  });
  addEventListener("beforeunload", (event) => {
    if (engine.ask((page) => page.leave())) event.preventDefault();
  });
  // Phones may end a page with no other warning.
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) engine.ask((page) => page.leave());
  });
}

/** @param {PageState} state */
function showColoursAndTitle({ colours: { scheme, ...colours }, screen, programName }) {
  const variables = Object.entries(colours).map(([name, colour]) => `--${name}: ${colour}; `);
  setAttribute(document.documentElement, "style", `${variables.join("")}color-scheme: ${scheme}`);
  const title = screen === "gallery" ? "mapsto" : `${programName} · mapsto`;
  if (document.title !== title) document.title = title;
}

function classifyTheWindow() {
  document.body.classList.toggle("small", smallWindow.matches);
  document.body.classList.toggle("sideways", sidewaysWindow.matches);
}

/** @param {Engine} engine */
function listenToTheWindow(engine) {
  const resize = () => {
    // On iOS, the keyboard covers the window and does not resize it. A pinch also shrinks what is visible.
    const { height = innerHeight, offsetTop = 0, scale = 1 } = visualViewport ?? {};
    const isCovered = Math.abs(scale - 1) < 0.01 && height < innerHeight - 1;
    setAttribute(
      document.body,
      "style",
      isCovered ? `--visible-height: ${height}px; --visible-top: ${offsetTop}px` : "",
    );
    classifyTheWindow();
    engine.resize();
  };
  addEventListener("resize", resize);
  for (const event of ["resize", "scroll"]) visualViewport?.addEventListener(event, resize);
  // A window may move to another display and keep its size.
  const watchTheRatio = () => {
    const changed = () => {
      resize();
      watchTheRatio();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { once: true });
  };
  watchTheRatio();
  darkScheme.addEventListener("change", () => engine.tell((page) => page.preferDark(darkScheme.matches)));
  // The window may have changed while the module was loading.
  resize();
}

main().catch((error) => {
  showTrouble(
    `mapsto cannot start here. It needs Chrome or Edge 111, Firefox 113, Safari 16.4, or a later version. (${error})`,
  );
});

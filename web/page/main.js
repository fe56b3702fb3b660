// Starts the page: creates the engine and the display, and connects the browser's events to them.

async function main() {
  const [browser, grid, display] = [new Browser(), new Grid(), new Display()];
  const engine = new Engine(browser, grid, display);
  engine.onFrame = (frame) => showControls(engine, frame);
  document.body.classList.toggle("framed", isFramed);
  [element("bar").hidden, element("room").hidden] = [false, false];
  await engine.load();

  const refocus = () => document.hasFocus() && focusForKeys(engine);
  listenToTheKeyboard(engine);
  listenToThePointer(engine, display);
  listenToTheControls(engine, grid, browser);
  new ResizeObserver(() => engine.resize()).observe(element("room"));
  darkScheme.addEventListener("change", () => engine.tell((page) => page.preferDark(darkScheme.matches)));
  // This event fires for Back and Forward, and for a link to this same page.
  addEventListener("popstate", () => {
    const fragment = fragmentOfThePage();
    engine.open((page) => page.follow(fragment));
    refocus();
  });
  engine.onRestart = refocus;
  addEventListener("beforeunload", (event) => {
    if (engine.ask((page) => page.leave())) event.preventDefault();
  });
  // Phones may end a page with no other warning.
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) engine.ask((page) => page.leave());
  });
  if (!isFramed) focusForKeys(engine);
}

main().catch((error) => {
  showTrouble(`mapsto cannot start here. It needs a browser with WebAssembly, from 2023 or later. (${error})`);
});

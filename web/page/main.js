// Puts the parts together.

async function main() {
  const [browser, grid] = [new Browser(), new Grid()];
  const engine = new Engine(browser, grid, (frame) => {
    grid.show(frame);
    showControls(engine, frame);
    if (grid.isForTheBackRow === frame.isForTheBackRow) return;
    grid.isForTheBackRow = frame.isForTheBackRow;
    engine.resize();
  });
  document.body.classList.toggle("framed", isFramed);
  [element("bar").hidden, element("room").hidden] = [false, false];
  await engine.load();

  const refocus = () => document.hasFocus() && focusForKeys(engine);
  listenToTheKeyboard(engine);
  listenToThePointer(engine, grid);
  listenToTheControls(engine, grid, browser);
  new ResizeObserver(() => engine.resize()).observe(element("room"));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => engine.resize());
  // It comes for Back and Forward, and for a link to this same page.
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

main().catch((error) => showTrouble(`mapsto cannot start here. It needs a browser with WebAssembly, from 2023 or later. (${error})`));

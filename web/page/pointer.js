// Handles the mouse and touch on the screen, and files that are dropped on the page.

/**
 * @param {Engine} engine
 * @param {Display} display
 */
function listenToThePointer(engine, display) {
  const screen = element("screen");
  /** @type {(gesture: keyof typeof wasm_bindgen.Gesture, event: MouseEvent) => void} */
  const point = (gesture, event) =>
    engine.tell((page, { Gesture }) => page.point(Gesture[gesture], ...display.cellAt(event)));
  let isDragging = false;
  /**
   * The event with which a swipe began, and the finger's last vertical position.
   * @type {{ start: PointerEvent, y: number } | null}
   */
  let swipe = null;
  let unscrolled = 0;

  /** @type {(pixels: number, event: MouseEvent) => void} */
  const scroll = (pixels, event) => {
    unscrolled += pixels;
    for (; Math.abs(unscrolled) >= display.rowHeight; unscrolled -= Math.sign(unscrolled) * display.rowHeight) {
      point(unscrolled > 0 ? "ScrollDown" : "ScrollUp", event);
    }
  };

  screen.addEventListener("pointerdown", (event) => {
    const isAFinger = event.pointerType === "touch";
    /** @param {Page} page */
    const takesIt = (page) => page.takesADragFrom(...display.cellAt(event)) && !(isAFinger && page.takesText);
    isDragging = event.button === 0 && engine.ask(takesIt) === true;
    swipe = isAFinger && !isDragging ? { start: event, y: event.clientY } : null;
    // The row under a finger may be drawn anew, and its events must still come here.
    if (isDragging || swipe) screen.setPointerCapture(event.pointerId);
    if (isDragging) point("Click", event);
  });

  // Otherwise the browser would select text as well, and take the focus from the field.
  screen.addEventListener("mousedown", (event) => {
    if (isDragging || engine.ask((page) => page.takesText)) event.preventDefault();
  });

  screen.addEventListener("pointermove", (event) => {
    if (!screen.hasPointerCapture(event.pointerId)) return;
    if (isDragging) return point("Drag", event);
    if (!swipe) return;
    scroll(swipe.y - event.clientY, swipe.start);
    swipe.y = event.clientY;
  });

  screen.addEventListener("click", (event) => {
    if (!isDragging && hasSelection()) return;
    if (!isDragging) point("Click", event);
    focusForKeys(engine);
  });

  /** @param {WheelEvent} event */
  const wheel = (event) => {
    // With Ctrl or Command, the wheel zooms. In an iframe, it scrolls the enclosing page until this one is clicked.
    if (event.ctrlKey || event.metaKey || (isFramed && !document.hasFocus())) return;
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * display.rowHeight;
    scroll(Math.sign(pixels) * Math.min(Math.abs(pixels), display.rowHeight), event);
  };
  screen.addEventListener("wheel", wheel, { passive: false });

  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    const file = event.dataTransfer?.files[0];
    if (file) openFile(engine, file);
  });
}

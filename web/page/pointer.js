// Handles the mouse and touch on the stepper's screen, and files that are dropped on the page.

/**
 * @param {Engine} engine
 * @param {Display} display
 */
function listenToThePointer(engine, display) {
  const screen = element("screen");
  /** @type {(gesture: keyof typeof wasm_bindgen.Gesture, cell: Cell) => void} */
  const point = (gesture, cell) => engine.tell((page, { Gesture }) => page.point(Gesture[gesture], ...cell));
  /** @type {(cell: Cell, pixels: number) => boolean} */
  const canScroll = (cell, pixels) => engine.ask((page) => page.canScroll(...cell, pixels > 0)) === true;
  let isDragging = false;
  let unscrolled = 0;

  /** @type {(pixels: number, cell: Cell) => void} */
  const scroll = (pixels, cell) => {
    unscrolled += pixels;
    for (; Math.abs(unscrolled) >= display.rowHeight; unscrolled -= Math.sign(unscrolled) * display.rowHeight) {
      point(unscrolled > 0 ? "ScrollDown" : "ScrollUp", cell);
    }
  };

  /**
   * The timeline is one row high, so a finger on the row above or below it is on it too.
   * @param {PointerEvent} event
   * @returns {Cell}
   */
  const aimedAt = (event) => {
    const [column, row] = display.cellAt(event);
    const timeline = event.pointerType === "touch" ? engine.ask((page) => page.timelineRow) : undefined;
    return [column, timeline !== undefined && Math.abs(row - timeline) <= 1 ? timeline : row];
  };

  screen.addEventListener("pointerdown", (event) => {
    isDragging = event.button === 0 && engine.ask((page) => page.takesADragFrom(...aimedAt(event))) === true;
    if (!isDragging) return;
    // The row under the pointer may be drawn anew, and its events must still come here.
    screen.setPointerCapture(event.pointerId);
    point("Click", aimedAt(event));
  });

  // Otherwise the browser would select text as well.
  screen.addEventListener("mousedown", (event) => isDragging && event.preventDefault());

  screen.addEventListener("pointermove", (event) => {
    if (isDragging && screen.hasPointerCapture(event.pointerId)) point("Drag", display.cellAt(event));
  });

  screen.addEventListener("click", (event) => {
    if (!isDragging && hasSelection()) return;
    if (!isDragging) point("Click", display.cellAt(event));
    screen.focus({ preventScroll: true });
  });

  // A swipe scrolls the pane that it begins on if that can scroll, and otherwise whatever is around the screen.
  screen.addEventListener(
    "touchstart",
    ({ touches, target }) => {
      const cell = display.cellAt(touches[0]);
      let y = touches[0].clientY;
      /** @type {boolean | undefined} */
      let isOurs = touches.length > 1 ? false : undefined;
      // The touched text may leave the page, and its events then come only to itself.
      const ended = new AbortController();
      const options = { passive: false, signal: ended.signal };
      /** @param {Event} event */
      const move = (event) => {
        const { touches } = /** @type {TouchEvent} */ (event);
        const pixels = y - touches[0].clientY;
        y = touches[0].clientY;
        if (touches.length > 1) isOurs = false;
        if (isDragging || pixels !== 0) isOurs ??= isDragging || canScroll(cell, pixels);
        if (!isOurs) return;
        if (event.cancelable) event.preventDefault();
        if (!isDragging) scroll(pixels, cell);
      };
      target?.addEventListener("touchmove", move, options);
      for (const kind of ["touchend", "touchcancel"]) target?.addEventListener(kind, () => ended.abort(), options);
    },
    { passive: false },
  );

  /** @param {WheelEvent} event */
  const wheel = (event) => {
    // With Ctrl or Command, the wheel zooms.
    if (event.ctrlKey || event.metaKey || event.deltaY === 0) return;
    const cell = display.cellAt(event);
    const room = element("room");
    // In an iframe, a reader who has not clicked here is only scrolling past.
    if (isFramed && !document.hasFocus()) return;
    if ((isFramed || room.scrollHeight > room.clientHeight + 1) && !canScroll(cell, event.deltaY)) return;
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * display.rowHeight;
    scroll(Math.sign(pixels) * Math.min(Math.abs(pixels), display.rowHeight), cell);
  };
  screen.addEventListener("wheel", wheel, { passive: false });

  // Text that is dragged within the editor, or into it, is left to the browser.
  document.addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    openFiles(engine, event.dataTransfer.files);
  });
}

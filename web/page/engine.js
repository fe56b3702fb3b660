// Runs the WebAssembly module: starts it, gives it time in slices, and starts a new instance if it traps.

class Engine {
  static RESTARTS = 2;
  /** Milliseconds between frames while busy. Only a counter changes then, and drawing would slow the work. */
  static BUSY_FRAME = 250;

  /** Showing a state may change the room for the grid, which may change the state. It is followed this many times. */
  static LAYOUT_ROUNDS = 3;

  /** @type {(state: PageState) => void} */
  onState = () => {};
  /**
   * The state that was last shown.
   * @type {PageState | undefined}
   */
  state;
  /**
   * The module's `Page`, or null while there is no instance to call.
   * @type {Page | null}
   */
  #page = null;
  /** How many instances have trapped since a frame was last drawn. */
  #failures = 0;
  /**
   * The action that is opening a text, if any. If the instance traps, the next instance repeats it.
   * @type {((page: Page, exports: Bindings) => void) | null}
   */
  #opening = null;
  /**
   * The lengths of the texts that have overflowed the stack.
   * @type {number[]}
   */
  #tooDeep = [];
  #slices = new MessageChannel();
  #isSliceDue = false;
  #isFrameDue = false;
  #drawnAt = 0;
  /** @type {number | undefined} */
  #timer;
  /**
   * The grid that the instance was last given, as JSON. The next field has the parts of the state that it was fitted to.
   * @type {string | null}
   */
  #fitted = null;
  /** @type {string | null} */
  #layout = null;
  /**
   * Which controls took the keys in the last frame.
   * @type {number | undefined}
   */
  #keyTaker;
  #isDrawing = false;
  /** @type {WebAssembly.Module | undefined} */
  #module;
  /** The exports of the latest instance. Nothing calls them before there is an instance. */
  #exports = bindings();
  #browser;
  #grid;
  #display;

  /**
   * @param {Browser} browser
   * @param {Grid} grid
   * @param {Display} display
   */
  constructor(browser, grid, display) {
    this.#browser = browser;
    this.#grid = grid;
    this.#display = display;
    // Unlike a timer, a message comes without delay, yet after any key that is waiting.
    this.#slices.port1.onmessage = () => this.#work();
  }

  async load() {
    const text = element("module").textContent;
    const packed = Uint8Array.fromBase64?.(text) ?? Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
    const stream = /** @type {ReadableStream} */ (new Response(packed).body);
    const unpacked = stream.pipeThrough(new DecompressionStream("deflate"));
    const headers = { "content-type": "application/wasm" };
    this.#module = await WebAssembly.compileStreaming(new Response(unpacked, { headers }));
    await this.#start(false);
  }

  /**
   * Calls the page without redrawing. Returns undefined if there is no instance, or if the call traps.
   * @template Answer
   * @param {(page: Page, exports: Bindings) => Answer} question
   * @returns {Answer | undefined}
   */
  ask(question) {
    try {
      return this.#page ? question(this.#page, this.#exports) : undefined;
    } catch (error) {
      this.#recover(error);
    }
  }

  /**
   * Asks the page a question whose answer is JSON.
   * @param {(page: Page) => string} question
   * @returns {any}
   */
  read(question) {
    return JSON.parse(this.ask(question) ?? "null");
  }

  /**
   * Calls the page, and then schedules its work and a redraw.
   * @template Answer
   * @param {(page: Page, exports: Bindings) => Answer} action
   */
  tell(action) {
    const answer = this.ask(action);
    this.#workSoon();
    this.#drawSoon();
    return answer;
  }

  /**
   * Runs an action that opens a new text. Texts refused as too deep are forgotten first, so that this one is tried.
   * @param {(page: Page, exports: Bindings) => void} action
   */
  open(action) {
    this.#opening = action;
    this.ask((_, { refuseAsTooDeep }) => refuseAsTooDeep(new Uint32Array()));
    this.#goOnOpening();
  }

  resize() {
    this.#layout = null;
    this.draw();
  }

  /** Fits the grid to the window. Returns whether the grid has changed, which leaves its rows empty. */
  #fit() {
    return this.ask((page) => {
      const isSmall = smallWindow.matches;
      const grid = this.#grid.fit(page.leastSize(isSmall), this.state?.view === "lecture");
      if (JSON.stringify([grid, isSmall]) === this.#fitted) return false;
      this.#fitted = JSON.stringify([grid, isSmall]);
      this.#display.layOut(grid);
      page.resize(grid.columns, grid.rows, grid.cell, grid.row, grid.line, isSmall);
      this.#workSoon();
      return true;
    });
  }

  #goOnOpening() {
    this.tell((page, exports) => {
      this.#opening?.(page, exports);
      this.#opening = null;
    });
  }

  async #instantiate() {
    const exports = bindings();
    await exports({ module_or_path: /** @type {WebAssembly.Module} */ (this.#module) });
    return exports;
  }

  /** @param {boolean} hasFailed */
  async #start(hasFailed) {
    this.#exports = await this.#instantiate();
    this.#exports.refuseAsTooDeep(Uint32Array.from(this.#tooDeep));
    this.#page = new this.#exports.Page(this.#browser, `${Date.now()}-${Math.random().toString(36).slice(2)}`);
    const { fragment, place } = this.#browser.place.latest;
    this.#fitted = null;
    this.#layout = null;
    setText(element("colour-rules"), this.#page.colourRules);
    this.#page.preferDark(darkScheme.matches);
    this.ask((page) => page.start(fragment, place, hasFailed));
    this.#goOnOpening();
    this.resize();
  }

  /**
   * Replaces an instance that has trapped, and so cannot go on. Its text and position are stored already.
   * @param {unknown} error
   */
  #recover(error) {
    console.warn("mapsto stopped:", error);
    this.#page = null;
    this.#failures += 1;
    setAttribute(element("screen"), "aria-busy", "true");
    if (this.#failures > Engine.RESTARTS) return this.#giveUp();
    const isOverflow = error instanceof RangeError || (error instanceof Error && error.name === "InternalError");
    const tooDeep = isOverflow || this.#failures > 1 ? attempt(() => this.#exports.suspectLength()) : undefined;
    if (tooDeep) this.#tooDeep.push(tooDeep);
    else this.#opening = null;
    this.#start(!tooDeep).catch(() => this.#giveUp());
  }

  /** Shows the text in a plain field, for when not even the editor can open it. */
  async #giveUp() {
    showTrouble("mapsto had to stop: this text is too deep or too large for this browser. It is kept below.");
    const exports = await this.#instantiate();
    const { fragment, place } = this.#browser.place.latest;
    Object.assign(element("trouble-text"), {
      value: exports.rescuedText(this.#browser, fragment, place),
      hidden: false,
    });
  }

  #workSoon() {
    if (this.#isSliceDue) return;
    this.#isSliceDue = true;
    setAttribute(element("screen"), "aria-busy", "true");
    this.#slices.port2.postMessage(null);
  }

  #work() {
    this.#isSliceDue = false;
    clearTimeout(this.#timer);
    const wait = this.ask((page) => page.advance());
    if (wait === 0) this.#workSoon();
    else if (wait !== undefined) this.#timer = setTimeout(() => this.#work(), wait);
    setAttribute(element("screen"), "aria-busy", `${this.#isSliceDue || !this.#page}`);
    const isDue = wait !== 0 || performance.now() > this.#drawnAt + Engine.BUSY_FRAME;
    if (isDue || this.#hasNewKeyTaker()) this.#drawSoon();
  }

  #hasNewKeyTaker() {
    return this.ask((page) => page.keyTaker !== this.#keyTaker);
  }

  #drawSoon() {
    // A new field must have the focus before the next key comes, and a phone opens its keyboard only during a tap.
    if (this.#hasNewKeyTaker()) this.draw();
    if (this.#isFrameDue) return;
    this.#isFrameDue = true;
    requestAnimationFrame(() => {
      this.#isFrameDue = false;
      this.draw();
    });
  }

  draw() {
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    try {
      this.#showState();
    } finally {
      this.#isDrawing = false;
    }
    const frame = this.state?.screen === "stepper" && this.read((page) => page.frame());
    if (frame) this.#display.show(frame);
    if (this.#page) this.#failures = 0;
    this.#drawnAt = performance.now();
  }

  #showState() {
    for (let round = 0; round < Engine.LAYOUT_ROUNDS; round += 1) {
      /** @type {PageState | null} */
      const state = this.read((page) => page.state());
      if (!state) return;
      this.state = state;
      this.#keyTaker = this.ask((page) => page.keyTaker);
      this.onState(state);
      const { screen, view, isRunStale, guide, question, paneTabs } = state;
      const layout = JSON.stringify([screen, view, isRunStale, guide, !question, paneTabs.length]);
      const isAsFitted = layout === this.#layout;
      this.#layout = layout;
      if (isAsFitted || screen !== "stepper" || !this.#fit()) return;
    }
  }
}

/** @param {string} why */
function showTrouble(why) {
  element("trouble-why").textContent = why;
  Modal.closeAll();
  for (const id of ["top", "stepper", "editor", "gallery"]) element(id).hidden = true;
  element("trouble").hidden = false;
}

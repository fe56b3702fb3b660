// Chooses the font size for a window, and from it the size of the grid of character cells.

class Grid {
  /**
   * The columns and rows that a large window is divided into. `LECTURE` is the same for the lecture view.
   * @type {[columns: number, rows: number]}
   */
  static ROOMY = [110, 32];
  /** @type {[columns: number, rows: number]} */
  static LECTURE = [80, 24];
  static MOST_CELLS = 1000;
  static USUAL_PIXELS = 16;
  static PHONE_PIXELS = 14;
  static SCALE_KEY = "mapsto-text-size";
  static LEAST_SCALE = 0.4;
  static GREATEST_SCALE = 4;
  static LINE_HEIGHT = 1.2;
  /** A tolerance, so that rounding errors do not make a length that just fits seem too short. */
  static SLACK = 0.01;
  /** How many pixels a window's width may be off by, since browsers round it. */
  static ROUNDING = 2;

  /** The user's choice of larger or smaller text. The next field is the most that the window allows. */
  #scale = Math.max(Number(attempt(() => localStorage.getItem(Grid.SCALE_KEY))) || 1, Grid.LEAST_SCALE);
  #greatestScale = 1;
  /** How far the user has zoomed since the page was loaded, or came to this display. */
  #zoom = 1;
  #lastSeen = Grid.#surroundings();

  static #surroundings() {
    return { density: devicePixelRatio, width: innerWidth, displayWidth: screen.width };
  }

  /** The user's choice of larger or smaller text, as a factor. */
  get scale() {
    return this.#scale;
  }

  /** The pixel ratio changes with the zoom and with the display. Only the zoom leaves the window its device pixels. */
  #followTheZoom() {
    const [before, now] = [this.#lastSeen, Grid.#surroundings()];
    this.#lastSeen = now;
    const factor = now.density / before.density;
    if (factor === 1) return;
    /** @type {(old: number, present: number) => boolean} */
    const isScaled = (old, present) => Math.abs(present * factor - old) <= Grid.ROUNDING * Math.max(factor, 1);
    // Firefox scales the display's width with the zoom too, and other browsers do not.
    const isSameDisplay = now.displayWidth === before.displayWidth || isScaled(before.displayWidth, now.displayWidth);
    this.#zoom = isSameDisplay && isScaled(before.width, now.width) ? this.#zoom * factor : 1;
  }

  /**
   * Returns the grid that fits the window, with at least `leastSize` columns and rows. Lengths are in device pixels.
   * @param {Iterable<number>} leastSize
   * @param {boolean} isLectureView
   * @returns {GridSize}
   */
  fit([leastColumns, leastRows], isLectureView) {
    const density = devicePixelRatio;
    const [advance] = Font.widths("normal", "0");
    const room = element("room").getBoundingClientRect();
    const [width, height] = [room.width * density, room.height * density];
    /** @type {(columns: number, rows: number) => number} */
    const fitting = (columns, rows) => Math.min(width / columns / advance, height / rows / Grid.LINE_HEIGHT);

    // Zooming shrinks the window as the page sees it, which must not shrink the type again.
    this.#followTheZoom();
    const filling = (fitting(...(isLectureView ? Grid.LECTURE : Grid.ROOMY)) / density) * this.#zoom;
    const wanted = Math.max(smallWindow.matches ? Grid.PHONE_PIXELS : Grid.USUAL_PIXELS, filling) * density;
    // A small window scrolls rather than have its type shrink.
    this.#greatestScale = fitting(leastColumns, smallWindow.matches ? 1 : leastRows) / wanted;
    const pixels = wanted * Math.min(this.#scale, this.#greatestScale);

    const keepsLectureSize = isLectureView && pixels <= fitting(...Grid.LECTURE) + Grid.SLACK;
    const widestCell = Math.floor(width / (keepsLectureSize ? Grid.LECTURE[0] : leastColumns));
    const cell = Math.max(Math.min(Math.round(pixels * advance), widestCell), 3);
    const row = Math.max(Math.floor(pixels * Grid.LINE_HEIGHT), 6);
    /** @type {(length: number, each: number) => number} */
    const count = (length, each) => Math.min(Math.floor((length + Grid.SLACK) / each), Grid.MOST_CELLS);
    const columns = count(width, cell);
    return {
      columns,
      rows: Math.max(count(height, row), leastRows),
      cell,
      row,
      line: Math.max(Math.round(pixels / 16), 1),
      type: Math.min(pixels, cell / advance),
      margin: (width - columns * cell) >> 1,
      density,
    };
  }

  /** @param {number} factor */
  rescale(factor) {
    const greatest = element("stepper").hidden ? Grid.GREATEST_SCALE : this.#greatestScale;
    this.#scale = Math.max(Math.min(Math.min(this.#scale, greatest) * factor, Grid.GREATEST_SCALE), Grid.LEAST_SCALE);
    attempt(() => localStorage.setItem(Grid.SCALE_KEY, `${this.#scale}`));
  }
}

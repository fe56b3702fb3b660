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
  /** Above a phone's keyboard, the type stays this large, and the screen scrolls to the cursor. */
  static TYPING_PIXELS = 12;
  static SCALE_KEY = "mapsto-text-size";
  static LEAST_SCALE = 0.4;
  static LINE_HEIGHT = 1.2;
  /** A tolerance, so that rounding errors do not make a length that just fits seem too short. */
  static SLACK = 0.01;

  /** The user's choice of larger or smaller text. The next field is the most that the window allows. */
  #scale = Math.max(Number(attempt(() => localStorage.getItem(Grid.SCALE_KEY))) || 1, Grid.LEAST_SCALE);
  #greatestScale = 1;
  #unzoomed = devicePixelRatio;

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
    const filling = fitting(...(isLectureView ? Grid.LECTURE : Grid.ROOMY)) / this.#unzoomed;
    const wanted = Math.max(Grid.USUAL_PIXELS, filling) * density;
    const isTyping = document.activeElement === element("field");
    const legible = isTyping ? Math.min(Grid.TYPING_PIXELS * density, fitting(leastColumns, 1)) : 0;
    this.#greatestScale = Math.max(fitting(leastColumns, leastRows), legible) / wanted;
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
    this.#scale = Math.max(Math.min(this.#scale, this.#greatestScale) * factor, Grid.LEAST_SCALE);
    attempt(() => localStorage.setItem(Grid.SCALE_KEY, `${this.#scale}`));
  }
}

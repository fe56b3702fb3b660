// The grid of cells: its size for a window, and a frame's text in it. Text is only ever set as text.

class Grid {
  /** What the interface needs, and what a large window is divided into. */
  static LEAST = { columns: 50, rows: 16 };
  static ROOMY = { columns: 110, rows: 32 };
  static BACK_ROW = { columns: 80, rows: 24 };
  static USUAL_PIXELS = 16;
  /** Above a phone's keyboard, the type stays this large, and the screen scrolls to the cursor. */
  static TYPING_PIXELS = 12;
  static SCALE_KEY = "mapsto-text-size";
  static LEAST_SCALE = 0.4;
  static LINE_HEIGHT = 1.2;
  /** Layout rounds lengths down, so each is made this much longer. */
  static HAIR = 1e-4;
  /** Those that screen.css draws. */
  static DRAWN = "─━═┄│┃║┆┌┐└┘╔╗╚╝╭╮╰╯├┤┬┴┼╫▁▂▃▄▅▆▇█◀▶▲▼";

  isForTheBackRow = false;
  /** The user's own choice of larger or smaller text, and how far the window lets that go. */
  #scale = Math.max(Number(attempt(() => localStorage.getItem(Grid.SCALE_KEY))) || 1, Grid.LEAST_SCALE);
  #greatestScale = 1;
  #unzoomed = devicePixelRatio;
  #isScrolled = false;
  #cell = 1;
  #row = 1;

  /** Sizes the cells for the room that there is, and returns how many fit. */
  fit() {
    const [room, density] = [element("room"), devicePixelRatio];
    const { width, height } = room.getBoundingClientRect();
    const advance = this.#advance();
    const fitting = ({ columns, rows }) => Math.min(width / columns / advance, height / rows / Grid.LINE_HEIGHT);
    // Zooming shrinks the window as the page sees it, which must not shrink the type again.
    const filling = (fitting(this.isForTheBackRow ? Grid.BACK_ROW : Grid.ROOMY) * density) / this.#unzoomed;
    const wanted = Math.max(Grid.USUAL_PIXELS, filling);
    const legible = document.activeElement === element("field") ? Math.min(Grid.TYPING_PIXELS, fitting({ ...Grid.LEAST, rows: 1 })) : 0;
    this.#greatestScale = Math.max(fitting(Grid.LEAST), legible) / wanted;
    const pixels = wanted * Math.min(this.#scale, this.#greatestScale) * density;
    const least = this.isForTheBackRow && pixels <= fitting(Grid.BACK_ROW) * density + 0.01 ? Grid.BACK_ROW : Grid.LEAST;
    const cell = Math.max(Math.min(Math.round(pixels * advance), Math.floor((width * density) / least.columns)), 3);
    const row = Math.max(Math.floor(pixels * Grid.LINE_HEIGHT), 6);
    const line = Math.max(Math.round(pixels / 16), 1);
    const size = Math.min(pixels, cell / advance);
    const columns = Math.min(Math.floor((width * density + 0.01) / cell), 1000);
    const rows = Math.min(Math.max(Math.floor((height * density + 0.01) / row), Grid.LEAST.rows), 1000);
    const inDevicePixels = {
      "font-size": size,
      "--tracking": cell - size * advance,
      "--cell": cell,
      "--row": row,
      "--line": line,
      "--heavy": line + 2 * Math.max(line >> 1, 1),
      "--middle": (cell - line) >> 1,
      "--half-row": (row - line) >> 1,
      "--width": columns * cell,
      "--margin": (width * density - columns * cell) >> 1,
    };
    for (const [name, value] of Object.entries(inDevicePixels)) room.style.setProperty(name, `${value / density + Grid.HAIR}px`);
    [this.#cell, this.#row] = [cell / density, row / density];
    Object.assign(element("screen").dataset, { columns, rows });
    element("screen").replaceChildren(...Array.from({ length: rows }, () => document.createElement("div")));
    return [columns, rows];
  }

  rescale(factor) {
    this.#scale = Math.max(Math.min(this.#scale, this.#greatestScale) * factor, Grid.LEAST_SCALE);
    attempt(() => localStorage.setItem(Grid.SCALE_KEY, this.#scale));
  }

  /** The column and row under a pointer. */
  cellAt({ clientX, clientY }) {
    const { left, top } = element("screen").getBoundingClientRect();
    return [(clientX - left) / this.#cell, (clientY - top) / this.#row].map((cells) => Math.max(Math.floor(cells), 0));
  }

  get rowHeight() {
    return this.#row;
  }

  show({ changes, cursor, colours, title, spoken }) {
    for (const { row, first, removed, added } of changes) {
      const line = element("screen").children[row];
      const spans = [...line.children];
      const spare = spans.splice(first, removed);
      added.forEach((piece, index) => this.#fill(spare[index] ?? line.insertBefore(Grid.#span(), spans[first] ?? null), piece));
      for (const span of spare.slice(added.length)) span.remove();
    }
    element("cursor").hidden = !cursor;
    for (const { style } of cursor ? [element("cursor"), element("field")] : []) {
      style.setProperty("--cursor-column", cursor[0]);
      style.setProperty("--cursor-row", cursor[1]);
    }
    if (cursor || this.#isScrolled) this.#scrollTo(cursor?.[1] ?? 0);
    const { style } = document.documentElement;
    style.setProperty("--ink", colours.ink);
    style.setProperty("--ground", colours.ground);
    style.colorScheme = colours.scheme;
    if (document.title !== title) document.title = title;
    if (element("spoken").textContent !== spoken) element("spoken").textContent = spoken;
  }

  #scrollTo(row) {
    element("room").scrollTop = (row + 2) * this.#row - element("room").clientHeight;
    this.#isScrolled = row > 0;
  }

  static #span() {
    const span = document.createElement("span");
    span.append("");
    return span;
  }

  /** It sets only what differs, since each change costs the browser a layout. */
  #fill(span, { text, cells, classes, colour }) {
    const set = (name, value) => {
      if (span.getAttribute(name) === value) return;
      if (value === null) span.removeAttribute(name);
      else span.setAttribute(name, value);
    };
    const paint = colour ? `${classes.includes("reverse") ? "background-color" : "color"}:${colour}` : "";
    if (span.firstChild.data !== text) span.firstChild.data = text;
    set("style", `width:${cells * this.#cell + Grid.HAIR}px;${paint}`);
    set("class", Grid.DRAWN.includes(text[0]) ? `${classes} drawn` : classes);
    set("data-sign", text > "\x7f" ? text[0] : null);
  }

  /** The width of a letter, in ems of whichever font the browser has chosen. */
  #advance() {
    const context = document.createElement("canvas").getContext("2d");
    context.font = `100px ${getComputedStyle(element("room")).fontFamily}`;
    return context.measureText("0").width / 100;
  }
}

// Gives the browser's text area line numbers, colours and marks. These are drawn under it, for the lines in view only.
// While the user types, no node is removed from the page, or Chromium would undo the typing a letter at a time.

class TextArea {
  static INDENT = "  ";
  static TAB_COLUMNS = 4;
  /** How many lines beyond those in view are drawn, so that scrolling finds them ready. */
  static SPARE_LINES = 25;
  /** The field is this much larger than its text, so that typing seldom changes its size. */
  static SPARE_ROWS = 3;
  static SPARE_COLUMNS = 16;
  static MOST_MARKED_LINES = 20;
  static USUAL_PIXELS = 16;
  static LINE_HEIGHT = 1.375;
  /** How many lines are measured to find the distance between two. */
  static PROBE_LINES = 256;

  /** @type {(field: HTMLTextAreaElement, file: string) => void} */
  onInput = () => {};
  /**
   * Each file has a field of its own, and so keeps its selection and its undo history.
   * @type {Map<string, { field: HTMLTextAreaElement, scroll: [number, number] }>}
   */
  #files = new Map();
  #file = "";
  #lineCount = 1;
  /** The distance between two lines, in pixels. */
  #pitch = 1;
  #typeface = "";
  /**
   * The class of each line's number that has a mark.
   * @type {Map<number, string>}
   */
  #markedLines = new Map();
  #colouredLines;

  /** @param {(first: number, past: number) => ColouredLine[] | null} colouredLines */
  constructor(colouredLines) {
    this.#colouredLines = colouredLines;
    element("scroller").addEventListener("scroll", () => this.paint());
  }

  get field() {
    return this.#files.get(this.#file)?.field;
  }

  /**
   * Shows a file's field. Returns whether another was showing.
   * @param {string} file
   * @param {string} name
   */
  show(file, name) {
    const entry = this.#files.get(file) ?? { field: this.#newField(file), scroll: [0, 0] };
    this.#files.set(file, entry);
    setAttribute(entry.field, "aria-label", name);
    if (file === this.#file) return false;
    const { scrollLeft, scrollTop } = element("scroller");
    const last = this.#files.get(this.#file);
    if (last) last.scroll = [scrollLeft, scrollTop];
    for (const { field } of this.#files.values()) field.style.visibility = field === entry.field ? "" : "hidden";
    this.#file = file;
    this.#fitToText();
    element("scroller").scrollTo(...entry.scroll);
    return true;
  }

  /**
   * Gives the field a text. Returns whether that differs from the one that it had.
   * @param {string} text
   */
  setText(text) {
    if (!this.field || this.field.value === text) return false;
    this.field.value = text;
    this.#fitToText();
    return true;
  }

  /**
   * Sizes the type for the window and the user's choice. A zoomed line's height is rounded, so it is measured.
   * @param {number} scale
   */
  setSize(scale) {
    const usual = Math.max(TextArea.USUAL_PIXELS, parseFloat(getComputedStyle(document.body).fontSize) * 1.1);
    const pixels = Math.round((smallWindow.matches ? TextArea.USUAL_PIXELS : usual) * scale);
    const typeface = `${pixels} ${devicePixelRatio}`;
    if (typeface === this.#typeface || element("scroller").hidden) return;
    this.#typeface = typeface;
    const { style } = element("editor");
    style.setProperty("--code-size", `${pixels}px`);
    style.setProperty("--code-line", `${Math.round(pixels * TextArea.LINE_HEIGHT)}px`);
    const probe = element("text").appendChild(
      make("div", { style: "position: absolute" }, "0\n".repeat(TextArea.PROBE_LINES)),
    );
    this.#pitch = probe.getBoundingClientRect().height / TextArea.PROBE_LINES;
    probe.remove();
    style.setProperty("--code-pitch", `${this.#pitch}px`);
    this.#fitToText();
  }

  /**
   * Puts the cursor at a place, and scrolls it into view.
   * @param {number} place
   */
  putCursorAt(place) {
    const { field } = this;
    if (!field) return;
    field.setSelectionRange(place, place);
    const { line, before } = TextArea.#locate(field.value, place);
    const spot = make("span", {}, " ");
    const row = element("text").appendChild(
      make("div", { class: "row", style: `top: ${line * this.#pitch}px` }, before, spot),
    );
    const [box, scroller] = [spot.getBoundingClientRect(), element("scroller")];
    const view = scroller.getBoundingClientRect();
    row.remove();
    if (box.top < view.top || box.bottom > view.top + scroller.clientHeight)
      scroller.scrollTop += box.top - view.top - scroller.clientHeight / 2;
    const textStart = element("gutter").getBoundingClientRect().right;
    if (box.left < textStart || box.right > view.left + scroller.clientWidth)
      scroller.scrollLeft += box.left - (textStart + view.right) / 2;
    this.paint();
  }

  /**
   * Marks the places of some problems, in the text and beside their lines.
   * @param {EditorProblem[]} problems
   */
  mark(problems) {
    const text = this.field?.value ?? "";
    const rows = [];
    this.#markedLines.clear();
    for (const { place, isWarning } of problems) {
      if (!place) continue;
      const { line, before } = TextArea.#locate(text, place[0]);
      const kind = isWarning ? "warning" : "fault";
      if (this.#markedLines.get(line) !== "fault") this.#markedLines.set(line, kind);
      for (const [index, part] of text
        .slice(...place)
        .split("\n", TextArea.MOST_MARKED_LINES)
        .entries()) {
        const mark = make("mark", { class: kind }, part || " ");
        rows.push(
          make(
            "div",
            { class: "row", style: `top: ${(line + index) * this.#pitch}px` },
            index === 0 ? before : "",
            mark,
          ),
        );
      }
    }
    element("marks").replaceChildren(...rows);
    element("marks").hidden = false;
    this.paint();
  }

  /** Draws the numbers and the colours of the lines in view. */
  paint() {
    const { scrollTop, clientHeight } = element("scroller");
    // The first line changes in strides, so that most scrolling changes no row.
    const first = Math.max(Math.floor(scrollTop / this.#pitch / TextArea.SPARE_LINES - 1) * TextArea.SPARE_LINES, 0);
    const past = Math.min(first + Math.ceil(clientHeight / this.#pitch) + 3 * TextArea.SPARE_LINES, this.#lineCount);
    const plain = () =>
      (this.field?.value ?? "")
        .split("\n", past)
        .slice(first)
        .map((line) => [[line, "plain"]]);
    const lines = this.#colouredLines(first, past) ?? plain();
    for (const holder of [element("colours"), element("numbers")]) {
      setAttribute(holder, "style", `top: ${first * this.#pitch}px`);
      while (holder.children.length < lines.length) holder.append(make("div"));
    }
    [...element("colours").children].forEach((row, index) => {
      const pieces = lines[index] ?? [];
      while (row.children.length < pieces.length) row.append(make("span"));
      [...row.children].forEach((span, at) => {
        const [text, colour] = pieces[at] ?? ["", "plain"];
        setText(span, text);
        setAttribute(span, "class", colour);
      });
      const number = element("numbers").children[index];
      setText(number, `${first + index + 1}`);
      setAttribute(number, "class", this.#markedLines.get(first + index) ?? "");
      for (const own of [row, number]) own.toggleAttribute("hidden", index >= lines.length);
    });
  }

  /** @param {string} file */
  #newField(file) {
    const field = make("textarea", {
      "wrap": "off",
      "autocapitalize": "off",
      "autocomplete": "off",
      "autocorrect": "off",
      "spellcheck": "false",
      "aria-describedby": "findings",
    });
    field.addEventListener("input", () => {
      this.onInput(field, file);
      // A long paste scrolls the field itself, before it has grown.
      const hasScrolled = field.scrollTop !== 0 || field.scrollLeft !== 0;
      this.#fitToText();
      // The places of the marks mean nothing in the changed text.
      element("marks").hidden = true;
      this.#markedLines.clear();
      this.paint();
      if (!hasScrolled) return;
      field.scrollTo(0, 0);
      if (field.selectionStart === field.selectionEnd) this.putCursorAt(field.selectionEnd);
    });
    field.addEventListener("keydown", (event) => {
      const isPlain =
        !event.ctrlKey && !event.metaKey && !event.altKey && !event.isComposing && !event.defaultPrevented;
      if (isPlain && TextArea.#indents(field, event)) event.preventDefault();
    });
    return element("text").appendChild(field);
  }

  /** Makes the field as large as its text, so that it never scrolls apart from the colours. */
  #fitToText() {
    const text = this.field?.value ?? "";
    let [lines, columns, widest] = [1, 0, 0];
    for (let index = 0; index < text.length; index += 1) {
      const code = text.charCodeAt(index);
      if (code === 10) [lines, columns] = [lines + 1, 0];
      // Beyond ASCII, a character may come from a font with wider letters.
      else columns += code === 9 ? TextArea.TAB_COLUMNS : code < 128 ? 1 : 2;
      widest = Math.max(widest, columns);
    }
    this.#lineCount = lines;
    const width = (Math.floor(widest / TextArea.SPARE_COLUMNS) + 1) * TextArea.SPARE_COLUMNS + TextArea.TAB_COLUMNS;
    setAttribute(
      element("text"),
      "style",
      `width: ${width}ch; min-height: ${(lines + TextArea.SPARE_ROWS) * this.#pitch}px`,
    );
    setAttribute(element("scroller"), "style", `--digits: ${Math.max(`${lines}`.length, 2)}`);
  }

  /**
   * Handles Tab and Enter, which indent. Returns whether it did so. The edits go through the browser, which can undo them.
   * @param {HTMLTextAreaElement} field
   * @param {KeyboardEvent} event
   */
  static #indents(field, { key, shiftKey }) {
    if (key !== "Enter" && key !== "Tab") return false;
    const { value, selectionStart: start, selectionEnd: end } = field;
    /** @param {string} text */
    const insert = (text) => document.execCommand("insertText", false, text);
    const { before } = TextArea.#locate(value, start);
    if (key === "Enter") return /^[ \t]/.test(before) && insert(`\n${/^[ \t]*/.exec(before)?.[0]}`);
    if (start === end) return !shiftKey && insert(TextArea.INDENT);
    // A selection that ends at the start of a line has none of that line.
    const [from, to] = [start - before.length, `${value}\n`.indexOf("\n", end - 1)];
    const lines = value.slice(from, to);
    const shifted = shiftKey ? lines.replace(/^( {1,2}|\t)/gm, "") : lines.replace(/^(?=.)/gm, TextArea.INDENT);
    if (shifted === lines) return !shiftKey;
    field.setSelectionRange(from, to);
    insert(shifted);
    field.setSelectionRange(from, from + shifted.length);
    return true;
  }

  /**
   * Returns the line of a place in a text, counted from 0, and the part of that line before the place.
   * @param {string} text
   * @param {number} place
   */
  static #locate(text, place) {
    const lines = text.slice(0, place).split("\n");
    return { line: lines.length - 1, before: lines[lines.length - 1] };
  }
}

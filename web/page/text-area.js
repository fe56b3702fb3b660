// Gives the browser's text area line numbers, colours and marks. These are drawn under it, for the lines in view only.
// While the user types, no node is removed from the page, or Chromium would undo the typing a letter at a time.

class TextArea {
  static TAB_COLUMNS = 4;
  /** How many lines beyond those in view are drawn, so that scrolling finds them ready. */
  static SPARE_LINES = 10;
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
   * Asks for a file to be shown, since Undo has reached its field. Some browsers have one history for all fields.
   * @type {(file: string) => void}
   */
  onUnseenInput = () => {};
  /**
   * Each file has a field of its own, and so keeps its selection and its undo history.
   * @type {Map<string, { field: HTMLTextAreaElement, text: string, scroll: [number, number] }>}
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
  /** Holds the cursor's line up to the cursor, unseen, to measure it. */
  #ruler = element("text").appendChild(make("div", { style: "position: absolute; visibility: hidden" }));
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
    const entry = this.#files.get(file) ?? { field: this.#newField(file), text: "", scroll: [0, 0] };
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
    const entry = this.#files.get(this.#file);
    if (!entry || entry.text === text) return false;
    // WebKit keeps a field's history when its value is set, and Undo would mix the old text into the new.
    const [old, hadFocus] = [entry.field, document.activeElement === entry.field];
    [entry.field, entry.text] = [this.#newField(this.#file), text];
    entry.field.value = text;
    entry.field.ariaLabel = old.ariaLabel;
    if (hadFocus) entry.field.focus({ preventScroll: true });
    old.remove();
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
    this.#followCursor(true);
  }

  /**
   * Scrolls the cursor into view. Firefox and WebKit do so after only some of the keys and edits.
   * @param {boolean} isAJump After a jump, a cursor that was out of view goes to the middle.
   */
  #followCursor(isAJump = false) {
    const { field } = this;
    if (!field) return;
    const { line, before } = locate(field.value, cursorOf(field));
    setText(this.#ruler, before);
    const scroller = element("scroller");
    /** @type {(start: number, size: number, scrolled: number, room: number) => number} */
    const scrolledTo = (start, size, scrolled, room) => {
      const nearest = Math.min(Math.max(scrolled, start + size - room), start);
      return isAJump && nearest !== scrolled ? start - room / 2 : nearest;
    };
    const [pitch, width] = [this.#pitch, scroller.clientWidth - element("gutter").offsetWidth];
    scroller.scrollTo(
      scrolledTo(this.#ruler.offsetWidth, 2 * pitch, scroller.scrollLeft, width),
      scrolledTo(line * pitch, pitch, scroller.scrollTop, scroller.clientHeight),
    );
    this.paint();
  }

  /**
   * Handles Page Up and Page Down. To the browser, a page is the field's height, and so the whole text.
   * @param {HTMLTextAreaElement} field
   * @param {KeyboardEvent} event
   */
  #turnsThePage(field, { key, shiftKey }) {
    const direction = { PageUp: -1, PageDown: 1 }[key];
    if (!direction) return false;
    const scroller = element("scroller");
    const stride = direction * Math.max(Math.floor(scroller.clientHeight / this.#pitch) - 1, 1);
    moveByLines(field, stride, shiftKey);
    scroller.scrollTop += stride * this.#pitch;
    this.#followCursor();
    return true;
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
      const { line, before } = locate(text, place[0]);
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
      if (field.isConnected && field !== this.field) this.onUnseenInput(file);
      const entry = this.#files.get(file);
      if (entry?.field !== field) return;
      if (field !== this.field) {
        // Its file is no longer open.
        this.#files.delete(file);
        return field.remove();
      }
      entry.text = field.value;
      this.onInput(field, file);
      this.#fitToText();
      // The places of the marks mean nothing in the changed text.
      element("marks").hidden = true;
      this.#markedLines.clear();
      // A long paste scrolls the field itself, before it has grown.
      field.scrollTo(0, 0);
      if (field.selectionStart === field.selectionEnd) this.#followCursor();
      else this.paint();
    });
    field.addEventListener("keydown", (event) => {
      const isPlain =
        !event.ctrlKey && !event.metaKey && !event.altKey && !event.isComposing && !event.defaultPrevented;
      if (isPlain && (indent(field, event) || this.#turnsThePage(field, event))) event.preventDefault();
      // WebKitGTK leaves these keys to the program around it, which may not bind them.
      if (event.ctrlKey && !event.altKey && event.key.toLowerCase() === "z") {
        event.preventDefault();
        document.execCommand(event.shiftKey ? "redo" : "undo");
      }
      if (/^(Home|End|ArrowUp|ArrowDown)$/.test(event.key)) requestAnimationFrame(() => this.#followCursor());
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
}

// Shows a frame from the module: its text in rows, and its lines as SVG paths over them. Text is never set as HTML.

class Display {
  /** Layout rounds lengths down, so each length is made this many pixels longer. */
  static HAIR = 1e-4;
  /** How many of a row's old nodes are searched for one that a new piece can reuse. */
  static LOOKAHEAD = 4;

  /** The size of a cell, in CSS pixels. */
  cellWidth = 1;
  rowHeight = 1;

  /**
   * Makes empty rows for the size that `Grid.fit` chose.
   * @param {GridSize} size
   */
  layOut({ columns, rows, cell, row, line, type, margin, density }) {
    /** @type {(character: string, weight: string) => number} */
    const advance = (character, weight) => Font.advance(character, type / density, weight) * density;
    const boldLetter = advance("0", "bold");
    const lengths = { cell, row, line, margin, width: columns * cell, height: rows * row };
    const letters = {
      "type": type,
      "tracking": cell - advance("0", "normal"),
      "bold-tracking": cell - boldLetter,
      // Where a font has no bold, Firefox makes one whose spaces are wider than its letters.
      "bold-spacing": boldLetter - advance(" ", "bold"),
    };
    /** @type {(name: string, pixels: number) => void} */
    const set = (name, pixels) => element("room").style.setProperty(`--${name}`, `${pixels}px`);
    for (const [name, length] of Object.entries(lengths)) set(name, length / density + Display.HAIR);
    for (const [name, length] of Object.entries(letters)) set(name, length / density);
    [this.cellWidth, this.rowHeight] = [cell / density, row / density];

    /** @param {() => Element} make */
    const each = (make) => Array.from({ length: rows }, make);
    Object.assign(element("screen").dataset, { columns, rows });
    element("screen").replaceChildren(...each(() => document.createElement("div")));
    element("strokes").setAttribute("viewBox", `0 0 ${lengths.width} ${lengths.height}`);
    element("strokes").replaceChildren(...each(() => Display.#shape("g")));
  }

  /**
   * Returns the column and row under a pointer.
   * @param {{ clientX: number, clientY: number }} pointer
   * @returns {[column: number, row: number]}
   */
  cellAt({ clientX, clientY }) {
    const { left, top } = element("screen").getBoundingClientRect();
    const column = Math.floor((clientX - left) / this.cellWidth);
    const row = Math.floor((clientY - top) / this.rowHeight);
    return [Math.max(column, 0), Math.max(row, 0)];
  }

  /** @param {Frame} frame */
  show({ changes, spoken }) {
    for (const splice of changes.texts) this.#splice(splice);
    for (const [row, paths] of changes.strokes) Display.#stroke(element("strokes").children[row], paths);
    setText(element("spoken"), spoken);
  }

  /** @param {Splice} splice */
  #splice({ row, first, removed, added }) {
    const line = element("screen").children[row];
    const nodes = /** @type {(Text | Element)[]} */ ([...line.childNodes]);
    const spare = nodes.splice(first, removed);
    for (const piece of added) {
      // Reusing a node with the same classes saves the browser from working out its style again.
      const classes = spare.slice(0, Display.LOOKAHEAD).map((node) => (node instanceof Text ? "" : node.className));
      const alike = classes.indexOf(piece.classes);
      for (const node of spare.splice(0, Math.max(alike, 0))) node.remove();
      if (alike >= 0) this.#filled(spare.splice(0, 1)[0], piece);
      else line.insertBefore(this.#filled(Display.#holder(piece), piece), spare[0] ?? nodes[first] ?? null);
    }
    for (const node of spare) node.remove();
  }

  /**
   * Makes the node for a piece: a span if it has classes, or else a bare text node.
   * @param {Piece} piece
   */
  static #holder({ classes }) {
    return classes ? Object.assign(document.createElement("span"), { className: classes }) : new Text();
  }

  /**
   * @param {Text | Element} node
   * @param {Piece} piece
   */
  #filled(node, { text, cells }) {
    setText(node, text);
    if (cells !== undefined && node instanceof Element) {
      setAttribute(node, "style", `width:${cells * this.cellWidth + Display.HAIR}px`);
    }
    return node;
  }

  /**
   * @param {Element} group
   * @param {StrokePath[]} paths
   */
  static #stroke(group, paths) {
    while (group.children.length > paths.length) group.children[paths.length].remove();
    paths.forEach(({ classes, outline }, index) => {
      const path = group.children[index] ?? group.appendChild(Display.#shape("path"));
      setAttribute(path, "d", outline);
      setAttribute(path, "class", classes);
    });
  }

  /** @param {string} name */
  static #shape(name) {
    return document.createElementNS(element("strokes").namespaceURI, name);
  }
}

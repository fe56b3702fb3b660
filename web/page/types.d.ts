// The types that the scripts' JSDoc comments share. This file is no part of the page.

/** `index.html` defines it around the code that wasm-bindgen generates. */
declare function bindings(): Bindings;

type Bindings = typeof wasm_bindgen;
type Page = wasm_bindgen.Page;

/** The elements of `index.html` that are more than an `HTMLElement`, by their ids. */
interface SpecialElements {
  "by-hand": HTMLDialogElement;
  "field": HTMLTextAreaElement;
  "file": HTMLInputElement;
  "menu": HTMLDialogElement;
  "strokes": SVGSVGElement;
  "to-copy": HTMLTextAreaElement;
}

type ElementWithId<Id> = Id extends keyof SpecialElements ? SpecialElements[Id] : HTMLElement;

/** What `Grid.fit` chooses. The lengths are in device pixels. */
interface GridSize {
  columns: number;
  rows: number;
  cell: number;
  row: number;
  line: number;
  type: number;
  margin: number;
  density: number;
}

/** Only recent browsers have it. */
interface Uint8ArrayConstructor {
  fromBase64?(text: string): Uint8Array<ArrayBuffer>;
}

// The rest is the JSON that `src/frame.rs` writes. There, `Frame` is `DisplayFrame`, `Piece` is `TextPiece` and `Face`
// is `ButtonLabel`.

interface Frame {
  changes: { texts: Splice[]; strokes: [row: number, paths: StrokePath[]][] };
  cursor: [column: number, row: number] | null;
  colours: { foreground: string; background: string; scheme: string };
  title: string;
  spoken: string;
  buttons: Face[];
  hasLink: boolean;
}

interface Splice {
  row: number;
  first: number;
  removed: number;
  added: Piece[];
}

interface Piece {
  text: string;
  cells?: number;
  classes: string;
}

interface StrokePath {
  classes: string;
  outline: string;
}

interface Face {
  label: string;
  does?: string | null;
}

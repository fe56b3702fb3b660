// The types that the scripts' JSDoc comments share. This file is no part of the page.

/** `index.html` defines it around the code that wasm-bindgen generates. */
declare function bindings(): Bindings;

type Bindings = typeof wasm_bindgen;
type Page = wasm_bindgen.Page;

/** The elements of `index.html` that are more than an `HTMLElement`, by their ids. */
interface SpecialElements {
  file: HTMLInputElement;
  language: HTMLSelectElement;
  search: HTMLInputElement;
  strokes: SVGSVGElement;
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

type Cell = [column: number, row: number];

/** What the gallery lists. With none of these, it shows the topics and the languages. */
interface Listing {
  query?: string;
  topic?: string;
  language?: string;
}

interface DialogButton {
  label: string;
  /** It runs first, and keeps the dialog open by returning false. */
  tryTo?: () => boolean;
  action?: () => void;
  isPrimary?: boolean;
}

interface MenuItem {
  label: string;
  action: () => void;
  shortcut?: string;
  isDisabled?: boolean;
  /** It is given only for one of several alternatives. */
  isChosen?: boolean;
  staysOpen?: boolean;
}

// The rest is the JSON that the module writes. Each type has the same name in Rust, except that `Frame` is
// `DisplayFrame` there, and `Piece` is `TextPiece`.

interface Frame {
  changes: { texts: Splice[]; strokes: [row: number, paths: StrokePath[]][] };
  spoken: string;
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

type StyledText = [text: string, classes: string][];

interface PageState {
  screen: "gallery" | "stepper" | "editor";
  programName: string | null;
  colours: Record<string, string>;
  theme: string;
  message: StyledText | null;
  dialog: HostQuestion | null;
  buttons: { moves: Button[]; screens: Button[]; situational: Button[]; isIdle: boolean; isAsking: boolean };
  paneTabs: { label: string; isChosen: boolean }[];
  question: QuizQuestion | null;
  guide: { number: number; count: number; explanation: string; task: [label: string, words: string] | null } | null;
  isRunStale: boolean;
  view: string | null;
  grain: string | null;
  editor: EditorState | null;
}

interface Button {
  label: string;
  description: string;
  shortcut: string;
  isEnabled: boolean;
  /** The scripts only hand these back. */
  keys: unknown[];
}

type HostQuestion =
  | { kind: "command"; text: string }
  | { kind: "search"; text: string; isForward: boolean }
  | { kind: "saveAs"; text: string; holdsRules: boolean }
  | { kind: "unsaved"; files: string[]; next: string | null }
  | { kind: "overwrite"; file: string };

interface QuizQuestion {
  prompt: StyledText;
  extraFact: StyledText | null;
  choices: [text: StyledText, mark: "unmarked" | "right" | "wrong"][];
  reason: StyledText | null;
  score: string;
}

type WhichFile = "Program" | { Rules: number };
type LanguageChoice = { named?: string; own?: number };
type ColouredLine = [text: string, colour: string][];

interface EditorState {
  tabs: { file: WhichFile; name: string; isUnsaved: boolean }[];
  shown: WhichFile;
  hasRun: boolean;
  language: LanguageChoice;
  ownLanguages: string[];
  newText: [text: string, cursor: number] | null;
  isDraftAtRisk: boolean;
}

interface EditorReport {
  title: string;
  problems: EditorProblem[];
  offer: string | null;
}

interface EditorProblem {
  file: WhichFile;
  message: string;
  place: [start: number, end: number] | null;
  isWarning: boolean;
}

interface Catalogue {
  languages: LanguageEntry[];
  topics: TopicEntry[];
}

interface LanguageEntry {
  id: string;
  title: string;
  isBuiltIn: boolean;
  examples: ExampleEntry[];
}

interface TopicEntry {
  title: string;
  summary: string;
  examples: ExampleEntry[];
}

interface ExampleEntry {
  path: string;
  title: string;
  language: string;
  watchFor: string;
  text: string;
}

interface KeptText {
  key: string;
  kind: "open" | "draft" | "download";
  name: string;
  language: string | null;
  time: number;
  lineCount: number;
  preview: string;
}

interface ExportChoices {
  choices: { subject: string; label: string; formats: [name: string, extension: string][] }[];
  suggested: string;
  stem: string;
}

interface WhatIfs {
  readsInput: boolean;
  machines: { label: string; beside: [name: string, label: string][] }[];
  rules: string[];
  present: { input: string | null; machine: number; beside: string | null; without: string[] };
}

interface BreakpointChoices {
  rules: [name: string, isSet: boolean][];
  lines: number[];
  watches: string[];
}

interface HelpRow {
  typed: string[];
  description: string;
}

interface Help {
  keys: HelpRow[];
  commands: HelpRow[];
  signs: [sign: StyledText, meaning: string][];
}

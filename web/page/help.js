// Shows the help: what the marks on the screen mean, what a pointer and a finger can do, and the keys.

/** @type {HelpRow[]} */
const EDITOR_KEYS = [
  { typed: ["Ctrl+Enter"], description: "Run the text, keeping the place in the trace" },
  { typed: ["Ctrl+S"], description: "Save the file" },
  { typed: ["Tab"], description: "Indent the line or the selected lines" },
  { typed: ["Shift+Tab"], description: "Unindent the selected lines. With no selection, go to the tabs and buttons" },
  { typed: ["Esc"], description: "Return to the last run. The text is kept" },
];

/** A line of each kind that a rule file may have, with what it says. */
const RULE_FILE_LINES = [
  [
    "language Calc\nextends stlc",
    "The title, and perhaps a language to build on. The sections follow, each opened by its word",
  ],
  [
    "syntax\n  n ::= integer\n  x ::= name\n  e ::= n | x | e + e",
    "A sort on each line. Its metavariable may take digits and primes, as in e1 and e'",
  ],
  [
    "  E ::= [ ] | E + e\n  σ ::= map from x to n\n  Γ ::= ∅ | Γ, x : T",
    "Contexts, whose hole has a space in it; a map; and a list of bindings",
  ],
  ["precedence\n  left e + e\n  left e * e", "A level on each line, the loosest first: left, right or none"],
  ["binding\n  λx. e   binds x in e", "Which names a form binds, for substitution"],
  ["judgements\n  step e -> e\n  Γ |- e : T", "The first one marked step is the machine"],
  [
    "program e\n  start ⟨e, {}⟩\n  final v\n  type ∅ |- e : T",
    "The first state if it is not the program, the states that are results, and how to type a program",
  ],
  ["rules\n  Add: n1 + n2 -> n   where n = n1 + n2", "A rule on one line. Two spaces or more come before where"],
  [
    "  e1 -> e1'    e2 -> e2'\n  ---------------------- Both\n  e1 + e2 -> e1' + e2'",
    "A rule with a bar. Three spaces part its premises, and a blank line ends it",
  ],
  ["[v/x]e   E[e]   σ(x)   σ[x ↦ n]", "Substitution, a filled context, a lookup and an update"],
  ["->  -->  |->  =>  ==>  |-  \\  <=  !=", "How to type → ⟶ ↦ ⇒ ⇓ ⊢ λ ≤ ≠"],
];

/** @param {Engine} engine */
function showHelp(engine) {
  /** @type {Help | null} */
  const help = engine.read((page) => page.help());
  if (!help) return;
  /** @type {(title: string, rows: [Node[], string][]) => Node[]} */
  const section = (title, rows) => [
    make("h3", {}, title),
    make("table", {}, ...rows.map(([sign, text]) => make("tr", {}, make("td", {}, ...sign), make("td", {}, text)))),
  ];
  /** @type {(row: HelpRow) => [Node[], string]} */
  const ofKeys = ({ typed, description }) => [typed.map((key) => make("kbd", {}, key)), description];
  const ofStepper = [
    make(
      "p",
      {},
      "Step and Back take one rule at a time. The bottom pane names the next rule, and says what it will do.",
    ),
    make(
      "p",
      {},
      "Click or tap a row to select it, and then choose Open or Why. Drag along the timeline to move through " +
        "the run. To open a program or a rule file, drop it on the page or paste its text.",
    ),
    ...section(
      "On the screen",
      help.signs.map(([sign, meaning]) => [[make("code", { class: "styled" }, ...styled(sign))], meaning]),
    ),
    ...section("Keys in the stepper", help.keys.map(ofKeys)),
    make("p", {}, "A number before a key repeats it: 50 and then → takes fifty steps."),
    ...section("Commands, after the colon key", help.commands.map(ofKeys)),
  ];
  const ofEditor = [
    ...section("Keys in the editor", EDITOR_KEYS.map(ofKeys)),
    make(
      "p",
      {},
      "Selecting, copying, pasting and undoing work as in any text field. On a Mac, Command stands for Ctrl there.",
    ),
  ];
  const ofRules = [
    make("h3", {}, "Writing a language's rules"),
    ...RULE_FILE_LINES.map(([lines, meaning]) =>
      make("div", { class: "sample" }, make("pre", {}, lines), make("p", {}, meaning)),
    ),
    make("p", {}, "For whole files to learn from, open an example of Arith, IMP or STLC, and choose Edit."),
  ];
  // What the user is doing comes first.
  const { editor } = engine.state ?? {};
  const isAtRules = editor && editor.shown !== "Program";
  const contents = (
    isAtRules
      ? [ofRules, ofEditor, ofStepper]
      : editor
        ? [ofEditor, ofRules, ofStepper]
        : [ofStepper, ofEditor, ofRules]
  ).flat();
  new Dialog("Help", contents, [{ label: "Close" }], { isBroad: true });
}

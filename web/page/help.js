// Shows the help: what the marks on the screen mean, what a pointer and a finger can do, and the keys.

/** @type {HelpRow[]} */
const EDITOR_KEYS = [
  { typed: ["Ctrl+Enter"], description: "Run the text, keeping the place in the trace" },
  { typed: ["Ctrl+S"], description: "Save the file" },
  { typed: ["Tab"], description: "Indent the line or the selected lines" },
  { typed: ["Shift+Tab"], description: "Unindent the selected lines. With no selection, go to the tabs and buttons" },
  { typed: ["Esc"], description: "Return to the last run. The text is kept" },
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
  const contents = [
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
    ...section("Keys in the editor", EDITOR_KEYS.map(ofKeys)),
    make(
      "p",
      {},
      "Selecting, copying, pasting and undoing work as in any text field. On a Mac, Command stands for Ctrl in the editor.",
    ),
    ...section("Commands, after the colon key", help.commands.map(ofKeys)),
  ];
  new Dialog("Help", contents, [{ label: "Close" }], { isBroad: true });
}

// Lists what each menu holds.

const TEXT_SIZE_STEP = 1.15;
const VIEWS = [
  ["machine", "The machine's panes"],
  ["lecture", "The lecture view, for a projector"],
  ["diagram", "The diagram"],
];
const GRAINS = [
  ["rule", "A step is one rule"],
  ["statement", "A step is a statement"],
  ["call", "A step is a call or a return"],
];
const THEMES = [
  ["auto", "The system's colours"],
  ["light", "Light"],
  ["dark", "Dark"],
  ["contrast", "High contrast"],
  ["mono", "No colours"],
];

/**
 * @param {Engine} engine
 * @param {Button} button
 */
const press = (engine, { keys }) => engine.tell((page) => page.press(JSON.stringify(keys)));

/**
 * Returns the items of one of the stepper's own menus.
 * @param {Engine} engine
 * @param {"go" | "show"} name
 * @returns {MenuItem[][]}
 */
function stepperItems(engine, name) {
  /** @type {Button[][]} */
  const groups = engine.state?.screen === "stepper" ? (engine.read((page) => page.menus())?.[name] ?? []) : [];
  const isDisabled = engine.state?.buttons.isAsking;
  return groups.map((group) => group.map((button) => ({ ...button, isDisabled, action: () => press(engine, button) })));
}

/**
 * Returns the items for some alternatives, each given as its name and its label.
 * @param {Engine} engine
 * @param {string[][]} alternatives
 * @param {string | null | undefined} chosen
 * @param {(page: Page, name: string) => void} choose
 * @returns {MenuItem[]}
 */
const oneOf = (engine, alternatives, chosen, choose) =>
  alternatives.map(([name, label]) => ({
    label,
    isChosen: name === chosen,
    action: () => engine.tell((page) => choose(page, name)),
  }));

/** @type {(engine: Engine, browser: Browser) => MenuItem[][]} */
function fileMenu(engine, browser) {
  const isDisabled = engine.state?.screen === "gallery";
  const cannotExport = engine.state?.screen !== "stepper" || engine.state.buttons.isAsking;
  return [
    [
      { label: "New program…", action: () => askForANewProgram(engine) },
      { label: "New language", action: () => engine.open((page) => page.newLanguage()) },
      { label: "Open a file…", action: () => element("file").click() },
      { label: "Drafts…", action: () => showDrafts(engine) },
    ],
    [
      { label: "Save", shortcut: "Ctrl+S", isDisabled, action: () => engine.tell((page) => page.save()) },
      { label: "Save as…", isDisabled, action: () => engine.tell((page) => page.saveAs()) },
      { label: "Export…", isDisabled: cannotExport, action: () => askWhatToExport(engine) },
    ],
    [
      { label: "Copy link", shortcut: "y", isDisabled, action: () => engine.tell((page) => page.copyLink()) },
      { label: "Save as a page", isDisabled, action: () => saveAsAPage(engine, browser) },
    ],
  ];
}

/** @type {(engine: Engine) => MenuItem[][]} */
function goMenu(engine) {
  const groups = stepperItems(engine, "go");
  groups.at(-1)?.push({ label: "Breakpoints and watches…", action: () => showBreakpoints(engine) });
  const grains = oneOf(engine, GRAINS, engine.state?.grain, (page, name) => page.setGrain(name));
  return [[{ label: "To a step…", action: () => askForAStep(engine) }], ...groups, grains];
}

/** @type {(engine: Engine, grid: Grid) => MenuItem[][]} */
function showMenu(engine, grid) {
  /** @param {number} factor */
  const rescale = (factor) => {
    grid.rescale(factor);
    engine.resize();
  };
  const toggleFullScreen = () =>
    document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();
  const { view, theme, buttons } = engine.state ?? {};
  const canChangeView = view && !buttons?.isAsking;
  return [
    smallWindow.matches ? [{ label: "Help", action: () => showHelp(engine) }] : [],
    canChangeView ? oneOf(engine, VIEWS, view, (page, name) => page.setView(name)) : [],
    ...stepperItems(engine, "show"),
    [
      { label: "Larger text", staysOpen: true, action: () => rescale(TEXT_SIZE_STEP) },
      { label: "Smaller text", staysOpen: true, action: () => rescale(1 / TEXT_SIZE_STEP) },
      ...(document.fullscreenEnabled ? [{ label: "Full screen", action: toggleFullScreen }] : []),
    ],
    oneOf(engine, THEMES, theme, (page, name) => page.setTheme(name)),
  ];
}

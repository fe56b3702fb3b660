// Opens files, starts a new program, lists the drafts, and saves the page.

/** A copy of the page before anything is drawn in it, for "Save as a page". */
const pristine = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));

/**
 * @param {Engine} engine
 * @param {Iterable<File>} files
 */
async function openFiles(engine, files) {
  const length = engine.ask((page) => page.bytesToRead);
  /** @param {File} file */
  const read = async (file) => {
    const buffer = await file
      .slice(0, length)
      .arrayBuffer()
      .catch(() => undefined);
    return { name: file.name, bytes: buffer && new Uint8Array(buffer) };
  };
  const contents = await Promise.all([...files].map(read));
  Modal.closeAll();
  engine.open((page, { ChosenFiles }) => {
    const chosen = new ChosenFiles();
    for (const { name, bytes } of contents) chosen.add(name, bytes);
    page.openFiles(chosen);
  });
}

/**
 * @param {Engine} engine
 * @param {Browser} browser
 */
function saveAsAPage(engine, browser) {
  const [name, fragment] = engine.tell((page) => page.asAPage()) ?? [];
  if (!name) return;
  linkHolder(pristine).content = fragment;
  browser.download(name, `<!doctype html>\n${pristine.outerHTML}\n`);
}

/** @param {Engine} engine */
function askForANewProgram(engine) {
  const { languages } = catalogueOf(engine);
  /** @param {LanguageEntry} language */
  const button = ({ id, title }) =>
    makeButton(title, () => {
      dialog.close();
      engine.open((page) => page.newProgram(id));
    });
  /** @type {(title: string, isBuiltIn: boolean) => Node[]} */
  const group = (title, isBuiltIn) => [
    make("h3", {}, title),
    make(
      "div",
      { "class": "chips", "role": "group", "aria-label": title },
      ...languages.filter((it) => it.isBuiltIn === isBuiltIn).map(button),
    ),
  ];
  const note = make("p", {}, "Choose its language. You can change that later, and pasted text is often recognised.");
  const buttons = [{ label: "Open a file instead…", action: () => element("file").click() }, { label: "Cancel" }];
  const dialog = new Dialog(
    "A program of your own",
    [note, ...group("Built in", true), ...group("From rule files", false)],
    buttons,
  );
}

/** @param {Engine} engine */
function showDrafts(engine) {
  const KINDS = { open: "open now, unsaved", draft: "unsaved", download: "a copy of a download" };
  const list = make("div", { class: "field" });
  /** @param {KeptText} text */
  const row = ({ key, kind, name, language, time, lineCount, preview }) => {
    const date = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const facts = [language, counted(lineCount, "line"), KINDS[kind]].filter(Boolean).join(" · ");
    const open = () => {
      dialog.close();
      engine.open((page) => page.openKept(key));
    };
    const remove = () => {
      engine.tell((page) => page.deleteKept(key));
      refresh();
      dialog.element.querySelector("button")?.focus();
    };
    const confirm = () =>
      new Dialog(
        "Delete this text?",
        [make("p", {}, `${name}, of ${date}, cannot be brought back.`)],
        [
          { label: "Cancel", isPrimary: true },
          { label: "Delete", action: remove },
        ],
      );
    return make(
      "div",
      { "class": "kept", "role": "group", "aria-label": `${name}, ${date}` },
      make("p", {}, make("b", {}, name), ` · ${date}`, make("br"), make("span", { class: "faint" }, facts)),
      make("div", { class: "chips" }, makeButton("Open", open), makeButton("Delete", confirm)),
      make("pre", {}, preview),
    );
  };
  const refresh = () => {
    /** @type {KeptText[]} */
    const texts = engine.read((page) => page.keptTexts()) ?? [];
    list.replaceChildren(...(texts.length > 0 ? texts.map(row) : [make("p", {}, "There are no drafts.")]));
    dispatchEvent(new Event("draftschange"));
  };
  refresh();
  const note = make(
    "p",
    { class: "faint" },
    "This browser keeps your unsaved text, and a copy of what you have saved. " +
      "On a shared computer, delete them before you leave.",
  );
  const dialog = new Dialog("Drafts", [note, list], [{ label: "Close" }], { isBroad: true });
}

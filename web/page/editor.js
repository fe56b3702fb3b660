// Runs the editor's screen: its buttons, its language menu, a tab for each file, and the report under the text.

class Editor {
  /** The milliseconds without typing after which the text is checked and stored. */
  static PAUSE = 400;

  /** @type {EditorState | null} */
  #state = null;
  /** @type {EditorReport | null} */
  #report = null;
  /** Whether the tab with a built-in language's rules is showing. */
  #isAtRuleSheet = false;
  /** Whether something was typed while the module was starting again, and so has not reached it. */
  #isUnsent = false;
  /** @type {number | undefined} */
  #timer;
  #engine;
  #grid;
  #textArea;

  /**
   * @param {Engine} engine
   * @param {Grid} grid
   */
  constructor(engine, grid) {
    this.#engine = engine;
    this.#grid = grid;
    this.#textArea = new TextArea((first, past) => engine.read((page) => page.colouredLines(first, past)));
    this.#textArea.onInput = (field, file) => this.#send(field, file);
    this.#textArea.onUnseenInput = (file) => {
      if (this.#state?.tabs.some((tab) => JSON.stringify(tab.file) === file)) this.#showFile(JSON.parse(file));
      this.focus();
    };
    element("run").onclick = () => this.run();
    element("close-editor").onclick = () => engine.tell((page) => page.closeEditor());
    element("save").onclick = () => engine.tell((page) => page.save());
    for (const command of ["undo", "redo"]) {
      // The field keeps the focus, and a phone its keyboard.
      element(command).onmousedown = (event) => event.preventDefault();
      element(command).onclick = () => {
        this.focus();
        document.execCommand(command);
      };
    }
    element("language").onchange = () => this.#changeLanguage(element("language").value);
  }

  focus() {
    (this.#isAtRuleSheet ? element("built-in") : this.#textArea.field)?.focus({ preventScroll: true });
  }

  /** Runs the text. If it cannot run, goes to the first problem. */
  run() {
    this.#engine.open((page) => page.runText());
    this.#engine.draw();
    if (!this.#state) return;
    this.#check();
    const problem = this.#report?.problems.find(({ isWarning }) => !isWarning);
    if (problem) this.#goTo(problem);
  }

  /** @param {PageState} pageState */
  show({ editor: state, message }) {
    const last = this.#state;
    this.#state = state;
    if (!state) {
      this.#isAtRuleSheet = false;
      return clearTimeout(this.#timer);
    }
    this.#isAtRuleSheet &&= state.tabs.length === 1;
    this.#showTabs(state);
    this.#showLanguages(state);
    element("close-editor").hidden = !state.hasRun;
    rebuild(element("editor-message"), message ?? [], styled);
    setText(element("storage-warning"), Editor.#storageWarning(state));

    const file = JSON.stringify(state.shown);
    const name = state.tabs.find((tab) => JSON.stringify(tab.file) === file)?.name ?? "";
    const hadFocus = document.activeElement === this.#textArea.field;
    this.#textArea.setSize(this.#grid.scale);
    const isAnotherFile = this.#textArea.show(file, name);
    const { field } = this.#textArea;
    if (this.#isUnsent && field) {
      this.#send(field, file);
    } else if (state.newText) {
      const [text, cursor] = state.newText;
      if (this.#textArea.setText(text) || !last) this.#textArea.putCursorAt(cursor);
    }
    if (isAnotherFile && hadFocus) this.focus();
    /** @param {EditorState | null} own */
    const files = (own) => JSON.stringify([own?.language, own?.tabs.map((tab) => tab.name)]);
    if (state.newText || isAnotherFile || files(last) !== files(state)) this.#check();
    else if (!this.#timer) this.#mark();
  }

  /**
   * @param {HTMLTextAreaElement} field
   * @param {string} file
   */
  #send(field, file) {
    this.#isUnsent = !this.#engine.ask((page) => (page.setText(file, field.value, field.selectionEnd), true));
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#check(), Editor.PAUSE);
    setAttribute(element("report"), "aria-busy", "true");
  }

  #check() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const json = this.#engine.tell((page) => page.check());
    this.#report = JSON.parse(json ?? "null");
    rebuild(element("findings"), [this.#report, this.#state?.shown], () => this.#findings());
    setAttribute(element("report"), "aria-busy", `${json === undefined}`);
    this.#mark();
  }

  #mark() {
    const problems = this.#report?.problems.filter(({ file }) => this.#isShown(file)) ?? [];
    this.#textArea.mark(problems);
    this.#textArea.field?.setAttribute("aria-invalid", `${problems.some(({ isWarning }) => !isWarning)}`);
  }

  /** @param {WhichFile} file */
  #isShown(file) {
    return JSON.stringify(file) === JSON.stringify(this.#state?.shown);
  }

  #findings() {
    if (!this.#report) return [];
    const { title, problems, offer } = this.#report;
    const hasFault = problems.some(({ isWarning }) => !isWarning);
    const heading = make("p", {}, make("span", { class: hasFault && "bad" }, title));
    const offered = catalogueOf(this.#engine).languages.find(({ id }) => id === offer);
    if (offered) {
      const change = () => {
        this.#changeLanguage(JSON.stringify({ named: offered.id }));
        this.focus();
      };
      heading.append(makeButton(`This looks like ${offered.title}. Change to it`, change));
    }
    /** @param {EditorProblem} problem */
    const button = (problem) => {
      const tab = this.#state?.tabs.find(({ file }) => JSON.stringify(file) === JSON.stringify(problem.file));
      const where = this.#isShown(problem.file) || !tab ? "" : `${tab.name}, `;
      // A message quotes the user's text between backticks.
      const parts = problem.message
        .split(/`([^`]+)`/)
        .map((part, index) => (index % 2 === 0 ? part : make("code", {}, part)));
      const text = make("span", {}, `${problem.isWarning ? "Warning: " : ""}${where}`, ...parts);
      return makeButton(text, () => this.#goTo(problem), { class: "problem" });
    };
    return [heading, ...problems.map(button)];
  }

  /** @param {EditorProblem} problem */
  #goTo({ file, place }) {
    this.#showFile(file);
    if (place) this.#textArea.putCursorAt(place[0]);
    this.focus();
  }

  /** @param {WhichFile | undefined} file It is undefined for a built-in language's rules. */
  #showFile(file) {
    this.#isAtRuleSheet = file === undefined;
    if (file && !this.#isShown(file)) this.#engine.tell((page) => page.showFile(JSON.stringify(file)));
    this.#engine.draw();
  }

  /** @param {string} choice */
  #changeLanguage(choice) {
    this.#engine.open((page) => page.changeLanguage(choice));
    this.#engine.draw();
  }

  /** @param {EditorState} state */
  #showTabs({ tabs, language }) {
    const labels = tabs.map(({ file, name, isUnsaved }) => ({
      label: isUnsaved ? `${name} (unsaved)` : name,
      isChosen: this.#isShown(file) && !this.#isAtRuleSheet,
    }));
    if (tabs.length === 1) labels.push({ label: "Rules", isChosen: this.#isAtRuleSheet });
    fillTabs(element("file-tabs"), labels, (index, isByArrow) => {
      this.#showFile(tabs[index]?.file);
      if (!isByArrow) this.focus();
    });
    [element("scroller").hidden, element("built-in").hidden] = [this.#isAtRuleSheet, !this.#isAtRuleSheet];
    if (this.#isAtRuleSheet) rebuild(element("built-in"), language, () => this.#ruleSheet(language));
  }

  /** @param {LanguageChoice} language */
  #ruleSheet({ named }) {
    const copy = catalogueOf(this.#engine).languages.find(({ id }) => id === `${named}.rules`);
    const editACopy = () => {
      this.#changeLanguage(JSON.stringify({ named: copy?.id }));
      this.#showFile(this.#state?.tabs[1]?.file);
      this.focus();
    };
    const offer = copy
      ? makeButton("Edit them as a rule file", editACopy)
      : makeButton("Define a language of your own", () => this.#engine.open((page) => page.newLanguage()));
    return [
      make("p", {}, "This language is built in, so its rules cannot be changed.", offer),
      make("pre", { translate: "no" }, this.#engine.ask((page) => page.ruleSheet()) ?? ""),
    ];
  }

  /** @param {EditorState} state */
  #showLanguages({ language, ownLanguages }) {
    /** @type {(label: string, choice: LanguageChoice) => Node} */
    const option = (label, choice) => make("option", { value: JSON.stringify(choice) }, label);
    /** @type {(label: string, isBuiltIn: boolean) => Node} */
    const group = (label, isBuiltIn) => {
      const languages = catalogueOf(this.#engine).languages.filter((it) => it.isBuiltIn === isBuiltIn);
      return make("optgroup", { label }, ...languages.map(({ id, title }) => option(title, { named: id })));
    };
    rebuild(element("language"), ownLanguages, () => [
      ...(ownLanguages.length > 0
        ? [make("optgroup", { label: "Your own" }, ...ownLanguages.map((title, own) => option(title, { own })))]
        : []),
      group("Built in", true),
      group("From rule files", false),
    ]);
    if (element("language").value !== JSON.stringify(language)) element("language").value = JSON.stringify(language);
  }

  /** @param {EditorState} state */
  static #storageWarning({ isDraftAtRisk, tabs }) {
    if (isDraftAtRisk) return "This browser will not keep your text after you leave the page. Save it as a file.";
    const isInAnotherSite = isFramed && attempt(() => top?.location.origin) !== location.origin;
    const isAtRisk = isInAnotherSite && tabs.some(({ isUnsaved }) => isUnsaved);
    return isAtRisk ? "Inside another site's page, some browsers forget drafts. Save your text as a file." : "";
  }
}

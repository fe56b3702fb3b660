// Holds the dialogs about a run: exporting it, running it another way, its breakpoints, and going to a step.

/** @param {Engine} engine */
function askWhatToExport(engine) {
  /** @type {ExportChoices | null} */
  const offered = engine.read((page) => page.exportChoices());
  if (!offered) return;
  const suggested = offered.choices.find(({ subject }) => subject === offered.suggested) ?? offered.choices[0];
  const choices = offered.choices.map((it) => ({ label: it.label, value: it.subject, isChosen: it === suggested }));
  const subjects = makeChoices("radio", "What to export", choices);
  const formats = make("div");
  const name = makeInput({});
  let isNameTyped = false;
  const withoutExtension = () => name.value.trim().replace(/\.(tex|md|txt|json|svg|dot)$/i, "");
  const fileName = () => {
    const stem = (isNameTyped && withoutExtension()) || `${offered.stem}-${chosenIn(subjects)[0]}`;
    return `${stem}.${chosenIn(formats)[0]}`;
  };
  const offerFormats = () => {
    const own = (offered.choices.find(({ subject }) => subject === chosenIn(subjects)[0]) ?? suggested).formats;
    const kept = own.find(([, extension]) => extension === chosenIn(formats)[0]) ?? own[0];
    const radios = own.map(([label, value]) => ({ label, value, isChosen: value === kept[1] }));
    formats.replaceChildren(makeChoices("radio", "Format", radios));
    name.value = fileName();
  };
  subjects.addEventListener("change", offerFormats);
  formats.addEventListener("change", () => (name.value = fileName()));
  name.addEventListener("input", () => {
    isNameTyped = true;
    const typed = [...formats.querySelectorAll("input")].find(({ value }) =>
      name.value.toLowerCase().endsWith(`.${value}`),
    );
    if (typed) typed.checked = true;
  });
  offerFormats();
  const action = () => engine.tell((page) => page.exportAs(JSON.stringify(chosenIn(subjects)[0]), fileName()));
  new Dialog(
    "Export",
    [subjects, formats, labelled("File name", name)],
    [{ label: "Cancel" }, { label: "Download", action, isPrimary: true }],
  );
}

/** @param {Engine} engine */
function askWhatIf(engine) {
  /** @type {WhatIfs | null} */
  const whatIfs = engine.read((page) => page.whatIfs());
  if (!whatIfs) return;
  const { readsInput, machines, rules, present } = whatIfs;
  const input = makeInput({
    value: present.input ?? "",
    placeholder: "As in the program's input comment",
    autofocus: true,
  });
  const ways = makeChoices(
    "radio",
    "Run it",
    machines.map(({ label }, index) => ({ label, value: `${index}`, isChosen: index === present.machine })),
  );
  const beside = make("select");
  const offerBeside = () => {
    const kept = beside.length > 0 ? beside.value : present.beside;
    const others = machines[Number(chosenIn(ways)[0])].beside;
    beside.replaceChildren(
      ...[["", "Nothing"], ...others].map(([value, label]) =>
        make("option", { value, selected: value === kept }, label),
      ),
    );
  };
  ways.addEventListener("change", offerBeside);
  offerBeside();
  const dropped = makeChoices(
    "checkbox",
    "Without these rules",
    rules.map((name) => ({ label: name, value: name, isChosen: present.without.includes(name) })),
  );
  /** @type {[boolean, Node][]} */
  const parts = [
    [readsInput, labelled("Input, with spaces between the values", input)],
    [machines.length > 1, ways],
    [machines.some((machine) => machine.beside.length > 0), labelled("Beside it, run", beside)],
    [rules.length > 0, dropped],
  ];
  const contents = parts.filter(([isOffered]) => isOffered).map(([, part]) => part);
  if (contents.length === 0) {
    new Dialog(
      "What if",
      [make("p", {}, "This language has one way to run, and reads no input.")],
      [{ label: "Close" }],
    );
    return;
  }
  const error = make("p", { class: "bad", role: "alert" });
  const tryTo = () => {
    const chosen = {
      input: input.value.trim() || null,
      machine: Number(chosenIn(ways)[0]),
      beside: beside.value || null,
      without: chosenIn(dropped),
    };
    error.textContent = engine.tell((page) => page.runWith(JSON.stringify(chosen))) ?? "";
    error.scrollIntoView({ block: "nearest" });
    return error.textContent === "";
  };
  new Dialog("What if", [...contents, error], [{ label: "Cancel" }, { label: "Run", tryTo, isPrimary: true }]);
}

/** @param {Engine} engine */
function showBreakpoints(engine) {
  /** @type {() => BreakpointChoices | null} */
  const present = () => engine.read((page) => page.breakpoints());
  const [outcome, set] = [make("p", { role: "status" }), make("div", { class: "chips" })];
  const onRules = makeChoices(
    "checkbox",
    "Stop before these rules",
    (present()?.rules ?? []).map(([name, isChosen]) => ({ label: name, value: name, isChosen })),
  );
  /** @param {(page: Page) => string} action */
  const change = (action) => {
    outcome.textContent = engine.tell(action) ?? "";
    refresh();
  };
  const refresh = () => {
    const { rules = [], lines = [], watches = [] } = present() ?? {};
    for (const box of onRules.querySelectorAll("input"))
      box.checked = rules.some(([name, isSet]) => isSet && name === box.value);
    set.replaceChildren(
      ...lines.map((line) =>
        makeButton(`Remove line ${line}`, () => change((page) => page.toggleBreakpoint(`${line}`))),
      ),
      ...watches.map((name) => makeButton(`Stop watching ${name}`, () => change((page) => page.toggleWatch(name)))),
    );
  };
  /**
   * Makes a field with a button that adds what is typed in it.
   * @param {string} label
   * @param {HTMLInputElement} input
   * @param {string} verb
   * @param {(page: Page, text: string) => string} toggle
   */
  const adder = (label, input, verb, toggle) => {
    const add = () => {
      if (input.value.trim() !== "") change((page) => toggle(page, input.value.trim()));
      input.value = "";
    };
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      add();
    });
    return make("div", { class: "field-and-button" }, labelled(label, input), makeButton(verb, add));
  };
  onRules.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement) change((page) => page.toggleBreakpoint(target.value));
  });
  refresh();
  const contents = [
    adder("Stop on line", makeInput({ inputmode: "numeric" }), "Add", (page, line) => page.toggleBreakpoint(line)),
    adder("Show this name's value, and stop when it changes", makeInput({}), "Watch", (page, name) =>
      page.toggleWatch(name),
    ),
    set,
    outcome,
    onRules,
  ];
  const clear = () => {
    change((page) => page.clearBreakpoints());
    return false;
  };
  new Dialog("Breakpoints and watches", contents, [
    { label: "Remove all", tryTo: clear },
    { label: "Done", isPrimary: true },
  ]);
}

/** @param {Engine} engine */
function askForAStep(engine) {
  const input = makeInput({ type: "number", min: "0", required: true, autofocus: true });
  const go = {
    label: "Go",
    tryTo: () => input.reportValidity(),
    action: () => engine.tell((page) => page.goToStep(input.valueAsNumber)),
    isPrimary: true,
  };
  new Dialog("Go to a step", [labelled("Step", input)], [{ label: "Cancel" }, go]);
}

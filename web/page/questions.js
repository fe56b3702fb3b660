// Shows the question that the interface is asking: a command, a search, a file's name, or what to do with unsaved text.

class Questions {
  /** @type {Dialog | undefined} */
  #dialog;
  /** The question in that dialog, as JSON. */
  #shown = "null";
  #engine;

  /** @param {Engine} engine */
  constructor(engine) {
    this.#engine = engine;
  }

  /** @param {HostQuestion | null} question */
  show(question) {
    if (JSON.stringify(question) === this.#shown) return;
    this.#shown = JSON.stringify(question);
    this.#dialog?.close();
    this.#dialog = question ? this.#open(question) : undefined;
  }

  /** @param {HostQuestion} question */
  #open(question) {
    switch (question.kind) {
      case "command":
        return this.#askForACommand(question.text);
      case "search": {
        const title = question.isForward ? "Search forward" : "Search back";
        const note = "Leave it empty to repeat the last search.";
        return this.#ask(
          title,
          "A rule's name, or text in the redex",
          makeInput({ value: question.text }),
          "Search",
          note,
        );
      }
      case "saveAs": {
        const input = makeInput({ value: question.text });
        const [title, note] = question.holdsRules
          ? ["Save the rules", "Their name is also the extension of their programs: calc.rules runs week1.calc."]
          : ["Save the program", "Its extension names its language, so keep that as it is."];
        const dialog = this.#ask(title, "File name", input, "Download", note);
        input.setSelectionRange(0, question.text.includes(".") ? question.text.lastIndexOf(".") : question.text.length);
        return dialog;
      }
      case "unsaved": {
        const next = question.next ? `, and ${question.next} is to open in its place` : "";
        return this.#confirm("Unsaved text", `You have unsaved edits in ${question.files.join(" and ")}${next}.`, [
          { label: "Discard", action: () => this.#answer("discard") },
          { label: "Save", action: () => this.#answer("save") },
          { label: "Keep as a draft", action: () => this.#reply((page) => page.keepAsDraft()), isPrimary: true },
        ]);
      }
      case "overwrite":
        return this.#confirm("Another text has this name", `${question.file} has been opened again with other text.`, [
          { label: "Choose another name", action: () => this.#answer("no") },
          { label: "Save all the same", action: () => this.#answer("yes") },
        ]);
    }
  }

  /** @param {string} text */
  #askForACommand(text) {
    const input = makeInput({ value: text, list: "completions" });
    const completions = make("datalist", { id: "completions" });
    const complete = () => {
      const commands = this.#engine.ask((page) => page.completions(input.value)) ?? [];
      completions.replaceChildren(...commands.map((value) => make("option", { value })));
    };
    input.addEventListener("input", complete);
    const note = "For example: 120, break Call, watch x, input 1 2 3, or export trace.md. Help lists them all.";
    const dialog = this.#ask("Command", "Command", input, "OK", note);
    dialog.element.append(completions);
    input.setSelectionRange(text.length, text.length);
    return dialog;
  }

  /** @type {(title: string, label: string, input: HTMLInputElement, verb: string, note: string) => Dialog} */
  #ask(title, label, input, verb, note) {
    input.setAttribute("autofocus", "");
    const submit = {
      label: verb,
      action: () => this.#reply((page) => page.answerWithText(input.value)),
      isPrimary: true,
    };
    return this.#dialogWith(title, [labelled(label, input), make("p", { class: "faint" }, note)], [submit]);
  }

  /** @type {(title: string, text: string, buttons: DialogButton[]) => Dialog} */
  #confirm(title, text, buttons) {
    const dialog = this.#dialogWith(title, [make("p", { id: "question-text" }, text)], buttons);
    dialog.element.setAttribute("aria-describedby", "question-text");
    return dialog;
  }

  /** @type {(title: string, contents: Node[], buttons: DialogButton[]) => Dialog} */
  #dialogWith(title, contents, buttons) {
    const cancel = () => this.#answer("cancel");
    return new Dialog(title, contents, [{ label: "Cancel", action: cancel }, ...buttons], { onCancel: cancel });
  }

  /** @param {"cancel" | "save" | "discard" | "yes" | "no"} answer */
  #answer(answer) {
    this.#reply((page) => page.answer(JSON.stringify(answer)));
  }

  /** @param {(page: Page) => void} action */
  #reply(action) {
    // The next question may be the same as this one.
    this.#shown = "null";
    this.#engine.open(action);
    this.#engine.draw();
  }
}

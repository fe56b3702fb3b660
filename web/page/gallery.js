// Runs the first screen: the ways to begin, the topics, and the search among the examples.

/** @type {Catalogue | null} */
let catalogue = null;

/**
 * @param {Engine} engine
 * @returns {Catalogue}
 */
const catalogueOf = (engine) =>
  (catalogue ??= engine.read((page) => page.catalogue())) ?? { languages: [], topics: [] };

class Gallery {
  static PREVIEW_LINES = 4;

  #isShowing = false;
  #engine;
  #address;

  /**
   * @param {Engine} engine
   * @param {Address} address
   */
  constructor(engine, address) {
    this.#engine = engine;
    this.#address = address;
    element("first-run").onclick = () => engine.open((page) => page.guidedRun());
    element("own-program").onclick = () => askForANewProgram(engine);
    element("own-language").onclick = () => engine.open((page) => page.newLanguage());
    element("all-topics").onclick = () => {
      this.#goTo({}, true);
      element("topics").querySelector("button")?.focus();
    };
    element("search").oninput = () => this.#goTo({ query: element("search").value }, false);
    element("search").onkeydown = (event) => {
      if (event.key !== "Enter" || element("listing").hidden) return;
      event.preventDefault();
      element("listed").querySelector("button")?.focus();
    };
    for (const event of ["storage", "draftschange"])
      addEventListener(event, () => this.#isShowing && this.#offerToResume());
  }

  /** @param {PageState} state */
  show({ screen, message }) {
    const wasShowing = this.#isShowing;
    this.#isShowing = screen === "gallery";
    if (!this.#isShowing) return;
    if (rebuild(element("gallery-message"), message ?? [], styled) && message) element("gallery").scrollTop = 0;
    const { topics, languages } = catalogueOf(this.#engine);
    rebuild(element("topics"), topics.length, () => topics.map((topic) => this.#topicCard(topic)));
    rebuild(element("languages"), languages.length, () => languages.map((language) => this.#languageButton(language)));
    this.#list(this.#address.latest.listing ?? {});
    if (!wasShowing) this.#offerToResume();
  }

  #offerToResume() {
    const name = this.#engine.state?.programName;
    const count = this.#engine.read((page) => page.keptTexts())?.length ?? 0;
    element("resume").replaceChildren(
      name ? makeButton(`Return to ${name}`, () => this.#engine.tell((page) => page.returnToProgram())) : "",
      count > 0 ? makeButton(`Your drafts (${count})`, () => showDrafts(this.#engine)) : "",
    );
    element("resume").hidden = !name && count === 0;
  }

  /** @param {TopicEntry} topic */
  #topicCard({ title, summary }) {
    const card = makeButton(make("b", {}, title), () => this.#open({ topic: title }), { class: "card" });
    card.append(" ", make("span", {}, summary));
    return card;
  }

  /** @param {LanguageEntry} language */
  #languageButton({ id, title }) {
    return makeButton(title, () => this.#open({ language: id }));
  }

  /** @param {Listing} listing */
  #open(listing) {
    this.#goTo(listing, true);
    element("listing-title").focus({ preventScroll: true });
    const top =
      element("examples-heading").getBoundingClientRect().top - element("gallery").getBoundingClientRect().top;
    element("gallery").scrollTop += top;
  }

  /**
   * @param {Listing} listing
   * @param {boolean} isANewEntry
   */
  #goTo(listing, isANewEntry) {
    this.#address.remember({ listing }, isANewEntry);
    this.#list(listing);
  }

  /** @param {Listing} listing */
  #list(listing) {
    const { query = "" } = listing;
    if (element("search").value !== query) element("search").value = query;
    rebuild(element("listed"), listing, () => {
      const found = this.#find(listing);
      [element("shelves").hidden, element("listing").hidden] = [found !== undefined, found === undefined];
      setText(element("listing-title"), found?.title ?? "");
      return found?.examples.map((example) => this.#exampleCard(example)) ?? [];
    });
  }

  /**
   * @param {Listing} listing
   * @returns {{ title: string, examples: ExampleEntry[] } | undefined}
   */
  #find({ query = "", topic, language }) {
    const { topics, languages } = catalogueOf(this.#engine);
    if (query.trim() !== "") {
      const examples = this.#engine.read((page) => page.search(query)) ?? [];
      const title =
        examples.length > 0 ? `${counted(examples.length, "example")} found` : "No example has all of those words";
      return { title, examples };
    }
    const chosen = topics.find(({ title }) => title === topic);
    return chosen
      ? { ...chosen, title: `${chosen.title}: ${chosen.summary}` }
      : languages.find(({ id }) => id === language);
  }

  /** @param {ExampleEntry} example */
  #exampleCard({ path, title, language, watchFor, text }) {
    const card = makeButton(make("b", {}, title), () => this.#engine.open((page) => page.openExample(path)), {
      class: "card",
    });
    const lines = text.split("\n");
    const preview = lines.length > Gallery.PREVIEW_LINES ? [...lines.slice(0, Gallery.PREVIEW_LINES - 1), "…"] : lines;
    card.append(
      " ",
      make("span", { class: "faint" }, language),
      " ",
      make("span", {}, watchFor),
      make("code", { "aria-hidden": "true", "translate": "no" }, preview.join("\n")),
    );
    return card;
  }
}

// Gives the WebAssembly module the time, downloads, the clipboard, storage, the address and the font's widths.

/** The methods of this class are those that `src/browser.rs` declares. */
class Browser {
  place = new Address();
  isFramed = isFramed;
  /**
   * The items that local storage has refused, being full or forbidden. They last as long as the page.
   * @type {Map<string, string>}
   */
  #unstored = new Map();

  now() {
    return performance.now();
  }

  date() {
    return Date.now();
  }

  /**
   * @param {string} name
   * @param {BlobPart} contents
   */
  download(name, contents) {
    const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  /**
   * Copies text. On plain HTTP or in another site's iframe only `execCommand` works; failing that, the user copies.
   * @param {string} text
   */
  async copy(text) {
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    if (isCopied) return;
    const field = make("textarea", { "rows": "4", "readonly": true, "aria-label": "The text to copy" }, text);
    const why = make("p", {}, "The browser keeps this page from the clipboard. Copy this yourself:");
    const dialog = new Dialog("Copy the link", [why, field], [{ label: "Close" }]);
    field.select();
    if (document.execCommand("copy")) dialog.close();
  }

  /** @param {string} sign */
  fitsACell(sign) {
    return Font.fitsACell(sign);
  }

  address() {
    return location.href;
  }

  /**
   * @param {string} fragment
   * @param {string} place
   * @param {boolean} isANewEntry
   */
  remember(fragment, place, isANewEntry) {
    this.place.remember({ fragment, place }, isANewEntry);
  }

  /** @param {string} prefix */
  stored(prefix) {
    const items = [...attempt(() => Object.entries(localStorage), []), ...this.#unstored];
    return JSON.stringify(Object.fromEntries(items.filter(([key]) => key.startsWith(prefix))));
  }

  /**
   * @param {string} key
   * @param {string} value
   */
  store(key, value) {
    const isStored = attempt(() => localStorage.setItem(key, value), false) !== false;
    if (isStored) this.#unstored.delete(key);
    else this.#unstored.set(key, value);
    return isStored;
  }

  /** @param {string} key */
  isStored(key) {
    return !this.#unstored.has(key);
  }

  /** @param {string} key */
  forget(key) {
    this.#unstored.delete(key);
    attempt(() => localStorage.removeItem(key));
  }
}

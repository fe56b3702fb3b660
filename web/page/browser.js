// What the module asks of the browser: time, downloads, the clipboard, storage, the address and its font.

/** Its methods are those that `src/browser.rs` declares. */
class Browser {
  place = new Address();
  isFramed = isFramed;

  now() {
    return performance.now();
  }

  download(name, contents) {
    const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  /** A page on plain HTTP, or in another site's frame, has only the older way; failing that, the user copies. */
  async copy(text) {
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    if (isCopied) return;
    element("to-copy").value = text;
    element("by-hand").showModal();
    element("to-copy").select();
    if (document.execCommand("copy")) element("by-hand").close();
  }

  fitsACell(sign) {
    return Font.fitsACell(sign);
  }

  address() {
    return location.href;
  }

  remember(fragment, place, isANewProgram) {
    this.place.remember(fragment, place, isANewProgram);
  }

  stored(prefix) {
    const keys = attempt(() => Object.keys(localStorage), []).filter((key) => key.startsWith(prefix));
    return JSON.stringify(Object.fromEntries(keys.map((key) => [key, localStorage.getItem(key) ?? ""])));
  }

  store(key, value) {
    return attempt(() => localStorage.setItem(key, value), false) !== false;
  }

  forget(key) {
    attempt(() => localStorage.removeItem(key));
  }
}

// Keeps the page's address up to date as the user steps. With it goes the "place": the JSON of `ReloadState` in
// `src/persistence.rs`, and what the gallery lists.
// Where a reload would get an older address, a "note" in session storage holds the latest.

/** Returns the address's fragment, or if there is none, the fragment that a saved page holds. */
const fragmentOfThePage = () => location.hash.slice(1) || linkHolder(document).content;

class Address {
  // Safari allows 100 address changes in 30 seconds. So after BURST quick changes, there is one every PAUSE ms.
  static BURST = 20;
  static PAUSE = 400;

  #credit = Address.BURST;
  #isBehind = false;
  /** Whether session storage may hold a note. An earlier load may have left one. */
  #hasANote = true;
  /** @type {number | undefined} */
  #timer;
  #firstUrl = location.href;

  constructor() {
    const fragment = fragmentOfThePage();
    const note = attempt(() => JSON.parse(sessionStorage.getItem(this.#noteKey) ?? "null"), null);
    // An iframe cannot tell its parent's reload from a new visit, and only a parent on the same site can be asked.
    const navigation = attempt(() => top?.performance.getEntriesByType("navigation")[0]);
    const isANewVisit = /** @type {PerformanceNavigationTiming | undefined} */ (navigation)?.type === "navigate";
    const isNoted = note?.url === location.href && !isANewVisit;
    /** @type {{ fragment: string, place?: string, listing?: Listing }} */
    this.latest = isNoted ? note.latest : { ...history.state, fragment };
  }

  /** Takes up the entry of the history that the browser has gone to. */
  follow() {
    this.latest = { ...history.state, fragment: fragmentOfThePage() };
    this.#isBehind = false;
    this.#leaveANote();
    return this.latest;
  }

  /**
   * @param {{ fragment?: string, place?: string, listing?: Listing }} changes
   * @param {boolean} isANewEntry
   */
  remember(changes, isANewEntry) {
    // An iframe shares its parent's history, so it adds no entries.
    const isPushed = isANewEntry && !isFramed;
    if (isPushed) {
      if (this.#isBehind) this.#catchUp();
      attempt(() => history.pushState(null, ""));
      this.#credit -= 1;
    }
    this.latest = { ...this.latest, ...changes };
    this.#isBehind = true;
    if (this.#credit > 0 || isPushed) this.#catchUp();
    this.#leaveANote();
  }

  #catchUp() {
    const { fragment, ...state } = this.latest;
    attempt(() => history.replaceState(state, "", location.href.split("#")[0] + (fragment && `#${fragment}`)));
    this.#isBehind = false;
    this.#credit -= 1;
    this.#timer ??= setInterval(() => this.#earn(), Address.PAUSE);
  }

  /** Allows one more change of address. The note stays, since a reload of the older address may be on its way. */
  #earn() {
    this.#credit += 1;
    if (this.#isBehind) this.#catchUp();
    if (this.#credit >= Address.BURST) {
      clearInterval(this.#timer);
      this.#timer = undefined;
    }
  }

  /** Stores a note if a reload would get an older address: one that lags, or an iframe's first address. */
  #leaveANote() {
    if (this.#hasANote) attempt(() => sessionStorage.removeItem(this.#noteKey));
    this.#hasANote = isFramed || this.#isBehind;
    if (!this.#hasANote) return;
    const note = { url: isFramed ? this.#firstUrl : location.href, latest: this.latest };
    attempt(() => sessionStorage.setItem(this.#noteKey, JSON.stringify(note)));
  }

  /** The note's key. It includes the iframe's position, since the iframes of one tab share its storage. */
  get #noteKey() {
    const path = [];
    for (let own = /** @type {Window} */ (window); own !== own.parent; own = own.parent) {
      path.push(Array.from({ length: own.parent.length }).findIndex((_, index) => own.parent[index] === own));
    }
    return `mapsto-place-${path}`;
  }
}

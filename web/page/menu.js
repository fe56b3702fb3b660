// Shows a menu under its button, with the keys that menus have everywhere.

class Menu extends Modal {
  /** The least distance from the window's edge, in pixels. */
  static MARGIN = 4;

  #opener;

  /**
   * @param {HTMLElement} opener
   * @param {MenuItem[][]} groups
   */
  constructor(opener, groups) {
    const list = make("div", { "role": "menu", "aria-label": opener.textContent });
    super(make("dialog", { "class": "menu", "aria-label": opener.textContent }, list));
    this.#opener = opener;
    opener.setAttribute("aria-expanded", "true");
    for (const group of groups.filter((items) => items.length > 0)) {
      if (list.hasChildNodes()) list.append(make("hr"));
      list.append(...group.map((item) => this.#button(item)));
    }
    this.#place();
    const items = [...list.querySelectorAll("button")].filter((item) => !item.disabled);
    items[0]?.focus();
    this.element.addEventListener("keydown", (event) => this.#press(event, items));
    // A click on another menu's button has closed this menu, and should open that one.
    this.element.addEventListener("click", (event) => {
      const other = Menu.#openers().find((button) => button !== opener && isWithin(button, event));
      if (event.target === this.element && !Modal.isAnyOpen) other?.click();
    });
  }

  static #openers() {
    return [...element("top").querySelectorAll("button")].filter(
      (button) => button.getAttribute("aria-haspopup") === "menu" && !button.hidden && !button.disabled,
    );
  }

  close() {
    this.#opener.removeAttribute("aria-expanded");
    super.close();
  }

  /** @param {MenuItem} item */
  #button({ label, action, shortcut, isDisabled, isChosen, staysOpen }) {
    const press = () => {
      if (!staysOpen) this.close();
      action();
    };
    const button = makeButton(make("span", {}, label), press, {
      "role": isChosen === undefined ? "menuitem" : "menuitemradio",
      "aria-checked": isChosen === undefined ? undefined : `${isChosen}`,
      "disabled": isDisabled,
      "tabindex": "-1",
    });
    if (shortcut) button.append(make("span", { "class": "faint", "aria-hidden": "true" }, shortcut));
    button.onpointermove = (event) => event.pointerType === "mouse" && button.focus({ preventScroll: true });
    return button;
  }

  #place() {
    const opener = this.#opener.getBoundingClientRect();
    const [left, top] = sidewaysWindow.matches ? [opener.right, Menu.MARGIN] : [opener.left, opener.bottom];
    const { style } = this.element;
    style.top = `${top}px`;
    style.maxHeight = `${innerHeight - top - Menu.MARGIN}px`;
    style.left = `${Math.max(Math.min(left, innerWidth - this.element.offsetWidth - Menu.MARGIN), Menu.MARGIN)}px`;
  }

  /**
   * @param {KeyboardEvent} event
   * @param {HTMLButtonElement[]} items
   */
  #press(event, items) {
    const here = items.findIndex((item) => item === document.activeElement);
    const later = [...items.slice(here + 1), ...items];
    const openers = Menu.#openers();
    const own = openers.findIndex((opener) => opener === this.#opener);
    const neighbour = { ArrowLeft: openers.at(own - 1), ArrowRight: openers[(own + 1) % openers.length] }[event.key];
    const next =
      { ArrowDown: later[0], ArrowUp: items.at(here - 1), Home: items[0], End: items.at(-1) }[event.key] ??
      later.find(
        (item) => /^\w$/.test(event.key) && item.textContent.toLowerCase().startsWith(event.key.toLowerCase()),
      );
    // A presentation clicker has no other way to close the menu, and its key then goes on to step.
    if (neighbour || ["Tab", "PageDown", "PageUp"].includes(event.key)) this.close();
    if (neighbour || next || event.key === "Tab") event.preventDefault();
    neighbour?.click();
    next?.focus();
  }
}

// Shows dialogs, and makes the fields in them. None uses a form, which a sandboxed iframe may forbid.

/** What dialogs and menus share: each is a modal element that exists only while it is open. */
class Modal {
  /** @type {Set<Modal>} */
  static #open = new Set();
  /** Gives the keys back to the screen, once nothing is open over it. */
  static onAllClosed = () => {};

  static get isAnyOpen() {
    return Modal.#open.size > 0;
  }

  static closeAll() {
    for (const modal of Modal.#open) modal.close();
  }

  /**
   * @param {HTMLDialogElement} element
   * @param {() => void} onCancel It follows Esc, or a click outside.
   */
  constructor(element, onCancel = () => {}) {
    this.element = element;
    const opener = document.activeElement;
    const cancel = () => {
      if (!Modal.#open.has(this)) return;
      this.close();
      if (opener instanceof HTMLButtonElement) opener.focus();
      onCancel();
    };
    element.addEventListener("close", cancel);
    element.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || event.isComposing) return;
      event.preventDefault();
      cancel();
    });
    // A drag that selects text in a field may end outside, and is no click there.
    let isPressedOutside = false;
    element.addEventListener("pointerdown", (event) => (isPressedOutside = !isWithin(element, event)));
    element.addEventListener("click", (event) => event.target === element && isPressedOutside && cancel());
    Modal.#open.add(this);
    document.body.appendChild(element).showModal();
  }

  close() {
    if (!Modal.#open.delete(this)) return;
    // The element's own `close` would give a text area the focus back, but not its cursor.
    this.element.remove();
    if (Modal.isAnyOpen) [...Modal.#open].at(-1)?.element.querySelector("button")?.focus();
    else Modal.onAllClosed();
  }
}

class Dialog extends Modal {
  /**
   * Enter in a field presses the primary button. A button closes the dialog, unless its `tryTo` returns false.
   * @param {string} title
   * @param {Node[]} contents
   * @param {DialogButton[]} buttons
   * @param {{ onCancel?: () => void, isBroad?: boolean }} options
   */
  constructor(title, contents, buttons, { onCancel, isBroad } = {}) {
    const body = make("div", { class: "contents" }, ...contents);
    const actions = make("div", { class: "actions" });
    const attributes = { "class": isBroad ? "window broad" : "window", "aria-label": title };
    super(make("dialog", attributes, make("h2", {}, title), body, actions), onCancel);
    for (const { label, action, tryTo, isPrimary } of buttons) {
      const press = () => {
        if (tryTo?.() === false) return;
        this.close();
        action?.();
      };
      actions.append(makeButton(label, press, { class: isPrimary && "primary" }));
    }
    /** @type {HTMLElement | null} */
    const primary = actions.querySelector(".primary");
    body.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing || event.defaultPrevented) return;
      if (!(event.target instanceof HTMLInputElement)) return;
      event.preventDefault();
      primary?.click();
    });
    // A long text has the focus itself, so that the arrow keys scroll it.
    body.tabIndex = -1;
    /** @type {HTMLElement | null} */
    const wanted = body.querySelector("[autofocus]");
    (wanted ?? primary ?? body).focus();
  }
}

/** @type {(box: Element, pointer: MouseEvent) => boolean} */
function isWithin(box, { clientX, clientY }) {
  const { left, right, top, bottom } = box.getBoundingClientRect();
  return left <= clientX && clientX <= right && top <= clientY && clientY <= bottom;
}

/** @param {Record<string, string | boolean | undefined>} attributes */
const makeInput = (attributes) =>
  make("input", {
    type: "text",
    autocomplete: "off",
    autocapitalize: "off",
    autocorrect: "off",
    spellcheck: "false",
    ...attributes,
  });

/** @type {(label: string, control: HTMLElement) => HTMLElement} */
function labelled(label, control) {
  control.id = `field-${label.replaceAll(" ", "-")}`;
  return make("div", { class: "field" }, make("label", { for: control.id }, label), control);
}

/**
 * Makes a group of radio buttons or check boxes.
 * @param {"radio" | "checkbox"} type
 * @param {string} legend
 * @param {{ label: string, value: string, isChosen: boolean }[]} choices
 */
function makeChoices(type, legend, choices) {
  const boxes = choices.map(({ label, value, isChosen }) =>
    make("label", {}, make("input", { type, name: legend, value, checked: isChosen }), label),
  );
  return make("fieldset", { class: type === "checkbox" && "grid" }, make("legend", {}, legend), ...boxes);
}

/** @param {Element} group */
const chosenIn = (group) => [...group.querySelectorAll("input")].filter((box) => box.checked).map((box) => box.value);

// Holds the small helpers that the other scripts share.

/**
 * @template {string} Id
 * @param {Id} id
 */
const element = (id) => /** @type {ElementWithId<Id>} */ (document.getElementById(id));

const isFramed = window !== window.parent;
/** A phone that is held sideways, and any window that is too small for the stepper's usual screen. */
const sidewaysWindow = matchMedia("(max-height: 440px) and (min-width: 560px)");
const smallWindow = matchMedia("(max-height: 440px), (max-width: 600px)");
const darkScheme = matchMedia("(prefers-color-scheme: dark)");

/**
 * Returns the element in which a saved page holds its link.
 * @param {ParentNode} root
 */
const linkHolder = (root) => /** @type {HTMLMetaElement} */ (root.querySelector("meta[name=mapsto-link]"));

/**
 * Runs `action`, or returns `otherwise` if it throws. Storage and history may be full, or forbidden as in a sandbox.
 * @template Result
 * @template [Fallback=undefined]
 * @param {() => Result} action
 * @param {Fallback} [otherwise]
 * @returns {Result | Fallback}
 */
function attempt(action, otherwise) {
  try {
    return action();
  } catch {
    return /** @type {Fallback} */ (otherwise);
  }
}

const hasSelection = () => getSelection()?.isCollapsed === false;

/** Clears the selection on the stepper's screen, whose text is about to be replaced. */
function dropSelection() {
  if (hasSelection() && element("screen").contains(getSelection()?.anchorNode ?? null))
    getSelection()?.removeAllRanges();
}

/**
 * Makes an element. A string among its children is text, and is never read as HTML.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | boolean | undefined>} attributes One that is false or undefined is left out.
 * @param {...(Node | string)} children
 */
function make(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) made.setAttribute(name, value === true ? "" : value);
  }
  made.append(...children);
  return made;
}

/**
 * @param {Node | string} label
 * @param {() => void} onClick
 * @param {Record<string, string | boolean | undefined>} attributes
 */
function makeButton(label, onClick, attributes = {}) {
  const button = make("button", { type: "button", ...attributes }, label);
  button.onclick = onClick;
  return button;
}

/** @param {StyledText} pieces */
const styled = (pieces) => pieces.map(([text, classes]) => make("span", { class: classes || undefined }, text));

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {WeakMap<Element, string>} */
const builtFrom = new WeakMap();

/**
 * Gives `holder` new children, unless it already has those that `data` calls for. Returns whether it did so.
 * @template Data
 * @param {Element} holder
 * @param {Data} data
 * @param {(data: Data) => (Node | string)[]} build
 */
function rebuild(holder, data, build) {
  const json = JSON.stringify(data);
  if (builtFrom.get(holder) === json) return false;
  builtFrom.set(holder, json);
  holder.replaceChildren(...build(data));
  return true;
}

/**
 * Fills a list of tabs. They are reused, so that one can keep the focus, and the arrow keys move between them.
 * @param {HTMLElement} holder
 * @param {{ label: string, isChosen: boolean }[]} tabs
 * @param {(index: number, isByArrow: boolean) => void} onChoose
 */
function fillTabs(holder, tabs, onChoose) {
  const buttons = holder.getElementsByTagName("button");
  while (buttons.length > tabs.length) buttons[tabs.length].remove();
  tabs.forEach(({ label, isChosen }, index) => {
    const tab = buttons[index] ?? holder.appendChild(make("button", { type: "button", role: "tab" }));
    setText(tab, label);
    setAttribute(tab, "aria-selected", `${isChosen}`);
    setAttribute(tab, "tabindex", isChosen ? "0" : "-1");
    tab.onclick = () => onChoose(index, false);
    tab.onkeydown = (event) => {
      const move = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[event.key];
      if (move === undefined || event.altKey) return;
      event.stopPropagation();
      onChoose((index + move) % tabs.length, true);
      buttons[(index + move) % tabs.length].focus();
    };
  });
}

// The next two functions set only what differs, since each change costs the browser a layout.

/**
 * @param {Text | Element} node
 * @param {string} text
 */
function setText(node, text) {
  const own = node instanceof Text ? node : node.firstChild;
  if (!(own instanceof Text)) node.textContent = text;
  else if (own.data !== text) own.data = text;
}

/**
 * @param {Element} node
 * @param {string} name
 * @param {string} value
 */
function setAttribute(node, name, value) {
  if ((node.getAttribute(name) ?? "") !== value) node.setAttribute(name, value);
}

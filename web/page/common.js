// Holds the small helpers that the other scripts share.

/**
 * @template {string} Id
 * @param {Id} id
 */
const element = (id) => /** @type {ElementWithId<Id>} */ (document.getElementById(id));

const isFramed = window !== window.parent;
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

/** Clears the selection on the screen, whose text is about to be replaced. */
function dropSelection() {
  if (document.activeElement !== element("field") && hasSelection()) getSelection()?.removeAllRanges();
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

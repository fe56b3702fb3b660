// What the other scripts share.

const element = (id) => document.getElementById(id);
const isFramed = window !== window.parent;
const darkScheme = matchMedia("(prefers-color-scheme: dark)");

/** Storage and history may be forbidden, as in a sandboxed frame, or full. */
function attempt(action, otherwise) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

/** What was selected on the screen is about to give way to other text. */
function dropSelection() {
  if (document.activeElement !== element("field") && !getSelection().isCollapsed) getSelection().removeAllRanges();
}

// These set only what differs, since each change costs the browser a layout.

function setText(node, text) {
  const own = node instanceof Text ? node : node.firstChild;
  if (!own) node.append(text);
  else if (own.data !== text) own.data = text;
}

function setAttribute(node, name, value) {
  if ((node.getAttribute(name) ?? "") !== value) node.setAttribute(name, value);
}

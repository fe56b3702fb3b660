// What the other scripts share.

const element = (id) => document.getElementById(id);
const isFramed = window !== window.parent;

/** Storage and history may be forbidden, as in a sandboxed frame, or full. */
function attempt(action, otherwise) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

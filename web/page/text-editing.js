// Indents the text of a text area, and finds and moves its cursor.

const INDENT = "  ";

/**
 * Handles Tab and Enter, which indent. Returns whether it did so. The edits go through the browser, which can undo them.
 * @param {HTMLTextAreaElement} field
 * @param {KeyboardEvent} event
 */
function indent(field, { key, shiftKey }) {
  if (key !== "Enter" && key !== "Tab") return false;
  const { value, selectionStart: start, selectionEnd: end } = field;
  /** @param {string} text */
  const insert = (text) => document.execCommand("insertText", false, text);
  const { before } = locate(value, start);
  if (key === "Enter") return /^[ \t]/.test(before) && insert(`\n${/^[ \t]*/.exec(before)?.[0]}`);
  if (start === end) return !shiftKey && insert(INDENT);
  // A selection that ends at the start of a line has none of that line.
  const [from, to] = [start - before.length, `${value}\n`.indexOf("\n", end - 1)];
  const lines = value.slice(from, to);
  const shifted = shiftKey ? lines.replace(/^( {1,2}|\t)/gm, "") : lines.replace(/^(?=.)/gm, INDENT);
  if (shifted === lines) return !shiftKey;
  field.setSelectionRange(from, to);
  insert(shifted);
  field.setSelectionRange(from, from + shifted.length);
  return true;
}

/**
 * Returns the line of a place in a text, counted from 0, and the part of that line before the place.
 * @param {string} text
 * @param {number} place
 */
function locate(text, place) {
  const lines = text.slice(0, place).split("\n");
  return { line: lines.length - 1, before: lines[lines.length - 1] };
}

/** @param {HTMLTextAreaElement} field */
function cursorOf({ selectionStart, selectionEnd, selectionDirection }) {
  return selectionDirection === "backward" ? selectionStart : selectionEnd;
}

/**
 * Moves the cursor down or up by some lines, keeping its column if it can.
 * @param {HTMLTextAreaElement} field
 * @param {number} count
 * @param {boolean} isSelecting
 */
function moveByLines(field, count, isSelecting) {
  const cursor = cursorOf(field);
  const lines = field.value.split("\n");
  const { line, before } = locate(field.value, cursor);
  const next = Math.min(Math.max(line + count, 0), lines.length - 1);
  const place = [...lines.slice(0, next), lines[next].slice(0, before.length)].join("\n").length;
  const anchor = isSelecting ? field.selectionStart + field.selectionEnd - cursor : place;
  field.setSelectionRange(Math.min(anchor, place), Math.max(anchor, place), place < anchor ? "backward" : "forward");
}

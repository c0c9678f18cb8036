// Reading and filling the controls of an answer, whichever widgets dress them.

const PREFIX = "answer-";

function controls(form) {
  return [...form.elements].filter((control) => control.name.startsWith(PREFIX));
}

function isTick(control) {
  return ["radio", "checkbox"].includes(control.type);
}

export function controlOf(form, field) {
  return form && controls(form).find((control) => control.name === PREFIX + field);
}

/** For each name, the list of its values: ticks share a name. */
export function readValues(form) {
  const values = {};
  for (const control of controls(form)) {
    values[control.name] ??= [];
    if (!isTick(control) || control.checked) values[control.name].push(control.value);
  }
  return values;
}

/** What the server put in the form, whatever has been typed since. */
export function servedValues(form) {
  const copy = form.cloneNode(true);
  copy.reset();
  return readValues(copy);
}

export function sameValues(first, second) {
  return JSON.stringify(first) === JSON.stringify(second);
}

/** Every control is set before any widget is told, since one widget may look at another's control. */
export function restoreValues(form, values) {
  const known = controls(form).filter((control) => Array.isArray(values[control.name]));
  for (const control of known) {
    if (isTick(control)) control.checked = values[control.name].includes(control.value);
    else control.value = values[control.name][0] ?? "";
  }
  for (const control of known) control.dispatchEvent(new CustomEvent("cacao:restore", { bubbles: true }));
}

/** Where a line and a column lie in a text, as [start, end]. The grader counts from 1, in code points. */
export function rangeIn(text, line = 1, column = null) {
  const lines = text.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
  const characters = [...(lines[line - 1] ?? "")];
  const offset = (count) => start + characters.slice(0, count).join("").length;
  return column ? [offset(column - 1), offset(column)] : [start, offset(characters.length)];
}

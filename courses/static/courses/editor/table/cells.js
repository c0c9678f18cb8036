// What is typed in a cell of the table, and what it does to the automaton.

import * as edit from "../automaton.js";
import { freePlace } from "../placement.js";

const NO_MOVE = ["", "-", "–", "—"];
const EMPTY_SETS = ["∅", "Ø", "ø", "{}"];

export function isEmptySet(text) {
  return EMPTY_SETS.includes(text.trim());
}

/** Splits at the commas, semicolons and spaces that are outside brackets and quotes. */
function split(text) {
  const parts = [""];
  let [depth, quoted] = [0, false];
  for (const character of text) {
    if (character === '"') quoted = !quoted;
    else if (!quoted && "{([".includes(character)) depth++;
    else if (!quoted && "})]".includes(character)) depth = Math.max(0, depth - 1);
    if (!quoted && !depth && ",; ".includes(character)) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.filter(Boolean);
}

function members(name) {
  const isSet = name.startsWith("{") && name.endsWith("}") && split(name).length === 1;
  return isSet ? split(name.slice(1, -1)) : null;
}

/** A set is the same name however it is spaced or ordered. */
function nameKey(name) {
  const set = isEmptySet(name) ? [] : members(name);
  if (set) return `{${[...new Set(set.map(nameKey))].sort()}}`;
  return name.includes(",") ? name.replaceAll(" ", "") : name;
}

export function findState({ states }, name) {
  const key = nameKey(name);
  return states.find((state) => state.name === name) ?? states.find((state) => nameKey(state.name) === key);
}

export function writeCell(automaton, names) {
  if (names.length === 1) return names[0];
  const cells = names.map((name) => (split(name).length > 1 ? `"${name}"` : name));
  return findState(automaton, cells.join(", ")) ? cells.join("; ") : cells.join(", ");
}

/**
 * The names in a cell. Braces make one state, unless they only gather rows. Where the task is a table of subsets or pairs,
 * they always do, and so does `p,q` with no space.
 */
function readCell(automaton, text, ofSubsets) {
  if (findState(automaton, text)) return [text];
  if (NO_MOVE.includes(text) || isEmptySet(text)) return [];
  if (ofSubsets && !/[ ;]/.test(text)) return [text.replace(/,+$/, "")].filter(Boolean);
  const rows = { states: automaton.states.filter((state) => !state.rowless) };
  const inside = members(text);
  const gathersRows =
    inside?.every((name) => findState(rows, name)) && !ofSubsets && !rows.states.some((state) => members(state.name));
  return (gathersRows ? inside : split(text)).map((part) => part.replace(/^"(.*)"$/, "$1").trim()).filter(Boolean);
}

/** A target that is not a state yet becomes one at once, so that the answer holds it, but it waits for its row. */
export function setCell(before, source, label, text, ofSubsets) {
  let automaton = dropUnusedTargets(before, edit.setTargets(before, source, label, []));
  const targets = readCell(automaton, edit.cleanName(text), ofSubsets).map((name) => {
    const known = findState(automaton, name);
    if (known) return known.id;
    const state = looseState(automaton, name, edit.stateOf(automaton, source));
    automaton = edit.addState(automaton, { ...state, rowless: true });
    return state.id;
  });
  return edit.setTargets(automaton, source, label, targets);
}

export function hasRow(automaton, state) {
  if (!state.rowless || state.initial || state.final) return true;
  return !isTarget(automaton, state) || automaton.moves.some((move) => move.from === state.id);
}

function isTarget({ moves }, state) {
  return moves.some((move) => move.to === state.id);
}

/** A state that had no row goes with the last cell that named it. */
export function dropUnusedTargets(before, after) {
  return { ...after, states: after.states.filter((state) => hasRow(before, state) || isTarget(after, state)) };
}

/** Puts a row at the bottom of the table, for a new state or for a target that was waiting. */
export function addRow(automaton, name) {
  const waiting = findState(automaton, name);
  if (!waiting) return edit.addState(automaton, looseState(automaton, name));
  return {
    ...automaton,
    states: [...automaton.states.filter((state) => state !== waiting), { ...waiting, rowless: false }],
  };
}

function looseState(automaton, name, near) {
  return edit.newState(name, { ...freePlace(automaton.states, name, near), loose: true });
}

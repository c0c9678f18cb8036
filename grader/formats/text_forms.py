"""Telling a list from a table."""

import re

from grader.alphabet import Alphabet
from grader.automata.automaton import Automaton
from grader.formats.list_form import KEY_LINE, read_list
from grader.formats.table_form import has_header, is_marked, read_table

_QUOTE_OR_COMMENT = re.compile(r'"[^"]*"|#.*')


def numbered_lines(text: str, alphabet: Alphabet) -> list[tuple[int, str]]:
    """The lines that hold something, without their comments. Where # is a letter, only a whole line is a comment."""
    hash_is_letter = any("#" in letter for letter in alphabet.letters)
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        if "#" in line and not hash_is_letter:
            line = _QUOTE_OR_COMMENT.sub(lambda found: found[0] if found[0][0] == '"' else "", line)
        elif line.lstrip().startswith("#") and not all(map(alphabet.spells, re.findall(r"[^\s,;|]+", line))):
            continue
        if line.strip(" \t,;") or line.strip() in alphabet:
            lines.append((number, line))
    return lines


def is_automaton_text(text: str, alphabet: Alphabet) -> bool:
    """Whether text that could also be an expression has the keys of a list or the marks of a table."""
    lines = numbered_lines(text, alphabet)
    return _has_keys(lines) or any(is_marked(line) and re.match(r"[\W]*?[>→⟶⇒↔]", line) for _, line in lines[1:])


def read_text_form(text: str, alphabet: Alphabet) -> Automaton:
    lines = numbered_lines(text, alphabet)
    if not _has_keys(lines) and (any(is_marked(line) for _, line in lines) or _is_unmarked_table(lines, alphabet)):
        return read_table(lines, alphabet)
    return read_list(lines, alphabet)


def _has_keys(lines: list[tuple[int, str]]) -> bool:
    return any((key := KEY_LINE.match(line.lstrip())) and key.lastgroup in ("initial", "final") for _, line in lines)


def _is_unmarked_table(lines: list[tuple[int, str]], alphabet: Alphabet) -> bool:
    return len(lines) > 1 and has_header(lines, alphabet)

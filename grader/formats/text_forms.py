"""Telling a list from a table."""

import re
from collections.abc import Sequence

from grader.alphabet import Alphabet
from grader.automata.automaton import Automaton
from grader.formats.lines import numbered_lines
from grader.formats.list_form import KEY_LINE, read_list
from grader.formats.table_form import has_header, is_marked, read_table


def is_automaton_text(text: str, alphabet: Alphabet) -> bool:
    """Whether text that could also be an expression has the keys of a list or the marks of a table."""
    lines = numbered_lines(text, alphabet)
    return _has_keys(lines) or any(is_marked(line) and re.match(r"[\W]*?[>→⟶⇒↔]", line) for _, line in lines[1:])


def read_text_form(text: str, alphabet: Alphabet) -> Automaton:
    lines = numbered_lines(text, alphabet)
    if not _has_keys(lines) and (any(is_marked(line) for _, line in lines) or _is_unmarked_table(lines, alphabet)):
        return read_table(list(lines), alphabet)
    return read_list(list(lines), alphabet)


def _has_keys(lines: Sequence[tuple[int, str]]) -> bool:
    return any((key := KEY_LINE.match(line.lstrip())) and key.lastgroup in ("initial", "final") for _, line in lines)


def _is_unmarked_table(lines: Sequence[tuple[int, str]], alphabet: Alphabet) -> bool:
    return len(lines) > 1 and has_header(list(lines), alphabet)

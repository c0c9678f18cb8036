"""Telling a list from a table."""

from grader.alphabet import Alphabet
from grader.automata.automaton import Automaton
from grader.errors import ReadError
from grader.formats.keys import Keyed
from grader.formats.list_form import read_list
from grader.formats.table_form import read_table
from grader.formats.table_grid import has_header, has_initial_row, marks_of

_CORNERS = ("δ", "delta", "state", "states", "état", "états", "etat", "etats")


def is_automaton_text(keyed: Keyed, alphabet: Alphabet) -> bool:
    """Whether text that could also be an expression has the keys of a list or the marks of a table."""
    return keyed.has_marks or has_initial_row(keyed.body, alphabet)


def read_text_form(keyed: Keyed, alphabet: Alphabet) -> Automaton:
    """Keys may also stand in for a table's marks. Text with keys is a list wherever it can be one."""
    lines = keyed.body
    headed = has_header(lines, alphabet)
    if not keyed.has_marks:
        is_table = headed or any(marks_of(line.text) for line in lines)
        return read_table(keyed, alphabet) if is_table else read_list(keyed, alphabet)
    if headed and lines[0].text.split()[0].lower() in _CORNERS:
        return read_table(keyed, alphabet)
    try:
        return read_list(keyed, alphabet)
    except ReadError as error:
        fails_at_header = headed and error.data.get("line") == lines[0].number
        if error.code == "too-large" or not (fails_at_header or has_initial_row(lines, alphabet)):
            raise
    return read_table(keyed, alphabet)

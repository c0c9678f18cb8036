"""The transition table, as typed, in Markdown, or as a spreadsheet saves it."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from grader.alphabet import Alphabet, Word
from grader.automata.automaton import Automaton
from grader.errors import ReadError, on_line
from grader.formats.cells import Names, is_set, quote, split_cells, split_words, unquote
from grader.formats.labels import read_label, write_label
from grader.formats.sketch import Sketch
from grader.messages import _, ngettext

_INITIAL, _FINAL, _BOTH = ("->", "-->", "=>", ">", "→", "⟶", "⇒"), ("*", "\\*", "∗", "←", "<-"), ("<->", "↔")
_MARK = re.compile("|".join(map(re.escape, sorted(_INITIAL + _FINAL + _BOTH, key=len, reverse=True))))
# A spreadsheet keeps a leading apostrophe where "->" was typed as text.
_MARKS = re.compile(rf"'?(?:(?:{_MARK.pattern})\s*){{1,4}}")
_MARKED_ROW = re.compile(rf"""[\s|;,"']*+(?:{_MARK.pattern})""")
_RULE = re.compile(r"[-=:+|\s─│┼]*")
_SEPARATORS = ("|", ";", "\t", ",", " ")
_MOST_TITLE_LINES = 30

Lines = list[tuple[int, str]]


@dataclass
class _Row:
    line: int
    marks: list[str]
    name: str
    cells: list[str]


def is_marked(line: str) -> bool:
    """Whether the line begins like the row of an initial or final state."""
    return _MARKED_ROW.match(line) is not None


def has_header(lines: Lines, alphabet: Alphabet) -> bool:
    """Whether the first line lists the whole alphabet."""
    cells = [cell for cell in split_cells(lines[0][1], "".join(_SEPARATORS)) if cell]
    return set(cells[-len(alphabet) :]) == set(alphabet.letters) and len(cells) <= len(alphabet) + 1


def read_table(lines: Lines, alphabet: Alphabet) -> Automaton:
    """`lines` are numbered, and hold no comment."""
    lines = [
        (number, text)
        for number, text in lines
        if not _RULE.fullmatch(text) or set(text.split()) & set(alphabet.letters)
    ]
    literal = "".join(sign for sign in "{([" if sign in alphabet)
    start, separator = _find_header(lines, literal, alphabet)
    header, rows = _grid(lines[start:], separator, literal)
    if separator == "\t" and any(len(row.cells) > len(header) or " " in row.name for row in rows):
        # These tabs only line the columns up.
        separator = " "
        header, rows = _grid(lines[start:], separator, literal)
    with on_line(lines[start][0]):
        columns = _columns(header, max((len(row.cells) for row in rows), default=0), alphabet)
    sketch, names = Sketch(alphabet), Names()
    for row in rows:
        with on_line(row.line):
            state = sketch.declare(row.name)
        names.add(row.name)
        if any(mark in _INITIAL + _BOTH for mark in row.marks):
            sketch.initial.add(state)
        if any(mark in _FINAL + _BOTH for mark in row.marks):
            sketch.final.add(state)
    for state, row in enumerate(rows):
        with on_line(row.line):
            if len(row.cells) > len(columns) or (separator == " " and len(row.cells) < len(columns)):
                raise _wrong_width(row, len(columns))
            for words, cell in zip(columns, row.cells, strict=False):
                for target in _targets(cell, names):
                    sketch.add_words(state, words, sketch.numbers[target])
    return sketch.finish()


def table_cells(automaton: Automaton) -> list[list[str]]:
    """The header and the rows. A row begins with its marks, then the state's name."""
    alphabet, names = automaton.alphabet, [quote(name) for name in automaton.names]
    letters = [(letter,) for letter in range(len(alphabet))]
    labels = letters + sorted({label for _source, label, _target in automaton.moves if len(label) != 1})
    table = [["", "", *(quote(write_label(label, alphabet)) for label in labels)]]
    declared = Names(automaton.names)
    for state, name in enumerate(names):
        marks = "->" * (state in automaton.initial) + "*" * (state in automaton.final)
        targets = [[names[target] for target in automaton.outgoing[state].get(label, ())] for label in labels]
        table.append([marks, name, *(_write_cell(each, declared) for each in targets)])
    return table


def write_table(automaton: Automaton) -> str:
    table = table_cells(automaton)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in table)


def _write_cell(targets: list[str], declared: Names) -> str:
    if len(targets) == 1:
        return targets[0]
    spellings = (
        ["{" + ",".join(targets) + "}", ",".join(targets), ",".join(targets) + ",,"] if targets else ["-", "—", "/"]
    )
    return next((each for each in spellings if declared.find(each) is None), spellings[0])


def _split(text: str, separator: str, literal: str) -> list[str]:
    return split_words(text, literal) if separator == " " else split_cells(text, separator, literal)


def _letters_in(cell: str, alphabet: Alphabet) -> set[Word]:
    """What a header's cell names, if it is letters or ε."""
    try:
        words = read_label(unquote(cell), alphabet) if unquote(cell) and len(cell) < 1000 else []
    except ReadError:
        return set()
    return set(words) if all(len(word) <= 1 for word in words) else set()


def _find_header(lines: Lines, literal: str, alphabet: Alphabet) -> tuple[int, str]:
    """Of the lines above the first marked row, the one that names the most letters, and how its cells are separated."""
    marked = next((index for index, (_number, text) in enumerate(lines) if is_marked(text) and index), 1)
    if marked >= len(lines) or (is_marked(lines[0][1]) and not any(sign in alphabet for sign in _INITIAL + _FINAL)):
        error = ReadError("syntax", _("A table begins with a row of letters, followed by a row for each state."))
        raise error.on_line(lines[0][0] if lines else 1)

    def merit(index: int, separator: str) -> tuple[int, bool, int]:
        cells = _split(lines[index][1], separator, literal)
        letters = set().union(*(_letters_in(cell, alphabet) for cell in set(cells[:1000]) if cell != "Σ"))
        return len(letters), len(cells) > 1 or separator == " ", -index if letters else index

    def splits_row(separator: str) -> bool:
        return separator not in alphabet and len(_split(lines[marked][1], separator, literal)) > 1

    separators = [separator for separator in _SEPARATORS if splits_row(separator)] or [" "]
    choices = [(index, separator) for index in range(min(marked, _MOST_TITLE_LINES)) for separator in separators]
    return max(choices, key=lambda choice: merit(*choice))


def _grid(lines: Lines, separator: str, literal: str) -> tuple[list[str], list[_Row]]:
    header = [cell for cell in _split(lines[0][1], separator, literal) if unquote(cell)]
    rows = [row for line, text in lines[1:] if (row := _row(line, _split(text, separator, ""), separator))]
    if len(rows) * max((len(row.cells) for row in rows), default=0) < 10**6 and _has_gap(
        lines[0][1], separator, literal
    ):
        blank = [not any(column) for column in zip_longest(*(row.cells for row in rows))]
        for row in rows:
            row.cells = [cell for cell, unused in zip(row.cells, blank, strict=False) if not unused]
    return header, rows


def _has_gap(header: str, separator: str, literal: str) -> bool:
    """Whether an empty column stands between two letters."""
    filled = [index for index, cell in enumerate(_split(header, separator, literal)) if unquote(cell)]
    return len(filled) > 1 and filled[-1] - filled[-2] > 1


def _row(line: int, cells: list[str], separator: str) -> _Row | None:
    """Marks may share the name's cell, or stand in cells of their own before it."""
    marks: list[str] = []
    for index, cell in enumerate(cells):
        # A spreadsheet quotes whole cells, marks and sets included; a person quotes only a name.
        cell = cell if separator == " " else unquote(cell)
        if found := _MARKS.match(cell):
            marks += _MARK.findall(found[0])
            cell = cell[found.end() :]
        if cell:
            rest = [each if separator == " " else unquote(each) for each in cells[index + 1 :]]
            while rest and not rest[-1]:
                rest.pop()
            if cell.endswith("*") and len(cell) > 1:
                marks, cell = [*marks, "*"], cell[:-1].strip()
            return _Row(line, marks, unquote(cell), rest)
    if marks:
        raise ReadError("syntax", _("This row has a mark, but no state.")).on_line(line)
    return None


def _columns(header: list[str], width: int, alphabet: Alphabet) -> list[list[Word]]:
    """The labels, without the corner. Cells before the rows' width are a corner unless they are further letters."""
    count = min(width, len(header))
    seen = set().union(*(_letters_in(cell, alphabet) for cell in header[len(header) - count :]))
    while count < len(header) and (letters := _letters_in(header[-count - 1], alphabet)) and not letters & seen:
        seen |= letters
        count += 1
    if count == len(header) > 1 and not _letters_in(header[0], alphabet) and len(seen - {()}) == len(alphabet):
        # The first cell is a corner after all, and some row is too long.
        count -= 1
    labels = [unquote(cell) for cell in header[len(header) - count :]]
    if twice := next((label for label in labels[:1000] if labels.count(label) > 1), None):
        raise ReadError("syntax", _("There are two columns for {letter}.", letter=twice))
    return [read_label(label, alphabet) for label in labels]


def _targets(cell: str, names: Names) -> list[str]:
    targets = names.resolve(cell)
    for target in targets:
        if names.find(target) is None:
            subsets = is_set(cell) and all(names.find(each) is None for each in targets)
            raise ReadError("syntax", _("{name} has no row in the table.", name=cell if subsets else target))
    return targets


def _wrong_width(row: _Row, columns: int) -> ReadError:
    problem = ngettext(
        "The row of {name} needs {count} cell, and has {found}. Write - where there is no move.",
        "The row of {name} needs {count} cells, and has {found}. Write - where there is no move.",
        columns,
        name=row.name,
        found=len(row.cells),
    )
    return ReadError("syntax", problem, states=[row.name])

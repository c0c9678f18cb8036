"""The list: `initial:` and `final:` lines, then a move a line."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.alphabet import Alphabet
from grader.automata.automaton import Automaton
from grader.errors import ReadError, on_line
from grader.formats.cells import NO_STATE, Names, is_set, quote, split_cells, split_words, unquote
from grader.formats.labels import write_label
from grader.formats.sketch import Sketch, not_listed
from grader.messages import _

_KEYS = {
    "initial": "initials?|initiaux|starts?",
    "final": "finals?|finaux|accept(?:s|ing|ants?)?|terminals?|terminaux",
    "states": "states|[ée]tats",
    "alphabet": "alphabet",
    "transitions": "transitions?|moves",
}
KEY_LINE = re.compile(
    r"(?:[ée]tats? )?(?:" + "|".join(f"(?P<{key}>{names})" for key, names in _KEYS.items()) + r")(?: states?)? *[:=]",
    re.IGNORECASE,
)
_ARROW = re.compile(r"-{1,3}>|→|⟶")
_DELTA = re.compile(r"(?:δ|𝛿|\\?delta|d) ?(?=\()")


class _Move(NamedTuple):
    line: int
    source: str
    label: str
    targets: str


def read_list(lines: list[tuple[int, str]], alphabet: Alphabet) -> Automaton:
    """`lines` are numbered, and hold no comment."""
    keyed, moves = _sort_lines(lines, alphabet)
    sketch, names = Sketch(alphabet), Names()
    for line, value in keyed["states"]:
        with on_line(line):
            for name in _declared(value):
                sketch.declare(name)
                names.add(name)
    closed = bool(sketch.numbers)

    def state(name: str) -> int:
        if name not in sketch.numbers:
            if closed:
                raise not_listed(name)
            names.add(name)
        return sketch.state(name)

    sources = []
    for move in moves:
        with on_line(move.line):
            sources.append(state(names.spelling(move.source)))
    # Where states are named by sets, a set that no move leaves is one of them too.
    named_by_sets = not closed and any(map(is_set, sketch.numbers))
    for source, (line, _source, label, cell) in zip(sources, moves, strict=True):
        with on_line(line):
            is_name = named_by_sets and is_set(cell) and cell not in NO_STATE
            for target in [names.spelling(cell)] if is_name else names.resolve(cell):
                sketch.add_label(source, label, state(target))
    for marked, key in ((sketch.initial, "initial"), (sketch.final, "final")):
        for line, value in keyed[key]:
            with on_line(line):
                marked.update(map(state, names.resolve(value)))
    return sketch.finish()


def write_list(automaton: Automaton) -> str:
    names = [quote(name) for name in automaton.names]
    lines = [
        "states: " + " ".join(names),
        "initial: " + " ".join(names[state] for state in sorted(automaton.initial)),
        "final: " + " ".join(names[state] for state in sorted(automaton.final)),
    ]
    for source, word, target in automaton.moves:
        label = write_label(word, automaton.alphabet)
        lines.append(f"{names[source]} {quote(label)} {names[target]}")
    return "".join(line.rstrip() + "\n" for line in lines)


def _declared(value: str) -> list[str]:
    cells = [cell for cell in split_cells(value, ",; \t") if cell]
    if len(cells) == 1 and is_set(cells[0]) and "," in cells[0]:
        cells = [cell for cell in split_cells(cells[0][1:-1], ",; \t") if cell]
    return [unquote(cell) for cell in cells]


def _sort_lines(
    lines: list[tuple[int, str]], alphabet: Alphabet
) -> tuple[dict[str, list[tuple[int, str]]], list[_Move]]:
    keyed: dict[str, list[tuple[int, str]]] = {key: [] for key in _KEYS}
    moves = []
    literal = "".join(sign for sign in "{([,;" if sign in alphabet)
    for line, text in lines:
        text = text.strip()
        if key := KEY_LINE.match(text):
            text = text[key.end() :].strip()
            if key.lastgroup != "transitions":
                keyed[str(key.lastgroup)].append((line, text.rstrip(";,")))
                continue
        with on_line(line):
            moves += [_Move(line, *move) for move in _moves(text, literal, alphabet)] if text else []
    return keyed, moves


def _moves(text: str, literal: str, alphabet: Alphabet) -> Iterator[tuple[str, str, str]]:
    """The source, label and targets of each move on a line."""
    cells = split_words(text, literal)
    if text[0] in "({" and (triples := _triples(text, literal)):
        yield from triples
    elif (
        (delta := _DELTA.match(text))
        and "=" in text
        and len(sides := split_cells(text, "=", literal.replace("(", ""))) == 2
    ):
        source, comma, label = _first_cell(sides[0][delta.end() + 1 : -1])
        if not comma or not sides[0].endswith(")"):
            raise _not_a_move(text)
        yield source, unquote(label), sides[1].rstrip(";,")
    elif arrow := _ARROW.search(text) if '"' not in text and not (len(cells) == 3 and cells[1] in alphabet) else None:
        yield _arrow_move(text[: arrow.start()].strip(), text[arrow.end() :].strip(), text, literal)
    elif len(cells) == 3 or (len(cells) > 3 and alphabet.separator):
        yield cells[0], unquote(" ".join(cells[1:-1])), cells[-1]
    elif len(cells := split_cells(text, ";" if ";" in text else ",")) == 3 and " " not in cells[0]:
        yield cells[0], unquote(cells[1]), cells[2]
    else:
        raise _not_a_move(text)


def _triples(text: str, literal: str) -> list[tuple[str, str, str]]:
    """`(p, a, q), (q, b, p)`, perhaps in braces; nothing where the brackets are only part of states' names."""
    text = text.strip("{} \t") if re.match(r"\{\s*\(", text) and text.endswith("}") and is_set(text) else text
    groups = [text.rstrip(",; ")] if "(" in literal else [group for group in split_cells(text, ",; \t") if group]
    if not all(group.startswith("(") and group.endswith(")") for group in groups):
        return []
    triples = []
    for group in groups:
        cells = split_cells(group[1:-1], ",", literal)
        if len(cells) < 3:
            return []
        triples.append((cells[0], unquote(",".join(cells[1:-1])), cells[-1]))
    return triples


def _first_cell(text: str) -> tuple[str, str, str]:
    first = split_cells(text, ",")[0]
    comma, rest = text.strip()[len(first) :].partition(",")[1:]
    return first, comma, rest.strip()


def _arrow_move(before: str, after: str, text: str, literal: str) -> tuple[str, str, str]:
    """`p -a-> q`, or else `p -> q : a` or `p, a -> q`."""
    source, label = "", ""
    if dash := re.search(r"\s[-–—]{1,2}(?=.)", before) or re.search(r"(?<=.)-{1,2}(?=.)", before):
        source, label = before[: dash.start()], before[dash.end() :]
    elif ":" in after:
        source, (after, label) = before, after.split(":", 1)
    elif len(cells := split_words(before, literal)) == 2:
        source, label = cells
    else:
        source, label = _first_cell(before)[::2]
    if not (source.strip() and label.strip() and after.strip()) or _ARROW.search(after):
        raise _not_a_move(text)
    return source.strip(), label.strip(), after.strip().rstrip(";,")


def _not_a_move(text: str) -> ReadError:
    return ReadError(
        "syntax", _("“{text}” is not a move. Write its source, its letter and its target: p a q.", text=text)
    )

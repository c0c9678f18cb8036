"""A partition of states, typed on one line."""

from dataclasses import dataclass
from typing import Any

from grader.automata.rounds import Partition
from grader.errors import ReadError
from grader.formats.cells import is_set, split_cells, split_words
from grader.inputs.base import Context, Input
from grader.inputs.sets import StateSet
from grader.inputs.simple import Text, as_text
from grader.messages import _


@dataclass(frozen=True)
class PartitionInput(Input[Partition]):
    """`{p, q} {r}`, `{{p, q}, {r}}`, `p q | r`, `pq r`, or a list of lists of names. States may be left out."""

    type = "text"
    reads_blank = True
    states: StateSet

    def read(self, value: object, context: Context) -> Partition:
        if isinstance(value, list | tuple):
            nested = all(isinstance(each, list | tuple) for each in value)
            classes = [self.states.read(each, context) for each in (value if nested else [value])]
        else:
            classes = self._classes(as_text(value).strip(), context)
        seen: set[int] = set()
        for members in classes:
            if twice := members & seen:
                name = self.states.names[min(twice)]
                raise ReadError("syntax", _("State {state} stands in two classes.", state=name), states=[name])
            seen |= members
        return tuple(sorted(tuple(sorted(members)) for members in classes if members))

    def _classes(self, text: str, context: Context) -> list[frozenset[int]]:
        try:
            return [self.states.read(piece, context) for piece in _pieces(text)]
        except ReadError:
            if not is_set(text) or not text[1:].lstrip().startswith("{"):
                raise
        return [self.states.read(piece, context) for piece in _pieces(text[1:-1].strip())]

    def write(self, partition: Partition) -> str:
        classes = [self.states.write(members) for members in partition]
        return " ".join(classes) if all(map(is_set, classes)) else " | ".join(classes) + " |"

    def describe(self) -> dict[str, Any]:
        return Text().describe()


def _pieces(text: str) -> list[str]:
    pieces = split_cells(text, "|")
    if len(pieces) == 1:
        pieces = split_cells(text.replace("}{", "} {"), ",; \t") if text.startswith("{") else split_words(text)
    return [piece for piece in pieces if piece]

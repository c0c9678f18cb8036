"""An automaton as a reader collects it, name by name. Every format ends here, so all are checked alike."""

from collections.abc import Iterable

from grader.alphabet import Alphabet, Word
from grader.automata.automaton import Automaton, Move
from grader.errors import ReadError
from grader.formats.labels import read_label
from grader.limits import MAX_MOVES, MAX_STATES, too_many_moves, too_many_states
from grader.messages import _

_LONGEST_NAME = 2000


class Sketch:
    def __init__(self, alphabet: Alphabet) -> None:
        self.alphabet = alphabet
        self.numbers: dict[str, int] = {}
        self.initial: set[int] = set()
        self.final: set[int] = set()
        self.places: dict[int, tuple[float, float]] = {}
        self._moves: dict[Move, None] = {}
        self._labels: dict[str, list[Word]] = {letter: [(rank,)] for letter, rank in alphabet.rank.items()}
        self._hidden_states = 0

    def state(self, name: str) -> int:
        """The number of the state with this name, which is added if it is new."""
        number = self.numbers.get(name)
        if number is None:
            if not name or len(name) > _LONGEST_NAME or not name.isprintable():
                raise ReadError("syntax", _("“{name}” cannot be the name of a state.", name=name))
            number = self.numbers[name] = len(self.numbers)
            if number + self._hidden_states >= MAX_STATES:
                raise too_many_states()
        return number

    def declare(self, name: str) -> int:
        if name in self.numbers:
            raise ReadError("duplicate-state", _("Two states are named {name}.", name=name), states=[name])
        return self.state(name)

    def add_label(self, source: int, label: str, target: int) -> None:
        words = self._labels.get(label)
        if words is None:
            words = self._labels[label] = read_label(label, self.alphabet)
        self.add_words(source, words, target)

    def add_words(self, source: int, words: Iterable[Word], target: int) -> None:
        for word in words:
            if len(word) > 1 and (source, word, target) not in self._moves:
                # A word label stands for a chain of states.
                self._hidden_states += len(word) - 1
                if len(self.numbers) + self._hidden_states > MAX_STATES:
                    raise too_many_states()
            self._moves[source, word, target] = None
        if len(self._moves) > MAX_MOVES:
            raise too_many_moves()

    def finish(self) -> Automaton:
        initial, final = frozenset(self.initial), frozenset(self.final)
        return Automaton(self.alphabet, tuple(self.numbers), initial, final, tuple(self._moves), self.places)


def not_listed(name: str) -> ReadError:
    return ReadError("syntax", _("{name} is not among the states that are listed.", name=name))

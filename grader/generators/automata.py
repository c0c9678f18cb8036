"""Small random automata."""

from collections.abc import Sequence
from random import Random

from grader.alphabet import Alphabet
from grader.automata.automaton import Automaton, Move


def random_dfa(random: Random, alphabet: Alphabet, names: Sequence[str], *, missing: int = 0) -> Automaton:
    """Every state is reachable, and all but `missing` moves are there."""
    free = [(0, letter) for letter in range(len(alphabet))]
    moves: list[Move] = []
    for state in range(1, len(names)):
        source, letter = free.pop(random.randrange(len(free)))
        moves.append((source, (letter,), state))
        free += [(state, letter) for letter in range(len(alphabet))]
    kept = random.sample(free, max(0, len(free) - missing))
    moves += [(source, (letter,), random.randrange(len(names))) for source, letter in kept]
    return Automaton(alphabet, tuple(names), frozenset({0}), _some_final(random, len(names)), tuple(sorted(moves)))


def random_nfa(
    random: Random, alphabet: Alphabet, names: Sequence[str], *, extra: int, silent: int = 0, initial: int = 1
) -> Automaton:
    """Every state is reachable. There are up to `extra` further moves on letters, and `silent` ε-moves."""
    states, letters = range(len(names)), len(alphabet)
    moves: set[Move] = {(random.randrange(state), (random.randrange(letters),), state) for state in states[1:]}
    moves |= {(random.choice(states), (random.randrange(letters),), random.choice(states)) for _ in range(extra)}
    moves |= {(source, (), target) for source, target in (random.sample(states, 2) for _ in range(silent))}
    starts = frozenset({0, *random.sample(states[1:], initial - 1)})
    return Automaton(alphabet, tuple(names), starts, _some_final(random, len(names)), tuple(sorted(moves)))


def _some_final(random: Random, size: int) -> frozenset[int]:
    return frozenset(random.sample(range(size), random.randint(1, max(1, size // 2))))

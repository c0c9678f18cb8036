"""Where any states may be used, finding the one change that would give an automaton the right language."""

from collections.abc import Iterator
from dataclasses import replace

from grader.automata.automaton import Automaton
from grader.automata.convert import to_machine
from grader.automata.equivalence import Difference, difference
from grader.automata.machines import Machine
from grader.budget import Budget
from grader.feedback.cell_by_cell import wrong
from grader.feedback.result import Finding
from grader.messages import _

_SEARCH_STEPS = 400_000


def find_slip(reference: Machine, answer: Automaton, found: Difference, budget: Budget) -> Finding | None:
    """Says where the change is, not what it is. `found` holds words on which the answer is wrong."""
    words = [word for word in (found.missing, found.extra) if word is not None]
    with budget.attempt(_SEARCH_STEPS) as part:
        for changed, fault in _changes(answer):
            part.spend(20 + len(answer.names) + len(answer.moves) + sum(map(len, words)))
            machine = to_machine(changed, part)
            mended = all(machine.accepts(word) == (word == found.missing) for word in words)
            if mended and not difference(reference, machine, part):
                return fault
    return None


def _changes(answer: Automaton) -> Iterator[tuple[Automaton, Finding]]:
    for state, name in enumerate(answer.names):
        fault = wrong(_("Check whether state {state} should be final.", state=name), states=[name])
        yield replace(answer, final=answer.final ^ {state}), fault
    for move in answer.moves:
        source, label, _target = move
        name, shown = answer.names[source], answer.alphabet.show(label)
        message = _("Check the move from {state} on {letter}.", state=name, letter=shown)
        fault = wrong(message, states=[name], moves=[answer.spell_move(move)])
        others = tuple(each for each in answer.moves if each != move)
        yield replace(answer, moves=others), fault
        for target in answer.states:
            if target not in answer.outgoing[source][label]:
                yield replace(answer, moves=(*others, (source, label, target))), fault
    for state, name in enumerate(answer.names):
        fault = wrong(_("Check which states should be initial."), states=answer.named(answer.initial))
        yield replace(answer, initial=answer.initial ^ {state}), fault
        yield replace(answer, initial=frozenset({state})), fault
        fault = wrong(_("A move is missing from state {state}.", state=name), states=[name])
        for label in [*((letter,) for letter in range(len(answer.alphabet))), ()]:
            taken = answer.outgoing[state].get(label, ())
            if not answer.is_deterministic or (label and not taken):
                for target in (each for each in answer.states if each not in taken):
                    yield replace(answer, moves=(*answer.moves, (state, label, target))), fault

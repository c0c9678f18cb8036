"""What the kinds on words, expressions and grammars share: fields, limits, and the last step of marking."""

from dataclasses import replace
from typing import TypeVar

from grader.alphabet import Alphabet
from grader.automata.automaton import Automaton
from grader.automata.convert import to_machine
from grader.automata.equivalence import difference
from grader.automata.machines import Machine
from grader.budget import Budget
from grader.errors import ExerciseError, ReadError
from grader.expressions.readings import written_size
from grader.expressions.tree import Expression
from grader.feedback.cell_by_cell import advised, wrong
from grader.feedback.judge import counterexamples, word_findings
from grader.feedback.marks import Marks, marked
from grader.feedback.result import Finding, Result, finding
from grader.inputs.base import Field, Values
from grader.inputs.languages import ExpressionInput
from grader.inputs.simple import Choice
from grader.kinds.on_automata import GIVEN
from grader.messages import Message, _

T = TypeVar("T")

GIVEN_EXPRESSION = Field("given", ExpressionInput(), _("Given expression"), public=True)

_LARGEST_EXPRESSION = 60


def stating(field: Field[T], convention: Field[str], values: Values) -> Field[T]:
    """The field, with help that says which convention the exercise fixes, if it fixes one."""
    if convention not in values or not isinstance(convention.input, Choice):
        return field
    return replace(field, help=advised(field.help or field.label, convention.input.options[values[convention]]))


def too_large_by_hand(key: str, what: Message) -> ExerciseError:
    return ExerciseError(key, _("This is too large for work by hand: the most is {most}.", most=what))


def small_expression(values: Values) -> Expression:
    expression = values[GIVEN_EXPRESSION]
    if written_size(expression) > _LARGEST_EXPRESSION:
        most = _("{limit} letters and signs, once counts and Σ are written out", limit=_LARGEST_EXPRESSION)
        raise too_large_by_hand(GIVEN_EXPRESSION.name, most)
    return expression


def check_states(automaton: Automaton, limit: int) -> None:
    if len(automaton.names) > limit:
        raise too_large_by_hand(GIVEN.name, _("{limit} states", limit=limit))


def refuse_blank(answer: Values) -> None:
    """Sending a form with nothing in it must not cost an attempt."""
    if not answer.by_name:
        raise ReadError("syntax", _("The answer is blank."))


def slip(message: Message, field: str, **data: object) -> Finding:
    return wrong(message, field=field, **data)


def mark_list(marks: Marks, fault: Finding | None, written: frozenset[object], wanted: frozenset[object]) -> None:
    """A list is one step. With a fault, it still earns the share of it that is right."""
    marks.include(marked([fault], len(written & wanted) / len(written | wanted)) if fault else Marks(), 1)


def with_language(marks: Marks, reference: Machine, answer: Automaton, alphabet: Alphabet, budget: Budget) -> Result:
    """The result of a construction whose steps are marked. Where one is wrong, say how the language fares."""
    if marks.faults:
        with budget.attempt(budget.left) as part:
            found = difference(reference, to_machine(answer, part), part)
            notes = word_findings(found, alphabet) if found else [right_language()]
            return marks.result(counterexamples(found, alphabet), notes)
    return marks.result()


def right_language() -> Finding:
    return finding("right-language", _("The language is right, but that alone is not the construction asked for."))

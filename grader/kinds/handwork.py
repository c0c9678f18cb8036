"""What the kinds on words, expressions and grammars share: fields, limits, and the last step of marking."""

from collections.abc import Iterable, Mapping

from grader.alphabet import Alphabet
from grader.automata.automaton import Automaton
from grader.automata.convert import to_machine
from grader.automata.equivalence import difference
from grader.automata.machines import Machine
from grader.budget import Budget
from grader.errors import ExerciseError, ReadError
from grader.expressions.readings import written_size
from grader.expressions.tree import Expression
from grader.feedback.judge import counterexamples, word_findings
from grader.feedback.marks import Marks
from grader.feedback.result import Finding, Result, finding
from grader.inputs.base import Field, Values
from grader.inputs.languages import AutomatonInput, ExpressionInput, LanguageInput
from grader.inputs.simple import Choice, Flag
from grader.messages import Message, _

GIVEN_AUTOMATON = Field("given", AutomatonInput(), _("The automaton"), public=True)
GIVEN_EXPRESSION = Field("given", ExpressionInput(), _("The expression"), public=True)
GIVEN_LANGUAGE = Field("given", LanguageInput(), _("The language"), public=True)
STEPS = Field("steps", Flag(), _("Ask for the steps"), required=False, public=True)

_LARGEST_EXPRESSION = 60


def convention_field(options: Mapping[str, Message]) -> Field[str]:
    advice = _("Leave this out to accept any convention that is used consistently.")
    return Field("convention", Choice(options), _("Convention"), advice, required=False, public=True)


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
        raise too_large_by_hand(GIVEN_AUTOMATON.name, _("{limit} states", limit=limit))


def refuse_blank(answer: Values) -> None:
    """Sending a form with nothing in it must not cost an attempt."""
    if not answer.by_name:
        raise ReadError("syntax", _("The answer is blank."))


def slip(message: Message, field: str, **data: object) -> Finding:
    return finding("wrong-construction", message, field=field, **data)


def mark_share(marks: Marks, fault: Finding | None, share: float, weight: float = 1) -> None:
    """One step, which earns its `share` of the credit even with a fault."""
    marks.step(None, weight * share)
    marks.step(fault, weight * (1 - share))


def overlap(written: frozenset[object], wanted: frozenset[object]) -> float:
    return len(written & wanted) / len(written | wanted) if written or wanted else 1


def kindest(markings: Iterable[Marks]) -> Marks:
    """Of the markings under each convention, the one that the student most likely meant."""
    return max(markings, key=lambda marks: (not marks.faults, round(marks.earned / marks.possible, 6)))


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

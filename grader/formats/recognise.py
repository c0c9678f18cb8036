"""Recognising a form from its content, and reading it."""

from collections.abc import Mapping

from grader.alphabet import Alphabet
from grader.automata.automaton import Automaton
from grader.errors import ReadError
from grader.expressions.posix import parse_posix
from grader.expressions.textbook import parse_textbook
from grader.expressions.tree import Expression
from grader.formats.decoding import decode, load_json, looks_like_json
from grader.formats.json_form import read_json
from grader.formats.text_forms import is_automaton_text, read_text_form
from grader.languages.notation import parse_language
from grader.messages import _


def read_automaton(source: object, alphabet: Alphabet, *, draft: bool = False) -> Automaton:
    """An automaton in any form. A `draft` may still lack an initial state."""
    found = _recognise(source, alphabet)
    if isinstance(found, str):
        found = _unmarked_text(found, alphabet)
    if isinstance(found, Expression):
        raise ReadError("wrong-form", _("This is an expression, but an automaton is asked for."))
    return found if draft else _with_initial_state(found)


def read_expression(source: object, alphabet: Alphabet, notation: str = "textbook") -> Expression:
    found = _recognise(source, alphabet)
    if isinstance(found, Automaton):
        raise ReadError("wrong-form", _("This is an automaton, but an expression is asked for."))
    if isinstance(found, Expression):
        return found
    return parse_posix(found, alphabet) if notation == "posix" else parse_textbook(found, alphabet)


def read_language(source: object, alphabet: Alphabet) -> Automaton | Expression:
    """An automaton in any form, or text in the authors' notation."""
    found = _recognise(source, alphabet)
    if isinstance(found, str):
        return parse_language(found, alphabet)
    return _with_initial_state(found) if isinstance(found, Automaton) else found


def _recognise(source: object, alphabet: Alphabet) -> Automaton | Expression | str:
    """Read whatever shows its own form, and return any other text as it is."""
    if isinstance(source, Mapping):
        return read_json(source, alphabet)
    if type(source) is int and 0 <= source < 10**100:
        return str(source)
    if not isinstance(source, str | bytes):
        raise ReadError("wrong-form", _("Expected {what}.", what=_("text, a file or an automaton in JSON")))
    text = decode(source)
    if looks_like_json(text):
        return _recognise(load_json(text), alphabet)
    return read_text_form(text, alphabet) if is_automaton_text(text, alphabet) else text


def _unmarked_text(text: str, alphabet: Alphabet) -> Automaton | Expression:
    """Text with no initial state is no automaton yet. Read it all the same, to say what it lacks."""
    if not text.strip():
        raise ReadError("syntax", _("The answer is blank."))
    try:
        return read_text_form(text, alphabet)
    except ReadError as error:
        try:
            return parse_language(text, alphabet)
        except ReadError:
            raise error from None


def _with_initial_state(automaton: Automaton) -> Automaton:
    if not automaton.initial:
        problem = _("The automaton has no initial state. In text, write “initial: p”, or mark a table's row with ->.")
        raise ReadError("no-initial-state", problem)
    return automaton

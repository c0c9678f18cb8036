"""Recognising a form from its content, and reading it."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from grader.alphabet import Alphabet
from grader.automata.automaton import Automaton
from grader.automata.grammar import Grammar, to_automaton
from grader.errors import ReadError
from grader.expressions.posix import parse_posix
from grader.expressions.textbook import parse_textbook
from grader.expressions.tree import Expression
from grader.formats.decoding import decode, load_json, looks_like_json
from grader.formats.grammar_form import is_grammar_text, read_grammar_text
from grader.formats.json_form import read_json
from grader.formats.lines import numbered_lines
from grader.formats.text_forms import is_automaton_text, read_text_form
from grader.languages.notation import parse_language
from grader.messages import _

T = TypeVar("T")


def read_automaton(source: object, alphabet: Alphabet, *, draft: bool = False) -> Automaton:
    """An automaton in any form. A `draft` may still lack an initial state."""
    found = _recognise(source, alphabet)
    if isinstance(found, str):
        found = _or_expression(lambda text: read_text_form(text, alphabet), found, alphabet)
    if isinstance(found, Expression):
        raise ReadError("wrong-form", _("This is an expression, but an automaton is asked for."))
    if isinstance(found, Grammar):
        raise ReadError("wrong-form", _("This is a grammar, but an automaton is asked for."))
    return found if draft else _with_initial_state(found)


def read_expression(source: object, alphabet: Alphabet, notation: str = "textbook") -> Expression:
    found = _recognise(source, alphabet)
    if isinstance(found, Automaton):
        raise ReadError("wrong-form", _("This is an automaton, but an expression is asked for."))
    if isinstance(found, Grammar):
        raise ReadError("wrong-form", _("This is a grammar, but an expression is asked for."))
    if isinstance(found, Expression):
        return found
    return parse_posix(found, alphabet) if notation == "posix" else parse_textbook(found, alphabet)


def read_grammar(source: object, alphabet: Alphabet) -> Grammar:
    """A grammar in any form, right-linear or not."""
    found = _recognise(source, alphabet)
    if isinstance(found, str):
        found = _or_expression(
            lambda text: read_grammar_text(numbered_lines(text, alphabet), alphabet), found, alphabet
        )
    if isinstance(found, Automaton):
        raise ReadError("wrong-form", _("This is an automaton, but a grammar is asked for."))
    if isinstance(found, Expression):
        raise ReadError("wrong-form", _("This is an expression, but a grammar is asked for."))
    return found


def read_language(source: object, alphabet: Alphabet) -> Automaton | Expression:
    """An automaton in any form, a right-linear grammar (as its automaton), or text in the authors' notation."""
    found = _recognise(source, alphabet)
    if isinstance(found, str):
        return parse_language(found, alphabet)
    if isinstance(found, Grammar):
        return to_automaton(found)
    return _with_initial_state(found) if isinstance(found, Automaton) else found


def _recognise(source: object, alphabet: Alphabet) -> Automaton | Expression | Grammar | str:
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
    if is_automaton_text(text, alphabet):
        return read_text_form(text, alphabet)
    lines = numbered_lines(text, alphabet)
    return read_grammar_text(lines, alphabet) if is_grammar_text(lines, alphabet) else text


def _or_expression(read: Callable[[str], T], text: str, alphabet: Alphabet) -> T | Expression:
    """Text that shows no form is read as what was asked for, to say what it lacks, unless it is an expression."""
    if not text.strip():
        raise ReadError("syntax", _("The answer is blank."))
    try:
        return read(text)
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

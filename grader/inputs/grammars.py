"""Grammars."""

from typing import Any

from grader.automata.grammar import Grammar
from grader.formats.grammar_form import write_grammar
from grader.formats.recognise import read_grammar
from grader.inputs.base import Context, Input


class GrammarInput(Input[Grammar]):
    """Any context-free grammar is read, so that a kind can name the rules that are not right-linear."""

    type = "grammar"

    def read(self, value: object, context: Context) -> Grammar:
        return read_grammar(value, context.alphabet)

    def exhibit(self, value: Grammar, context: Context) -> list[dict[str, Any]]:
        return [{"text": write_grammar(value).rstrip("\n")}]

"""A shortcut gives the language that the full readers give, and takes nothing that they refuse."""

from random import Random

from grader.alphabet import Alphabet
from grader.automata.equivalence import difference
from grader.budget import Budget
from grader.formats.recognise import read_language
from grader.formats.shortcuts import plain_machine
from grader.inputs.base import Context
from grader.inputs.languages import machine_of
from tests.oracles import random_automaton


def taken(source, alphabet):
    quick = plain_machine(source, alphabet)
    if quick is not None:
        full = machine_of(read_language(source, alphabet), Context(alphabet, "textbook", Budget()))
        assert not difference(full, quick, Budget()), source
    return quick is not None


def test_expressions():
    random = Random(1)
    pieces = [*"aaabbΣε|∪**?() ", "(a|b)", "(a*)", "(ab|)", "(a*b*)", "((a|b)*a)", "+", "A", "eps"]
    texts = ["".join(random.choices(pieces, k=random.randint(0, 8))) for _ in range(4000)]
    assert sum(taken(text, Alphabet(random.choice(["ab", "abA", "abeps", "abep", "ab*"]))) for text in texts) > 400


def test_automata():
    random, count = Random(2), 0
    junk = ["", " s0", "s0", "s9", "a", "s0as", "é", 0, None, [], ["s0"], {"s0": 1, "a": 2, "s1": 3}]
    for _ in range(1000):
        automaton = random_automaton(random, "ab", 4, deterministic=random.random() < 0.5, labels="ab")
        if random.random() < 0.5:
            random.choice([*automaton.values(), *automaton["transitions"][:1]]).append(random.choice(junk))
        count += taken(automaton, Alphabet("ab"))
    assert count > 450

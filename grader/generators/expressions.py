"""Small random expressions."""

from random import Random

from grader.expressions.simplify import either, sequence, starred
from grader.expressions.tree import Epsilon, Expression, Letters, count_positions, fold, letter_counts


def random_expression(random: Random, letters: int, positions: int) -> Expression:
    """An expression with so many letters, two different ones among them, and a union, a concatenation and a star."""
    while True:
        drawn = _draw(random, letters, positions)
        sorts: set[str] = fold(drawn, lambda node, below: {type(node).__name__}.union(*below))
        varied = sorts >= {"Union", "Concat", "Repeat"} and len(letter_counts(drawn)) > 1
        if varied and count_positions(drawn) == positions:
            return drawn


def _draw(random: Random, letters: int, positions: int) -> Expression:
    if positions == 1:
        drawn: Expression = Letters((random.randrange(letters),))
        if random.random() < 0.05:
            return either(Epsilon(), drawn)
    else:
        cut = random.randint(1, positions - 1)
        join = either if random.random() < 0.35 else sequence
        drawn = join(_draw(random, letters, cut), _draw(random, letters, positions - cut))
    return starred(drawn) if random.random() < 0.22 else drawn

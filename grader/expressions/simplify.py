"""Constructors that apply the identities which anyone applies by hand: ∅ ∪ E = E, εE = E, E ∪ E = E, (ε ∪ E)* = E*."""

from grader.expressions.tree import Concat, Empty, Epsilon, Expression, Repeat, Union, concat, star, union


def either(*options: Expression) -> Expression:
    flat = (part for option in options for part in (option.parts if isinstance(option, Union) else [option]))
    parts = [part for part in dict.fromkeys(flat) if not isinstance(part, Empty)]
    if any(map(_is_star, parts)):
        parts = [part for part in parts if not isinstance(part, Epsilon)]
    return union(parts)


def sequence(*factors: Expression) -> Expression:
    flat = [part for factor in factors for part in (factor.parts if isinstance(factor, Concat) else [factor])]
    if any(isinstance(part, Empty) for part in flat):
        return Empty()
    return concat([part for part in flat if not isinstance(part, Epsilon)])


def starred(inner: Expression) -> Expression:
    if isinstance(inner, Union):
        inner = union([part for part in inner.parts if not isinstance(part, Epsilon)])
    if isinstance(inner, Empty | Epsilon):
        return Epsilon()
    return inner if _is_star(inner) else star(inner)


def _is_star(node: Expression) -> bool:
    return isinstance(node, Repeat) and (node.least, node.most) == (0, None)

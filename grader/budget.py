"""Work is counted in steps, never in seconds, so that load cannot change a grade."""

from collections.abc import Iterator
from contextlib import contextmanager

from grader.errors import OutOfBudget

# A step is about one pass through an inner loop. This many take a few seconds.
DEFAULT_STEPS = 8_000_000


class Budget:
    __slots__ = ("left",)

    def __init__(self, steps: int = DEFAULT_STEPS) -> None:
        self.left = steps

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < 0:
            raise OutOfBudget

    @contextmanager
    def attempt(self, steps: int) -> Iterator["Budget"]:
        """Lend at most `steps` to work that can be done without: when they run out, the block just ends."""
        lent = max(0, min(steps, self.left))
        part = Budget(lent)
        try:
            yield part
        except OutOfBudget:
            pass
        finally:
            self.left -= lent - max(0, part.left)

"""How long proofs with linear exponents take to grade. From the project's root: python -m benchmarks.proofs"""

import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from random import Random
from statistics import median
from typing import Any

import grader

ROUNDS = 8
MOST_MILLISECONDS = 100

# K and D stand for small numbers, drawn at random. Each proof is right with the exponent given.
PUMPING = [
    ("{ a^n b^(Kn+D) | n >= 0 }", "a^p b^(Kp+D)", 2),
    ("{ a^n b^m | n > m + D }", "a^(p+D+1) b^p", 0),
    ("{ a^n b^m c^(n+Km) | n, m >= 0 }", "a^p b^D c^(p+K*D)", 0),
    ("{ (ab)^n a^m | n > Km }", "(ab)^(Kp+1) a^p", 0),
    ("{ w | #a(w) = K#b(w) }", "a^(Kp) b^p", 2),
    ("{ w | w = w^R }", "a^p b^D a^p", 2),
    ("{ w w | w in Σ* }", "a^p b^D a^p b^D", 2),
    ("{ w c w | w in (a|b)* }", "a^(p+D) c a^(p+D)", 0),
    ("{ w | balanced(w, a, b) }", "a^(Kp) b^(Kp)", 0),
    ("{ a^n b^n | n >= 0 } ∪ b Σ*", "a^(p+D) b^(p+D)", 2),
]
FOOLING = [("{ a^n b^(Kn) | n >= 0 }", "a^i", "b^(Ki)"), ("{ w | w = w^R }", "a^i b^D", "a^i")]


def proofs(random: Random) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """Each pumping proof comes twice: as it is, and with the other of the exponents 0 and 2, or with 1."""
    for _ in range(ROUNDS):
        numbers = str.maketrans({"K": str(random.randint(1, 4)), "D": str(random.randint(1, 9))})
        for language, word, right in PUMPING:
            exercise = {"kind": "pumping", "alphabet": "abc", "language": language.translate(numbers)}
            for exponent in (right, random.choice((1, 2 - right))):
                yield exercise, {"word": word.translate(numbers), "i": exponent}
        for language, prefix, suffix in FOOLING:
            exercise = {"kind": "fooling-set", "alphabet": "ab", "language": language.translate(numbers)}
            yield exercise, {"prefix": prefix.translate(numbers), "suffix": suffix.translate(numbers)}


def main() -> None:
    cases = list(proofs(Random(0)))
    grader.grade(*cases[0])  # Loads the solver.
    times: dict[str, list[float]] = defaultdict(list)
    certainties: Counter[str | None] = Counter()
    for exercise, answer in cases:
        started = time.process_time()
        result = grader.grade(exercise, answer)
        for group in (result.verdict, "all"):
            times[group].append(1000 * (time.process_time() - started))
        certainties[result.certainty] += 1
    for group, taken in sorted(times.items()):
        print(f"{group:10} {len(taken):4} proofs   median {median(taken):4.0f} ms   slowest {max(taken):4.0f} ms")
    print(f"{certainties['proved']} of {len(cases)} verdicts are proved")
    if median(times["all"]) >= MOST_MILLISECONDS:
        raise SystemExit(f"The median is not under {MOST_MILLISECONDS} ms.")


if __name__ == "__main__":
    main()

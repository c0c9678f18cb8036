"""LaTeX to MathML, in bounded time.

math-core takes twice as long for each bracket that is left open, and overflows the stack on deep nesting. Nothing can
interrupt it, so only plain formulas are converted in this process. The others go to this file, run as a script.
"""

import json
import re
import resource
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress

from math_core import LatexError, LatexToMathML

# The LaTeX, and whether it is displayed.
Formula = tuple[str, bool]

_LONGEST_PLAIN = 200
_MOST_OPENINGS = 14
_MAY_OPEN = re.compile(r"[(\[\\]|[^\w\x00-\x7f]")
_MAY_DEFINE = re.compile(r"\\[A-Za-z]*(def|let|command|Declare)")
_LONGEST_MATHML = 200_000
_LIMITS = {resource.RLIMIT_CPU: 1, resource.RLIMIT_DATA: 256 << 20, resource.RLIMIT_CORE: 0}


def to_mathml(formulas: Sequence[Formula]) -> dict[Formula, str]:
    """Leaves out those that cannot be read, or not within the limits."""
    found = {each: _convert(*each) for each in formulas if _is_plain(each[0])}
    if others := [each for each in dict.fromkeys(formulas) if each not in found]:
        child = subprocess.run([sys.executable, "-P", __file__], input=json.dumps(others).encode(), capture_output=True)
        whole_lines = child.stdout.split(b"\n")[:-1]
        found.update(zip(others, map(json.loads, whole_lines), strict=False))
    return {formula: mathml for formula, mathml in found.items() if mathml}


def _is_plain(latex: str) -> bool:
    is_small = len(latex) <= _LONGEST_PLAIN and len(_MAY_OPEN.findall(latex)) <= _MOST_OPENINGS
    return is_small and not _MAY_DEFINE.search(latex)


def _convert(latex: str, is_displayed: bool) -> str:
    try:
        mathml = LatexToMathML(fancy_error=False).convert_with_local_state(latex, displaystyle=is_displayed)
    except LatexError:
        return ""
    return mathml if len(mathml) <= _LONGEST_MATHML else ""


def _main() -> None:
    for kind, most in _LIMITS.items():
        # It may be lower already, and macOS refuses one on memory.
        with suppress(ValueError):
            resource.setrlimit(kind, (most, most))
    for formula in json.load(sys.stdin):
        print(json.dumps(_convert(*formula)), flush=True)


if __name__ == "__main__":
    _main()

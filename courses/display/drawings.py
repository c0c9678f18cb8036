"""Automata as pictures in a page. Web processes do only small work, so a large automaton is listed instead."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from django.utils.safestring import SafeString, mark_safe

from courses.display.language import reader_language
from grader.alphabet import Alphabet
from grader.errors import ReadError
from grader.formats.export import to_svg
from grader.formats.json_form import read_json, write_json
from grader.formats.recognise import read_automaton

MOST_STATES = 30
MOST_ARROWS = 60
MOST_CHARACTERS = 40_000
MOST_LISTED = 500


@dataclass(frozen=True)
class Drawing:
    """`svg` is empty where the automaton is too large. `arrows` is the text alternative: (source, labels, target)."""

    svg: SafeString
    arrows: Sequence[tuple[str, str, str]]
    unlisted: int


def draw(data: Mapping[str, Any]) -> Drawing:
    """`data` is the JSON form, as the grader writes it."""
    labels: dict[tuple[str, str], list[str]] = {}
    for source, label, target in data["transitions"]:
        labels.setdefault((source, target), []).append(label or "ε")
    arrows = [(source, ", ".join(texts), target) for (source, target), texts in labels.items()]
    text = json.dumps(data, ensure_ascii=False)
    is_small = len(data["states"]) <= MOST_STATES and len(arrows) <= MOST_ARROWS and len(text) <= MOST_CHARACTERS
    svg = _picture(text, reader_language()) if is_small else ""
    return Drawing(mark_safe(svg), arrows[:MOST_LISTED], max(0, len(arrows) - MOST_LISTED))


def automaton_in(text: str, letters: Sequence[str]) -> Mapping[str, Any] | None:
    """The JSON form of an automaton in any form, or None where the text is too long. Raises `ReadError`."""
    return _read(text, tuple(letters)) if len(text) <= MOST_CHARACTERS else None


@lru_cache(maxsize=32)
def _read(text: str, letters: tuple[str, ...]) -> Mapping[str, Any] | None:
    automaton = read_automaton(text, Alphabet(letters), draft=True)
    # Ranges such as [a-z] let a short text stand for very many moves.
    return write_json(automaton) if len(automaton.moves) <= MOST_CHARACTERS // 10 else None


@lru_cache(maxsize=256)
def _picture(text: str, language: str) -> str:
    """The JSON form has no alphabet. Any that spells the labels draws the same: their words, or their characters."""
    data = json.loads(text)
    words = {word for _source, label, _target in data["transitions"] for word in label.split()}
    for letters in (words, set("".join(words))):
        try:
            return to_svg(read_json(data, Alphabet(sorted(letters) or ["a"])), language=language)
        except ReadError:
            continue
    return ""

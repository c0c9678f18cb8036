"""The label of a move: a letter, a word, ε, Σ, a range, or several of these between commas."""

import re

from grader.alphabet import Alphabet, Word
from grader.errors import ReadError
from grader.messages import _

_DOTTED_RANGE = re.compile(r"(\S) ?\.\. ?(\S)")
_BRACKETED_RANGE = re.compile(r"\[(\S)-(\S)\]")
_ANY_LETTER = ("Σ", "∑", "\\Sigma")


def read_label(text: str, alphabet: Alphabet) -> list[Word]:
    """One word for each move that the label stands for."""
    text = text.strip()
    if text in alphabet:
        return [(alphabet.rank[text],)]
    if "," not in text or "," in alphabet or alphabet.spells(text):
        return _read_item(text, alphabet)
    items = [item.strip() for item in text.split(",")]
    if not all(items):
        raise ReadError("syntax", _("In the label {label}, a letter is missing beside a comma.", label=text))
    return [word for item in dict.fromkeys(items) for word in _read_item(item, alphabet)]


def _read_item(text: str, alphabet: Alphabet) -> list[Word]:
    if text in alphabet:
        return [(alphabet.rank[text],)]
    span = _DOTTED_RANGE.fullmatch(text)
    if span is None and not alphabet.spells(text):
        if text in _ANY_LETTER:
            return [(letter,) for letter in range(len(alphabet))]
        span = _BRACKETED_RANGE.fullmatch(text)
    if span is None:
        return [alphabet.read_word(text)]
    for end in span.groups():
        if end not in alphabet:
            raise alphabet.unknown(end)
    if span[1] > span[2]:
        raise ReadError("syntax", _("The range {range} runs backwards.", range=text))
    return [(letter,) for letter in alphabet.between(span[1], span[2])]


def write_label(word: Word, alphabet: Alphabet) -> str:
    """Text that `read_label` reads back as this one word."""
    text = alphabet.show(word)
    return " ".join(text) if _DOTTED_RANGE.fullmatch(text) and len(word) == 4 else text

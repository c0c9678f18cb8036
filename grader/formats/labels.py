"""The label of a move: a letter, a word, ε, Σ, a range, or several of these between commas."""

import re

from grader.alphabet import Alphabet, Word
from grader.automata.automaton import Automaton
from grader.errors import ReadError
from grader.limits import MAX_MOVES, too_many_moves
from grader.messages import _

ANY_LETTER = ("Σ", "∑", "\\Sigma")
_DOTTED_RANGE = re.compile(r"(\S) ?\.\. ?(\S)")
_BRACKETED_RANGE = re.compile(r"\[(\S)-(\S)\]")


def read_label(text: str, alphabet: Alphabet) -> list[Word]:
    """One word for each move that the label stands for."""
    text = text.strip()
    if text in alphabet:
        return [(alphabet.rank[text],)]
    if len(text) > 2 and text[0] == text[-1] == "$" and not alphabet.covers(text, 0, 1):
        text = text[1:-1].strip()
    if "," not in text or "," in alphabet or alphabet.spells(text):
        return _read_item(text, alphabet)
    words: list[Word] = []
    for item in dict.fromkeys(_items(text, alphabet)):
        if not item:
            raise ReadError("syntax", _("In the label {label}, a letter is missing beside a comma.", label=text))
        words += _read_item(item, alphabet)
        if len(words) > MAX_MOVES:
            raise too_many_moves()
    return words


def _items(text: str, alphabet: Alphabet) -> list[str]:
    """Split at the commas that are not inside a letter, such as (0,1)."""
    with_comma = sorted((letter for letter in alphabet.letters if "," in letter), key=len, reverse=True)
    items, start = [], 0
    for found in re.finditer("|".join([*map(re.escape, with_comma), ","]), text):
        if found[0] == ",":
            items.append(text[start : found.start()].strip())
            start = found.end()
    return [*items, text[start:].strip()]


def _read_item(text: str, alphabet: Alphabet) -> list[Word]:
    if text in alphabet:
        return [(alphabet.rank[text],)]
    span = _DOTTED_RANGE.fullmatch(text)
    if span is None and not alphabet.spells(text):
        if text in ANY_LETTER:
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


def labels_by_edge(automaton: Automaton) -> dict[tuple[int, int], list[str]]:
    """For each source and target, the labels of the moves between them, in the alphabet's order."""
    written = {word: write_label(word, automaton.alphabet) for word in {move[1] for move in automaton.moves}}
    labels: dict[tuple[int, int], list[str]] = {}
    for source, word, target in sorted(automaton.moves):
        labels.setdefault((source, target), []).append(written[word])
    return labels

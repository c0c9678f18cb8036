"""The kinds of exercise, as an author chooses among them."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

# From the most usual. A kind that is not here comes last in its family, under its label alone.
SENTENCES = {
    "dfa": _("Draw a deterministic automaton for a language that you describe."),
    "nfa": _("Draw an automaton that may guess, perhaps within a number of states."),
    "regex": _("Write an expression for a language that you describe."),
    "regular-grammar": _("Write rules that generate a language that you describe."),
    "words": _("Give words inside and outside a language that you show."),
    "run": _("Follow a word through an automaton, letter by letter."),
    "classify": _("Say whether an automaton is deterministic, complete, trim and so on."),
    "compare": _("Say whether two languages are equal, with a word where they are not."),
    "factors": _("List the prefixes, suffixes or factors of a word."),
    "determinize": _("Apply the subset construction."),
    "minimize": _("Merge equivalent states, with the rounds of refinement if you ask for them."),
    "remove-epsilon": _("Work out ε-closures, then do without the ε-moves."),
    "complete": _("Add the missing moves, and keep the language."),
    "trim": _("Keep only the states that lie on an accepting path."),
    "split-words": _("Turn moves that read words into moves that read one letter."),
    "complement": _("Accept exactly the words that the given language lacks."),
    "product": _("Run two automata side by side, on pairs of states."),
    "combine": _("Build an automaton for a union, a concatenation, a star or another operation."),
    "thompson": _("Turn an expression into an automaton with ε-moves, operator by operator."),
    "position-automaton": _("Turn an expression into its Glushkov automaton, from First, Last and Follow."),
    "local-language": _(
        "Find the first letters, last letters and pairs of a language, and say whether they define it."
    ),
    "state-elimination": _("Turn an automaton into an expression by removing its states one by one."),
    "mcnaughton-yamada": _("Turn an automaton into an expression by filling in tables of paths."),
    "residuals": _("Work out u⁻¹L for some words, or the whole automaton of residuals."),
    "automaton-to-grammar": _("Write a variable for each state and a rule for each move."),
    "grammar-to-automaton": _("Draw a state for each variable and a move for each rule."),
    "pumping": _("Choose a word and an exponent. The proof is checked for every split."),
    "fooling-set": _("Give infinitely many prefixes that suffixes tell apart."),
    "regular-or-not": _("Decide, then back the claim with an automaton, an expression or a proof."),
}


class Offer(NamedTuple):
    name: str
    label: str
    sentence: str


def offers(labels: list[tuple[str, str]]) -> list[Offer]:
    """Kinds, given by name and label, with their sentences and from the most usual."""
    ranks = {name: rank for rank, name in enumerate(SENTENCES)}
    found = [Offer(name, label, str(SENTENCES.get(name, ""))) for name, label in labels]
    return sorted(found, key=lambda offer: ranks.get(offer.name, len(ranks)))

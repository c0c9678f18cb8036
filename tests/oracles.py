"""Independent answers to check the grader against. Automata here are plain JSON, over one-character letters."""

from itertools import product

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA


def all_words(letters, longest):
    """By length, then in the alphabet's order."""
    return ("".join(word) for length in range(longest + 1) for word in product(letters, repeat=length))


def accepts(automaton, word):
    """Search the pairs of a state and a place in the word."""
    pending = [(state, 0) for state in automaton["initial"]]
    seen = set(pending)
    while pending:
        state, place = pending.pop()
        if place == len(word) and state in automaton["final"]:
            return True
        for source, label, target in automaton["transitions"]:
            following = (target, place + len(label))
            if source == state and word.startswith(label, place) and following not in seen:
                seen.add(following)
                pending.append(following)
    return False


def library_dfa(automaton, letters):
    """automata-lib's complete, minimal DFA for the same language."""
    moves = {state: {} for state in automaton["states"]} | {("start",): {"": set(automaton["initial"])}}
    for number, (source, label, target) in enumerate(automaton["transitions"]):
        for place, letter in enumerate(label[:-1]):
            moves[source].setdefault(letter, set()).add((number, place))
            source = (number, place)
            moves[source] = {}
        moves[source].setdefault(label[-1:], set()).add(target)
    nfa = NFA(
        states=set(moves),
        input_symbols=set(letters),
        transitions=moves,
        initial_state=("start",),
        final_states=set(automaton["final"]),
    )
    return DFA.from_nfa(nfa, minify=False).to_complete().minify().to_complete()


def random_automaton(random, letters, most_states=5, *, deterministic=False, labels=None):
    """Any automaton at all: partial, with useless states and, unless `deterministic`, with any of the `labels`."""
    states = [f"s{number}" for number in range(random.randint(1, most_states))]
    if deterministic:
        initial = [random.choice(states)]
        moves = [
            [state, letter, random.choice(states)] for state in states for letter in letters if random.random() < 0.85
        ]
    else:
        initial = random.sample(states, random.randint(1, min(2, len(states))))
        labels = labels or [*letters, *letters, *letters, "", letters[0] + letters[-1]]
        count = random.randint(len(states), 3 * len(states))
        drawn = {(random.choice(states), random.choice(labels), random.choice(states)) for _ in range(count)}
        moves = [list(move) for move in sorted(drawn)]
    final = [state for state in states if random.random() < 0.4]
    return {"states": states, "initial": initial, "final": final, "transitions": moves}

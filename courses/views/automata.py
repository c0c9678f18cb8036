"""What the editor asks of the grader. Each view works on what it is sent, and stores nothing."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from grader.alphabet import Alphabet, Word
from grader.automata.automaton import Automaton
from grader.automata.reachability import coaccessible
from grader.automata.trace import Step, trace
from grader.errors import ReadError
from grader.formats.decoding import decode, load_json
from grader.formats.export import EXPORTS, layout
from grader.formats.json_form import write_json
from grader.formats.labels import read_label, write_label
from grader.formats.list_form import write_list
from grader.formats.recognise import read_automaton
from grader.limits import MAX_BYTES

MOST_STATES = 200
MOST_MOVES = 3000
MOST_LETTERS_RUN = 1000
_MOST_LABEL_CHARACTERS = 20_000
_MOST_RUN_CHARACTERS = 1_000_000
_MOST_RUN_WORK = 1_000_000

Reply = dict[str, Any]


class Refusal(Exception):
    """Why a request cannot be met, in the user's language."""

    def __init__(self, message: str, **data: object) -> None:
        super().__init__(message)
        self.reply = {"message": message, **data}


def editor_view(answer: Callable[[HttpRequest, Alphabet], Reply]) -> Callable[[HttpRequest], HttpResponse]:
    """A signed-in POST with an `alphabet`. The reply is JSON: 200, or 422 with a `message` and perhaps a `line`."""

    @require_POST
    @wraps(answer)
    def view(request: HttpRequest) -> HttpResponse:
        if not request.user.is_authenticated:
            return HttpResponse(status=401)
        try:
            return JsonResponse(answer(request, _alphabet(request)))
        except ReadError as error:
            return JsonResponse(_explained(error), status=422)
        except Refusal as refusal:
            return JsonResponse(refusal.reply, status=422)

    return view


@editor_view
def read(request: HttpRequest, alphabet: Alphabet) -> Reply:
    return {"automaton": write_json(_automaton(request, alphabet))}


@editor_view
def write(request: HttpRequest, alphabet: Alphabet) -> Reply:
    """The list form, without its `states:` line where that adds nothing: it would refuse each new name typed."""
    automaton = _automaton(request, alphabet)
    text = write_list(automaton)
    shorter = text.partition("\n")[2]
    try:
        is_enough = _parts(read_automaton(shorter, alphabet, draft=True)) == _parts(automaton)
    except ReadError:
        is_enough = False
    return {"text": shorter if is_enough else text}


@editor_view
def labels(request: HttpRequest, alphabet: Alphabet) -> Reply:
    """For each label as typed, the label of each move that it stands for, or else what is wrong with it."""
    typed = _texts(request, "labels")
    if sum(map(len, typed)) > _MOST_LABEL_CHARACTERS:
        raise Refusal(_("These labels are too long."))
    readings: list[Reply] = []
    count = 0
    for label in typed:
        try:
            words = read_label(decode(label), alphabet)
        except ReadError as error:
            readings.append(_explained(error))
            continue
        count += len(words)
        if count > MOST_MOVES:
            raise Refusal(_("These labels are too long."))
        readings.append({"labels": [_label(word, alphabet) for word in words]})
    return {"readings": readings}


@editor_view
def arrange(request: HttpRequest, alphabet: Alphabet) -> Reply:
    return {"positions": write_json(layout(_automaton(request, alphabet))).get("positions", {})}


@editor_view
def export(request: HttpRequest, alphabet: Alphabet) -> Reply:
    form = EXPORTS.get(request.POST.get("form", ""))
    if form is None:
        raise Refusal(_("Choose one of these forms: %(forms)s.") % {"forms": ", ".join(EXPORTS)})
    text = form.write(_automaton(request, alphabet))
    stem = _("automaton")
    return {"text": text, "name": f"{stem}.{form.extension}", "type": form.media_type}


@editor_view
def run(request: HttpRequest, alphabet: Alphabet) -> Reply:
    automaton = _automaton(request, alphabet)
    if not automaton.initial:
        raise Refusal(_("A run needs an initial state. Mark one, then run the word."))
    word = alphabet.read_word(decode(request.POST.get("word", "")))
    steps = _bounded_trace(automaton, word)
    useful = coaccessible(automaton)
    hopeful = [bool(useful & step.states.union(move[2] for move in step.underway)) for step in steps]
    return {
        "letters": [alphabet.letters[letter] for letter in word],
        "steps": [_spelled(step, automaton) for step in steps],
        "final": automaton.named(automaton.final),
        "accepted": len(steps) > len(word) and bool(steps[-1].states & automaton.final),
        # The first step from which no final state can be reached.
        "doomed": None if all(hopeful) else hopeful.index(False),
    }


def _alphabet(request: HttpRequest) -> Alphabet:
    return Alphabet(_texts(request, "alphabet"))


def _texts(request: HttpRequest, field: str) -> list[str]:
    value = load_json(decode(request.POST.get(field, "")))
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        raise Refusal(_("“%(field)s” must be a list of texts.") % {"field": field})
    return value


def _automaton(request: HttpRequest, alphabet: Alphabet) -> Automaton:
    """The `file`, in any form. One that is too large to draw is sent back as text, since it can still be submitted."""
    file = request.FILES.get("file")
    source = file.read(MAX_BYTES + 1) if isinstance(file, UploadedFile) else b""
    automaton = read_automaton(source, alphabet, draft=True)
    if len(automaton.names) > MOST_STATES or len(automaton.moves) > MOST_MOVES:
        problem = _("The editor handles up to %(states)d states and %(moves)d transitions.")
        raise Refusal(problem % {"states": MOST_STATES, "moves": MOST_MOVES}, text=decode(source))
    return automaton


def _explained(error: ReadError) -> Reply:
    return {"message": error.message.render(get_language() or "en"), "line": error.data.get("line")}


def _label(word: Word, alphabet: Alphabet) -> str:
    """As the JSON form spells it."""
    return write_label(word, alphabet) if word else ""


def _parts(automaton: Automaton) -> dict[str, list[Any]]:
    return {key: sorted(items) for key, items in write_json(replace(automaton, places={})).items()}


def _bounded_trace(automaton: Automaton, word: Word) -> list[Step]:
    too_long = Refusal(_("This word is too long to run step by step."))
    if len(word) > MOST_LETTERS_RUN:
        raise too_long
    longest_name = max(map(len, automaton.names))
    steps, characters, work = [], 0, 0
    for step in trace(automaton, word):
        steps.append(step)
        moves = step.moves | step.underway
        characters += (len(step.states) + 2 * len(moves)) * (longest_name + 4) + sum(len(move[1]) for move in moves)
        work += sum(len(targets) for state in step.states for targets in automaton.outgoing[state].values())
        if characters > _MOST_RUN_CHARACTERS or work > _MOST_RUN_WORK:
            raise too_long
    return steps


def _spelled(step: Step, automaton: Automaton) -> Reply:
    moves = sorted(step.moves | step.underway)
    return {"states": automaton.named(step.states), "moves": [automaton.spell_move(move) for move in moves]}

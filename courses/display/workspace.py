"""The context of the partials `statement.html`, `fields.html` and `result.html`, in `templates/exercises`."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from courses.disclosure import hints_left, visible_result
from courses.display.answer_blocks import field_block
from courses.display.drawings import MOST_CHARACTERS, automaton_in
from courses.display.language import translated
from courses.display.statements import localized, render_markdown
from courses.display.widgets import Widget, answer_widgets, showable
from courses.models import Enrolment, Submission
from grader.alphabet import Alphabet
from grader.api import load
from grader.errors import ReadError

Context = dict[str, Any]


def question(spec: Mapping[str, Any], answer: object = None) -> Context:
    """For `statement.html`, and for `fields.html` holding `answer`."""
    copy = _student_copy(spec)
    return {
        "copy": copy,
        "family": load(spec).family,
        "statement": render_markdown(localized(copy, "statement"), copy["alphabet"]),
        "rules": _rules(spec),
        "widgets": answer_widgets(copy, answer),
    }


def outcome(submission: Submission, reader: Enrolment) -> Context:
    """For `result.html`."""
    spec = submission.spec
    return {
        "submission": submission,
        "result": visible_result(submission, reader),
        "hints_left": hints_left(submission, reader),
        "copy": _student_copy(spec),
        "family": load(spec).family,
    }


def submitted_blocks(widgets: Sequence[Widget]) -> list[Context]:
    """The filled fields of an answer, for `block.html`. What is unreadable or large is shown as it was written."""
    return [
        {"label": widget.field["label"], "field": widget.field["name"], "text": showable(widget.value)} | _read(widget)
        for widget in widgets
        if widget.value.strip()
    ]


def _read(widget: Widget) -> Context:
    field, text = widget.field, showable(widget.value)
    if len(text) <= MOST_CHARACTERS:
        with suppress(ReadError):
            if field["type"] == "automaton":
                return {"automaton": automaton_in(text, widget.alphabet)}
            return field_block(field, text, Alphabet(widget.alphabet))
    return {}


def _student_copy(spec: Mapping[str, Any]) -> Any:
    loaded = load(spec)
    copy = translated(loaded.student_copy())
    for described, field in zip(copy["answer_fields"], loaded.answer_fields(), strict=True):
        described["main"] = field.main
    return copy


def _rules(spec: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The public choices and numbers that an answer is held to, which a statement may leave unsaid."""
    loaded, rules = load(spec), []
    for field in loaded.all_fields():
        is_rule = field.public and not field.in_form and field.input.type in ("choice", "integer")
        if not is_rule or field not in loaded.values:
            continue
        described, value = translated(field.describe()), loaded.values[field]
        labels = {option["value"]: option["label"]["message"] for option in described.get("options", ())}
        if chosen := [labels.get(each, str(each)) for each in (value if isinstance(value, tuple) else [value])]:
            rules.append((described["label"]["message"], ", ".join(chosen)))
    return rules

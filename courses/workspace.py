"""The context of the partials `statement.html`, `fields.html` and `result.html`, in `templates/exercises`."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from courses.disclosure import hints_left, visible_result
from courses.drawings import automaton_in
from courses.language import translated
from courses.models import Enrolment, Submission
from courses.statements import localized, render_markdown
from courses.widgets import Widget, answer_widgets, read_flag, showable, to_text, to_value
from grader.api import load
from grader.errors import ReadError

Context = dict[str, Any]

_MOST_ROWS = 200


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


def answer_blocks(widgets: Sequence[Widget]) -> list[Context]:
    """The filled fields of an answer, to be read rather than edited: for `block.html`."""
    return [
        {"label": widget.field["label"], "field": widget.field["name"], **_block(widget)}
        for widget in widgets
        if widget.value.strip()
    ]


def _block(widget: Widget) -> Context:
    field, text = widget.field, showable(widget.value)
    if field["type"] == "automaton":
        with suppress(ReadError):
            if automaton := automaton_in(text, widget.alphabet):
                return {"automaton": automaton}
    if field["type"] == "flag":
        with suppress(ReadError):
            return {"text": _("Yes") if read_flag(text) else _("No")}
    if field["type"] == "choice":
        labels = {option["value"]: option["label"]["message"] for option in field["options"]}
        return {"text": ", ".join(labels.get(each, each) for each in text.split(", "))}
    if field["type"] == "table" and (table := _table(field, to_value(field, text))):
        return {"table": table}
    return {"text": text}


def _table(field: Mapping[str, Any], rows: object) -> Context | None:
    """Rows of texts, as the page sends them. A table in any other shape is shown as it was written."""
    header, names = [column["label"] for column in field["columns"]], field.get("rows")
    if not isinstance(rows, list) or len(rows) > _MOST_ROWS or (names and len(names) != len(rows)):
        return None
    if not all(isinstance(row, list) and len(row) == len(header) for row in rows):
        return None
    cells = [[showable(to_text({"type": "state-set"}, cell)) for cell in row] for row in rows]
    if names:
        return {"header": ["", *header], "rows": [[name, *row] for name, row in zip(names, cells, strict=True)]}
    return {"header": header, "rows": cells}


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
        if not field.public or field not in loaded.values or field.input.type not in ("choice", "integer"):
            continue
        described, value = translated(field.describe()), loaded.values[field]
        labels = {option["value"]: option["label"]["message"] for option in described.get("options", ())}
        if chosen := [labels.get(each, str(each)) for each in (value if isinstance(value, tuple) else [value])]:
            rules.append((described["label"]["message"], ", ".join(chosen)))
    return rules

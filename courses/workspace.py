"""The context of the partials `statement.html`, `fields.html` and `result.html`, in `templates/exercises`."""

from collections.abc import Mapping
from typing import Any

from courses.disclosure import visible_result
from courses.language import translated
from courses.models import Enrolment, Submission
from courses.statements import localized, render_markdown
from courses.widgets import answer_widgets
from grader.api import load

Context = dict[str, Any]


def question(spec: Mapping[str, Any], answer: object = None) -> Context:
    """For `statement.html`, and for `fields.html` holding `answer`."""
    copy = _student_copy(spec)
    return {
        "copy": copy,
        "family": load(spec).family,
        "statement": render_markdown(localized(copy, "statement")),
        "rules": _rules(spec),
        "widgets": answer_widgets(copy, answer),
    }


def outcome(submission: Submission, reader: Enrolment) -> Context:
    """For `result.html`."""
    spec = submission.spec
    return {
        "submission": submission,
        "result": visible_result(submission, reader),
        "copy": _student_copy(spec),
        "family": load(spec).family,
    }


def _student_copy(spec: Mapping[str, Any]) -> Any:
    return translated(load(spec).student_copy())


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

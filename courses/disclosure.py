"""What a reader may see of a result. Pages, the API and exports show results only through `visible_result`."""

from typing import Any

from courses.grading import FAILURES
from courses.language import translated
from courses.models import Enrolment, Submission
from courses.widgets import read_flag


def visible_result(submission: Submission, reader: Enrolment) -> dict[str, Any] | None:
    """The result in the reader's language, less what is withheld from them; None until there is one."""
    if submission.result is None:
        return None
    result: dict[str, Any] = translated(submission.result)
    for finding in result["findings"]:
        if finding["code"] in FAILURES and "i18n" not in finding:
            finding["message"] = str(FAILURES[finding["code"]])
    if not reader.is_staff and (hints := result.pop("hints", None)):
        revealed = hints[: submission.hints_shown]
        if revealed and _allows_hints(submission):
            result["hints"] = revealed
    return result


def hints_left(submission: Submission, reader: Enrolment) -> int:
    """How many more hints the reader may ask for. Staff see them all without asking."""
    hints = (submission.result or {}).get("hints")
    if not hints or reader.is_staff or not _allows_hints(submission):
        return 0
    return max(0, len(hints) - submission.hints_shown)


def reveal_hint(submission: Submission, reader: Enrolment) -> bool:
    """False where there is none to give. Two requests at once reveal the same hint."""
    if not hints_left(submission, reader):
        return False
    shown = submission.hints_shown
    Submission.objects.filter(pk=submission.pk, hints_shown=shown).update(hints_shown=shown + 1)
    submission.hints_shown = shown + 1
    return True


def _allows_hints(submission: Submission) -> bool:
    """The exercise as it is now decides, so that turning hints off also withdraws those of earlier answers."""
    return read_flag(submission.exercise.version.spec.get("hints") or False)

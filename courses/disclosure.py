"""What a reader may see of a result. Pages, the API and exports show results only through `visible_result`."""

from typing import Any

from courses.grading import FAILURES
from courses.language import translated
from courses.models import Enrolment, Submission


def visible_result(submission: Submission, reader: Enrolment) -> dict[str, Any] | None:
    """The result in the reader's language, less what is withheld from them; None until there is one."""
    if submission.result is None:
        return None
    result: dict[str, Any] = translated(submission.result)
    for finding in result["findings"]:
        if finding["code"] in FAILURES and "i18n" not in finding:
            finding["message"] = str(FAILURES[finding["code"]])
    if not reader.is_staff:
        result.pop("hints", None)
    return result

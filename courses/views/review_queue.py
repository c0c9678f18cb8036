"""The answers that the grader could not settle, and settling them."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from courses import access, marking
from courses.access import Request, signed_in
from courses.disclosure import in_readers_language, visible_result
from courses.models import Enrolment, Submission
from courses.workspace import question, submitted_blocks

ANSWERS_A_PAGE = 10

_SCORES = {"keep": None, "correct": 1.0, "incorrect": 0.0}


class ReviewForm(forms.Form):
    """`decision` is the button that was pressed."""

    decision = forms.ChoiceField(choices=[(name, name) for name in (*_SCORES, "partial")])
    percent = forms.IntegerField(label=gettext_lazy("Score (percent)"), min_value=0, max_value=100, required=False)
    comment = forms.CharField(
        label=gettext_lazy("Comment for the student"),
        max_length=5000,
        required=False,
        widget=forms.Textarea({"rows": 2}),
    )

    def __init__(self, submission: Submission, data: Any = None) -> None:
        super().__init__(data, auto_id=f"review-{submission.pk}-%s", initial={"comment": submission.review_comment})

    def clean(self) -> None:
        values = self.cleaned_data
        if values.get("decision") == "partial" and values.get("percent", 0) is None:
            self.add_error("percent", _("Give a score from 0 to 100."))

    @property
    def score(self) -> float | None:
        decision = self.cleaned_data["decision"]
        return self.cleaned_data["percent"] / 100 if decision == "partial" else _SCORES[decision]


@signed_in
def queue_page(request: Request, course: str) -> HttpResponse:
    enrolment = access.as_staff(request.user, course)
    waiting = with_details(marking.to_review(enrolment.course))
    page = Paginator(waiting, ANSWERS_A_PAGE).get_page(request.GET.get("page"))
    answers = [described(each, enrolment) for each in page]
    context = {"course": enrolment.course, "enrolment": enrolment, "page": page, "answers": answers}
    return render(request, "grades/queue.html", context)


@signed_in
def review_page(request: Request, course: str, submission_id: int) -> HttpResponse:
    """One answer of the queue, or one whose review is to be changed."""
    enrolment = access.as_staff(request.user, course)
    graded = marking.students_answers(enrolment.course).exclude(verdict="")
    submission = get_object_or_404(with_details(graded), pk=submission_id)
    form = ReviewForm(submission, request.POST if request.method == "POST" else None)
    if form.is_valid():
        marking.settle(request.user, submission, form.score, form.cleaned_data["comment"])
        messages.success(request, _("The answer of %(name)s is settled.") % {"name": submission.user})
        if submission.reviewed_at:
            return redirect("student-attempts", course, submission.user_id, submission.exercise.slug)
        return redirect(reverse("review-queue", args=[course]))
    answers = [described(submission, enrolment) | {"form": form}]
    context = {"course": enrolment.course, "enrolment": enrolment, "answers": answers}
    return render(request, "grades/queue.html", context, status=422 if form.is_bound else 200)


def with_details(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    related = ("user", "version", "regrade__version", "exercise__assignment", "exercise__current_version")
    return submissions.select_related(*related)


def described(submission: Submission, reader: Enrolment) -> dict[str, Any]:
    """For `grades/answer.html`."""
    asked, set_aside = question(submission.spec, submission.answer), submission.set_aside_result
    return {
        "submission": submission,
        "asked": asked,
        "parts": submitted_blocks(asked["widgets"]),
        "result": visible_result(submission, reader),
        "set_aside": in_readers_language(set_aside) if set_aside else None,
        "form": ReviewForm(submission),
    }

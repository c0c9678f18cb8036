from django.http import HttpResponse
from django.shortcuts import render

from courses import access, progress
from courses.access import Request, signed_in


@signed_in
def home(request: Request) -> HttpResponse:
    enrolments = request.user.enrolments.select_related("course").order_by("course__title")
    return render(request, "courses/home.html", {"enrolments": enrolments})


@signed_in
def course_page(request: Request, course: str) -> HttpResponse:
    enrolment = access.as_member(request.user, course)
    sheets = progress.sheets(enrolment)
    context = {
        "enrolment": enrolment,
        "course": enrolment.course,
        "sheets": sheets,
        "solved": sum(sheet.solved for sheet in sheets),
        "total": sum(len(sheet.standings) for sheet in sheets if not sheet.terms.is_withheld),
    }
    return render(request, "courses/course.html", context)

"""Creating, changing and deleting a course."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from courses import access
from courses.access import Request, signed_in
from courses.models import Course, Submission
from courses.people import membership
from courses.people.pages import posted
from courses.people.staff_forms import ConfirmationForm, CourseForm
from courses.pipeline.submitting import Refused


@signed_in
def new_course(request: Request) -> HttpResponse:
    if not request.user.may_create_courses:
        raise PermissionDenied
    form = CourseForm(posted(request))
    if form.is_valid():
        try:
            course = membership.create_course(request.user, **form.cleaned_data)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Your course is ready."))
            return redirect(course)
    return render(request, "people/new_course.html", {"form": form})


@signed_in
def course_settings(request: Request, course: str) -> HttpResponse:
    enrolment = access.as_instructor(request.user, course)
    # A copy, or the page's header would show a title that was refused.
    form = CourseForm(posted(request), instance=Course.objects.get(pk=enrolment.course_id))
    if form.is_valid():
        form.save()
        messages.success(request, _("The settings are saved."))
        return redirect("course-settings", course)
    return render(request, "people/settings.html", {"form": form, "course": enrolment.course, "enrolment": enrolment})


@signed_in
def delete_course(request: Request, course: str) -> HttpResponse:
    enrolment = access.as_instructor(request.user, course)
    form = ConfirmationForm(course, posted(request))
    if form.is_valid():
        enrolment.course.delete()
        messages.success(request, _("The course is deleted."))
        return redirect("home")
    answers = Submission.objects.filter(exercise__course=enrolment.course).count()
    context = {"form": form, "answers": answers, "course": enrolment.course, "enrolment": enrolment}
    return render(request, "people/delete_course.html", context)

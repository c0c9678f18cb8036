"""Answers to the default exercise, graded and grouped as workers would."""

from courses.insight.grouping import group_waiting
from courses.models.mistakes import WrongAnswer
from courses.pipeline.submitting import submit
from tests.factories import RIGHT, enrol, grade_pending

CONTAINS = RIGHT.replace("5 c 1\n5 a,o 0", "5 a,c,o 5")
CONTAINS_BY_GUESSING = "initial: p\nfinal: q\np a,c,o p\np cacao q\nq a,c,o q"


def answer(exercise, text, enrolment=None):
    """By a new student, unless one is given."""
    submission = submit(enrolment or enrol(exercise.course), exercise.slug, text)
    grade_pending()
    group_waiting()
    submission.refresh_from_db()
    return submission


def mistake_of(submission):
    row = WrongAnswer.objects.filter(submission=submission).first()
    return row and row.mistake


def comment(submission, text="Leave the final state."):
    mistake = mistake_of(submission)
    mistake.comment = text
    mistake.save()
    return mistake

from datetime import datetime
from typing import Any

from ninja import Router, Schema

from courses import access, gradebook
from courses.access import Request
from courses.disclosure import visible_grade
from courses.grades import Grade, Grades, Total
from courses.models import Enrolment, Exercise, User
from courses.paging import paged

router = Router(tags=["grades"])


class Points(Schema):
    """`points` is null where nothing counts yet, and for a student while it is withheld."""

    points: float | None
    maximum: float
    bounded: bool
    withheld: bool


class ExerciseGrade(Points):
    slug: str
    submission: int | None
    received_at: datetime | None
    late: bool
    penalty: int
    overridden: bool
    comment: str


class SheetGrade(Points):
    id: int


class StudentGrades(Schema):
    username: str
    exercises: list[ExerciseGrade]
    assignments: list[SheetGrade]


class _Table:
    """The students' lines, of which only the slice that paging asks for is worked out."""

    def __init__(self, reader: Enrolment) -> None:
        students = gradebook.students_of(reader.course).order_by("pk")
        self.reader = reader
        self.students = students if reader.is_staff else students.filter(pk=reader.user_id)

    def __len__(self) -> int:
        return self.students.count()

    def __getitem__(self, window: slice) -> list[dict[str, Any]]:
        students = list(self.students[window])
        groups = gradebook.groups_of(access.visible_exercises(self.reader))
        exercises = [exercise for group in groups for exercise in group.exercises]
        grades = Grades(self.reader.course, [student.pk for student in students], exercises)
        return [self._line(student, groups, grades) for student in students]

    def _line(self, student: User, groups: list[gradebook.Group], grades: Grades) -> dict[str, Any]:
        exercises, assignments = [], []
        for group in groups:
            own = [visible_grade(grades.on_exercise(student.pk, each), self.reader) for each in group.exercises]
            exercises += list(map(_on_exercise, group.exercises, own))
            if group.sheet:
                assignments.append({"id": group.sheet.pk, **_points(Total.of(own))})
        return {"username": student.username, "exercises": exercises, "assignments": assignments}


@router.get("/courses/{slug:course}/grades", url_name="grades", response=list[StudentGrades])
@paged
def list_grades(request: Request, course: str) -> Any:
    """Staff get every student's grades, and a student their own."""
    return _Table(access.as_member(request.user, course))


def _points(grade: Grade | Total) -> dict[str, Any]:
    return {"points": grade.points, "maximum": grade.maximum, "bounded": grade.is_bounded, "withheld": grade.withheld}


def _on_exercise(exercise: Exercise, grade: Grade) -> dict[str, Any]:
    return _points(grade) | {
        "slug": exercise.slug,
        "submission": grade.submission_id,
        "received_at": grade.received_at,
        "late": grade.is_late,
        "penalty": grade.penalty,
        "overridden": grade.override is not None,
        "comment": grade.override.comment if grade.override else "",
    }

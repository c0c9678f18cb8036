from django.db import models
from django.utils import timezone

from courses.models.courses import Enrolment
from courses.models.fields import ExactJSONField


class Rehearsal(models.Model):
    """An unsaved exercise that a worker checks for its author, or grades a trial answer to. It counts for nothing."""

    enrolment = models.ForeignKey(Enrolment, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)
    spec = ExactJSONField()
    # Null where it is the exercise itself that is checked.
    answer = ExactJSONField(null=True, blank=True)
    # Null while a worker is awaited.
    outcome = ExactJSONField(null=True, blank=True)
    requested_at = models.DateTimeField(default=timezone.now, db_index=True)
    started_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["enrolment", "digest"], name="one_rehearsal_a_digest"),)

    def __str__(self) -> str:
        return self.digest

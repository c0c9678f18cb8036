from django.apps import AppConfig


class LtiConfig(AppConfig):
    """An app only so that every process listens for changes of grades."""

    name = "courses.lti"

    def ready(self) -> None:
        from courses.assessment.grades import grades_changed
        from courses.lti import outbox

        grades_changed.connect(outbox.note_change)

from importlib import import_module

from django.apps import AppConfig


class LtiConfig(AppConfig):
    """An app only so that every process listens for changes of grades, and every worker knows the tasks."""

    name = "courses.lti"

    def ready(self) -> None:
        from courses.grades import grades_changed
        from courses.lti import outbox

        grades_changed.connect(outbox.note_change)
        import_module("courses.lti.tasks")

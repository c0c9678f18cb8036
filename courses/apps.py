from importlib import import_module

from django.apps import AppConfig


class CoursesConfig(AppConfig):
    name = "courses"

    def ready(self) -> None:
        # It listens to signals, in whichever process stores a result.
        import_module("courses.insight.grouping")

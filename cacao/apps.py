from importlib import import_module

from django.apps import AppConfig


class CacaoConfig(AppConfig):
    name = "cacao"

    def ready(self) -> None:
        # Not in `__init__`, where `cacao grade` would pay for it.
        import_module("cacao.celery")

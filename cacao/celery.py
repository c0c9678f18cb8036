"""The Celery application, and the limits of its processes."""

import os
import resource
import sys
import warnings

from celery import Celery, signals
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cacao.settings")

# As root, as in most containers, each worker would bury the sign-in details under ten lines of this.
warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")

app = Celery("cacao")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["courses"])
# Otherwise only this thread would know it, and a web server has several.
app.set_default()


@signals.worker_process_init.connect
def cap_memory(**_: object) -> None:
    """Turn a runaway grading into a `MemoryError`. macOS does not enforce this limit."""
    if settings.GRADING_MEGABYTES and sys.platform == "linux":
        _soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        cap = settings.GRADING_MEGABYTES << 20
        resource.setrlimit(resource.RLIMIT_DATA, (cap if hard == resource.RLIM_INFINITY else min(cap, hard), hard))

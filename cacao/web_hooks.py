"""Gunicorn's configuration module. Having one also stops it from running a gunicorn.conf.py in the current folder."""

import gc


def pre_fork(_server: object, _worker: object) -> None:
    """Keep the application's pages shared, as `cacao.celery.share_memory` does."""
    gc.freeze()

"""Saying what the grader made in the language of the current reader."""

from typing import Any

from django.utils.translation import get_language

import grader
from grader.messages import Message


def reader_language() -> str:
    return get_language() or "en"


def say(message: Message) -> str:
    return message.render(reader_language())


def translated(data: Any) -> Any:
    """A copy of the grader's JSON, with every `message` translated."""
    return grader.translate(data, reader_language())

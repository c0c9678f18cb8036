import pytest

import grader


@pytest.mark.parametrize(
    "long",
    [{"title": "a" * 50_001}, {"statement": "a" * 50_001}, {"translations": {"fr": {"statement": "a" * 50_001}}}],
)
def test_a_text_too_long_to_show_is_refused(long):
    with pytest.raises(grader.ExerciseError, match=r"more than 50.?000 characters") as refusal:
        grader.grade({"kind": "regex", "alphabet": "a", "language": "a"} | long, "a")
    assert [refusal.value.field] == list(long)

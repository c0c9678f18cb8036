import pytest

from courses.statements import render_markdown


def test_maths_becomes_mathml():
    assert "<msup><mi>a</mi><mi>n</mi></msup>" in render_markdown("Words $a^n$")
    assert '<math display="block">' in render_markdown("$$a^n$$")


def test_broken_maths_is_shown_as_written():
    assert r"<code>\nosuch{&lt;b&gt;</code>" in render_markdown(r"$\nosuch{<b>$")


@pytest.mark.parametrize(
    "text",
    ["<script>x</script>", "[a](javascript:x)", "![a](//example.org/a)", r"$\text{<script>}$", r"$\color{red}a$"],
)
def test_nothing_runs_or_loads(text):
    html = render_markdown(text)
    assert not any(sign in html for sign in ("<script", 'href="javascript', "<img", "style="))

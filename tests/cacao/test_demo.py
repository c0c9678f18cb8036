"""The whole product, through a real web server, broker and worker. CI also runs this on the installed package."""

from tests.factories import NAIVE, RIGHT
from tests.processes import DEMO_EXERCISE


def test_the_demo_grades_and_has_its_pages_files_and_french(serve):
    server = serve()
    token = server.token("student")
    assert server.call("/healthz") == (200, {"database": True, "broker": True})
    assert "language" not in server.call(DEMO_EXERCISE, token)[1]

    naive, right = server.submit(token, NAIVE), server.submit(token, RIGHT)
    assert server.result(token, naive)["counterexamples"] == [{"word": "cacacao", "expected": "accept"}]
    assert server.result(token, right)["verdict"] == "correct"

    french = {"Accept-Language": "fr"}
    assert "Aller au contenu" in server.call("/sign-in/", headers=french)[1]
    assert "Envoi" in server.call("/messages.js", headers=french)[1]
    assert "--accent" in server.call("/static/courses/base.css")[1]
    finding = server.call(f"/api/v1/submissions/{naive}", token, headers=french)[1]["result"]["findings"][0]
    assert finding["message"].startswith("Votre")
    assert "Traceback" not in server.output

"""The first administrator and mail, through a real server and worker."""

import email
import email.policy
import re
import socketserver
import threading
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, build_opener

import pytest

from tests.courses.people.steps import links_in
from tests.factories import PASSWORD
from tests.processes import wait_for


class Mailbox(socketserver.StreamRequestHandler):
    """Just enough SMTP."""

    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for command in self.rfile:
            if command.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                text = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.mails.append(email.message_from_bytes(text, policy=email.policy.default))
            self.wfile.write(b"250 done\r\n")


@pytest.fixture
def smtp():
    with socketserver.TCPServer(("127.0.0.1", 0), Mailbox) as server:
        server.mails = []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_the_printed_link_makes_an_administrator_whose_invitation_is_mailed(smtp, serve):
    server = serve(
        EMAIL_URL=f"smtp://127.0.0.1:{smtp.server_address[1]}",
        CACAO_MAIL_FROM="cacao@example.edu",
        CACAO_PUBLIC_URL="https://cacao.example.edu",
    )
    browser = build_opener(HTTPCookieProcessor(CookieJar()))

    def fill(path, **fields):
        token = re.search(r'csrfmiddlewaretoken" value="(\w+)', browser.open(server.url + path).read().decode())[1]
        return browser.open(server.url + path, urlencode({"csrfmiddlewaretoken": token, **fields}).encode()).read()

    (first,) = links_in(server.output)
    fill(first, first_name="Ada", last_name="L", username="ada", password1=PASSWORD, password2=PASSWORD)
    fill("/users/invite/", email="tess@example.edu", by_mail="on")
    wait_for(lambda: smtp.mails)
    assert (smtp.mails[0]["From"], smtp.mails[0]["To"]) == ("cacao@example.edu", "tess@example.edu")
    assert "create your own courses" in server.call(*links_in(smtp.mails[0].get_content()))[1]

    fill("/sign-in/", username="teacher", password=server.passwords["teacher"])
    assert b"Your course is ready" in fill("/new-course/", title="Mine", time_zone="UTC")
    assert "already an administrator" in server.run("admin").stderr

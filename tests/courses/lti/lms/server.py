"""HTTP for the loopback LMS."""

import json
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass
class Request:
    method: str
    target: str
    headers: dict
    body: bytes

    @property
    def path(self):
        return urlsplit(self.target).path

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.target).query))

    @property
    def form(self):
        return dict(parse_qsl(self.body.decode()))

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def bearer(self):
        return self.headers.get("Authorization", "").removeprefix("Bearer ")


@dataclass
class Reply(Exception):
    """Returned or raised. A `body` that is text goes as HTML, and any other as JSON. Status 0 drops the connection."""

    status: int = 200
    body: object = ""
    headers: dict = field(default_factory=dict)
    reason: str | None = None


def serve(answer, tls=None):
    """Starts a server on a free loopback port, for a function from `Request` to `Reply`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            try:
                reply = answer(Request(self.command, self.path, self.headers, body))
            except Reply as refusal:
                reply = refusal
            if reply.status:
                with suppress(ConnectionError):
                    self.send(reply)

        do_POST = do_GET

        def send(self, reply):
            is_page = isinstance(reply.body, str)
            content = (reply.body if is_page else json.dumps(reply.body)).encode()
            kind = "text/html; charset=utf-8" if is_page else "application/json"
            self.send_response(reply.status, reply.reason)
            for name, value in {"Content-Type": kind, "Content-Length": len(content), **reply.headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

        def log_message(self, *_arguments):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    if tls:
        server.socket = tls.wrap_socket(server.socket, server_side=True)
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    return server

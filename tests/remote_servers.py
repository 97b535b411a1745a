"""A loopback server that speaks both remote protocols, and misbehaves as it is told."""

import json
import re
import socket
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@dataclass
class Reply:
    body: object = None
    status: int = 200
    headers: dict = field(default_factory=dict)


HANG, DROP, TRICKLE = object(), object(), object()


def answer(text):
    """A concept for each word, or a word for each concept."""
    if text.startswith("("):
        return " ".join(re.findall(r"/ ([a-z]+)", text))
    first, *others = re.findall(r"\w+", text.lower())
    return f"(x / {first}" + "".join(f" :mod (x{n} / {word})" for n, word in enumerate(others, 2)) + ")"


def completion(content, ending="stop"):
    return {"choices": [{"index": 0, "message": {"role": "assistant", "content": content}, "finish_reason": ending}]}


def well(body):
    if "messages" in body:
        return completion(answer(body["messages"][-1]["content"]))
    return {"outputs": [answer(text) for text in body["inputs"]]}


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server, body = self.server, json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        server.requests.append(body)
        server.keys.append(self.headers["Authorization"])
        reply = server.script.pop(0) if server.script else server.behave(body)
        if reply is HANG:
            server.closing.wait(10)
        elif reply is TRICKLE:
            self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
            while not server.closing.wait(0.02):
                self.wfile.write(b" ")
        elif reply is not DROP:
            reply = reply if isinstance(reply, Reply) else Reply(reply)
            content = reply.body if isinstance(reply.body, bytes) else json.dumps(reply.body).encode()
            self.send_response(reply.status)
            for name, value in {"Content-Length": len(content), **reply.headers}.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(content)

    def log_message(self, *_):
        pass


@contextmanager
def remote_server():
    """It gives the replies in its ``script`` first, and then what ``behave`` makes of each request."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.requests, server.keys, server.script, server.behave = [], [], [], well
        server.url, server.closing = f"http://127.0.0.1:{server.server_port}/", threading.Event()
        server.handle_error = lambda *_: None  # a client that has given up
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()


@contextmanager
def dead_url():
    """A port of our own where nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}/"


def engines_file(path, url):
    """``mine`` speaks the small protocol and ``chat`` OpenAI's, to parse and to generate."""
    chat = 'protocol = "openai"\nmodel = "a-model"\nexamples = 2\ndestination = "Owl Labs"\n'
    tables = [
        f'[{task}.{name}]\nurl = "{url}"\nretries = 0\n{more}'
        for task in ("parse", "generate")
        for name, more in (("mine", ""), ("chat", chat))
    ]
    path.write_text("\n".join(tables))
    return str(path)

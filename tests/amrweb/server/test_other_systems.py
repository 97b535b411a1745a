"""The real server on a system that lacks what Linux desktops have, or that allows few open files."""

import json
import os
import re
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from urllib.request import urlopen

import pytest

resource = pytest.importorskip("resource")

# As where glib and X11 are missing, and on Windows, where kombu's filesystem transport needs pywin32.
BARE = """
import sys
sys.modules.update(dict.fromkeys(["pygraphviz", "kombu.transport.filesystem", "kenlm", "torch"]))
"""
MAIN = "from amrweb.cli import main; main()"


@contextmanager
def serving(home, prelude):
    variables = os.environ | {"AMRWEB_HOME": str(home), "AMRWEB_WORKERS": ""}
    command = [sys.executable, "-c", f"{prelude}\n{MAIN}", "serve", "--port", "0"]
    with subprocess.Popen(
        command, env=variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as server:
        try:
            yield server
        finally:
            server.kill()


def test_it_draws_without_graphviz(tmp_path):
    command = [sys.executable, "-c", BARE + MAIN, "draw", "-"]
    done = subprocess.run(command, input="(o / owl :quant 2)", capture_output=True, text=True)
    assert (done.returncode, done.stderr, done.stdout.count("data-node")) == (0, "", 2)


@pytest.mark.slow
def test_it_serves_with_descriptors_past_1024_and_stops_if_its_web_thread_does(tmp_path):
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if 0 <= hard < 4096:
        pytest.skip("this system allows too few open files")
    prelude = f"""{BARE}
import os, resource, waitress.server
resource.setrlimit(resource.RLIMIT_NOFILE, (1200, {hard}))
held = [os.open(os.devnull, os.O_RDONLY) for _ in range(1100)]
readable = waitress.server.BaseWSGIServer.readable
def fail_when_told(server):
    assert not os.path.exists({str(tmp_path / "fail")!r})
    return readable(server)
waitress.server.BaseWSGIServer.readable = fail_when_told
"""
    with serving(tmp_path, prelude) as server, ExitStack() as stack:
        port = int(re.search(r"running at http://127\.0\.0\.1:(\d+)", server.stdout.readline())[1])
        for _ in range(150):
            stack.enter_context(socket.create_connection(("127.0.0.1", port), timeout=120))
        with urlopen(f"http://127.0.0.1:{port}/api/health/", timeout=120) as response:
            assert json.load(response)["workers"] == {"short": False, "long": False}
        (tmp_path / "fail").touch()
        stack.close()  # which wakes the thread
        server.wait(120)
        output = server.stdout.read()
        assert (server.returncode, "The web server has stopped" in output) == (1, True)
        assert "To retrain the neural models it lacks torch" in output

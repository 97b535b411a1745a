"""The real ``amrweb serve``, with its real workers."""

import json
import os
import re
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from urllib.request import Request, urlopen

import psutil
import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds child processes in /proc")

AMRWEB = str(Path(sys.executable).with_name("amrweb"))
MAKE_TOKEN = (
    "from amrweb.accounts.models import *; print(ApiToken.issue(User.objects.create_superuser('first'), 'test')[1])"
)
GRAPH = "# ::tok Owls hunt .\n# ::alignments 1-2|0\n(h / hunt-01)"


def environment(home, **more):
    return os.environ | {"AMRWEB_HOME": str(home), "DJANGO_SETTINGS_MODULE": "amrweb.settings", **more}


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def is_running(pid):
    try:
        return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False


def children(pid):
    return [child.pid for child in psutil.Process(pid).children()]


def trainers(worker):
    return [child.pid for child in psutil.Process(worker).children() if "amrweb.jobs._isolated" in command_of(child)]


def command_of(process):
    with suppress(psutil.Error):
        return process.cmdline()
    return []


@pytest.fixture
def start(tmp_path):
    started = []

    def start(workers):
        server = subprocess.Popen(
            [AMRWEB, "serve", "--port", "0"],
            env=environment(tmp_path, AMRWEB_WORKERS=workers),
            stdout=subprocess.PIPE,
            text=True,
        )
        started.append(server)
        server.url = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
        return server

    yield start
    for server in started:
        server.kill()
        server.communicate()


def test_from_first_start_through_crashes_to_ctrl_c(start, tmp_path):
    def run(*arguments, home=tmp_path):
        return subprocess.run([AMRWEB, *arguments], env=environment(home), capture_output=True, text=True, timeout=120)

    def call(route, body=None):
        headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
        with urlopen(Request(f"{server.url}/api/{route}", body and json.dumps(body).encode(), headers)) as response:
            return json.load(response)

    def state_of(job):
        return call(f"jobs/{job['id']}/")["state"]

    # A first start, here without workers: the link, the static files, and the refusals.
    server = start(workers="")
    server.stdout.readline()
    for address in (server.stdout.readline().split()[-1], f"{server.url}/static/admin/css/base.css"):
        with urlopen(address) as response:
            assert response.status == 200
    same_home = run("serve", "--port", "0")
    assert (same_home.returncode, "Another amrweb server" in same_home.stderr) == (1, True)
    same_port = run("serve", "--port", server.url.rpartition(":")[2], home=tmp_path / "other")
    assert (same_port.returncode, "is in use" in same_port.stderr) == (1, True)

    key = run("manage", "shell", "-v0", "-c", MAKE_TOKEN).stdout.strip()
    assert call("health/")["ok"] is False
    (demo,) = call("corpora/")
    call(f"jobs/{demo['jobs'][0]['id']}/cancel/", {"now": True})
    job = call(f"corpora/{demo['id']}/imports/", {"text": GRAPH, "state": "done"})
    server.terminate()
    assert server.wait(30) == 0

    # A job that a worker had taken is done after a restart.
    with closing(sqlite3.connect(tmp_path / "amrweb.sqlite3")) as database, database:
        assert database.execute("PRAGMA journal_mode").fetchone() == ("wal",)
        database.execute("UPDATE jobs_job SET state = 'running', worker = 'gone' WHERE state = 'queued'")
    server = start(workers="long")
    eventually(lambda: state_of(job) == "done")

    # A dead worker is replaced, and its training, in a process of its own, ends with it and starts again.
    (worker,) = children(server.pid)
    training = call("training/runs/", {"tasks": ["generate"]})["job"]
    (trainer,) = eventually(lambda: trainers(worker))
    descendants = psutil.Process(worker).children(recursive=True)
    assert os.getsid(trainer) == os.getsid(server.pid)  # or autogroups would undo its niceness
    os.kill(worker, signal.SIGKILL)
    eventually(lambda: not any(is_running(each.pid) for each in descendants))
    (worker,) = eventually(lambda: [child for child in children(server.pid) if child != worker])
    (trainer,) = eventually(lambda: trainers(worker))
    assert state_of(training) == "running"

    # Neither a killed server nor Ctrl-C leaves a child.
    server.kill()
    eventually(lambda: not is_running(worker) and not is_running(trainer))
    server = start(workers="short")
    assert call("health/")["workers"] == {"short": True, "long": False}
    (worker,) = children(server.pid)
    server.send_signal(signal.SIGINT)
    assert server.wait(30) == 0
    assert not is_running(worker)

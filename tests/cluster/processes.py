"""Real amrweb processes, and a client of their API, for the tests and the load benchmark."""

import json
import os
import subprocess
import sys
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from urllib3 import encode_multipart_formdata

from tests.cluster.services import eventually

_MAKE_USERS = """
from amrweb.accounts.models import ApiToken, User
for number in range({count}):
    print(ApiToken.issue(User.objects.create_user(f"user{{number}}", is_superuser=True), "script")[1])
"""


def own_environment(home):
    """The developer's own database and broker must stay out of it."""
    foreign = ("AMRWEB_", "DATABASE_URL", "CELERY_", "DJANGO_")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
    return {**kept, "AMRWEB_HOME": str(home), "AMRWEB_OPEN_DATA": str(home / "no-open-data")}


class Machine:
    """A home folder and its settings. Whatever was started on it ends with its ``with`` block."""

    def __init__(self, home, **variables):
        self.home, self.process = home, None
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.environment = own_environment(home) | {"PATH": path, **variables}
        home.mkdir(parents=True, exist_ok=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process:
            self.kill()

    @property
    def log(self):
        return (self.home / "log").read_text()

    def start(self, *command):
        with (self.home / "log").open("w") as log:
            self.process = subprocess.Popen(command, env=self.environment, cwd=self.home, stdout=log, stderr=log)
        return self

    def ready(self):
        eventually(lambda: "Press Ctrl-C" in self.log or self.process.poll() is not None)
        assert self.process.poll() is None, self.log
        return self

    def kill(self):
        self.process.kill()
        self.process.wait()

    def run(self, *command):
        return subprocess.run(command, env=self.environment, cwd=self.home, capture_output=True, text=True, timeout=200)

    def administrators(self, count):
        """Clients of this machine's web server, each as a new user."""
        made = self.run("amrweb", "manage", "shell", "-v0", "-c", _MAKE_USERS.format(count=count))
        assert made.returncode == 0, made.stderr
        return [Client(self, key) for key in made.stdout.split()]

    def children(self):
        pid = self.process.pid
        return [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


class Client:
    def __init__(self, machine, key):
        self.machine, self.key = machine, key

    def through(self, machine):
        return Client(machine, self.key)

    def ask(self, route, body=None, content_type="application/json", *, method=None, read=json.load):
        """The status and the answer. With a body, it is a POST unless the method says otherwise."""
        url = f"http://127.0.0.1:{self.machine.environment['AMRWEB_PORT']}/api/{route}"
        headers = {"Authorization": f"Bearer {self.key}", "Content-Type": content_type}
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        try:
            response = urlopen(Request(url, data, headers, method=method), timeout=120)
        except HTTPError as refusal:
            response = refusal
        with response:
            return response.status, read(response)

    def get(self, route):
        status, answer = self.ask(route)
        assert status == 200, answer
        return answer

    def post(self, route, **body):
        status, answer = self.ask(route, body)
        assert status in (200, 201, 202), answer
        return answer

    def upload(self, route, path, **fields):
        body, content_type = encode_multipart_formdata({"file": (path.name, path.read_bytes()), **fields})
        status, answer = self.ask(route, body, content_type)
        assert status == 202, answer
        return answer

    def job(self, job):
        return self.get(f"jobs/{job['id']}/")

    def ended(self, job):
        return eventually(lambda: (now := self.get(f"jobs/{job['id']}/?wait=20"))["finished_at"] and now)

    def finish(self, job):
        job = self.ended(job)
        assert job["state"] == "done", job
        return job["result"]

    def start_import(self, name, text, **options):
        corpus = self.post("corpora/", name=name)["id"]
        return corpus, self.post(f"corpora/{corpus}/imports/", text=text, **options)

    def corpus(self, name, text, **options):
        """The ids of a new corpus and of its first sentences."""
        corpus, job = self.start_import(name, text, **options)
        self.finish(job)
        return corpus, [sentence["id"] for sentence in self.get(f"corpora/{corpus}/sentences/")["results"]]

    def save(self, sentence, base, concept):
        body = {"base": base, "penman": f"(x / {concept})", "alignments": [], "state": "draft"}
        return self.ask(f"sentences/{sentence}/revisions/", body)


def sentences(count):
    return "\n".join(f"The owl saw {number} mice." for number in range(count))


def graphs(count):
    """Model-labelled."""
    record = "# ::tok {0} owls hunt\n# ::alignments 0-1|0.0.0 1-2|0.0 2-3|0\n(h / hunt-01 :ARG0 (o / owl :quant {0}))\n"
    return "\n".join(record.format(number) for number in range(2, count + 2))

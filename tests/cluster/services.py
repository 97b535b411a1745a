"""A PostgreSQL and a Redis of one's own, on loopback, for the tests and the load benchmark."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

_PATIENCE = 120


def eventually(condition):
    deadline = time.monotonic() + _PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"still not so after {_PATIENCE} seconds"
        time.sleep(0.05)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def missing():
    """What would have to be installed first."""
    found = {
        "the PostgreSQL server (apt install postgresql)": _postgresql_programs(),
        "Redis (apt install redis-server)": shutil.which("redis-server"),
        "their drivers (pip install '.[cluster]')": find_spec("psycopg") and find_spec("redis"),
    }
    return [name for name, present in found.items() if not present]


def _postgresql_programs():
    """Debian keeps the server off the path, and a client there says nothing of a server."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)
    initdb = shutil.which("initdb") or next(iter(debian), None)
    return initdb and Path(initdb).resolve().parent


class _Service:
    def __init__(self, folder):
        self.folder, self.port, self.password = folder, free_port(), secrets.token_hex(16)

    @classmethod
    @contextmanager
    def running(cls):
        with tempfile.TemporaryDirectory(prefix="amrweb-service-") as folder:
            service = cls(Path(folder))
            try:
                service.start()
                yield service
            finally:
                service.stop()

    def start(self):
        log = self.folder / "log"
        with log.open("w") as output:
            self._process = self._launch(cwd=self.folder, stdout=output, stderr=output)
        eventually(lambda: "ready to accept connections" in log.read_text().lower() or self._process.poll() is not None)
        assert self._process.poll() is None, log.read_text()

    def stop(self):
        self._process.send_signal(self._stop_signal)
        self._process.wait(_PATIENCE)


class PostgreSQL(_Service):
    _stop_signal = signal.SIGINT  # cuts the clients off, and does not wait for them

    def __init__(self, folder):
        super().__init__(folder)
        self._user = "nobody" if os.geteuid() == 0 else None  # it refuses to run as root
        if self._user:
            shutil.chown(folder, self._user)
        (folder / "password").write_text(self.password)
        options = ["--username=amrweb", "--pwfile=password", "--auth=md5", "--locale=C.UTF-8", "--no-sync"]
        command = [_postgresql_programs() / "initdb", *options, "data"]
        subprocess.run(command, cwd=folder, user=self._user, check=True, stdout=subprocess.DEVNULL)

    def _launch(self, **options):
        command = [_postgresql_programs() / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        return subprocess.Popen(command, user=self._user, **options)

    def url(self, database):
        return f"postgres://amrweb:{self.password}@127.0.0.1:{self.port}/{database}"

    def query(self, database, sql):
        import psycopg

        with psycopg.connect(self.url(database), autocommit=True) as connection:
            cursor = connection.execute(sql)
            return cursor.fetchall() if cursor.description else None

    def new_database(self, name):
        self.query("postgres", f"CREATE DATABASE {name}")
        return self.url(name)


class Redis(_Service):
    """It saves nothing, so a restart loses every message."""

    _stop_signal = signal.SIGKILL

    def _launch(self, **options):
        address = ["--bind", "127.0.0.1", "--port", str(self.port), "--requirepass", self.password]
        return subprocess.Popen(["redis-server", *address, "--save", ""], **options)

    @property
    def url(self):
        return f"redis://:{self.password}@127.0.0.1:{self.port}/0"

"""One machine on SQLite, whose server is killed and whose disk fills."""

import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPException
from itertools import count

import pytest

from tests.cluster.processes import Machine, graphs
from tests.cluster.services import eventually, free_port

# The mount is seen by the command alone, and ends with it.
ON_A_SMALL_DISK = [
    *("unshare", "--map-root-user", "--mount", "sh", "-c"),
    'mkdir -p small && mount -t tmpfs -o size=256k small small && exec "$@"',
    "sh",
]


@pytest.mark.slow
def test_a_server_killed_in_mid_save_and_mid_import_loses_and_repeats_nothing(tmp_path):
    def keep_saving():
        base = user.get(f"sentences/{sentence}/")["revision"]["id"]
        with suppress(OSError, HTTPException):
            for number in count():
                status, answer = user.save(sentence, base, f"save{number}")
                assert status == 201
                base = answer["revision"]["id"]
                acknowledged[base] = f"(x / save{number})"

    def imported():
        return user.get(f"corpora/{corpus}/")["counts"]["total"]

    acknowledged = {}
    with (
        ThreadPoolExecutor() as pool,
        Machine(tmp_path, AMRWEB_PORT=str(free_port()), AMRWEB_WORKERS="long") as machine,
    ):
        (user,) = machine.start("amrweb", "serve").ready().administrators(1)
        _, (sentence,) = user.corpus("Edited", graphs(1))
        saving = pool.submit(keep_saving)
        eventually(lambda: len(acknowledged) > 3)
        corpus, job = user.start_import("Arriving", graphs(800), state="done")
        eventually(imported)
        machine.kill()
        saving.result()
        with closing(sqlite3.connect(tmp_path / "amrweb.sqlite3")) as database:
            assert database.execute("SELECT count(*) FROM jobs_job WHERE state = 'running'").fetchone() == (1,)

        machine.start("amrweb", "serve").ready()
        assert user.finish(job)["problems"] == []
        assert (imported(), user.get(f"corpora/{corpus}/")["counts"]["done"]) == (800, 800)
    with closing(sqlite3.connect(tmp_path / "amrweb.sqlite3")) as database:
        stored = dict(database.execute("SELECT id, penman FROM annotation_revision"))
    assert acknowledged.items() <= stored.items()
    assert sum(":quant" in penman and "hunt-01" in penman for penman in stored.values()) == 801


@pytest.mark.slow
def test_a_disk_that_fills_while_a_model_is_stored_fails_the_run_and_nothing_else(tmp_path):
    variables = {"AMRWEB_PORT": str(free_port()), "AMRWEB_WORKERS": "short,long", "AMRWEB_STORAGE": "small"}
    with Machine(tmp_path, **variables) as machine:
        try:
            machine.run(*ON_A_SMALL_DISK, "true").check_returncode()
        except (OSError, subprocess.CalledProcessError):
            pytest.skip("needs the right to mount a small disk in a namespace")
        machine.start(*ON_A_SMALL_DISK, "amrweb", "serve").ready()
        (user,) = machine.administrators(1)
        user.corpus("Taught", graphs(2), state="done")
        run = user.post("training/runs/", engines=[{"task": "generate", "engine": "transducer"}], activate=True)
        job = user.ended(run["job"])
        assert (job["state"], "is full" in job["error"]) == ("failed", True)

        result = user.finish(user.post("generate/", penman="(o / owl)", engine="transducer"))
        assert (result["version"]["number"], "owl" in result["graphs"][0]["text"].lower()) == (0, True)
        user.corpus("There is room again", graphs(1))

"""A real server and worker, with an engine that does as its input says."""

import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from tests.cluster.processes import Machine
from tests.cluster.services import eventually, free_port

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="forks, and reads the priority of threads")

# Python imports it into every process of the server.
SITE = """
from amrweb import engines
from tests.web.engines import ENTRIES
engines.ENGINES = (engines.EngineEntry("parse", "words", "Obeys", "tests.amrweb.worker.obedient:Parser"), *ENTRIES[1:])
"""


@contextmanager
def serving(home, **variables):
    (home / "sitecustomize.py").write_text(SITE)
    path = os.pathsep.join([str(home), str(Path(__file__).parents[3])])
    with Machine(home, AMRWEB_PORT=str(free_port()), PYTHONPATH=path, **variables) as machine:
        machine.users = machine.start("amrweb", "serve").ready().administrators(3)
        yield machine


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("worker"), AMRWEB_IDLE_SECONDS="4") as machine:
        yield machine


def begin(user, command, *, heavy=False):
    """Start a job that never ends, and give it with its process and thread."""
    mark = user.machine.home / command
    job = user.post("parse/", text=command + " " * 3000 * heavy)
    pid, thread = map(int, eventually(lambda: mark.exists() and mark.read_text()).split())
    mark.unlink()
    return job, psutil.Process(pid), thread


def parse(user, text="Owls hunt"):
    return user.finish(user.post("parse/", text=text))["sentences"][0]["view"]["penman"]


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_endless_jobs_give_way_hold_up_nobody_and_end_when_cancelled(machine):
    ada, ben, _ = machine.users
    own_niceness = os.getpriority(os.PRIO_PROCESS, 0)
    heavy, first, heavy_thread = begin(ada, "hang", heavy=True)
    behind = ada.post("parse/", text="Owls hunt" + " " * 3000)
    light, second, light_thread = begin(ada, "hang")
    assert "owls" in parse(ben)
    assert "owls" in parse(ada)
    assert ada.job(behind)["state"] == "queued"
    assert os.getpriority(os.PRIO_PROCESS, heavy_thread) > own_niceness
    eventually(lambda: os.getpriority(os.PRIO_PROCESS, light_thread) > own_niceness)
    assert f"niceness{own_niceness}" in parse(ben, "niceness")

    for job in (heavy, light):
        ada.post(f"jobs/{job['id']}/cancel/")
    eventually(lambda: has_ended(first) and has_ended(second))
    ada.finish(behind)
    assert ada.job(heavy)["state"] == "cancelled"


def test_a_job_whose_runner_dies_starts_again_and_others_go_on(machine):
    ada, ben, _ = machine.users
    bystander, its_process, _ = begin(ben, "hang")
    job, process, _ = begin(ada, "hang")
    process.send_signal(signal.SIGKILL)
    eventually((machine.home / "hang").exists)
    assert "broke down 3 times" in ada.ended(ada.post("parse/", text="crash"))["error"]
    assert (ben.job(bystander)["state"], has_ended(its_process)) == ("running", False)
    (machine.home / "hang").unlink()
    ada.post(f"jobs/{job['id']}/cancel/")
    ben.post(f"jobs/{bystander['id']}/cancel/")


def test_waiters_leave_the_web_server_its_threads(machine):
    ada, ben, _ = machine.users
    job, _, _ = begin(ada, "hang")
    web = psutil.Process(machine.process.pid)
    with ThreadPoolExecutor(60) as pool:
        waiters = [pool.submit(ada.get, f"jobs/{job['id']}/?wait=25") for _ in range(60)]
        eventually(lambda: web.num_threads() > 70)
        assert "owls" in parse(ben)
        assert not any(waiter.done() for waiter in waiters)
        ada.post(f"jobs/{job['id']}/cancel/")
        assert {waiter.result()["state"] for waiter in waiters} == {"cancelled"}
    eventually(lambda: web.num_threads() < 35)


@pytest.mark.slow
def test_more_people_can_wait_and_wake_than_postgresql_has_connections(tmp_path, postgresql):
    with serving(tmp_path, DATABASE_URL=postgresql.new_database("waiters")) as machine, ThreadPoolExecutor(200) as pool:
        ada, ben, _ = machine.users
        job, _, _ = begin(ada, "hang")
        route = f"jobs/{job['id']}/?wait="
        assert {each["state"] for each in pool.map(ada.get, [f"{route}1"] * 400)} == {"running"}
        waiters = [pool.submit(ada.get, f"{route}25") for _ in range(200)]
        eventually(lambda: psutil.Process(machine.process.pid).num_threads() > 200)
        assert "owls" in parse(ben)
        ada.post(f"jobs/{job['id']}/cancel/")
        assert {waiter.result()["state"] for waiter in waiters} <= {"cancelled", "running"}
        assert postgresql.query("waiters", "SELECT count(*) FROM pg_stat_activity WHERE datname = 'waiters'")[0][0] < 40


def test_a_runner_with_a_librarys_threads_is_not_forked_and_one_that_has_grown_is_replaced(machine):
    ada, ben, _ = machine.users
    (worker,) = map(psutil.Process, machine.children())

    def runners():
        return [each for each in worker.children(True) if "spawn_main" in str(each.as_dict(["cmdline"]))]

    eventually(lambda: len(runners()) == 1)
    parse(ada, "grow")
    eventually(lambda: all(each.memory_info().rss < 300 * 2**20 for each in runners()))

    parse(ada, "thread")
    job, process, _ = begin(ada, "hang")
    assert (process.num_threads(), "owls" in parse(ben)) == (3, True)
    assert all(each.create_time() < (machine.home / "thread").stat().st_mtime for each in process.children())
    ada.post(f"jobs/{job['id']}/cancel/")
    eventually(lambda: has_ended(process))

"""The commands, settings and health checks of docker/compose.yaml, run as processes on a real PostgreSQL and Redis.

Each service has a home of its own, as on another host. A second web server stands beside the first.
"""

import os
import re
import secrets
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml

from tests.cluster.processes import Machine, graphs, sentences
from tests.cluster.services import Redis, eventually, free_port

COMPOSE = Path(__file__).parents[2] / "docker" / "compose.yaml"


def services_on_loopback(postgresql, redis, storage):
    values = {
        "POSTGRES_PASSWORD": postgresql.password,
        "REDIS_PASSWORD": redis.password,
        "AMRWEB_SECRET_KEY": secrets.token_hex(32),
    }
    text = re.sub(r"\$\{(\w+):([?-])}", lambda at: values[at[1]] if at[2] == "?" else '""', COMPOSE.read_text())
    text = text.replace("@postgres:5432", f"@127.0.0.1:{postgresql.port}")
    text = text.replace("@redis:6379", f"@127.0.0.1:{redis.port}")
    return yaml.safe_load(text.replace("/data/storage", str(storage)))["services"]


@pytest.fixture(scope="module")
def site(postgresql, tmp_path_factory):
    folder = tmp_path_factory.mktemp("compose")
    postgresql.new_database("amrweb")
    with ExitStack() as running:
        redis = running.enter_context(Redis.running())
        services = services_on_loopback(postgresql, redis, folder / "storage")
        services["other_web"], machines = services["web"], {}
        # All at once on an empty database, as compose starts them.
        for name in ("web", "other_web", "short", "long"):
            variables = services[name]["environment"] | {"AMRWEB_PORT": str(free_port())}
            machines[name] = running.enter_context(Machine(folder / name, **variables))
            machines[name].start(*services[name]["command"])
        for machine in machines.values():
            machine.ready()
        users = machines["web"].administrators(4)
        eventually(lambda: users[0].get("health/")["ok"])
        yield SimpleNamespace(
            **machines,
            services=services,
            redis=redis,
            users=users,
            user=users[0],
            query=lambda sql: postgresql.query("amrweb", sql),
        )


def test_the_health_checks_pass_and_the_demo_is_added_once(site):
    for name in ("web", "short", "long"):
        check = getattr(site, name).run(*site.services[name]["healthcheck"]["test"][1:])
        assert check.returncode == 0, check.stderr
    (demo,) = site.user.get("corpora/")
    eventually(lambda: site.user.get(f"corpora/{demo['id']}/")["counts"]["suggested"] == 12)


def test_of_saves_that_race_through_two_web_servers_one_wins(site):
    _, (sentence,) = site.user.corpus("Race", graphs(1))
    clients = [site.user, site.user.through(site.other_web)] * 4
    for _ in range(5):
        base = site.user.get(f"sentences/{sentence}/")["revision"]["id"]
        with ThreadPoolExecutor(8) as pool:
            answers = list(pool.map(lambda n, base=base: clients[n].save(sentence, base, f"try{base}x{n}"), range(8)))
        assert sorted(status for status, _ in answers) == [201] + [409] * 7
        (won,) = (answer for status, answer in answers if status == 201)
        assert site.user.get(f"sentences/{sentence}/")["revision"] == won["revision"]


def test_people_who_ask_at_once_get_different_sentences(site):
    corpus, ids = site.user.corpus("Queue", graphs(4), state="suggested")
    clients = [user.through(web) for user, web in zip(site.users, [site.web, site.other_web] * 2, strict=True)]
    with ThreadPoolExecutor(4) as pool:
        given = pool.map(lambda client: client.post(f"corpora/{corpus}/next/")["sentence"], clients)
    assert sorted(given) == ids


@pytest.mark.slow
def test_a_model_that_one_machine_trains_serves_on_another(site):
    corpus, _ = site.user.corpus("Taught", "# ::tok wugs\n# ::alignments 0-1|0\n(o / owl)", state="done")
    engines = [{"task": "generate", "engine": "transducer"}]
    site.user.finish(site.user.post("training/runs/", corpora=[corpus], engines=engines, activate=True)["job"])
    asked = site.user.through(site.other_web).post("generate/", penman="(o / owl)", engine="transducer")
    result = site.user.finish(asked)
    assert (result["version"]["number"], "wugs" in result["graphs"][0]["text"].lower()) == (1, True)


@pytest.mark.slow
def test_workers_share_a_corpus_and_outlive_a_kill(site):
    corpus, job = site.user.start_import("Shared", sentences(600), split=False)
    at_work = f"SELECT worker FROM jobs_job WHERE state = 'running' AND corpus_id = {corpus}"
    eventually(lambda: len(site.query(at_work)) == 2)
    ((owner,),) = site.query(f"{at_work} AND parent_id IS NULL")
    (worker,) = (pid for pid in site.long.children() if owner in Path(f"/proc/{pid}/cmdline").read_text())
    os.kill(worker, signal.SIGKILL)

    assert site.user.finish(job)["problems"] == []
    assert site.query(f"SELECT crashes FROM jobs_job WHERE corpus_id = {corpus} AND parent_id IS NULL") == [(1,)]
    assert site.query(
        "SELECT count(DISTINCT s.id), count(*) FROM annotation_sentence s "
        "JOIN annotation_annotation a ON a.sentence_id = s.id JOIN annotation_revision r ON r.annotation_id = a.id "
        f"WHERE s.corpus_id = {corpus}"
    ) == [(600, 600)]


def test_jobs_are_done_while_redis_is_down_and_after_its_restart(site):
    site.redis.stop()
    job = site.user.post("parse/", text="Owls hunt.")
    assert "hunt-01" in site.user.finish(job)["sentences"][0]["view"]["penman"]
    site.redis.start()
    site.user.finish(site.user.post("parse/", text="Mice hide."))


def test_while_postgresql_is_down_nothing_is_acknowledged_and_afterwards_all_goes_on(site, postgresql):
    _, (sentence,) = site.user.corpus("Outage", graphs(1))
    base = site.user.get(f"sentences/{sentence}/")["revision"]["id"]
    corpus, job = site.user.start_import("Interrupted", sentences(200), split=False)
    eventually(lambda: site.user.job(job)["state"] == "running")
    postgresql.stop()
    status, answer = site.user.save(sentence, base, "owl")
    postgresql.start()
    assert (status, answer["code"]) == (503, "unavailable")
    assert site.user.save(sentence, base, "owl")[0] == 201
    site.user.finish(job)
    assert site.user.get(f"corpora/{corpus}/")["counts"]["suggested"] == 200


def test_a_stopped_machine_leaves_no_child_and_fails_its_check(site):
    children = site.short.children()
    site.short.process.terminate()
    assert site.short.process.wait(60) == 0
    assert children
    assert not any(Path(f"/proc/{pid}").exists() for pid in children)
    check = site.short.run(*site.services["short"]["healthcheck"]["test"][1:])
    assert (check.returncode, "no live worker" in check.stderr) == (1, True)

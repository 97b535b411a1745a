"""Use an installed amrweb as a user would, and print its answers, so that two installations can be compared.

Run it with that installation's Python, which needs no test tool. ``--all`` adds the engines that take long to compile.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path
from urllib.request import Request, urlopen

SENTENCE = "The boy wants to sleep."
GRAPH = "(e / erupt-01 :ARG1 (v / volcano) :time (d / date-entity :month 3 :year 1983))"
QUICK = {("parse", "neural"), ("generate", "neural"), ("generate", "transition"), ("align", "combined")}
MAKE_TOKEN = "from amrweb.accounts.models import *; print(ApiToken.issue(User.objects.create_superuser('a'), 'b')[1])"
AMRWEB = Path(sys.executable).with_name("amrweb")


def use_engine(task, name):
    import amrweb

    if task == "parse":
        record = amrweb.parse(SENTENCE, engine=name)
        assert any(node.label.startswith("want") for node in record.graph.nodes), record
        return amrweb.write(record)
    if task == "generate":
        text = amrweb.generate(GRAPH, engine=name)
        assert all(word in text.lower() for word in ("volcano", "erupt", "march", "1983")), text
        return text
    record = amrweb.align(f"# ::snt The volcano erupted in March 1983.\n{GRAPH}", engine=name)
    assert record.alignments, record
    return amrweb.write(record)


def use_scores():
    import amrweb
    from amrcore.score import bleu

    smatch = amrweb.score(GRAPH, GRAPH.replace("volcano", "geyser"))
    assert 0.5 < smatch.f1 < 1, smatch
    return f"{smatch.f1:.4f} {bleu([SENTENCE], [SENTENCE.replace('The', 'A')]).score:.1f}"


def use_extras():
    """What needs no PyTorch and no service."""
    if find_spec("onnx"):
        import numpy as np

        from amrcore._neural.onnx import FLOAT, GraphWriter
        from amrcore._neural.sessions import open_session

        writer = GraphWriter({"layer.weight": np.ones((8, 8), np.float32)})
        session = open_session(writer.finish([("x", FLOAT, [1, 8])], {"y": writer.linear("layer", "x")}))
        assert np.allclose(session.run(None, {"x": np.ones((1, 8), np.float32)})[0], 8)
    if find_spec("psycopg"):
        __import__("django.db.backends.postgresql.psycopg_any")
        __import__("kombu.transport.redis")


def use_server(home):
    variables = os.environ | {"AMRWEB_HOME": home, "AMRWEB_WORKERS": "short"}
    with subprocess.Popen([AMRWEB, "serve", "--port", "0"], env=variables, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            command = [AMRWEB, "manage", "shell", "-v0", "-c", MAKE_TOKEN]
            key = subprocess.check_output(command, env=variables, text=True).strip()

            def fetch(route, body=None):
                headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
                with urlopen(Request(address + route, body and json.dumps(body).encode(), headers), timeout=300) as got:
                    return got.read()

            job, deadline = json.loads(fetch("/api/parse/", {"text": SENTENCE})), time.monotonic() + 600
            while not job["finished_at"] and time.monotonic() < deadline:
                job = json.loads(fetch(f"/api/jobs/{job['id']}/?wait=20"))
            assert job["state"] == "done", job
            view = job["result"]["sentences"][0]["view"]
            assert view["svg"].count("data-node") == len(view["nodes"]), view
            assert b"<html" in fetch("/")
            assert b"export" in fetch("/static/js/api.js")
            assert b"/api/parse/" in fetch("/api/schema/")
        finally:
            server.terminate()
    assert server.returncode == 0
    return view["penman"]


def main():
    from amrweb.engines import ENGINES

    with tempfile.TemporaryDirectory() as home:
        os.environ["AMRWEB_HOME"] = home
        for entry in ENGINES:
            if "--all" in sys.argv or (entry.task, entry.name) in QUICK:
                print(f"{entry.task} {entry.name}:", use_engine(entry.task, entry.name), flush=True)
        print("Smatch and BLEU:", use_scores())
        use_extras()
        print("The server:", use_server(home))


if __name__ == "__main__":
    main()

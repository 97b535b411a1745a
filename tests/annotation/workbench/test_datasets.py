import hashlib
from dataclasses import replace
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from threading import Thread

import pytest

from amrcore.open_data import DATASETS

FRAMES = b"hunt-01  ARG0: hunter\n"
ROUTE = "/api/datasets/propbank/download/"


@pytest.fixture(autouse=True)
def served_file(tmp_path_factory, monkeypatch):
    """Points every data set at one file of a loopback server."""
    folder = tmp_path_factory.mktemp("origin")
    (folder / "file").write_bytes(FRAMES)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as server:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        here = {"url": f"http://127.0.0.1:{server.server_port}/file", "sha256": hashlib.sha256(FRAMES).hexdigest()}
        for name, dataset in list(DATASETS.items()):
            monkeypatch.setitem(DATASETS, name, replace(dataset, **here))
        yield folder / "file"
        server.shutdown()


def present(client):
    return [dataset["name"] for dataset in client.get("/api/datasets/").json() if dataset["present"]]


def test_downloaded_frames_are_used_at_once(administrator, owner, finish):
    assert (present(owner), administrator.get("/api/frames/?word=hunt").json()["can_download"]) == ([], True)
    first = administrator.post(ROUTE).json()
    job = finish(administrator, ROUTE)
    assert (job["id"], job["state"], present(owner)) == (first["id"], "done", ["propbank"])
    assert owner.get("/api/frames/?word=hunt").json()["frames"][0]["roles"][0]["description"] == "hunter"


def test_a_failed_download_says_why(administrator, finish, served_file):
    served_file.unlink()
    assert finish(administrator, ROUTE)["error"].startswith("Cannot download http://127.0.0.1")
    assert present(administrator) == []


def test_only_an_administrator_downloads_and_only_a_known_set(owner, administrator):
    assert (owner.post(ROUTE).status_code, owner.get("/api/frames/?word=a").json()["can_download"]) == (403, False)
    assert administrator.post("/api/datasets/other/download/").status_code == 404

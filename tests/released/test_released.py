"""What each release stored still opens whole. record.py makes the archives."""

import json
import tarfile
from pathlib import Path

import pytest

from amrcore.formats import read, read_documents, read_file, read_leamr, unzip_leamr
from amrcore.score import smatch
from amrweb.engines import load_engine
from tests.cluster.processes import Client, Machine
from tests.cluster.services import free_port
from tests.released.record import first_answer


@pytest.fixture(scope="module", params=sorted(Path(__file__).parent.glob("*.tar.xz")), ids=lambda path: path.name)
def release(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(request.param) as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture
def expected(release):
    return json.loads((release / "expected.json").read_text())


def as_far_as(now, then):
    """An answer without the keys that later releases have added."""
    if isinstance(then, dict):
        return {key: as_far_as(now[key], then[key]) for key in then}
    return [as_far_as(*pair) for pair in zip(now, then, strict=True)] if isinstance(then, list) else now


def read_export(path):
    with path.open("rb") as file:
        files = unzip_leamr(file)
    return read_leamr(files.graphs, files.alignments) if files else read_file(path)


def test_each_engines_model_folder_answers_as_it_did(release, expected):
    engines = {name: load_engine(name.split("-")[0], model=release / "models" / name) for name in expected["models"]}
    assert {name: first_answer(engine) for name, engine in engines.items()} == expected["models"]


def test_each_export_is_read(release, expected):
    originals = list(read(expected["corpus"]))
    for path in (release / "exports").iterdir():
        for record, original in zip(read_export(path), originals, strict=True):
            assert record.sentence.words == original.sentence.words, path.name
            assert smatch([record.graph], [original.graph]).f1 == 1, path.name


def test_each_document_is_read_with_its_links(release):
    paths = list(release.glob("document.*"))
    if not paths:
        pytest.skip("this release had no documents")
    for path in paths:
        (document,) = read_documents(path.read_text(encoding="utf-8"))
        assert (len(document.records), len(document.links), document.faults) == (3, 1, ()), path.name


@pytest.mark.parametrize("home", ["home", "restored"])
def test_the_home_and_its_backup_serve_what_they_held(release, expected, home):
    with Machine(release / home, AMRWEB_PORT=str(free_port())) as machine:
        if home == "restored":
            machine.run("amrweb", "restore", str(release / "backup.zip")).check_returncode()
        user = Client(machine.start("amrweb", "serve").ready(), expected["key"])
        for route, answer in expected["answers"].items():
            assert as_far_as(user.get(route), answer) == answer, route
        corpus = user.get(f"sentences/{expected['sentence']}/")["corpus"]
        assert user.get(f"corpora/{corpus}/imports/")["results"][-1]["counts"]["added"] > 0
        view = user.get(f"sentences/{expected['sentence']}/")["revision"]["view"]
        assert view["penman"] == "(x / nap-01)"
        result = user.finish(user.post("generate/", penman="(c / cat)", engine="transducer"))
        assert (result["version"]["number"], "cat" in result["graphs"][0]["text"].lower()) == (1, True)
        for archive in release.glob("*.amrweb.zip"):
            copy = user.post("corpora/", name="Copy")["id"]
            user.finish(user.upload(f"corpora/{copy}/imports/", archive))
            (document,) = user.get(f"corpora/{copy}/documents/")["results"]
            assert len(user.get(f"documents/{document['id']}/links/")["links"]) == 1
            assert user.get(f"corpora/{copy}/guidelines/")["text"] == "# Naps"


def test_the_first_json_lines_are_read_whole():
    path = Path(__file__).with_name("records-1.jsonl")
    for line, record in zip(path.read_text(encoding="utf-8").splitlines(), read_file(path), strict=True):
        assert as_far_as(record.to_dict(), json.loads(line)) == json.loads(line)

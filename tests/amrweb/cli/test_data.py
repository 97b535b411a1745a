import hashlib
import json
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread

import pytest

import amrcore
from amrcore.formats import read_file
from amrcore.open_data import DATASETS, training_files

CORPUS = b"# A header\n\n" + b"".join(b"# ::id s.%d\n# ::snt Owls\n(o / owl)\n\n\n" % n for n in range(1, 301))


class Origin(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(404 if self.path == "/gone" else 200)
        self.end_headers()
        self.wfile.write(CORPUS[:-20] if self.path == "/cut" else CORPUS)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def origin(monkeypatch):
    """Points a data set at a path on a loopback server."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Origin) as server:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()

        def point(name, path):
            url = f"http://127.0.0.1:{server.server_port}/{path}"
            monkeypatch.setitem(
                DATASETS, name, replace(DATASETS[name], url=url, sha256=hashlib.sha256(CORPUS).hexdigest())
            )

        yield point
        server.shutdown()


def test_the_little_prince_is_cut_into_its_standard_split(amrweb, folder, origin):
    origin("little-prince", "whole")
    paths = [Path(line) for line in amrweb("data get little-prince").stdout.splitlines()]
    assert paths == [folder / f"home/data/amr/{split}/little-prince.amr" for split in ("dev", "test", "train")]
    ids = [[record.id for record in read_file(path)] for path in paths]
    assert [(split[0], split[-1]) for split in ids] == [("s.1", "s.145"), ("s.146", "s.288"), ("s.289", "s.300")]


def test_a_word_list_is_saved_as_it_is(amrweb, folder, origin):
    origin("propbank", "whole")
    amrweb("data get propbank")
    assert (folder / "home/data/lexicon/propbank-amr-frames-arg-descr.txt").read_bytes() == CORPUS


@pytest.mark.parametrize(("path", "cause"), [("cut", "checksum"), ("gone", "Not Found")])
def test_a_failed_download_leaves_the_earlier_one(amrweb, folder, origin, path, cause):
    origin("bio", "whole")
    amrweb("data get bio")
    origin("bio", path)
    assert cause in amrweb("data get bio", exits=1).stderr
    [saved] = (folder / "home/data/amr/dev").iterdir()
    assert len(list(read_file(saved))) == 300


def test_a_home_that_cannot_be_written_is_named(amrweb, folder, origin):
    origin("bio", "whole")
    (folder / "home").touch()
    assert "Cannot write" in amrweb("data get bio", exits=1).stderr


def test_all_comes_from_a_mirror_and_a_wrong_or_missing_file_stops_no_other(amrweb, folder, monkeypatch):
    files = dict.fromkeys(["text/wrong.txt", "text/missing.txt", "text/right.txt"], hashlib.sha256(CORPUS).hexdigest())
    for module in ("amrcore.open_data", "amrweb.cli._data"):
        monkeypatch.setattr(f"{module}.training_files", lambda: files)
    (folder / "copy/text").mkdir(parents=True)
    (folder / "copy/text/right.txt").write_bytes(CORPUS)
    (folder / "copy/text/wrong.txt").write_bytes(CORPUS[1:])
    result = amrweb("data get all --mirror copy", exits=1)
    assert [path.name for path in (folder / "home/data/text").iterdir()] == ["right.txt"]
    assert ("wrong.txt is not the file" in result.stderr, "Cannot read copy/text/missing" in result.stderr) == (
        True,
    ) * 2
    again = amrweb("data get all", exits=1)
    assert (again.stdout, again.stderr.count("--mirror")) == (result.stdout, 2)


def test_the_list_has_every_source_of_a_shipped_model():
    root = Path(amrcore.__file__).parents[1]
    cards = [card for package in ("amrcore", "parsing", "generation") for card in (root / package).rglob("model.json")]
    sources = {source.removeprefix("amr/") for card in cards for source in json.loads(card.read_text())["sources"]}
    listed = {name.removeprefix("amr/") for name in training_files()}
    assert {each for each in sources - listed if not each.startswith("parsed/")} == {"GUM", "data/model-labelled.amr"}

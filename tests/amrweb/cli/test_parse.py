import os
import sys

import pytest

from amrcore.errors import AmrError
from amrcore.formats import read, read_file
from amrweb.engines import engine_class


def test_a_sentence_a_line_reads_back_with_alignments(amrweb):
    lines = ["The boy sleeps.", "Add 3/4 cup at 10:30.", "Call std::sort or type :: twice."]
    records = list(read(amrweb("parse -", "\n\n".join(lines)).stdout))
    assert [(record.id, record.sentence.text) for record in records] == list(zip("123", lines, strict=True))
    aligned = {(span.tokens, records[0].graph[node].label) for span in records[0].concept_spans for node in span.nodes}
    assert ((1,), "boy") in aligned


def test_split_finds_the_sentences_of_running_text(amrweb):
    records = read(amrweb("parse - --split --to isi", "Dr. Ito\nleft. It rained.").stdout)
    assert [record.sentence.text for record in records] == ["Dr. Ito left.", "It rained."]


def test_an_amr_file_keeps_its_ids_and_tokens_but_not_its_annotator(amrweb):
    text = "# ::id a.7 ::annotator kim\n# ::snt A well-known boy\n# ::tok A well-known boy\n(d / dog)\n"
    [record] = read(amrweb("parse -", text).stdout)
    assert (record.metadata, record.sentence.words) == ({"id": "a.7"}, ("A", "well-known", "boy"))
    assert "dog" not in [node.label for node in record.graph.nodes]


def test_a_failed_sentence_keeps_its_place(amrweb, monkeypatch):
    parser = engine_class("parse")
    run = parser.run

    def run_but_fail_on_cats(self, batch):
        return [AmrError("No cats") if "Cats" in item.text else run(self, [item])[0] for item in batch]

    monkeypatch.setattr(parser, "run", run_but_fail_on_cats)
    result = amrweb("parse -", "Owls hunt.\n\nCats purr.\nMice hide.", exits=1)
    _, failed, last = read(result.stdout)
    assert (failed.sentence.text, failed.metadata) == ("Cats purr.", {"id": "2", "error": "No cats"})
    assert [node.label for node in failed.graph.nodes] == ["amr-empty"]
    assert last.sentence.text == "Mice hide."
    assert result.stderr == "standard input, line 3, record 2: No cats\n"


def test_a_record_with_no_sentence_keeps_its_place(amrweb):
    text = "# ::id a\n# ::sent Birds sing.\n(b / bird)\n\n# ::id b\n# ::snt Owls hunt.\n(o / owl)"
    failed, parsed = read(amrweb("parse -", text, exits=1).stdout)
    assert (failed.id, failed.sentence, parsed.id) == ("a", None, "b")
    assert "no sentence" in failed.metadata["error"]


def test_open_data(amrweb, dev_head):
    parsed = list(read(amrweb("parse dev.amr").stdout))
    assert len(parsed) == dev_head
    assert [(record.id, record.sentence) for record in parsed] == [(r.id, r.sentence) for r in read_file("dev.amr")]


def test_wiki_links_the_names_seen_in_training(amrweb):
    text = "Zorblat flew to California."
    assert ":wiki" not in amrweb("parse -", text).stdout
    [record] = read(amrweb("parse - --wiki", text).stdout)
    assert [record.graph[e.target].label for e in record.graph.edges if e.role == ":wiki"] == ["-", '"California"']
    assert "holds no :wiki links" in amrweb("parse - --wiki --engine sdp", text, exits=2).stderr


def test_two_processes_write_what_one_does(amrweb, monkeypatch):
    monkeypatch.setattr("amrweb._cores._BEFORE_SHARING", 1)
    monkeypatch.setattr("amrweb._cores._BATCH", 2)
    blocks = [f"# ::snt {number} owls hunt.\n(o / owl)" for number in range(20)]
    blocks[5], blocks[18] = "(o / owl)", f"# ::snt {'word ' * 501}\n(w / word)"
    one, two = (amrweb(f"parse - --jobs {jobs}", "\n\n".join(blocks), exits=1) for jobs in (1, 2))
    assert (two.stdout, two.stderr) == (one.stdout, one.stderr)
    assert [number for number, record in enumerate(read(two.stdout)) if "error" in record.metadata] == [5, 18]


@pytest.mark.skipif(sys.platform != "linux", reason="Only a forked process has the patch")
def test_a_process_that_dies_is_reported(amrweb, monkeypatch):
    monkeypatch.setattr("amrweb._cores._BEFORE_SHARING", 1)
    monkeypatch.setattr("amrweb._cores._start_worker", lambda *_: os._exit(1))
    assert "try --jobs 1" in amrweb("parse - --jobs 2", "Owls hunt.\nMice hide.", exits=1).stderr

import json

import pytest

from amrcore.formats import read, read_documents
from tests.amrcore.formats.test_umr import STORY


@pytest.fixture(autouse=True)
def story(folder):
    (folder / "a.umr").write_text(STORY, encoding="utf-8")
    (folder / "bad.umr").write_text(STORY.replace("s1k: 1-1", "s1k: 1-9"), encoding="utf-8")


def test_umr_comes_back_as_it_was_and_a_fault_is_named(amrweb):
    assert amrweb("convert a.umr --to umr").stdout == amrweb("convert - --to umr", STORY).stdout == STORY
    result = amrweb("convert bad.umr --to umr", exits=1)
    assert result.stdout == STORY.replace("s1k: 1-1", "s1k: 1-9")
    assert result.stderr.startswith("bad.umr, line 20, record cats-1: The alignment names words 1-9")
    assert amrweb("check bad.umr", exits=1).stderr.count("line 20") == 1


def test_a_format_of_sentences_says_that_the_links_are_left_out(amrweb):
    result = amrweb("convert a.umr --to penman")
    assert list(read(result.stdout)) == list(read(STORY))
    assert "so 6 are left out" in result.stderr


def test_chains_go_through_the_xml_and_docamr(amrweb):
    assert amrweb("convert a.umr --to msamr -o out").stdout.split() == ["out/a.msamr.xml", "out/a.msamr.amr"]
    [document] = read_documents(amrweb("convert out/a.msamr.amr --links out/a.msamr.xml --to docamr").stdout)
    assert [[document[node].label for node in chain] for chain in document.chains] == [["kočka", "entity"]]
    assert "--links" in amrweb("convert out/a.msamr.xml --to umr", exits=1).stderr
    assert "not multi-sentence" in amrweb("convert good.amr --links a.umr --to umr", exits=1).stderr


def test_graphs_are_turned_into_umr_only_when_asked(amrweb):
    plain = amrweb("convert good.amr --to umr")
    assert (":aspect" in plain.stdout, "--umr-rules" in plain.stderr) == (False, True)
    assert ":aspect" in amrweb("convert good.amr --to umr --umr-rules").stdout


def test_score_adds_the_links(amrweb):
    other = STORY.replace("(s1s :after s2p)", "(s1s :before s2p)").replace("s2e", "s2x")
    report = json.loads(amrweb("score - a.umr --json", other).stdout)
    assert [report[name]["f1"] for name in ("smatch", "coreference", "modal", "implicit")] == [1, 1, 1, None]
    assert report["temporal"] == pytest.approx({"precision": 1 / 3, "recall": 1 / 2, "f1": 0.4})
    assert "\n  Temporal        0.3333     0.5000  0.4000\n" in amrweb("score - a.umr", other).stdout
    assert "has 4 and a.umr has 2" in amrweb("score - a.umr", STORY + STORY, exits=1).stderr


def test_a_running_text_is_parsed_and_linked(amrweb, folder):
    (folder / "tale.txt").write_text("Maria bought a house.\nShe loves it. The roof leaks.", encoding="utf-8")
    [document] = read_documents(amrweb("parse tale.txt --document --jobs 1").stdout)
    assert (document.id, [record.id for record in document.records]) == ("tale", ["tale.1", "tale.2", "tale.3"])
    assert {link.group for link in document.links} == {"coreference", "temporal", "modal"}
    assert ["person", "person"] in [[document[node].label for node in chain] for chain in document.chains]
    assert document.faults == ()
    assert "/ she" not in amrweb("parse tale.txt --document --jobs 1 --to docamr").stdout

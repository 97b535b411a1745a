import os
from pathlib import Path

import pytest

import amrweb as library
from amrcore.errors import AmrError, ModelError
from amrcore.formats import read
from tests.remote_servers import Reply, completion


def test_the_list_names_a_fault_and_keeps_the_rest(remote, amrweb, caplog):
    assert "generate\tchat\ten\tremote\t" in amrweb("engines").stdout
    with Path(os.environ["AMRWEB_ENGINES"]).open("a") as file:
        file.write("\n[parse.bad]\ntimeout = 3\n")
    listed = amrweb("engines", exits=1).stdout.splitlines()
    assert (listed[0].split("\t")[:2], len(listed)) == (["parse", "neural"], 15)
    assert "The bad engine is left out" in caplog.text
    with pytest.raises(ModelError, match=r"\[parse.bad\] needs a url"):
        library.parse("Owls hunt.", engine="bad")


def test_parse_keeps_places_and_marks_repairs(remote, amrweb):
    remote.script = [completion("(h / hunt-01 :ARG0 (o / owl)"), Reply(status=503), completion("(s / sleep-01)")]
    result = amrweb("parse - --engine chat --examples good.amr", "Owls hunt.\nMice hide.\nZoë sleeps.\n", exits=1)
    owls, mice, zoe = read(result.stdout)
    assert (owls.metadata["mended"], owls.is_fully_aligned, zoe.id) == ("closed 1 bracket", True, "3")
    assert mice.metadata["error"] == "The chat engine's server is not available (HTTP 503)"
    assert "line 2" in result.stderr
    nearest = [request["messages"][-3]["content"] for request in remote.requests]
    assert (nearest[0], nearest[2]) == ("Owls hunt mice.", "Zoë sleeps.")


def test_generate(remote, amrweb):
    assert amrweb("generate good.amr --engine mine").stdout == "hunt owl mouse\nsleep person name\n"


@pytest.mark.parametrize(
    ("call", "exits", "message"),
    [
        ("train parse good.amr --engine mine -o model", 2, "mine cannot be trained: choose from neural"),
        ("generate good.amr --engine mine --examples good.amr", 2, "takes no examples"),
        ("generate good.amr --engine chat --examples mixed.amr", 1, "mixed.amr, line 7"),
    ],
)
def test_wrong_calls_send_nothing(remote, amrweb, call, exits, message):
    assert message in amrweb(call, exits=exits).stderr
    assert not remote.requests


def test_the_library_scores_a_remote_parse_with_our_parser(remote):
    remote.script = [{"outputs": ["(s / sleep-01 :ARG0 (c / cat) :ARG1 (v / volcano))", None]}]
    parse, failure = library.parse(["The cat sleeps.", "Owls hunt."], engine="mine")
    assert parse.confidence.nodes["c"] > 0.5 > parse.confidence.nodes["v"]
    assert isinstance(failure, AmrError)
    examples = read("# ::snt Bats.\n(b / bat)")
    assert library.generate("(o / owl)", engine="chat", examples=examples) == "owl"
    assert remote.requests[-1]["messages"][2]["content"] == "Bats."

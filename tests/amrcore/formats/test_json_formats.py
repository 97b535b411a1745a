import json

import pytest
from hypothesis import given

from amrcore.alignment import REENTRANCY, RELATION, Alignment
from amrcore.errors import InputError
from amrcore.formats import LossReport, read, read_graph, read_leamr, write, write_graph
from amrcore.graph import Edge
from amrcore.record import Record
from amrcore.score import smatch
from tests.amrcore.strategies import graphs, spanned_records

AMR = (
    "# ::id s1\n# ::snt Ada, hopes to swim\n"
    "(h / hope-01 :ARG1 (s / swim-01 :ARG0 p) :ARG0 (p / person :wiki - :mod (a / ada)))\n"
)
SUBGRAPHS = {
    "s1": [{"type": "subgraph", "tokens": [0], "nodes": ["1.2", "1.2.2"], "edges": [["1.2", ":mod", "1.2.2"]]}]
}
EDGES = {
    "s1": [
        {"type": "relation", "tokens": [1], "edges": [["1", None, "1.1"], ["1", None, "1.2"]]},
        {"type": "reentrancy:control", "tokens": [1], "edges": [["1.1", None, "1.2"]]},
    ]
}


def leamr(*files, graphs=AMR, **options):
    return list(read_leamr(graphs, map(json.dumps, files), **options))


def test_leamr_files_are_merged():
    (record,) = leamr(SUBGRAPHS, EDGES, {"s1": [[0], [1, 2], [3]]})
    assert record.sentence.words == ("Ada,", "hopes", "to", "swim")
    assert record.alignments == (
        Alignment((0,), ("p", "a")),
        Alignment((1,), edges=(Edge("h", ":ARG1", "s"), Edge("h", ":ARG0", "p")), kind=RELATION),
        Alignment((1,), edges=(Edge("s", ":ARG0", "p"),), kind=REENTRANCY, subtype="control"),
    )


def test_leamr_round_trip_keeps_who_aligned():
    records = leamr(SUBGRAPHS, EDGES, by_person=True)
    exported = json.loads("".join(write(records, "leamr")))
    assert exported["s1"][0]["edges"] == [["1.2", ":mod", "1.2.2"]]
    assert leamr(exported) == records
    assert all(alignment.by_person for alignment in records[0].alignments)


@given(spanned_records())
def test_leamr_round_trip(record):
    records = [record, record]
    again = read_leamr("".join(write(records)), ["".join(write(records, "leamr"))], listed_only=True)
    assert [found.alignments for found in again] == [record.alignments] * 2


def test_leamr_unlisted_and_unknown_ids():
    assert [record.id for record in leamr(SUBGRAPHS, graphs="(c / cat)\n" + AMR)] == [None, "s1"]
    record, error = leamr(SUBGRAPHS, {"s9": []}, graphs="(c / cat)\n" + AMR, listed_only=True)
    assert (record.id, error.record) == ("s1", "s9")


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"type": "subgraph", "tokens": [0], "nodes": ["1.3"]}, "address 1.3"),
        ({"type": "relation", "tokens": [0], "edges": [["1", None, "1.2.2"]]}, "edge from 1 to 1.2.2"),
        ({"type": "subgraph", "tokens": "0"}, "must be a list"),
        ({"type": "span"}, "not a LEAMR type"),
    ],
)
def test_leamr_fault_names_the_sentence(entry, message):
    (error,) = leamr({"s1": [entry]})
    assert (error.record, message in error.message) == ("s1", True)


@pytest.mark.parametrize("indent", [None, 2])
def test_leamr_alone_says_what_it_needs(indent):
    (error,) = read(json.dumps(SUBGRAPHS, indent=indent))
    assert "LEAMR" in error.message


def test_leamr_gold_loads(open_data):
    texts = [path.read_text(encoding="utf-8") for path in open_data.glob("amr/*/little-prince.amr")]
    files = [path.read_text(encoding="utf-8") for path in open_data.glob("alignments/leamr-dev.*.json")]
    assert [bool(record.concept_spans) for record in read_leamr("\n".join(texts), files, listed_only=True)] == [
        True
    ] * 50


MRP = {
    "id": "m1",
    "flavor": 2,
    "framework": "amr",
    "version": 1.1,
    "input": "Three wet hens that cluck.",
    "tops": [0],
    "nodes": [
        {"id": 0, "label": "hen", "properties": ["quant"], "values": ["3"]},
        {"id": 1, "label": "wet"},
        {"id": 2, "label": "cluck-01"},
    ],
    "edges": [
        {"id": 0, "source": 0, "target": 1, "label": "mod", "normal": "domain"},
        {"id": 1, "source": 0, "target": 2, "label": "ARG0-of", "normal": "ARG0"},
    ],
}


@pytest.mark.parametrize(
    "text", [json.dumps(MRP), json.dumps(MRP, indent=1), json.dumps([MRP]), "Title\n" + json.dumps(MRP)]
)
def test_mrp_both_ways(text):
    (record,) = read(text)
    assert record.graph == read_graph("(h / hen :quant 3 :mod (w / wet) :ARG0-of (c / cluck-01))")
    exported = json.loads("".join(write([record], "mrp")))
    assert exported == {**MRP, "time": exported["time"]}


def test_mrp_quotes_go_back():
    graph = read_graph('(g / go-02 :mode imperative :wiki - :ARG4 (n / name :op1 "7" :op2 "Seas") :value "a b")')
    (record,) = read("".join(write([Record(graph)], "mrp")))
    assert set(record.graph.nodes) == set(graph.nodes)


def test_mrp_anchors():
    (record,) = read(
        json.dumps({"input": "wet hens", "nodes": [{"id": 4, "label": "hen", "anchors": [{"from": 4, "to": 8}]}]})
    )
    assert record.alignments == (Alignment((1,), ("h",)),)


@given(graphs())
def test_mrp_round_trip(graph):
    (record,) = read("".join(write([Record(graph)], "mrp")))
    assert smatch([record.graph], [graph]).f1 == 1, write_graph(record.graph)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"id": ', "not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        (json.dumps({**MRP, "framework": "eds"}), "only amr"),
        (json.dumps({**MRP, "edges": []}), "not connected"),
        (json.dumps({**MRP, "tops": [8]}), "node 8"),
        (json.dumps({**MRP, "nodes": [{"id": 0}]}), "label of node 0"),
        (json.dumps({**MRP, "input": "\ud800"}), "surrogate"),
    ],
    ids=lambda value: value[:20],
)
def test_mrp_fault_stays_on_its_line(line, message):
    first, error, last = read("\n".join([json.dumps(MRP), line, json.dumps(MRP)]))
    assert isinstance(error, InputError)
    assert (first.id, error.line, message in error.message, last.id) == ("m1", 2, True, "m1")


def test_mrp_sample_loads(open_data):
    records = list(read((open_data / "mrp" / "little-prince.amr.mrp").read_text(encoding="utf-8")))
    assert [type(record) for record in records] == [Record] * 100


def test_mrp_keeps_its_own_metadata():
    fields = {**MRP, "time": "2019-06-23", "source": "lpps"}
    assert json.loads("".join(write(read(json.dumps(fields)), "mrp"))) == fields


def test_mrp_says_that_it_loses_layout_and_variables():
    report = LossReport()
    records = read("(t / try-01 :ARG1 (r / run-02 :ARG0 d) :ARG0 (d / dog))  (x / cat)  (c / cat :mod (b / big))")
    list(write(records, "mrp", on_loss=report.add))
    found = {message.split(" not kept")[0]: losses[0].position for message, losses in report.examples.items()}
    assert (found, report.counts.total()) == ({"its layout is": 1, "the names of its variables are": 2}, 2)

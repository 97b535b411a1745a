import pytest

from amrcore.errors import InputError
from amrweb.graphs import view

BODY = {
    "text": "Owls hunt mice.",
    "penman": "(h / hunt-01 :ARG0 (o / owl))",
    "alignments": [{"tokens": [0], "nodes": ["o"], "by_person": True}, {"tokens": [1], "nodes": ["h"]}],
}


def spans(shown):
    return [(each["tokens"], each["nodes"], each["by_person"]) for each in shown["alignments"]]


def test_alignments_survive_a_text_edit(owner):
    edit = {"previous_penman": BODY["penman"], "penman": "(x / owl)"}
    assert spans(owner.post("/api/preview/", BODY | edit).json()) == [([0], ["x"], True)]


def test_operations_apply_in_order(owner):
    operations = [
        {"op": "add_node", "parent": "h", "role": ":ARG2", "label": "rat", "tokens": [2]},
        {"op": "set_role", "source": "h", "role": ":ARG2", "target": "r", "new_role": ":ARG1"},
        {"op": "add_edge", "source": "r", "role": ":poss", "target": "o"},
        {"op": "delete_edge", "source": "h", "role": ":ARG0", "target": "o"},
        {"op": "delete_node", "node": "o"},
        {"op": "set_top", "node": "r"},
        {"op": "set_label", "node": "r", "label": "mouse"},
    ]
    shown = owner.post("/api/preview/", BODY | {"operations": operations}).json()
    assert " ".join(shown["penman"].split()) == "(r / mouse :ARG1-of (h / hunt-01))"
    assert (shown["focus"], spans(shown)) == ("r", [([1], ["h"], False), ([2], ["r"], True)])


def test_a_graph_that_cannot_be_drawn_can_still_be_edited(owner, monkeypatch):
    def refuse(graph):
        raise InputError("Too tangled")

    monkeypatch.setattr(view, "to_svg", refuse)
    shown = owner.post("/api/preview/", BODY).json()
    assert (shown["svg"], shown["svg_error"], len(shown["nodes"])) == ("", "Too tangled", 2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"penman": "(h / hunt-01)"}, "node o"),
        ({"alignments": [{"tokens": [9], "nodes": ["o"]}]}, "token 9"),
        ({"alignments": [{"tokens": [], "nodes": ["o"]}]}, "at least one token"),
        ({"alignments": [{"tokens": ["x"]}]}, "alignments.0.tokens.0"),
        ({"tokens": [{"text": "Owls", "start": 0, "end": 99}]}, "Token 0"),
        ({"previous_penman": "(h /"}, "previous_penman"),
        ({"operations": [{"op": "set_label", "node": "o"}]}, "operations.0.label"),
        ({"operations": [{"op": "delete_node", "node": "z"}]}, "no node z"),
    ],
)
def test_a_bad_preview_names_its_cause(owner, change, message):
    response = owner.post("/api/preview/", BODY | change)
    assert response.status_code == 400
    assert message in response.json()["message"]

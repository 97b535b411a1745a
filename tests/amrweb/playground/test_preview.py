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
    monkeypatch.setattr(view, "_kept_picture", view._draw)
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
        ({"marks": {"nodes": {"o": 2}}}, "marks.nodes.o"),
        ({"marks": {"nodes": {"o": "NaN"}}}, "marks.nodes.o"),
        ({"operations": [{"op": "set_label", "node": "o"}]}, "operations.0.label"),
        ({"operations": [{"op": "delete_node", "node": "z"}]}, "no node z"),
    ],
)
def test_a_bad_preview_names_its_cause(owner, change, message):
    response = owner.post("/api/preview/", BODY | change)
    assert response.status_code == 400
    assert message in response.json()["message"]


def test_every_other_operation_takes_its_documented_fields(owner):
    owl, place = {"source": "h", "role": ":ARG0", "target": "x"}, {"source": "h", "role": ":location", "target": "c"}
    operations = [
        {"op": "rename_variable", "node": "o", "variable": "x"},
        {"op": "add_top", "label": "possible-01", "role": ":ARG1"},
        {"op": "add_name", "label": "city", "parent": "p", "role": ":time", "words": ["Lima"]},
        {"op": "move_edge", "source": "p", "role": ":time", "target": "c", "new_source": "h", "new_role": ":location"},
        {"op": "reify", **place, "label": "be-located-at-91"},
        {"op": "dereify", "node": "b"},
        {"op": "reverse_edge", **place},
        {"op": "command", "text": "h :ARG1 it", "tokens": [2]},
        {"op": "merge_nodes", "node": "i", "into": "x"},
        {"op": "split_token", "token": 0, "offset": 3},
        {"op": "set_name", "node": "x", "tokens": [0], "label": "bird"},
        {"op": "merge_tokens", "tokens": [3, 4]},
        {"op": "align_nodes", "nodes": ["p"], "tokens": [1]},
        {"op": "align_edge", **owl, "tokens": [1], "kind": "reentrancy"},
        {"op": "keep_edge", **owl, "kept": False},
    ]
    shown = owner.post("/api/preview/", BODY | {"operations": operations}).json()
    assert " ".join(shown["penman"].split()) == (
        '(p / possible-01 :ARG1 (h / hunt-01 :ARG0 (x / bird :name (n2 / name :op1 "Owl")) '
        ':location-of (c / city :name (n / name :op1 "Lima")) :ARG1 x))'
    )
    assert [token["text"] for token in shown["tokens"]] == ["Owl", "s", "hunt", "mice."]
    assert [edge["role"] for edge in shown["edges"] if not edge["by_person"]] == [":ARG0"]
    assert shown["focus_edge"] == owl


def test_a_graph_starts_from_nothing_with_a_top(owner):
    def run(**operation):
        return owner.post("/api/preview/", {"text": "Owls hunt.", "penman": "", "operations": [operation]}).json()

    assert spans(run(op="command", text="top hunt-01")) == [([1], ["h"], True)]
    assert run(op="set_top", node="h")["message"] == "There is no graph yet: add its first concept"
    assert run(op="command", text="top hunt-01; h :ARG0")["column"] == 21


def test_warnings_point_at_their_place_and_stop_no_save(owner, sentences, save):
    saved = save(
        owner, sentences[0], penman="(o / owl :colour (b / big))", alignments=[{"tokens": [0], "nodes": ["o"]}]
    )
    findings = saved.json()["revision"]["view"]["findings"]
    assert [(each["code"], each["node"], each["token"]) for each in findings] == [
        ("unknown-role", "o", None),
        ("unaligned-node", "b", None),
        ("uncovered-word", None, 1),
    ]


def test_a_save_without_marks_keeps_the_confidence_of_what_it_did_not_change(owner, sentences, save):
    view = save(owner, sentences[0], penman="(o / owls :ARG0-of (h / hunt-01))").json()["revision"]["view"]
    assert view["marks"] == {
        "nodes": {"o": 0.75},
        "edges": [],
        "by_person": [{"source": "h", "role": ":ARG0", "target": "o"}],
    }

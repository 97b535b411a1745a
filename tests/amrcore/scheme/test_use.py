"""Checks, completion, edits and derivation under a scheme."""

from collections import Counter
from itertools import islice

import pytest

from amrcore import edit
from amrcore.assistance import Vocabulary
from amrcore.check import check
from amrcore.completion import Completer
from amrcore.formats import read, read_graph, write_graph
from amrcore.language import tokenize
from amrcore.record import Record
from amrcore.scheme import Attribute, derive_scheme, load_scheme, read_definition, write_definition

AMR, UMR = load_scheme("amr"), load_scheme("umr")


def codes(penman, scheme):
    return [finding.code for finding in check(Record(read_graph(penman)), scheme=scheme)]


def flat(edited):
    return " ".join(write_graph(edited.record.graph).split())


@pytest.mark.parametrize(
    ("penman", "expected"),
    [
        ("(s / say-01 :ARG1 (r / rain-01 :aspect State :quote s) :modstr FullAff)", []),
        ("(i / identity-91 :ARG1 (p / person :refer-person 1st) :degree (v / very))", []),
        ("(p / publication-91 :ARG11 (u / url-entity))", []),
        ("(r / rain-01 :aspect perfomance)", ["unknown-value"]),
        ("(r / rain-01 :aspect (s / state))", ["unknown-value"]),
        ("(r / rain-01 :location (h / here))", ["unknown-role"]),
        ("(r / rain-01 :polarity - :polarity - :mod (a / a) :mod (b / a))", ["repeated-edge"]),
        ("(i / identity-91 :ARG0 (p / person))", ["unknown-argument"]),
    ],
)
def test_umr_graphs(penman, expected):
    assert codes(penman, UMR) == expected


def test_a_warning_says_what_to_write():
    findings = check(Record(read_graph("(r / rain-01 :aspect perfomance :location (h / here))")), scheme=UMR)
    assert [finding.message.rpartition(": ")[2] for finding in findings] == [
        "write :place",
        "did you mean performance?",
    ]


@pytest.mark.parametrize(
    ("lexicon", "expected"),
    [
        ("english", [[], [], ["unknown-frame"]]),
        ("propbank", [["unknown-frame"], ["unknown-argument"], ["unknown-frame"]]),
        ("own", [["unknown-frame"]] * 3),
    ],
)
def test_the_lexicon_of_another_language(lexicon, expected):
    scheme = AMR.extended(read_definition(f'lexicon = "{lexicon}"')).in_language("de")
    graphs = ["(s / schlafen-01 :ARG0 (k / Katze))", "(w / warn-01 :ARG7 (k / Katze))", "(h / have-rol-91)"]
    assert [codes(graph, scheme) for graph in graphs] == expected


def test_no_check_reads_the_words_of_another_language():
    sentence = tokenize("Er hat 3 Katzen nicht gesehen.", "de")
    record = edit.run_command(sentence, "top sleep-01 @gesehen; s :polarity - @nicht").record
    assert {"added-negation", "dropped-number"} <= {finding.code for finding in check(record)}
    assert check(record, scheme=AMR.in_language("de")) == []


def test_completion_follows_the_scheme():
    completer = Completer(UMR.frames, Vocabulary((), (":location", ":poss", ":mod")), scheme=UMR)
    assert (list(completer.roles("asp")), completer.roles("loc"), list(completer.roles("poss"))) == (
        [":aspect"],
        {},
        [":possessor"],
    )
    assert completer.values("perf", ":aspect") == ["performance", "perfective", "imperfective"]
    assert (completer.entity_types("cla"), completer.senses("slept")[0]) == (["clan"], "sleep-01")
    navajo = UMR.in_language("nv")
    assert Completer(navajo.frames, Vocabulary((), ()), scheme=navajo).senses("sleep") == []


def test_an_attributes_value_is_a_bare_constant_with_no_word():
    text = "top rain-01; r :aspect State; r :degree intensifier; r :place state; replace r :aspect with activity"
    edited = edit.run_command(tokenize("The state rains", "en"), text, scheme=UMR)
    assert flat(edited) == "(r / rain-01 :aspect activity :degree intensifier :place (s / state))"
    assert [span.nodes for span in edited.record.alignments] == [("r",), ("s",)]
    reified = edit.run_command(edited.record, "reify r :place s", scheme=UMR)
    assert ":ARG1-of (h / have-place-91 :ARG2 (s / state))" in flat(reified)
    assert flat(edit.dereify(reified.record, "h", scheme=UMR)) == flat(edited)


def test_a_graph_is_built_on_a_text_without_spaces():
    scheme, sentence = UMR.in_language("zh"), tokenize("我喜欢北京。", "zh")
    record = edit.run_command(sentence, "top 喜欢-01; x :actor person @我", scheme=scheme).record
    edited = edit.add_name(record, "city", [3, 4], parent="x", role=":theme")
    assert ':name (n / name :op1 "北京")' in flat(edited)
    assert [span.tokens for span in edited.record.alignments] == [(1, 2), (0,), (3, 4)]


def test_what_is_derived_and_how_often_it_is_used():
    texts = ["(s / stack-20 :ARG1 (b / block :finish matt :size 3))"] * 2
    texts.append('(s / sleep-01 :mode optative :ARG5 (t / tower :name (n / name :op1 "X") :hue-of (g / go-00)))')
    graphs = [read_graph(text) for text in texts]
    found = derive_scheme(graphs, AMR)
    assert found.definition.attributes == {":finish": Attribute(("matt",)), ":mode": Attribute(("optative",))}
    assert (list(found.definition.roles), found.definition.entity_types) == ([":size", ":hue"], ("tower",))
    assert found.definition.rolesets["sleep-01"].roles == {**AMR.frames["sleep-01"], ":ARG5": ""}
    assert [codes(text, AMR.extended(found.definition)) for text in texts] == [[]] * 3
    common = derive_scheme(graphs, AMR, at_least=2).uses
    assert common == {("rolesets", "stack-20"): 2, ("roles", ":size"): 2, ("attributes", ":finish"): 2}


def test_the_spatial_dialect_is_covered_by_the_scheme_derived_from_it(open_data):
    text = (open_data / "amr/dialects/spatial.amr").read_text(encoding="utf-8")
    graphs = [item.graph for item in islice(read(text), 1000) if isinstance(item, Record)]
    derived = AMR.extended(read_definition(write_definition(derive_scheme(graphs, AMR).definition)))
    before, after = (
        Counter(each.code for graph in graphs for each in check(Record(graph), scheme=scheme))
        for scheme in (AMR, derived)
    )
    assert min(before["unknown-role"], before["unknown-frame"]) > 100
    assert [code for code in after if code.startswith("unknown")] == []

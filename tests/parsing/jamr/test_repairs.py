import pytest

from amrcore.alignment import Alignment
from amrcore.english import tokenize
from amrcore.formats import read_graph
from amrcore.record import Record
from amrcore.score import smatch
from parsing._common.fragments import assemble, decompose
from parsing.jamr._corrections import with_replacements_placed
from parsing.jamr._repairs import with_pronouns_merged, with_question_marked
from parsing.jamr._words import Words


def record(text, graph, spans, by_person=False):
    alignments = (Alignment((token,), tuple(nodes.split()), by_person=by_person) for token, nodes in spans.items())
    return Record(read_graph(graph), tokenize(text), tuple(alignments))


@pytest.mark.parametrize(
    ("text", "before", "spans", "after"),
    [
        (
            "He hurt himself",
            "(h / hurt-01 :ARG0 (a / he) :ARG1 (b / he))",
            {0: "a", 1: "h", 2: "b"},
            "(h / hurt-01 :ARG0 (a / he) :ARG1 a)",
        ),
        (
            "Sit and eat",
            "(a / and :op1 (s / sit-01 :ARG1 (y / you)) :op2 (e / eat-01 :ARG0 (z / you) :mode imperative))",
            {0: "s y", 1: "a", 2: "e z e:mode"},
            "(a / and :op1 (s / sit-01 :ARG1 (y / you)) :op2 (e / eat-01 :ARG0 y :mode imperative))",
        ),
        ("It hit it", "(h / hit-01 :ARG0 (a / it) :ARG1 (b / it))", {0: "a", 1: "h", 2: "b"}, None),
        ("I my friend", "(i / i :mod (f / friend :poss (m / i)))", {0: "i", 1: "m", 2: "f"}, None),
    ],
)
def test_a_repeated_personal_pronoun_is_one_node_unless_a_cycle_could_form(text, before, spans, after):
    merged = assemble(with_pronouns_merged(decompose(record(text, before, spans))))
    assert smatch([merged.graph], [read_graph(after or before)]).f1 == 1
    assert merged.is_fully_aligned


@pytest.mark.parametrize(
    ("text", "concept", "cues"),
    [
        ("Did he sing?", "he", ["?"]),
        ('"Did he sing?"', "he", ["?"]),
        ("did he sing", "he", ["did"]),
        ("Did he sing!", "he", []),
        ("Then he sang.", "he", []),
        ('Ann asked, "Did he sing?"', "he", []),
        ("So who sang?", "amr-unknown", ["who"]),
    ],
)
def test_a_question_gets_one_unknown(text, concept, cues):
    parse = record(text, f"(s / sing-01 :ARG0 (h / {concept}))", {1: "h", 2: "s"})
    spans = with_question_marked(decompose(parse), Words.of(parse.sentence)).spans
    assert [parse.sentence.words[span.start] for span in spans if "amr-unknown" in span.fragment.labels] == cues


@pytest.mark.parametrize(
    ("by_person", "expected"), [(False, {0: ("s",), 1: ("m",), 3: ("h",)}), (True, {0: ("s",), 3: ("h", "m")})]
)
def test_a_corrected_concept_takes_the_words_of_the_one_it_replaces(by_person, expected):
    text, roles = "She runs a shop.", ":ARG0 (s / she) :ARG1 (h / shop)"
    parsed = record(text, f"(r / run-02 {roles})", {0: "s", 1: "r", 3: "h"})
    corrected = record(text, f"(m / manage-01 {roles})", {0: "s", 3: "h m"}, by_person)
    placed = with_replacements_placed(corrected, lambda sentence: parsed)
    assert {span.start: span.nodes for span in placed.concept_spans} == expected

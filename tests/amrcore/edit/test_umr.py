import pytest
from hypothesis import given, settings

from amrcore.alignment import Alignment
from amrcore.document import MODAL, TEMPORAL, Document, Link, NodeRef, empty_record
from amrcore.edit.umr import document_to_umr, to_umr
from amrcore.english import tokenize
from amrcore.formats import read_graph, write_graph
from amrcore.record import Record
from amrcore.score import match_graphs
from tests.amrcore.strategies import graphs

SURE = ":modal-strength full-affirmative"


def aligned(text, penman):
    """A word such as cats/c is aligned to the variable c."""
    words = [word.split("/") for word in text.split()]
    spans = tuple(Alignment((index,), tuple(word[1:])) for index, word in enumerate(words) if word[1:])
    plain = [word[0] for word in words]
    return Record(read_graph(penman), tokenize(" ".join(plain), plain), spans)


@pytest.mark.parametrize(
    ("text", "amr", "umr"),
    [
        (
            "The teachers/p/t arrived/a at our/w school/s .",
            "(a / arrive-01 :ARG1 (p / person :ARG0-of (t / teach-01)) :location (s / school :poss (w / we)))",
            "(a / arrive-01 :ARG1 (p / person :ARG0-of (t / teach-01) :refer-number plural) :place (s / school"
            f" :possessor (w / person :refer-person 1st :refer-number plural)) :aspect performance {SURE})",
        ),
        (
            "The cat/c is not black/b .",
            "(b / black :domain (c / cat) :polarity -)",
            "(h / have-mod-91 :ARG1 (c / cat) :ARG2 (b / black) :polarity - :aspect state"
            " :modal-strength full-negative)",
        ),
        (
            "The man/m is the doctor/d .",
            "(d / doctor :domain (m / man))",
            f"(i / identity-91 :ARG1 (m / man) :ARG2 (d / doctor) :aspect state {SURE})",
        ),
        (
            "The man/m is a doctor/d .",
            "(d / doctor :domain (m / man))",
            f"(i / have-role-91 :ARG1 (m / man) :ARG3 (d / doctor) :aspect state {SURE})",
        ),
        (
            "The boy/b must/o not go/g .",
            "(o / obligate-01 :ARG2 (g / go-02 :ARG0 (b / boy) :polarity -))",
            "(g / go-02 :ARG0 (b / boy) :polarity - :aspect performance :modal-strength partial-negative)",
        ),
        (
            "The boy/b wants/w to go/g .",
            "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))",
            "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b :aspect performance :modal-predicate w)"
            f" :aspect state {SURE})",
        ),
        (
            "The boy/b was running/r because/c of the dog/d .",
            "(r / run-02 :ARG0 (b / boy) :ARG1-of (c / cause-01 :ARG0 (d / dog)))",
            f"(r / run-02 :ARG0 (b / boy) :cause (d / dog) :aspect activity {SURE})",
        ),
        (
            "the man/m 's uncle/p/h/u",
            "(p / person :ARG0-of (h / have-rel-role-91 :ARG1 (m / man) :ARG2 (u / uncle)))",
            "(p / person :ARG1-of (h / have-rel-role-92 :ARG2 (m / man) :ARG3 (u / uncle)))",
        ),
        (
            "three years/t/y",
            "(t / temporal-quantity :quant 3 :unit (y / year))",
            "(t / temporal-quantity :quant 3 :unit (y / year))",
        ),
        ("at 4/d", '(d / date-entity :time "4:00")', '(d / date-entity :time "4:00")'),
    ],
)
def test_the_rules(text, amr, umr):
    converted = to_umr(aligned(text, amr))
    assert match_graphs(converted.graph, read_graph(umr)).counts.f1 == 1, write_graph(converted.graph)
    assert to_umr(converted) == converted


def test_a_document_gains_modal_and_temporal_links_and_keeps_its_own():
    said = aligned(
        "The man/m said/s it might/p rain/r .",
        "(s / say-01 :ARG0 (m / man) :ARG1 (p / possible-01 :ARG1 (r / rain-01)))",
    )
    man, say, rain, it = NodeRef(0, "m"), NodeRef(0, "s"), NodeRef(0, "r"), NodeRef(1, "i")
    records = (said, aligned("it/i", "(i / it)"), empty_record(None))
    converted = document_to_umr(Document(records, (Link(NodeRef(0, "p"), ":same-event", it),)))
    assert converted.records[2] == records[2]
    assert set(converted.links) == {
        Link(rain, ":same-event", it),
        Link("document-creation-time", ":before", say, TEMPORAL),
        Link("root", ":modal", "author", MODAL),
        Link("author", ":full-affirmative", say, MODAL),
        Link("author", ":full-affirmative", man, MODAL),
        Link(man, ":neutral-affirmative", rain, MODAL),
    }


CONCEPTS = ("cat", "i", "say-01", "possible-01", "obligate-01", "cause-01", "have-03", "want-01", "and")
ROLES = (":ARG0", ":ARG1", ":ARG2", ":ARG1-of", ":domain", ":domain-of", ":time", ":polarity", ":consist-of")


@settings(max_examples=150, derandomize=True, deadline=None)
@given(graphs(concepts=CONCEPTS, roles=ROLES))
def test_any_graph_converts_and_keeps_what_it_is_about(graph):
    converted = read_graph(write_graph(to_umr(Record(graph)).graph))
    assert {node.id for node in graph.nodes if node.label in ("cat", "i", "say-01")} <= {n.id for n in converted.nodes}

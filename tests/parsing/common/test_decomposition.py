from hypothesis import given
from hypothesis import strategies as st

from amrcore.alignment import Alignment
from amrcore.english import tokenize
from amrcore.formats import read_graph, write_graph
from amrcore.record import Record
from amrcore.score import smatch
from parsing._common.fragments import Decomposition, Fragment, Link, Placed, assemble, decompose

SENTENCE = tokenize("The teacher never left Cape Town")
GRAPH = """(l / leave-11 :polarity "-" :time (e / ever)
    :ARG0 (p / person :ARG0-of (t / teach-01))
    :ARG1 (c / city :wiki "Cape_Town" :name (n / name :op2 "Town" :op1 "Cape")))"""
SPANS = (
    Alignment((1,), ("p", "t"), by_person=True),
    Alignment((2,), ("e", "l:polarity")),
    Alignment((3,), ("l",)),
    Alignment((4, 5), ("c", "c:wiki", "n", "n:op1", "n:op2")),
)


def flat(record):
    return " ".join(write_graph(record.graph).split())


def test_a_record_is_cut_into_fragments_and_links():
    cut = decompose(Record(read_graph(GRAPH), SENTENCE, SPANS))
    assert [(span.start, span.end, str(span.fragment)) for span in cut.spans] == [
        (1, 2, "person teach-01 (1 :ARG0 0)"),
        (2, 3, "ever -"),
        (3, 4, "leave-11"),
        (4, 6, 'city name "Cape" "Town" (0 :name 1, 1 :op1 2, 1 :op2 3)'),
    ]
    assert cut.spans[1].fragment.parts == [[0], [1]]
    assert cut.spans[3].fragment == Fragment.named("city", ["Cape", "Town"])
    assert set(cut.links) == {
        Link((2, 0), ":polarity", (1, 1)),
        Link((2, 0), ":time", (1, 0)),
        Link((2, 0), ":ARG0", (0, 0)),
        Link((2, 0), ":ARG1", (3, 0)),
    }
    assert (cut.top, cut.by_person) == ((2, 0), {0})


def test_assembling_undoes_it():
    record = assemble(decompose(Record(read_graph(GRAPH), SENTENCE, SPANS)))
    assert smatch([record.graph], [read_graph(GRAPH)]).f1 == 1
    assert [span.tokens for span in record.concept_spans] == [(1,), (2,), (3,), (4, 5)]
    assert record.confidence is None


def test_unaligned_nodes_are_left_out():
    cut = decompose(Record(read_graph(GRAPH), SENTENCE, SPANS[:2]))
    assert (len(cut.spans), cut.links, cut.top) == (2, (), None)


def test_list_items_are_numbered_by_the_words_after_those_that_have_a_number():
    spans = tuple(Placed(n, n + 1, Fragment.concept(label)) for n, label in enumerate(["and", "x", "y", "z"]))
    links = (Link((0, 0), ":op", (3, 0)), Link((0, 0), ":op", (1, 0)), Link((0, 0), ":op1", (2, 0)))
    assert flat(assemble(Decomposition(SENTENCE, spans, links, (0, 0)))) == (
        "(a / and :op1 (y / y) :op2 (x / x) :op3 (z / z))"
    )


def test_a_node_with_two_roles_under_one_parent_is_declared_once():
    spans = (Placed(0, 1, Fragment.concept("cat", {":quant": "2"})), Placed(1, 2, Fragment.concept("wash-01")))
    links = (Link((1, 0), ":ARG0", (0, 0)), Link((1, 0), ":ARG1", (0, 0)))
    assert flat(assemble(Decomposition(SENTENCE, spans, links, (1, 0)))) == (
        "(w / wash-01 :ARG0 (c / cat :quant 2) :ARG1 c)"
    )


def test_loose_parts_hang_from_the_top():
    fragments = [Fragment.constant("-"), Fragment.concept("go-02"), Fragment.constant("3"), Fragment.concept("far")]
    spans = tuple(Placed(n, n + 1, fragment, 0.5) for n, fragment in enumerate(fragments))
    record = assemble(Decomposition(SENTENCE, spans, top=(1, 0)))
    assert flat(record) == "(g / go-02 :polarity - :quant 3 :mod (f / far))"
    assert set(record.confidence.nodes.values()) == {0.5}
    assert set(record.confidence.edges.values()) == {0.0}


FRAGMENTS = st.sampled_from(
    [
        Fragment.concept("cat"),
        Fragment.constant("c"),
        Fragment.constant("10:30"),
        Fragment.named("city", ['"Old"', "Town"]),
        Fragment(("ever", "-"), (False, True)),
    ]
)


@st.composite
def careless_parses(draw):
    spans = tuple(Placed(n, n + 1, fragment) for n, fragment in enumerate(draw(st.lists(FRAGMENTS, max_size=6))))
    if not spans:
        return Decomposition(SENTENCE, spans)
    positions = st.sampled_from([(i, n) for i, span in enumerate(spans) for n in range(len(span.fragment.labels))])
    roles = st.sampled_from([":ARG0", ":ARG1-of", ":op", ":op1", ":consist-of"])
    links = draw(st.lists(st.builds(Link, positions, roles, positions, st.booleans()), max_size=8))
    return Decomposition(SENTENCE, spans, tuple(links), draw(st.none() | positions))


@given(careless_parses())
def test_any_parse_gives_a_graph_that_keeps_its_nodes_and_can_be_read_back(parse):
    record = assemble(parse)
    assert {label for span in parse.spans for label in span.fragment.labels} <= {n.label for n in record.graph.nodes}
    assert record.is_fully_aligned
    assert len(set(record.graph.edges)) == len(record.graph.edges)
    assert smatch([read_graph(write_graph(record.graph))], [record.graph]).f1 == 1


@given(FRAGMENTS)
def test_a_fragment_survives_its_stored_form(fragment):
    assert Fragment.read(fragment.text) == fragment

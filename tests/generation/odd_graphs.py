"""Graphs that no annotator would write, for every generator's property tests."""

from hypothesis import strategies as st

from amrcore.alignment import Alignment
from amrcore.english import tokenize
from amrcore.graph import GraphBuilder
from amrcore.record import Record

CONCEPTS = """and or multi-sentence person thing name date-entity ordinal-entity
percentage-entity temporal-quantity
possible-01 obligate-01 have-degree-91 have-org-role-91 describe-01 cite-01 figure amr-unknown amr-empty i you more
ever go-02 dog - % 42 cause-01 be-located-at-91 before now"""
ROLES = """:ARG0 :ARG1 :ARG2 :ARG3 :ARG5 :location
:ARG0-of :ARG1-of :op1 :op2 :snt1 :snt2 :name :mod :domain :poss :polarity :mode
:time :unit :value :quant :month :day :weekday :condition :wiki :prep-x|y"""
CONSTANTS = ["-", "+", "0", "-1", "1.50", "9" * 40, "imperative", '""', '"a b"', '"%s ~|\t"', '"Zoë"']


@st.composite
def graphs(draw):
    builder = GraphBuilder()
    concepts, roles = st.sampled_from(CONCEPTS.split()), st.sampled_from(ROLES.split())
    nodes = [builder.add_concept(draw(concepts))]
    for step in draw(st.lists(st.sampled_from(["concept", "concept", "constant", "reference"]), max_size=12)):
        parent, role = draw(st.sampled_from(nodes)), draw(roles)
        if step == "constant":
            builder.add_constant(parent, role, draw(st.sampled_from(CONSTANTS)))
        else:
            nodes += [builder.add_concept(draw(concepts))] if step == "concept" else []
            builder.add_edge(parent, role, nodes[-1] if step == "concept" else draw(st.sampled_from(nodes)))
    builder.add_edge(draw(st.sampled_from(nodes)), ":mod", builder.add_concept("wug"))
    return builder.build()


def aligned_at_random(batch, rng):
    sentence = tokenize("I said: “the 2 dogs don't go <b>to</b> his ~ | wug, do they?”")
    examples = []
    for graph in batch:
        nodes = {}
        for node in graph.nodes:
            nodes.setdefault(rng.randrange(len(sentence.tokens)), []).append(node.id)
        spans = tuple(Alignment((token,), tuple(ids), by_person=rng.random() < 0.5) for token, ids in nodes.items())
        examples.append(Record(graph, sentence, spans))
    return examples


def huge_graph(concept, role, deep, size=1100):
    """Concepts, each named x and its number and x, in a chain or under one parent."""
    builder = GraphBuilder()
    parent = builder.add_concept(concept)
    for number in range(1, size + 1):
        child = builder.add_concept(f"x{number}x")
        builder.add_edge(parent, role.format(number), child)
        parent = child if deep else parent
    return builder.build()

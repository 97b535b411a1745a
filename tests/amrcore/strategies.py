"""Random graphs and records for property tests."""

from hypothesis import strategies as st

from amrcore.alignment import REENTRANCY, RELATION, Alignment
from amrcore.english import tokenize
from amrcore.graph import GraphBuilder, quote
from amrcore.record import Record

CONCEPTS = ("cat", "i", "see-01", "name", "café", '"two words"')
ROLES = (":ARG0", ":ARG1", ":ARG0-of", ":mod", ":domain", ":consist-of", ":consist-of-of", ":op1")
STRINGS = st.text(st.sampled_from('ab é"\\~#:/()<&\t🙂'), max_size=8).map(quote)
CONSTANTS = st.sampled_from(["-", "007", "1.50", "imperative"]) | STRINGS
WORDS = st.lists(st.sampled_from(["Zoë", "can't", "::", "::id", "(", "#", "a.b", "🙂", "so,"]), min_size=1, max_size=9)


@st.composite
def graphs(draw, max_nodes=7, concepts=CONCEPTS, roles=ROLES, constants=CONSTANTS):
    """Connected graphs with re-entrancies, cycles, loops and repeated edges, and with any node on top."""
    builder = GraphBuilder()
    labels = draw(st.lists(st.sampled_from(concepts), min_size=1, max_size=max_nodes))
    variables = [builder.add_concept(label) for label in labels]
    role, variable = st.sampled_from(roles), st.sampled_from(variables)
    for index in range(1, len(variables)):
        builder.add_edge(draw(st.sampled_from(variables[:index])), draw(role), variables[index])
    for parent, name, child in draw(st.lists(st.tuples(variable, role, variable), max_size=4)):
        builder.add_edge(parent, name, child)
    for parent, name, label in draw(st.lists(st.tuples(variable, role, constants), max_size=3)):
        builder.add_constant(parent, name, label)
    return builder.build(top=draw(variable))


@st.composite
def spanned_records(draw):
    """Records whose concept spans are unbroken and apart, which every alignment format can hold."""
    graph, sentence = draw(graphs()), tokenize(" ".join(draw(WORDS)))
    cuts = sorted(draw(st.sets(st.integers(1, len(sentence.tokens)), min_size=1)))
    spans = [tuple(range(start, end)) for start, end in zip([0, *cuts], cuts, strict=False)]
    chosen = {node.id: draw(st.sampled_from([*spans, None])) for node in graph.nodes}
    nodes_of = {span: tuple(node for node in chosen if chosen[node] == span) for span in spans}
    return Record(
        graph, sentence, tuple(Alignment(span, nodes) for span, nodes in nodes_of.items() if nodes), {"id": "r"}
    )


@st.composite
def wild_records(draw):
    """Records with odd white space, and alignments of every kind that may overlap or have gaps."""
    graph = draw(graphs())
    sentence = tokenize(draw(st.sampled_from([" ", "  ", "\n", "\u2009", "\u2028"])).join([*draw(WORDS), ""]))
    tokens = st.lists(st.integers(0, len(sentence.tokens) - 1), min_size=1, max_size=3)
    nodes = st.lists(st.sampled_from([node.id for node in graph.nodes]), min_size=1, max_size=3)
    details = {"by_person": st.booleans(), "subtype": st.sampled_from(["", "", "coref", "a ::b"])}
    alignment = st.builds(Alignment, tokens, nodes, **details)
    if graph.edges:
        edges = st.lists(st.sampled_from(graph.edges), min_size=1, max_size=2)
        alignment |= st.builds(Alignment, tokens, edges=edges, kind=st.sampled_from([RELATION, REENTRANCY]), **details)
    return Record(graph, sentence, tuple(draw(st.lists(alignment, max_size=4))), {"id": "r", "preferred": ""})

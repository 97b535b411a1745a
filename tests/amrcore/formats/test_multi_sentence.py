from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.document import IMPLICIT, MODAL, Document, Link, NodeRef, chain_links, is_empty
from amrcore.errors import InputError
from amrcore.formats import document_format, read, read_documents, read_graph, write_documents
from amrcore.graph import GraphBuilder
from amrcore.record import Record
from amrcore.score import match_graphs
from tests.amrcore.strategies import graphs

RECORDS = tuple(
    read("""
# ::id d.1
# ::snt Ada has a cat.
(h / have-03 :ARG0 (p / person :name (n / name :op1 "Ada")) :ARG1 (c / cat))

# ::id d.2
# ::snt She feeds the pet.
(f / feed-01 :ARG0 (s / she) :ARG2 (p / pet))

# ::id d.3
# ::snt Ada sees a paw and smiles.
(s / see-01 :ARG0 (p / scientist :name (n / name :op1 "Ada")) :ARG1 (p2 / paw))
""")
)
ADA = (NodeRef(0, "p"), NodeRef(1, "s"), NodeRef(2, "p"))
CAT = (NodeRef(0, "c"), NodeRef(1, "p"))
PART = Link(CAT[0], ":part-of", NodeRef(2, "p2"))
DOCUMENT = Document(RECORDS, (*chain_links(ADA), *chain_links(CAT)), {"id": "d"})


def written(document, name, **options):
    return "".join(write_documents([document], name, **options))


def test_docamr_merges_names_drops_pronouns_and_shares_an_entity_among_the_rest():
    [record] = read(written(DOCUMENT, "docamr"))
    expected = read_graph("""(d / document
        :snt1 (h / have-03 :ARG0 (p / person :name (n / name :op1 "Ada") :additional-type (t / scientist))
                           :ARG1 (c / cat :coref (e / coref-entity)))
        :snt2 (f / feed-01 :ARG0 p :ARG2 (p2 / pet :coref e))
        :snt3 (s / see-01 :ARG0 p :ARG1 (p3 / paw)))""")
    assert match_graphs(record.graph, expected).counts.f1 == 1


def test_docamr_is_cut_into_whole_sentences_with_their_chains():
    [back] = read_documents(written(DOCUMENT, "docamr"))
    assert [record.sentence for record in back.records] == [record.sentence for record in RECORDS]
    assert back.records[1].graph == read_graph(
        '(f / feed-01 :ARG0 (p2 / person :name (n / name :op1 "Ada")) :ARG2 (p / pet))'
    )
    assert [[back[node].label for node in chain] for chain in back.chains] == [["cat", "pet"], ["person"] * 3]


def test_docamr_may_be_larger_than_a_sentence_may():
    builder = GraphBuilder()
    top = builder.add_concept("and")
    for _ in range(1100):
        builder.add_edge(top, ":mod", builder.add_concept("cat"))
    [back] = read_documents(written(Document((Record(builder.build()),) * 2), "docamr"))
    assert (len(back.records), back.faults) == (2, ())


@pytest.mark.parametrize("name", ["docamr", "msamr"])
def test_links_that_a_format_lacks_are_reported(name):
    losses = []
    written(Document(RECORDS, (Link("author", ":full-negative", CAT[1], MODAL),)), name, on_loss=losses.append)
    assert [(loss.record, "modal links" in loss.message) for loss in losses] == [("d.2", True)]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(graphs(max_nodes=4), min_size=1, max_size=3), st.data())
def test_any_chains_can_be_written_and_read(sentences, data):
    nodes = [NodeRef(i, node.id) for i, graph in enumerate(sentences) for node in graph.nodes if not node.constant]
    pairs = data.draw(st.lists(st.tuples(*[st.sampled_from(nodes)] * 2), max_size=4))
    records = tuple(Record(graph, metadata={"id": f"<&{index}"}) for index, graph in enumerate(sentences))
    document = Document(records, tuple(Link(one, ":same-entity", other) for one, other in pairs))
    [back] = read_documents(written(document, "docamr"))
    assert (len(back.records), back.faults) == (len(records), ())
    [back] = read_documents(written(document, "msamr"), records=records)
    assert (back.records, back.chains, back.faults) == (records, document.chains, ())


def test_the_xml_keeps_implicit_roles_bridging_and_speakers():
    roles = (Link(NodeRef(1, "f"), ":ARG1", "rel-2", IMPLICIT), Link(NodeRef(2, "s"), ":ARG2", CAT[0], IMPLICIT))
    spoken = replace(RECORDS[0], metadata={"id": "d.1", "speaker": 'A & "B"'})
    document = replace(DOCUMENT, links=(*DOCUMENT.links, PART, *roles)).with_record(0, spoken)
    [back] = read_documents(written(document, "msamr"), records=RECORDS)
    assert (back.records, set(back.links), back.id) == (document.records, set(document.links), "d")


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('variable="s"', 'variable="z"', "The graph d.2 has no variable z"),
        ('concept="she"', 'concept="he"', "s is she and not he"),
    ],
)
def test_a_faulty_mention_is_named_by_its_line(right, wrong, message):
    text = written(DOCUMENT, "msamr")
    [back] = read_documents(text.replace(right, wrong), records=RECORDS)
    [fault] = back.faults
    assert message in fault.message
    assert (fault.line, len(back.chains)) == (text.count("\n", 0, text.index(right)) + 1, 2)


def test_a_missing_graph_keeps_its_place():
    [back] = read_documents(written(DOCUMENT, "msamr"), records=RECORDS[1:])
    assert [is_empty(record) for record in back.records] == [True, False, False]
    assert back.faults[0].message == "No graph has the id d.1"


@pytest.mark.parametrize(
    ("right", "wrong", "records", "message"),
    [
        ("", "", (), "give it with the file of graphs that has d.1"),
        ("</identity>", "", RECORDS, "mismatched tag"),
        ("<document>", '<!DOCTYPE d [<!ENTITY a "b">]><document>', RECORDS, "declares an entity"),
    ],
)
def test_xml_that_cannot_be_read_gives_one_error(right, wrong, records, message):
    [error] = read_documents(written(DOCUMENT, "msamr").replace(right, wrong), records=records)
    assert isinstance(error, InputError)
    assert message in error.message


def test_a_file_of_sentences_is_grouped_and_a_faulty_graph_keeps_its_place():
    first, second = read_documents("# ::id a.1\n(c / cat\n\n# ::id a.2\n(d / dog)\n\n# ::id b.1\n(o / owl)")
    assert [(document.id, len(document.records), len(document.faults)) for document in (first, second)] == [
        ("a", 2, 1),
        ("b", 1, 0),
    ]


@pytest.mark.parametrize(
    ("name", "graphs_name", "chain_count"),
    [
        ("docamr/docamr_docAMR.out", None, 2),
        ("ms-amr-xml/wikipedia.welsh.xml", "ms-amr-xml/welsh.amr.txt", 2),
        ("ms-amr-xml/wikipedia.shakespeare.xml", "ms-amr-xml/shakespeare.amr.txt", 2),
    ],
)
def test_real_files_round_trip(open_data, name, graphs_name, chain_count):
    folder = open_data / "umr" / "multi-sentence"
    if not folder.is_dir():
        pytest.skip("needs the multi-sentence files of the open data folder")
    text = (folder / name).read_text(encoding="utf-8")
    records = list(read((folder / graphs_name).read_text(encoding="utf-8"))) if graphs_name else []
    [document] = read_documents(text, records=records)
    assert (len(document.chains), document.faults) == (chain_count, ())
    assert written(document, document_format(text)).rstrip() == text.rstrip()
    fresh = written(replace(document, original=""), document_format(text))
    assert next(read_documents(fresh, records=records)).chains == document.chains
    if not graphs_name:
        assert match_graphs(next(read(fresh)).graph, next(read(text)).graph).counts.f1 == 1

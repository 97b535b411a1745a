import pytest

import amrweb
from amrcore.errors import InputError
from amrcore.formats import read, read_graph
from amrcore.record import Record
from parsing.neural._wiki import WikiTitles


def entity(concept, name, wiki=None):
    words = " ".join(f':op{number} "{word}"' for number, word in enumerate(name.split(), 1))
    return read_graph(f"(e / {concept} {f':wiki {wiki}' if wiki else ''} :name (n / name {words}))")


def link(titles, concept, name):
    return titles.link(Record(entity(concept, name))).graph["e:wiki"].label


TITLES = WikiTitles().extended(
    [
        entity("country", "Georgia", '"Georgia_(country)"'),
        entity("state", "Georgia", "-"),
        *[entity("state", "Georgia", '"Georgia_(U.S._state)"')] * 2,
        entity("enzyme", "B-Raf", '"BRAF"'),
        entity("city", "Lima"),
    ]
)


@pytest.mark.parametrize(
    ("concept", "name", "expected"),
    [
        ("country", "Georgia", '"Georgia_(country)"'),
        ("state", "Georgia", '"Georgia_(U.S._state)"'),
        ("city", "georgia", '"Georgia_(U.S._state)"'),
        ("person", "Georgia", "-"),
        ("protein", "b raf", '"BRAF"'),
        ("city", "Lima", "-"),
        ("city", "Oslo", "-"),
    ],
)
def test_a_name_gets_its_commonest_link(concept, name, expected):
    assert link(TITLES, concept, name) == expected


def test_a_correction_overrules_only_its_own_link():
    onward = TITLES.extended([entity("state", "Georgia", "-"), entity("enzyme", "B-Raf")])
    assert link(onward, "state", "Georgia") == "-"
    assert link(onward, "country", "Georgia") == '"Georgia_(country)"'
    assert link(onward, "enzyme", "B-Raf") == '"BRAF"'
    assert link(TITLES, "state", "Georgia") == '"Georgia_(U.S._state)"'


def test_a_link_that_is_there_stays():
    record = Record(entity("state", "Georgia", '"Peach_State"'))
    assert TITLES.link(record) == record


def test_a_linked_parse_is_aligned_and_reads_back():
    record, error = amrweb.parse(["Zorblat flew to California.", 7], wiki=True)
    assert isinstance(error, InputError)
    assert record == amrweb.parse("Zorblat flew to California.", wiki=True)
    links = [edge for edge in record.graph.edges if edge.role == ":wiki"]
    assert [span.tokens for edge in links for span in record.alignments if edge.target in span.nodes] == [(0,), (3,)]
    assert set(record.confidence.edges) == set(record.graph.edges)
    assert set(record.confidence.nodes) == {node.id for node in record.graph.nodes}
    [again] = read(amrweb.write(record))
    assert again.graph.edges == record.graph.edges

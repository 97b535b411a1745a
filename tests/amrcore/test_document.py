import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.document import (
    MODAL,
    Document,
    Link,
    NodeRef,
    Tier,
    chain_links,
    chains,
    read_tiers,
    tier_metadata,
)
from amrcore.errors import InputError
from amrcore.formats import read, write
from amrcore.record import Record

RECORDS = tuple(read("(s / sleep-01 :ARG0 (c / cat :quant 2)) (p / purr-01 :ARG0 (t / they))"))
SAME = Link(NodeRef(0, "c"), ":same-entity", NodeRef(1, "t"))
SURE = Link("author", ":full-affirmative", NodeRef(1, "p"), MODAL)


@pytest.mark.parametrize("end", [NodeRef(0, "x"), NodeRef(2, "c"), NodeRef(-1, "t"), NodeRef(0, "c:quant")])
def test_a_link_must_name_a_concept_of_the_document(end):
    with pytest.raises(InputError, match="which is not there"):
        Document(RECORDS, (Link(end, ":same-entity", NodeRef(1, "t")),))


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (("author", "before", "root", MODAL), "not a relation"),
        (("the author", ":modal", "root", MODAL), "one word"),
        (("author", ":modal", "root", "spatial"), "group is one of"),
    ],
)
def test_a_link_that_no_file_could_hold_is_refused(parts, message):
    with pytest.raises(InputError, match=message):
        Link(*parts)


def test_a_repeated_link_is_kept_once():
    assert Document(RECORDS, (SAME, SURE, SAME)).links == (SAME, SURE)


def test_a_new_record_drops_only_the_links_to_nodes_that_are_gone():
    assert Document(RECORDS, (SAME, SURE)).with_record(-1, next(read("(p / purr-01)"))).links == (SURE,)


def test_chains_join_through_any_member_and_only_by_identity():
    a, b, c, d, e = (NodeRef(index, "x") for index in range(5))
    links = [*chain_links([a, d]), *chain_links([b, c]), Link(d, ":same-entity", c), Link(a, ":subset-of", e)]
    assert chains([*links, Link(e, ":same-entity", e)]) == [(a, b, c, d)]


CELL = st.text("a|\\ -é", max_size=5).map(lambda text: " ".join(text.split()))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(CELL, min_size=1, max_size=4), CELL)
def test_tiers_survive_a_penman_file(cells, line):
    tiers = [Tier.of_cells("Morpheme Gloss(English)", cells), Tier("Translation", line)]
    back = next(read("".join(write([Record(RECORDS[0].graph, metadata=tier_metadata(tiers))]))))
    assert read_tiers(back.metadata, len(cells)) == tiers


def test_cells_that_no_longer_fit_the_tokens_become_a_line():
    assert read_tiers({"tier:Gloss": "| a | b |"}, 3) == [Tier("Gloss", "a b")]

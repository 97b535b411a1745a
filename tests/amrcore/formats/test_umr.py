import re
import unicodedata
from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.document import (
    IMPLICIT,
    MODAL,
    RELATIONS,
    TEMPORAL,
    Document,
    Link,
    NodeRef,
    Tier,
    empty_record,
    is_empty,
    read_tiers,
)
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import holds_graphs, read, read_documents, read_graph, read_sentences, write, write_documents
from amrcore.score import match_graphs
from tests.amrcore.strategies import spanned_records

RULER = "#" * 80
STORY = f"""{RULER}
# meta-info :: sent_id = cats-1 :: type = gold
# :: snt1
Index:\t1\t2\t3
Words:\tKočky   spaly  .
Morphemes:\tkočk -y   spa -l -y   .
Morpheme Gloss(English):\tcat PL sleep PST PL .
Sentence: Kočky spaly.
Translation(English): The cats slept.

# sentence level graph:
# checked twice
(s1s / spát-001
\t:ARG0 (s1k / kočka
\t\t:refer-number plural)
\t:aspect state)


# alignment:
s1k: 1-1
s1s: 2-2

# document level annotation:
(s1s0 / sentence
\t:temporal ((document-creation-time :before s1s))
\t:modal ((root :modal author)
\t\t(author :full-affirmative s1s)))



{RULER}
# meta-info
# :: snt2
Index: 1   2     3
Words: Pak předly .

# sentence level graph:
(s2p / příst-001 :ARG0 (s2e / entity))

# alignment:
s2p: 2-2
s2e: 0-0

# document level annotation:
(s2s0 / sentence
    :coref ((s1k :same-entity s2e))
    #(s1s :overlap s2p)
    :temporal ((s1s :after s2p))
    :modal ((root :modal author) (author :full-affirmative s2p)))
"""


def one(text):
    [document] = read_documents(text)
    return document


def written(document, **options):
    return "".join(write_documents([document], "umr", **options))


def test_a_file_gives_its_words_tiers_alignments_and_links():
    document = one(STORY)
    first = document.records[0]
    assert (first.id, first.metadata["type"], first.sentence.text) == ("cats-1", "gold", "Kočky spaly.")
    assert read_tiers(first.metadata, 3) == [
        Tier.of_cells("Morphemes", ["kočk -y", "spa -l -y", "."]),
        Tier.of_cells("Morpheme Gloss(English)", ["cat PL", "sleep PST PL", "."]),
        Tier("Translation(English)", "The cats slept."),
    ]
    assert [(span.tokens, span.nodes, span.by_person) for span in first.alignments] == [
        ((0,), ("s1k",), True),
        ((1,), ("s1s",), True),
    ]
    assert document.chains == [(NodeRef(0, "s1k"), NodeRef(1, "s2e"))]
    assert Link(NodeRef(0, "s1s"), ":after", NodeRef(1, "s2p"), TEMPORAL) in document.links
    assert (len(document.links), document.faults) == (6, ())


def test_sentence_readers_open_it():
    assert holds_graphs(STORY)
    assert tuple(read(STORY)) == one(STORY).records == tuple(read("".join(write(read(STORY)))))
    assert [entry.sentence.words for entry in read_sentences(STORY)] == [
        ("Kočky", "spaly", "."),
        ("Pak", "předly", "."),
    ]


@pytest.mark.parametrize("text", [STORY, STORY.rstrip(), f"Title: cats\n\n{STORY}", STORY.replace(f"{RULER}\n", "")])
def test_what_did_not_change_is_written_as_it_was(text):
    assert one(text) == one(STORY)
    assert written(one(text)) == text


def test_editing_a_graph_changes_its_block_alone():
    document = one(STORY)
    edited = replace(document.records[1], graph=read_graph("(s2p / příst-002 :ARG0 (s2e / entity))"))
    assert written(document.with_record(1, edited)) == STORY.replace("příst-001 :ARG0", "příst-002\n    :ARG0")


def test_a_new_node_gets_a_variable_of_its_sentence_and_comments_stay():
    document = one(STORY)
    graph = read_graph("(s1s / spát-001 :ARG0 (s1k / kočka) :place (k / koš))")
    text = written(document.with_record(0, replace(document.records[0], graph=graph)))
    assert "# checked twice\n(s1s / spát-001\n    :ARG0 (s1k / kočka)\n    :place (s1k2 / koš))\n" in text
    assert "# alignment:\ns1s: 2-2\ns1k: 1-1\ns1k2: 0-0\n" in text


def test_a_new_link_goes_under_its_later_sentence():
    document = one(STORY)
    links = (*document.links, Link(NodeRef(1, "s2e"), ":subset-of", NodeRef(0, "s1k")))
    before, _, after = written(replace(document, links=links)).partition("(s2s0")
    assert before == STORY.partition("(s2s0")[0] + "    #(s1s :overlap s2p)\n"
    assert ":coref ((s1k :same-entity s2e)\n        (s2e :subset-of s1k)))" in after


def test_new_metadata_leaves_the_tiers_as_they_were():
    document = one(STORY)
    first = replace(document.records[0], metadata={**document.records[0].metadata, "speaker": "A :: B"})
    assert written(document.with_record(0, first)) == STORY.replace("gold", "gold :: speaker = A : : B")


def test_a_new_sentence_renumbers_those_after_it():
    document = one(STORY)
    link = Link(NodeRef(0, "s1k"), ":same-entity", NodeRef(2, "s2e"))
    records = (document.records[0], empty_record(tokenize("Ticho")), document.records[1])
    back = one(written(replace(document, records=records, links=(link,))))
    assert [is_empty(record) for record in back.records] == [False, True, False]
    assert (back.chains, back.faults) == ([(NodeRef(0, "s1k"), NodeRef(2, "s3e"))], ())


def test_plain_amr_is_written_by_the_specification():
    [record] = read(
        "# ::id a.1\n# ::snt Owls hunt.\n# ::tok Owls hunt .\n# ::alignments 1-2|0\n(h / hunt-01 :ARG0 (o / owl))"
    )
    links = (Link("root", ":modal", "author", MODAL), Link("author", ":full-affirmative", NodeRef(0, "h"), MODAL))
    assert written(Document((record,), links, {"id": "a"})) == (
        f"{RULER}\n# meta-info :: sent_id = a.1 :: doc_id = a :: alignment = automatic\n# :: snt1\n"
        "Index: 1    2    3\nWords: Owls hunt .\nSentence: Owls hunt.\n\n"
        "# sentence level graph:\n(s1h / hunt-01\n    :ARG0 (s1o / owl))\n\n"
        "# alignment:\ns1h: 2-2\ns1o: 0-0\n\n"
        "# document level annotation:\n(s1s0 / sentence\n"
        "    :modal ((root :modal author)\n        (author :full-affirmative s1h)))\n\n\n"
    )


def test_an_implicit_role_becomes_a_node_that_corefers():
    link, losses = Link(NodeRef(1, "a"), ":ARG1", NodeRef(0, "p"), IMPLICIT), []
    back = one(written(Document(tuple(read("(p / person) (a / arrive-01)")), (link,)), on_loss=losses.append))
    assert back.records[1].graph == read_graph("(s2a / arrive-01 :ARG1 (s2p / person))")
    assert back.chains == [(NodeRef(0, "s1p"), NodeRef(1, "s2p"))]
    assert [loss.position for loss in losses] == [2]


def test_joined_files_are_two_documents():
    documents = list(read_documents(STORY + STORY, source="dir/cats.umr"))
    assert [document.id for document in documents] == ["cats", "cats-2"]
    assert "".join(write_documents(documents)) == STORY + STORY


@pytest.mark.parametrize(
    ("right", "wrong", "message", "link_count"),
    [
        ("s1k: 1-1", "s1k: 1-9", "names words 1-9, but the sentence has words 1-3", 6),
        ("s1k: 1-1", "s1x: 1-1", "names s1x, which is not in", 6),
        ("s1k: 1-1", "s1k: one", "written like s1p: 2-3", 6),
        (":aspect state", ":ARG1 s1z", "s1z is not defined", 6),
        ("/ entity", "/ #Gen", "#Gen is read as a string", 6),
        ("(s1s :after s2p)", "(s1s :after s2z)", "names s2z, which no graph has", 6),
        ("(s1s :after s2p)", "(s1s :afterr s2p)", ":afterr is not one of UMR's temporal", 6),
        ("(s1s :after s2p)", "(s1s after s2p)", "found 's1s after s2p'", 5),
        ("s2p)))\n", "s2p))\n", "lacks a ')'", 6),
        ("Sentence: Kočky", "Kočky", "Expected a line such as", 6),
    ],
)
def test_a_fault_is_named_by_its_line_and_the_rest_is_kept(right, wrong, message, link_count):
    text = STORY.replace(right, wrong)
    document = one(text)
    [fault] = document.faults
    assert message in fault.message
    assert fault.line == STORY.count("\n", 0, STORY.index(right)) + 1
    assert (len(document.links), len(document.chains), written(document)) == (link_count, 1, text)


def test_a_faulty_or_missing_graph_keeps_its_place_among_the_records():
    text = STORY.replace(":aspect state", ":ARG1 s1z").replace("(s2p / příst-001 :ARG0 (s2e / entity))", "")
    faulty, missing = read(text, source="a.umr")
    assert (faulty.source, faulty.line, faulty.record, faulty.salvaged.graph.top) == ("a.umr", 16, "cats-1", "s1s")
    assert isinstance(missing, InputError)
    assert missing.record == "snt2"


@st.composite
def documents(draw):
    records = draw(st.lists(spanned_records(), min_size=1, max_size=3))
    nodes = [
        NodeRef(i, node.id) for i, record in enumerate(records) for node in record.graph.nodes if not node.constant
    ]
    ends = st.sampled_from([*nodes, "author"])
    kinds = st.sampled_from([(r, group) for group in RELATIONS if group != IMPLICIT for r in RELATIONS[group]])
    links = draw(st.lists(st.tuples(ends, kinds, ends), max_size=5))
    return Document(tuple(records), tuple(Link(a, relation, b, group) for a, (relation, group), b in links))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(documents())
def test_any_document_is_read_back(document):
    back = one(text := written(document))

    def spelt(side):
        ends = [
            [end if isinstance(end, str) else f"{end.sentence} {side[end].label}" for end in (link.source, link.target)]
            for link in side.links
        ]
        return sorted((*pair, link.relation, link.group) for pair, link in zip(ends, side.links, strict=True))

    assert (spelt(back), back.faults) == (spelt(document), ())
    for old, new in zip(document.records, back.records, strict=True):
        assert (new.sentence, new.metadata) == (old.sentence, old.metadata)
        assert match_graphs(new.graph, old.graph).counts.f1 == 1
    assert written(replace(back, original="")) == text


def test_a_damaged_file_never_crashes_and_is_written_back_whole():
    random = Random(1)
    for _ in range(150):
        parts = re.split(r"(?<=[\s()])", STORY)
        for _ in range(3):
            parts[random.randrange(len(parts))] = random.choice(["", "(", ")", '"', "\n", ":", "#", *parts[:150:9]])
        text = "".join(parts)
        found = list(read_documents(text))
        assert all(fault.line for document in found for fault in document.faults)
        assert "".join(write_documents(found)) == text
        list(write_documents(replace(document, original="") for document in found))


def real_files(open_data):
    paths = sorted((open_data / "umr").rglob("*.umr"))
    if not paths:
        pytest.skip("needs the UMR files of the open data folder")
    return paths


def test_one_edit_to_a_real_navajo_file_leaves_all_else(open_data):
    text = next(p for p in real_files(open_data) if p.name == "navajo_umr-0002.umr").read_text(encoding="utf-8")
    document = one(text)
    old = document.records[1].graph
    graph = replace(old, nodes=(replace(old.nodes[0], label="or"), *old.nodes[1:]))
    before, after = (
        re.split(r"(?m)^(?=# (?:sentence level|alignment))", side)
        for side in (text, written(document.with_record(1, replace(document.records[1], graph=graph))))
    )
    assert [index for index, pair in enumerate(zip(before, after, strict=True)) if pair[0] != pair[1]] == [3]


@pytest.mark.slow
def test_every_real_file_round_trips(open_data):
    def content(document):
        records = [
            (r.sentence, r.metadata, [n.label for n in r.graph.nodes], [(s.tokens, len(s.nodes)) for s in r.alignments])
            for r in document.records
        ]
        return records, len(document.links), len(document.chains)

    for path in real_files(open_data):
        document = one(text := path.read_text(encoding="utf-8"))
        assert written(document) == text, path
        # Without its original, a document is written in NFC, as the specification asks and one file is not.
        composed = one(unicodedata.normalize("NFC", text))
        assert content(one(written(replace(document, original="")))) == content(composed), path

from dataclasses import replace

import pytest

from amrcore.document import COREFERENCE, IMPLICIT, MODAL, TEMPORAL, Document, Link, NodeRef, empty_record
from amrcore.formats import read, read_documents
from amrcore.score import score_documents, score_links


def links(group, text):
    triples = [part.split() for part in text.split(",") if part]
    return [Link(NodeRef(0, source), relation, NodeRef(0, target), group) for source, relation, target in triples]


@pytest.mark.parametrize(
    ("group", "predicted", "gold", "precision", "recall"),
    [
        (TEMPORAL, "a :before b", "b :after a", 1, 1),
        (TEMPORAL, "a :overlap b", "b :overlap a", 1, 1),
        (TEMPORAL, "a :after c", "a :after b, b :after c", 1, 1 / 3),
        (TEMPORAL, "b :after c", "a :contained b, a :after c", 1, 1 / 3),  # what is in a is before c too
        (TEMPORAL, "a :after c", "a :contained b, b :after c", 0, 0),
        (TEMPORAL, "a :after b, b :after a", "a :after b", 1 / 2, 1),
        (COREFERENCE, "a :same-entity b", "a :same-event b", 0, 0),
        (COREFERENCE, "a :same-entity b, c :same-entity d", "a :same-entity b, b :same-entity c", 1 / 2, 1 / 3),
        (COREFERENCE, "b :subset-of c", "a :same-entity b, a :subset-of c", 1, 1 / 3),
        (MODAL, "a :FullAff b, a :full-negative c", "a :full-affirmative b", 1 / 2, 1),
        (IMPLICIT, "a :ARG0 b, a :ARG1 c", "a :ARG0 b", 1 / 2, 1),
    ],
)
def test_links_are_scored_with_what_they_imply(group, predicted, gold, precision, recall):
    counts = score_links(links(group, predicted), links(group, gold))[group]
    assert (counts.precision, counts.recall) == pytest.approx((precision, recall))


def test_a_sentence_without_a_gold_graph_is_left_out_with_its_links():
    cat, it = read("(c / cat) (i / it)")
    predicted = Document((cat, it), (Link(NodeRef(0, "c"), ":same-entity", NodeRef(1, "i")),))
    scores = score_documents(predicted, Document((cat, empty_record(None))))
    assert (scores.smatch.f1, scores.links[COREFERENCE].empty) == (1, True)


def test_under_ancasts_mapping_the_twice_annotated_text_gets_ancasts_scores(open_data):
    paths = sorted((open_data / "umr" / "two-annotators").glob("*.umr"))
    if not paths:
        pytest.skip("needs the UMR files of the open data folder")
    first, second = (next(read_documents(path.read_text(encoding="utf-8"))) for path in paths)
    # As ancast 0.1.1 maps the linked nodes. The rest keep their variables.
    pairs = "s3p3=s3p s3p=s3p2 s3p2=s3p3 s5p3=s5p2 s6v2=s6v s6v=s6p8 s6p=s6p7 s7i=s7i2 s7p3=s7p2"
    mapping = dict(pair.split("=") for pair in pairs.split())

    def mapped(end):
        return end if isinstance(end, str) else replace(end, node=mapping.get(end.node, end.node))

    own = [replace(link, source=mapped(link.source), target=mapped(link.target)) for link in first.links]
    scores = score_links(own, second.links)
    assert (scores[COREFERENCE].f1, scores[MODAL].f1) == pytest.approx((0.643185, 0.785714), abs=1e-6)

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.english import Entity, find_entities
from amrcore.english._entities import KINDS, EntityTagger, shipped_entity_tagger
from amrcore.english._entity_corpora import Marked, marked_by_graphs, read_marked
from amrcore.english._entity_training import entity_f1, train_entity_tagger
from amrcore.english._tagger_training import TaggerSettings
from amrcore.formats import read
from amrcore.model_folder import ModelCard


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Anna Kowalski works for Siemens Corp. in Germany .", "Anna Kowalski=per,Siemens Corp.=org,Germany=loc"),
        ("she lives in new york", "new york=loc"),
        ("MEK1 phosphorylates ERK2 in these cells .", "MEK1=oth,ERK2=oth"),
        ("The French farmer slept .", ""),
        ("", ""),
    ],
)
def test_names(text, names):
    words = text.split()
    assert ",".join(f"{' '.join(words[n.start : n.end])}={n.kind[:3]}" for n in find_entities(words)) == names


@settings(deadline=None, max_examples=40)
@given(st.lists(st.text(max_size=3) | st.sampled_from(["New", "York", "Bank", "of", "John"]), max_size=12))
def test_names_lie_in_order_within_any_sentence(words):
    found = find_entities(words)
    assert all(0 <= name.start < name.end <= len(words) and name.kind in KINDS for name in found)
    assert all(first.end <= second.start for first, second in pairwise(found))


def test_both_iob_schemes_are_read_and_demonyms_are_no_names(tmp_path):
    (tmp_path / "a.iob2").write_text("# text = x\n1\tAl\tB-PER\t-\n2\tBo\tB-PER\t-\n3\tLi\tI-PER\t-\n")
    (tmp_path / "b.conll").write_text("-DOCSTART- O\n\nDutch I-MISC\nin O\nNew I-LOC\nYork I-LOC\nQuake I-MISC\n")
    (first,), (second,) = read_marked(tmp_path / "a.iob2"), read_marked(tmp_path / "b.conll")
    assert (first.entities, first.marks_other) == ([Entity(0, 1, "person"), Entity(1, 3, "person")], False)
    assert (second.entities, second.marks_other) == ([Entity(2, 4, "location"), Entity(4, 5, "other")], True)


def test_graphs_mark_only_sentences_that_spell_their_names():
    graph = """(v / visit-01 :ARG1 (c / city :name (n / name :op1 "New" :op2 "York"))
        :ARG0 (p / person :mod (c2 / country :name (n2 / name :op1 "France"))))"""
    texts = ["A French man visits New York", "A French man visits the Big Apple"]
    marked = marked_by_graphs(read("".join(f"# ::snt {text}\n{graph}\n\n" for text in texts)))
    assert [sentence.entities for sentence in marked] == [[Entity(4, 6, "location")]]


def test_training_learns_context_and_survives_saving(tmp_path):
    sentences = [
        Marked([cue, name], [Entity(1, 2, kind)])
        for name in ("Aba", "Obo", "Ubu")
        for cue, kind in (("ask", "person"), ("in", "location"))
    ]
    train_entity_tagger(sentences, TaggerSettings(), 0).save(tmp_path, ModelCard("entities", "perceptron", 1))
    assert EntityTagger.load(tmp_path).find(["in", "Ebe"], ["IN", "NNP"]) == [Entity(1, 2, "location")]


def test_the_shipped_tagger_finds_the_names_of_held_out_text(open_data):
    web = read_marked(open_data / "entities/uner-ewt-dev.iob2")
    assert entity_f1(shipped_entity_tagger(), [each for index, each in enumerate(web) if index // 50 % 3 == 0]) > 0.65

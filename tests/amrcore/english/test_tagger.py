from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.english import tag
from amrcore.english._tagger import MODEL, Tagger, shipped_tagger, viterbi
from amrcore.english._tagger_training import TaggerSettings, accuracy, train_tagger
from amrcore.english._treebank import TreebankWord, read_treebank
from amrcore.model_folder import ModelCard


@pytest.mark.parametrize(
    ("words", "tags"),
    [
        ("I want to book a flight .", "PRP VBP TO VB DT NN ."),
        ("She has n’t read the book .", "PRP VBZ RB VBN DT NN ."),
        ("The glorbs were frobulating quonkily .", "DT NNS VBD VBG RB ."),
        ("“ Noor ’s car -LRB- a Fiat -RRB- ”", "`` NNP POS NN -LRB- DT NNP -RRB- ''"),
        ("", ""),
    ],
)
def test_tags(words, tags):
    assert tag(words.split()) == tags.split()


@given(st.lists(st.text(), max_size=8))
def test_one_tag_for_any_word(words):
    assert len(tag(words)) == len(words)


@given(st.integers(0, 1000), st.integers(1, 5))
def test_viterbi_finds_the_best_path(seed, length):
    random = np.random.default_rng(seed)
    scores, transitions = random.normal(size=(length, 3)), random.normal(size=(3, 3))

    def total(path):
        return scores[range(length), path].sum() + sum(transitions[after, before] for before, after in pairwise(path))

    assert tuple(viterbi(scores, transitions)) == max(product(range(3), repeat=length), key=total)


def test_training_learns_context_and_survives_saving(tmp_path):
    texts = ["the/DT fish/NN", "we/PRP fish/VBP", "the/DT walk/NN", "we/PRP walk/VBP"] * 5
    sentences = [
        [TreebankWord(form, form, "X", gold, True) for form, gold in (pair.split("/") for pair in text.split())]
        for text in texts
    ]
    train_tagger(sentences, TaggerSettings(epochs=3), seed=0).save(tmp_path, ModelCard("tag", "perceptron", 1))
    tagger = Tagger.load(tmp_path)
    assert (tagger.tag(["the", "dance"]), tagger.tag(["we", "dance"])) == (["DT", "NN"], ["PRP", "VBP"])


def test_the_shipped_tagger_scores_what_its_card_says(open_data):
    measured = accuracy(shipped_tagger(), read_treebank(open_data / "syntax/en_ewt-ud-dev.conllu"))
    assert measured == pytest.approx(ModelCard.read(MODEL).dev_scores["accuracy"], abs=0.001)
    assert measured > 0.94

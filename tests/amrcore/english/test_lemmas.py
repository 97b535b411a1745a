import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.english import lemmas, lemmatize

CASES = [
    entry.split()
    for entry in """
    Cats NNS cat, boxes NNS box, cities NNS city, movies NNS movie, wolves NNS wolf, mice NNS mouse, aches NNS ache,
    grandchildren NNS grandchild, firemen NNS fireman, analyses NNS analysis, kinases NNS kinase, species NNS species,
    went VBD go, overtook VBD overtake, was VBD be, hoped VBD hope, hopped VBD hop, tried VBD try, agreed VBD agree,
    panicked VBD panic, dying VBG die, singing VBG sing, making VBG make, watches VBZ watch, put VBD put,
    better JJR good, bigger JJR big, nicest JJS nice, earlier RBR early, n’t RB not, ca MD can, me PRP i,
    glorbified VBD glorbify, zibbing VBG zib, frobulated VBN frobulate, blarking VBG blark, quonkizes VBZ quonkize,
    snorches NNS snorch, plinkies NNS plinky, snorfier JJR snorfy, glummest JJS glum,
    thing NN thing, bus NN bus, news NN news, saw NN saw, building NN building
    """.split(",")
]


@pytest.mark.parametrize(("word", "tag", "lemma"), CASES)
def test_known_and_invented_words(word, tag, lemma):
    assert lemmatize(word, tag) == lemma
    assert lemma in lemmas(word)


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("saw", ("see", "saw")),
        ("was", ("be", "was")),
        ("bed", ("bed",)),
        ("thing", ("thing",)),
        ("hoped", ("hope", "hoped")),
        ("baobabs", ("baobab", "baobabs")),
    ],
)
def test_likeliest_first_and_nothing_implausible(word, expected):
    assert lemmas(word) == expected


@given(st.text("aeinsdgrty", min_size=1), st.sampled_from(["NNS", "VBD", "VBG", "VBZ", "JJR", "JJS", "XX"]))
def test_any_word_has_a_lemma(word, tag):
    found = lemmas(word)
    assert word in found
    assert all(found)
    assert len(set(found)) == len(found)
    assert lemmatize(word, tag)

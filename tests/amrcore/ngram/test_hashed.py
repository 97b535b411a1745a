"""Our own reader, which serves where KenLM is not installed."""

import gzip
import sys
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import generation
from amrcore.errors import ModelError
from amrcore.ngram import LanguageModel, estimate_arpa

# As other toolkits write: an exponent, no <unk>, and a trigram whose last two words are not listed.
FOREIGN = """\\data\\
ngram 1=5
ngram 2=2
ngram 3=1

\\1-grams:
-99\t<s>\t-0.5
-1.25\t</s>
-0.7\towls\t-2.5e-01
-0.9\thunt\t0.125
-1.1E0\témus

\\2-grams:
-0.3\t<s> owls\t-0.1
-0.2\towls hunt\t-0.4

\\3-grams:
-0.05\t<s> owls émus

\\end\\
"""
# What KenLM 0.3.0 says of the shipped model, for each of ENDS.
KENLM_SCORES = {
    "the volcano erupted in march 0000 .": [-14.411, -14.411, -16.189001, -16.189001],
    "on the other hand , i do not want to go": [-15.649, -9.261001, -18.265999, -11.878],
    "zxqv owls é hunt": [-22.818, -18.312, -22.446, -17.939999],
    "": [-5.583, 0.0, -4.27, 0.0],
}
ENDS = [(True, True), (True, False), (False, True), (False, False)]


@contextmanager
def no_kenlm():
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "kenlm", None)
        yield


def without_kenlm(arpa):
    with no_kenlm():
        return LanguageModel.from_arpa([arpa])


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("owls hunt", -0.3 - (0.1 + 0.2) - (0.4 - 0.125 + 1.25)),
        (" owls \t émus\n", -0.3 - 0.05 - 1.25),
        ("hunt owls émus", -(0.5 + 0.9) - (0.7 - 0.125) - (0.25 + 1.1) - 1.25),
        ("cats", -(0.5 + 100) - 1.25),
        ("", -0.5 - 1.25),
    ],
)
def test_scores_back_off_as_arpa_says(words, expected, newline):
    assert without_kenlm(FOREIGN.replace("\n", newline)).score(words) == pytest.approx(expected)


def test_the_shipped_model_scores_as_in_kenlm_to_the_last_bit():
    with no_kenlm():
        model = LanguageModel.load(Path(generation.__file__).parent / "transducer/model/language-model.arpa.gz")
    for words, scores in KENLM_SCORES.items():
        assert [model.score(words, begins=begins, ends=ends) for begins, ends in ENDS] == list(np.float32(scores))
    assert (model.order, "owl" in model, "<unk>" in model, "the owl" in model) == (5, True, False, False)


sentences = st.lists(st.lists(st.sampled_from(["a", "b", "c", "é", "<unk>", "</s>", "<s>"]), max_size=9), max_size=9)


@pytest.mark.skipif(not find_spec("kenlm"), reason="needs the kenlm extra")
@given(sentences, sentences, st.integers(2, 6), st.integers(1, 2))
def test_any_model_scores_as_in_kenlm(text, others, order, min_count):
    arpa = "".join(estimate_arpa(text, order=order, min_counts=(min_count,)))
    ours, theirs = without_kenlm(arpa), LanguageModel.from_arpa([arpa])
    assert ours.order == theirs.order
    for words in map(" ".join, text + others):
        assert (words in ours) == (words in theirs)
        for begins, ends in ENDS:
            assert ours.score(words, begins=begins, ends=ends) == theirs.score(words, begins=begins, ends=ends)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\\data\\", "data", "does not begin"),
        ("1=5", "1=99999999999", "too short"),
        ("1=5", "1=4", "2-grams: is missing after line 10"),
        ("1=5", "1=6", "Line 13 is not a 1-gram"),
        ("-0.7", "0.7", "Line 9 is not"),
        ("-0.7", "-0,7", "Line 9 is not"),
        ("0.125", "much", "Line 10 is not"),
        ("owls hunt", "owls hide", "Line 15 is not a 2-gram"),
        ("owls hunt", "owls hunt owls", "Line 15 is not a 2-gram"),
        ("<s> owls émus", "hunt owls émus", "Line 18 is not a 3-gram"),
        ("</s>", "end", "lacks <s> or </s>"),
        ("\\end\\", "", "is missing after line 18"),
    ],
)
def test_a_damaged_file_is_refused_with_its_place(old, new, message):
    with pytest.raises(ModelError, match=message):
        without_kenlm(FOREIGN.replace(old, new))


def test_a_file_cut_anywhere_is_refused():
    for end in range(len(FOREIGN) - 1):
        with pytest.raises(ModelError):
            without_kenlm(FOREIGN[:end])
    with no_kenlm(), pytest.raises(ModelError):
        LanguageModel(gzip.compress(FOREIGN.encode())[:-9])

import gzip
import random
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.errors import ModelError, TrainingError
from amrcore.ngram import LanguageModel, estimate_arpa, estimate_table


def zipf_text(sentences, seed=0):
    rng = random.Random(seed)
    words = [f"w{rank}" for rank in range(150)]
    weights = [1 / (rank + 1) ** 1.5 for rank in range(150)]
    return [rng.choices(words, weights, k=rng.randint(1, 9)) for _ in range(sentences)]


def probability(model, context, word, begins):
    before = model.score(" ".join(context), begins=begins, ends=False)
    return 10 ** (model.score(" ".join([*context, word]), begins=begins, ends=False) - before)


def assert_normalised(model, text, contexts):
    outcomes = [*{word for sentence in text for word in sentence if word in model}, "</s>", "<unk>"]
    for context in contexts:
        for begins in (True, False):
            assert sum(probability(model, context, word, begins) for word in outcomes) == pytest.approx(1, abs=0.004)


@pytest.mark.parametrize("min_counts", [(1,), (1, 2), (3, 3, 4), (2, 50)])
def test_distributions_sum_to_one(min_counts):
    text, protected = zipf_text(600), zipf_text(5, seed=1)
    model = LanguageModel.from_arpa(estimate_arpa(text, min_counts=min_counts, protected=protected))
    assert model.order == 5
    seen = [sentence[:length] for sentence in text[:10] + protected for length in range(6)]
    assert_normalised(model, text + protected, [*seen, ["never", "seen"], ["w0", "never"]])


@given(st.lists(st.lists(st.sampled_from("abc"), max_size=6), max_size=6), st.integers(2, 6), st.integers(1, 3))
def test_any_small_text_gives_a_normalised_model(text, order, min_count):
    model = LanguageModel.from_arpa(estimate_arpa(text, order=order, min_counts=(min_count,)))
    assert_normalised(model, text, [[], ["a"], ["b", "a"], *text])


def textbook_model(text, order):
    raw = Counter()
    for sentence in text:
        padded = ("<s>", *sentence, "</s>")
        raw.update(padded[i : i + n] for n in range(1, order + 1) for i in range(len(padded) - n + 1))
    preceded = Counter(gram[1:] for gram in raw)
    counts = {gram: raw[gram] if len(gram) == order or gram[0] == "<s>" else preceded[gram] for gram in raw}
    del counts["<s>",]

    def p(context, word):
        n = Counter(value for gram, value in counts.items() if len(gram) == len(context) + 1)
        y = n[1] / (n[1] + 2 * n[2])
        discount = [0, 1 - 2 * y * n[2] / n[1], 2 - 3 * y * n[3] / n[2], 3 - 4 * y * n[4] / n[3]]
        after = {gram[-1]: value for gram, value in counts.items() if gram[:-1] == context}
        lower = p(context[1:], word) if context else 1 / (len(after) + 1)
        if not after:
            return lower
        freed = sum(discount[min(value, 3)] for value in after.values())
        own = after.get(word, 0)
        return (own - discount[min(own, 3)] + freed * lower) / sum(after.values())

    return p


def test_probabilities_are_those_of_the_textbook_formula():
    text = zipf_text(300)
    model, expected = LanguageModel.from_arpa(estimate_arpa(text, order=3)), textbook_model(text, 3)
    for context in [("w0", "w0"), ("w1", "w0"), ("w7", "w3"), ("w2",), ()]:
        for word in ("w0", "w1", "w9", "</s>", "<unk>"):
            assert probability(model, context, word, False) == pytest.approx(expected(context, word), rel=0.004)
    assert probability(model, ["w0"], "w1", True) == pytest.approx(expected(("<s>", "w0"), "w1"), rel=0.004)


def test_pruning_drops_rare_ngrams_but_not_protected_ones():
    text = [["a", "b"], ["a", "b"], ["b", "a"], ["rare"]]
    arpa = "".join(estimate_arpa(text, min_counts=(2,), protected=[["own", "words"]]))
    grams = {line.split("\t")[1] for line in arpa.splitlines() if "\t" in line}
    assert {"a b", "<s> own words </s>"} <= grams
    assert not {"b a", "rare"} & grams


def test_words_that_would_break_the_file_count_as_unknown():
    model = LanguageModel.from_arpa(estimate_arpa([["a b", "", "<s>", "</s>", "\0", "x\ty", "zoë", "\\end\\"]]))
    assert "zoë" in model
    assert "a b" not in model


def test_a_model_is_saved_and_loaded_in_silence(tmp_path, capfd):
    model = LanguageModel.from_arpa(estimate_arpa(zipf_text(50)))
    model.save(tmp_path / "model.arpa.gz")
    assert LanguageModel.load(tmp_path / "model.arpa.gz").score("w0 w1") == model.score("w0 w1")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "content", [b"", b"plain", gzip.compress(b"not arpa\n", mtime=0), gzip.compress(b"\\data\\\n" * 9, mtime=0)[:-9]]
)
def test_a_damaged_file_is_named(tmp_path, content):
    (tmp_path / "bad.gz").write_bytes(content)
    with pytest.raises(ModelError, match=r"bad\.gz"):
        LanguageModel.load(tmp_path / "bad.gz")


@pytest.mark.parametrize("settings", [{"order": 1}, {"order": 7}, {"min_counts": (3, 2)}, {"min_counts": ()}])
def test_impossible_settings_are_refused(settings):
    with pytest.raises(TrainingError):
        list(estimate_arpa([["a"]], **settings))


def test_the_table_holds_the_same_model_as_the_arpa_file():
    text = zipf_text(300)
    words, table = estimate_table(text, order=3, min_counts=(1, 2))
    ngrams = [()]
    for context, word in zip(table.context[1:], table.word[1:], strict=True):
        ngrams.append((*ngrams[context], words[word]))
    lines = [line.split("\t") for line in "".join(estimate_arpa(text, order=3, min_counts=(1, 2))).splitlines()]
    expected = {tuple(line[1].split()): (float(line[0]), float([*line, 0][2])) for line in lines if len(line) > 1}
    assert dict(list(zip(ngrams, zip(table.probability, table.backoff, strict=True), strict=True))[1:]) == expected
    assert [ngrams[row] for row in table.suffix] == [ngram[1:] for ngram in ngrams]

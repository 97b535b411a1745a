import pytest
import sacrebleu

from amrcore.errors import InputError
from amrcore.formats import read
from amrcore.score import Counts, alignment_f1, bleu, chrf

OUTPUTS = ["The owl hunts mice at night.", "It rained for a week."]
REFERENCES = ["The owl hunts at night.", "it rained for one whole week."]


def test_scores_are_sacrebleus():
    assert bleu(OUTPUTS, REFERENCES).score == sacrebleu.BLEU(lowercase=True).corpus_score(OUTPUTS, [REFERENCES]).score
    expected = sacrebleu.CHRF(word_order=2, lowercase=True).corpus_score(OUTPUTS, [REFERENCES]).score
    assert chrf(OUTPUTS, REFERENCES).score == expected
    assert [counts[:2] for counts in bleu(OUTPUTS, REFERENCES).sentences] == [(7, 6), (6, 7)]


@pytest.mark.parametrize("metric", [bleu, chrf])
def test_clitics_and_case_do_not_count(metric):
    score = metric(["He can’t swim, I'm sure."], ["he ca n't swim , I 'm sure ."])
    assert score.score == pytest.approx(100)
    assert {"clitics:joined", "case:lc"} <= set(score.signature.split("|"))


def test_bleu_names_its_tokeniser():
    assert "tok:13a" in bleu(OUTPUTS, REFERENCES).signature


@pytest.mark.parametrize(
    ("outputs", "references", "message"), [(["a"], [], "1 predicted and 0"), ([], [], "no sentences")]
)
def test_text_that_cannot_be_scored(outputs, references, message):
    with pytest.raises(InputError, match=message):
        bleu(outputs, references)


def aligned(items, tokens="big old cats nap", graph="(n / nap-01 :ARG0 (c / cat :mod (b / big)))"):
    return list(read(f"# ::tok {tokens}\n# ::alignments {items}\n{graph}"))


def test_span_needs_the_same_tokens_and_nodes():
    score = alignment_f1(aligned("3-4|0 2-3|0.0+0.0.0"), aligned("3-4|0 2-3|0.0 0-1|0.0.0"))
    assert (score.total, score.f1) == (Counts(1, 2, 3), 0.4)
    assert alignment_f1(aligned("2-4|0"), aligned("3-4|0")).f1 == 0
    assert alignment_f1(aligned(""), aligned("")).total.empty


@pytest.mark.parametrize("change", [{"tokens": "cats nap"}, {"graph": "(n / nap-01)"}])
def test_alignments_of_different_things_are_refused(change):
    with pytest.raises(InputError, match="only on the same"):
        alignment_f1(aligned("0-1|0", **change), aligned("0-1|0"))


def test_wiki_is_no_part_of_a_span():
    graph = "(c / cat :wiki -)"
    assert alignment_f1(aligned("2-3|0+0.0", graph=graph), aligned("2-3|0", graph=graph)).f1 == 1

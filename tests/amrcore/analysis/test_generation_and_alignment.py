from dataclasses import replace

import pytest
from hypothesis import given

from amrcore.analysis import Fact, analyse_alignment, analyse_generation
from amrcore.analysis._generation import word_diff
from amrcore.formats import read
from amrcore.score import Counts, alignment_f1
from tests.amrcore.strategies import wild_records

(GOLD,) = read("""
# ::snt Mara did not see two old geese .
# ::tok Mara did not see two old geese .
# ::alignments 0-1|0.1+0.1.0+0.1.0.0 2-3|0.0 3-4|0 4-5|0.2.0 5-6|0.2.1 6-7|0.2
(s / see-01 :polarity - :ARG0 (p / person :name (n / name :op1 "Mara")) :ARG1 (g / goose :quant 2 :mod (o / old)))
""")


def dropped(text, parsed=None):
    return [fact.gold for fact in analyse_generation(text, GOLD, parsed).facts if fact.kind == "dropped_concept"]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("An older goose, 2 in all, was not seen by Mara.", []),
        ("Mara saw two geese.", [":polarity -", "old"]),
        ("She didn't see old geese.", [':op1 "Mara"', ":quant 2"]),
    ],
)
def test_dropped_concepts(text, labels):
    assert dropped(text) == labels


def test_a_concept_that_the_parser_reads_back_was_not_dropped():
    text = "Mara never saw two old geese."
    assert (dropped(text), dropped(text, *read("(s / see-01 :polarity -)"))) == ([":polarity -"], [])


def test_moved_words_show_in_the_diff_but_are_not_missed():
    assert [tuple(stretch) for stretch in word_diff("Now he can't go", "He ca n't go now")] == [
        ("extra", "now"),
        ("right", "he ca n't go"),
        ("missing", "now"),
    ]
    facts = analyse_generation("Two old geese Mara did not really see", GOLD).facts
    assert facts == (Fact("added_word", predicted="really"),)


def test_a_short_sentence_can_be_perfect_and_a_failure_scores_nothing():
    (gold,) = read("# ::snt Yes.\n(y / yes)")
    assert analyse_generation("yes .", gold).value("bleu") == pytest.approx(100)
    assert [analyse_generation(None, gold).value(name) for name in ("bleu", "chrf")] == [0, 0]


def test_alignment_errors():
    graph = "(n / nap-01 :ARG0 (c / cat :mod (b / big) :mod (o / old)))"
    gold, predicted = read(
        f"# ::tok big old cats nap now\n# ::alignments 3-4|0 2-3|0.0 0-1|0.0.0 1-2|0.0.1\n{graph}\n\n"
        f"# ::tok big  old cats nap now\n# ::alignments 3-5|0 2-3|0.0+0.0.0 1-2|0.0.1\n{graph}"
    )
    findings = analyse_alignment(predicted, gold)
    assert findings.scores["alignments"].total == Counts(1, 3, 4)
    assert [tuple(fact) for fact in findings.facts if fact.kind != "misaligned_concept"] == [
        ("missed_span", "big → big", ""),
        ("other_nodes", "cats → cat", "cats → cat big"),
        ("other_words", "nap → nap-01", "nap now → nap-01"),
    ]


def test_a_span_on_the_wrong_occurrence_of_its_word_says_which():
    gold, predicted = read(
        "\n\n".join(f"# ::tok rose , rose\n# ::alignments {at}|0\n(r / rose)" for at in ("0-1", "2-3"))
    )
    assert analyse_alignment(predicted, gold).facts[-1] == (
        "other_words",
        "rose → rose (word 1)",
        "rose → rose (word 3)",
    )


@given(wild_records())
def test_the_alignment_score_is_alignment_f1(gold):
    predicted = replace(gold, alignments=gold.alignments[1:])
    assert analyse_alignment(predicted, gold).scores["alignments"] == alignment_f1([predicted], [gold])

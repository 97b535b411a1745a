import json
from dataclasses import replace

import pytest

from amrcore.alignment import RELATION, Alignment
from amrcore.analysis import analyse_engine, analyse_parse, summarize
from amrcore.assistance import Assistant
from amrcore.errors import InputError
from amrcore.formats import read, read_graph
from amrcore.score import bleu, interval, smatch
from tests.web.engines import WordAligner, WordGenerator, WordParser

GOLD = list(
    read("""
# ::tok owls hunt
(o / owls~e.0 :mod (h / hunt~e.1))

# ::tok mice hide in the barn now
(h / hide-01~e.1 :ARG0 (m / mouse~e.0) :location (b / barn~e.4) :time (n / now~e.5))

# ::tok ?
(a / amr-empty)
""")
)


def results(summary, side=0):
    return {score["name"]: score["results"][side] for score in summary["scores"]}


def test_the_summary_of_a_parser_agrees_with_the_corpus_score():
    found = analyse_engine(WordParser.load(), GOLD)
    summary = json.loads(json.dumps(summarize(found)))
    score = smatch([each.record and each.record.graph for each in found], [each.graph for each in GOLD])
    assert [results(summary)["smatch"][key] for key in ("value", "low", "high")] == [score.f1, *interval(score)]
    assert [each.error for each in found] == ["", "", "There is no word to parse"]
    assert results(summary)["negations"] is None
    assert "given_gold_concepts" not in results(summary)
    assert [(group["least"], group["most"], group["sentences"]) for group in summary["by_length"]] == [
        (0, 5, 2),
        (6, 10, 1),
    ]
    assert summary["by_length"][0]["scores"]["smatch"][0]["value"] == 2 * 4 / (4 + 6)
    assert summary["facts"]["swapped_sense"]["rows"] == [{"gold": "hide-01", "predicted": "hide", "counts": [1]}]


def test_two_systems_side_by_side():
    first, second = analyse_engine(WordParser.load(), GOLD), [analyse_parse(each, each) for each in GOLD]
    summary = summarize(first, second)
    assert (summary["better"], summary["worse"]) == (2, 0)
    assert summary["scores"][0]["comparison"]["difference"] == pytest.approx(1 - results(summary)["smatch"]["value"])
    assert summary["facts"]["swapped_sense"]["counts"] == [1, 0]
    with pytest.raises(InputError, match="one has 3 and the other 2"):
        summarize(first, second[:2])


def test_no_sentences():
    assert (summarize([])["scores"], summarize([], [])["by_size"]) == ([], [])


class Helpful(WordParser):
    """Keeps the edges that a person aligned, as a real assistant does, and gets the others wrong."""

    def redo_edges(self, record, keep=()):
        kept = any(span.edges for span in record.alignments)
        return record if kept else replace(record, graph=read_graph("(o / owls :time (h / hunt))"))


Assistant.register(Helpful)


def test_the_score_given_gold_concepts_is_given_no_gold_edge():
    edge = Alignment((1,), edges=GOLD[0].graph.edges, kind=RELATION, by_person=True)
    (found,) = analyse_engine(Helpful.load(), [replace(GOLD[0], alignments=(*GOLD[0].alignments, edge))])
    assert (found.value("smatch"), found.value("given_gold_concepts")) == (1, 0.75)


def test_generation_is_charted_by_both_of_its_scores():
    found = analyse_engine(WordGenerator.load(), GOLD[:1])
    (group,) = summarize(found)["by_length"]
    charted = {name: results[0]["value"] for name, results in group["scores"].items()}
    assert charted == {name: found[0].value(name) for name in ("chrf", "bleu")}


def test_time_by_length_is_the_median_of_what_was_timed():
    (found,) = analyse_engine(WordGenerator.load(), GOLD[:1])
    assert found.seconds is not None
    timed, untimed = ([replace(found, seconds=each) for each in times] for times in ([9.0, 0.25, 0.5], [None] * 3))
    assert summarize(timed, untimed)["by_length"][0]["seconds"] == [0.5, None]


def test_a_generator_is_read_back_by_a_parser():
    found = analyse_engine(WordGenerator.load(), GOLD, parser=WordParser.load())
    assert [each.text for each in found] == ["owls hunt", "hide mouse barn now", None]
    assert [each.value("round_trip") for each in found] == [1, 0.5, 0]
    expected = bleu([each.text or "" for each in found], [each.sentence.text for each in GOLD])
    assert results(summarize(found))["bleu"]["value"] == expected.score > 0


def test_an_aligner_is_not_shown_the_gold_alignments():
    by_person = replace(GOLD[1], alignments=tuple(replace(span, by_person=True) for span in GOLD[1].alignments))
    (found,) = analyse_engine(WordAligner.load(), [by_person])
    assert ("missed_span", "mice → mouse", "") in found.facts

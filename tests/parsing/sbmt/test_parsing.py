"""The shipped model, as a user meets it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.check import check
from amrcore.english import tokenize
from amrcore.errors import AmrError, InputError
from amrcore.formats import read_file, read_graph, write_graph
from amrcore.score import smatch
from parsing.sbmt._parsing import LONGEST_PIECE, pieces
from parsing.sbmt._words import POLAR_MARK, source_words

WORDS = [*"I my he not the boy and wants to go 5 % years Paris May 2019 teacher ? .".split(), *'"(/:~½🙂', "<i>"]


@pytest.mark.parametrize(
    ("text", "penman"),
    [
        ("The boy wants to sleep.", "(w / want-01 :ARG0 (b / boy) :ARG1 (s / sleep-01 :ARG0 b))"),
        ("I never saw my dog.", "(s / see-01 :polarity - :ARG0 (i / i) :ARG1 (d / dog :poss i) :time (e / ever))"),
        ("What did the girl find?", "(f / find-01 :ARG0 (g / girl) :ARG1 (a / amr-unknown))"),
    ],
)
def test_plain_sentences(shipped, text, penman):
    (parsed,) = shipped.run([tokenize(text)])
    assert smatch([parsed.graph], [read_graph(penman)]).f1 == 1, write_graph(parsed.graph)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("Maria Okonkwo", {"person", "name", '"Maria"', '"Okonkwo"'}),
        ("731", {"731"}),
        ("March 9 , 2031", {"date-entity", "3", "9", "2031"}),
    ],
)
def test_unseen_names_numbers_and_dates_are_read_and_aligned(shipped, words, expected):
    (parsed,) = shipped.run([tokenize("Maria Okonkwo sold 731 books on March 9, 2031.")])
    spans = {
        " ".join(parsed.sentence.words[span.start : span.end]): {parsed.graph[node].label for node in span.nodes}
        for span in parsed.concept_spans
    }
    assert spans[words] == expected


def test_one_bad_input_gives_one_error(shipped):
    first, wordless, long, last = shipped.run(map(tokenize, ["Hello.", "???", "go " * 501, "Of the."]))
    assert (first.sentence.text, last.sentence.text) == ("Hello.", "Of the.")
    assert [node.label for node in wordless.graph.nodes] == ["amr-empty"]
    assert isinstance(long, InputError)
    assert "501 tokens" in str(long)


@given(st.lists(st.sampled_from(WORDS), max_size=15).map(" ".join) | st.text(max_size=30))
def test_any_text_gets_a_whole_aligned_parse(shipped, text):
    sentence = tokenize(text)
    (parsed,) = shipped.run([sentence])
    assert set(read_graph(write_graph(parsed.graph)).edges) == set(parsed.graph.edges)
    assert parsed.is_fully_aligned or not sentence.tokens
    assert not {finding.code for finding in check(parsed)} & {"cycle", "repeated-argument"}


@given(st.lists(st.sampled_from(["word"] * 8 + [",", "."]), min_size=1, max_size=200))
def test_pieces_cover_the_words_and_none_is_too_long(words):
    spans = list(pieces(words))
    assert [token for span in spans for token in range(*span)] == list(range(len(words)))
    assert all(0 < end - start <= LONGEST_PIECE for start, end in spans)


def test_a_beam_out_of_range_is_refused(shipped):
    assert shipped.with_beam(5).card.settings["beam"] == 5
    with pytest.raises(AmrError, match="from 2 to 200"):
        shipped.with_beam(0)


def test_each_sentence_of_an_input_is_parsed_alone(shipped):
    (parsed,) = shipped.run([tokenize("The dog barked.\nWe slept.")])
    gold = "(m / multi-sentence :snt1 (b / bark-01 :ARG0 (d / dog)) :snt2 (s / sleep-01 :ARG0 (w / we)))"
    assert smatch([parsed.graph], [read_graph(gold)]).f1 == 1
    words = {parsed.graph[node].label: span.tokens for span in parsed.concept_spans for node in span.nodes}
    assert (words["we"], words["sleep-01"]) == ((4,), (5,))


@pytest.mark.parametrize(
    ("text", "expected"),
    [("Is it what you want?", [True]), ("You left? Why?", [True, False]), ("And who left?", [False]), ("?", [False])],
)
def test_only_a_yes_or_no_question_has_the_polar_mark(text, expected):
    assert [word == POLAR_MARK for word in source_words(tokenize(text)) if "?" in word] == expected


def test_the_shipped_model_scores_what_its_card_says(shipped, open_data):
    gold = list(read_file(open_data / "amr" / "dev" / "questions.amr"))
    parses = shipped.run(record.sentence for record in gold)
    score = smatch([parse.graph for parse in parses], [record.graph for record in gold]).f1
    assert score == pytest.approx(shipped.card.dev_scores["smatch/questions"], abs=0.01)

import pytest
from hypothesis import given

from amrcore.engine import Candidate, Generation
from amrcore.errors import AmrError
from amrcore.formats import read_graph
from amrcore.record import Record
from generation.coverage import coverage
from generation.explanation import ExplainedCandidate, Source, aligned_record
from generation.faithful import Faithful
from generation.tense import retense
from tests.generation.odd_graphs import graphs

NAMED = '(c / {} :name (n / name :op1 "{}"))'
NOT_SLEEP = "(s / sleep-01 :polarity - :ARG0 (c / cat :quant 3))"
TWO_NEGATIONS = "(k / know-01 :polarity - :ARG1 (f / fair-01 :polarity -))"


class Says:
    def __init__(self, *texts):
        self.texts = texts

    def run(self, batch):
        candidates = tuple(Candidate(text, -float(rank)) for rank, text in enumerate(self.texts))
        return [Generation(candidates) if candidates else AmrError("Nothing to say") for _ in batch]


@pytest.mark.parametrize(
    ("penman", "text", "missing"),
    [
        (NOT_SLEEP, "Three cats didn't sleep.", []),
        (NOT_SLEEP, "3 sleepless cats.", []),
        (NOT_SLEEP, "13 cats slept.", ["the number 3", "the negation of sleep-01"]),
        (NOT_SLEEP, "3.5 dogs do not sleep.", ["the concept cat", "the number 3"]),
        (TWO_NEGATIONS, "It is not known to be unfair.", []),
        (TWO_NEGATIONS, "It is not known to be fair.", ["the negation of fair-01"]),
        ("(u / understand-01 :polarity -)", "It is understood in an instant.", ["the negation of understand-01"]),
        (NAMED.format("person", "Ann"), "Anna.", ["the name Ann"]),
        (NAMED.format("protein", "IL-6"), "il 6", []),
        (NAMED.format("country", "China"), "Chinese.", []),
        ("(c / cat :quant 2500000)", "2.5 million cats.", []),
        ("(d / day :ord (o / ordinal-entity :value 2))", "The second day.", []),
        ("(d / date-entity :year 2012 :month 6 :day 5)", "On the 5th of June, 2012.", []),
        ("(d / date-entity :year 2012 :month 6 :day 5)", "July 5, 2012.", ["the date June 5, 2012"]),
        ('(d / date-entity :time "16:30")', "At 4:30 p.m.", []),
        ("(d / die-01 :ARG1 (k / king))", "The king's death.", []),
        ("(p / pay-01 :polarity - :ARG1 (l / less))", "Pay less.", ["the negation of pay-01"]),
        ("(r / rain-01 :polarity -)", "Nevertheless it rains.", ["the negation of rain-01"]),
        ("(h / harm-01 :polarity -)", "It is harmless.", []),
        ("(g / go-02 :mode imperative :ARG0 (y / you))", "Go!", []),
    ],
)
def test_what_a_sentence_lacks(penman, text, missing):
    assert sorted(map(str, coverage(read_graph(penman), text).missing)) == sorted(missing)


@pytest.mark.parametrize(
    ("penman", "text", "added"),
    [("(s / sleep-01)", "It never sleeps.", ("never",)), ("(s / see-01 :ARG1 (n / nothing))", "I see nothing.", ())],
)
def test_a_negation_from_nowhere_is_a_fault(penman, text, added):
    assert coverage(read_graph(penman), text).added == added


@given(graphs())
def test_any_graph_can_be_checked_and_an_empty_sentence_keeps_nothing_new(graph):
    assert "wug" in [fact.text for fact in coverage(graph, "").missing]
    assert "wug" in [fact.text for fact in coverage(graph, "The wugs, 5/6/2012 at 4 pm; not 1e9 ².").kept]


def test_essentials_count_first_then_concepts_then_the_generators_order():
    texts = ("Three cats sleep.", "Three do not sleep.", "Three cats do not sleep.", "3 cats do not sleep.")
    (result,) = Faithful(Says(*texts)).run([read_graph(NOT_SLEEP)])
    assert [candidate.text for candidate in result.candidates] == [texts[2], texts[3], texts[1], texts[0]]
    assert [candidate.score for candidate in result.candidates] == [-2, -3, -1, 0]


def test_round_trip_tells_who_did_what_and_survives_a_failed_parse():
    chase = "(c / chase-01 :ARG0 (a / {}) :ARG1 (b / {}))"

    def parse(sentences):
        return [
            Record(read_graph(chase.format(*s.words[::2]))) if len(s.words) == 3 else AmrError("No") for s in sentences
        ]

    generator = Says("dog cat chase it", "cat chases dog", "dog chases cat")
    (result,) = Faithful(generator, parse=parse).run([read_graph(chase.format("dog", "cat"))])
    assert [(c.text, round(c.round_trip, 2)) for c in result.candidates] == [
        *(("dog chases cat", 1), ("cat chases dog", 0.67), ("dog cat chase it", 0))
    ]


@pytest.mark.parametrize(("own", "best"), [(["Three cats"], 1), ([], 1), (["3 cats do not sleep."], 0)])
def test_a_fallback_steps_in_only_for_a_cut_or_failed_sentence(own, best):
    whole = "Three cats never sleep."
    (result,) = Faithful(Says(*own), fallback=Says(whole)).run([read_graph(NOT_SLEEP)])
    assert (result.text, result.coverage.missing) == (whole if best else own[0], ())


def test_an_error_keeps_its_place_and_a_wrong_tense_is_named():
    assert str(Faithful(Says()).run([read_graph(NOT_SLEEP)])[0]) == "Nothing to say"
    with pytest.raises(AmrError, match="no tense 'aorist'"):
        Faithful(Says(), tense="aorist")


def test_candidates_that_a_tense_makes_alike_are_one():
    (result,) = Faithful(Says("She sleeps.", "She slept."), tense="future").run([read_graph("(s / sleep-01)")])
    assert [candidate.text for candidate in result.candidates] == ["She will sleep."]


@pytest.mark.parametrize(
    "forms",
    [
        ("The boy wanted to sleep.", "The boy wants to sleep.", "The boy will want to sleep."),
        ("Did the boy see her?", "Does the boy see her?", "Will the boy see her?"),
        ("We were not happy.", "We are not happy.", "We will not be happy."),
        ("She was seen in Lima.", "She is seen in Lima.", "She will be seen in Lima."),
        ("I did not go.", "I do not go.", "I will not go."),
        ("Do not go.",) * 3,
        ("",) * 3,
    ],
)
def test_each_tense_can_be_had_from_each(forms):
    for text in forms:
        assert tuple(retense(text, tense) for tense in ("past", "present", "future")) == forms


def test_a_modal_changes_its_tense_too():
    assert [retense("I cannot go.", tense) for tense in ("past", "future")] == [
        "I could not go.",
        "I will not be able to go.",
    ]


def test_sources_become_alignments():
    graph = read_graph("(s / sleep-01 :ARG0 (i / ice-cream))")
    sources = (Source(0, 3, ("i",), inserted=True), Source(4, 7, ("i",)), Source(8, 13, ("i",)), Source(14, 19, ("s",)))
    record = aligned_record(graph, ExplainedCandidate("The ice cream slept.", 0, sources))
    assert [(span.tokens, span.nodes) for span in record.alignments] == [((1, 2), ("i",)), ((3,), ("s",))]


def test_a_reified_negation_is_one_fact():
    graph = read_graph("(h / have-polarity-91 :ARG1 (r / rain-01) :ARG2 -)")
    assert coverage(graph, "It does not rain.").missing == ()
    assert [fact.kind for fact in coverage(graph, "It rains.").missing] == ["negation"]

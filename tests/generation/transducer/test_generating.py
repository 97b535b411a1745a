import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.engine import Generation, Training
from amrcore.errors import AmrError
from amrcore.formats import read_file, read_graph
from amrcore.score import bleu
from generation.transducer import TransducerGenerator
from tests.generation.odd_graphs import aligned_at_random, graphs, huge_graph

WANT = "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))"


def person(name):
    return f'(p{name} / person :name (n{name} / name :op1 "{name}"))'


@pytest.mark.parametrize(
    ("penman", "pattern"),
    [
        (WANT, r"^(The|A) boys? want(s|ed)? to go\.$"),
        ("(f / feed-01 :ARG0 (s / she) :ARG2 (c / cat :poss s))", r"^She .*her cats?\.$"),
        ("(w / want-01 :ARG0 (b / boy) :ARG1 (l / believe-01 :ARG0 (g / girl) :ARG1 b))", r"girl.* believe.* him"),
        ("(p / possible-01 :ARG1 (g / go-02 :polarity - :ARG0 (b / boy)))", r"^(?!.*can ?not).*not"),
        ("(l / live-01 :ARG0 (y / you) :location (a / amr-unknown))", r"^Where .*\?$"),
        ("(b / bear-02 :ARG1 (s / she) :time (d / date-entity :year (a / amr-unknown)))", "hich year"),
        ("(m / monetary-quantity :quant 80 :unit (d / dollar))", r"\$80\.|80 dollars"),
        (
            f'(l / leave-11 :polarity - :ARG0 {person("Maria")} :ARG1 (c / city :name (n / name :op1 "Lisbon")))',
            r"^Maria (does|did) not leave Lisbon\.$",
        ),
        ("(s / see-01 :ARG0 (t / they) :ARG1 (w / we))", r"^They .* us\.$"),
        ("(p / possible-01 :polarity - :ARG1 (s / swim-01 :ARG0 (h / he)))", r"^He (can|could) ?not swim\.$"),
        ("(l / lie-08 :polarity - :ARG0 (i / i) :time (e / ever))", r"^I .*never l"),
        ("(e / eat-01 :ARG0 (y / you) :ARG1 (a / amr-unknown))", r"^What .*\?$"),
        ("(o / open-01 :mode imperative :ARG0 (y / you) :ARG1 (d / door))", r"^Open the door\.$"),
        ("(a / and :op1 (b / bread) :op2 (c / cheese) :op3 (w / wine))", r"[Bb]read, cheese,? and wine\.$"),
        ("(m / multi-sentence :snt1 (r / rain-01) :snt2 (l / leave-11 :ARG0 (w / we)))", r"[Rr]ain\w*\. We .*\.$"),
        ("(d / date-entity :year 2012 :month 6 :day 5 :weekday (t / tuesday))", "Tuesday, June 5, 2012"),
        ('(d / date-entity :time "16:30")', "16:30"),
        ("(d / date-entity :decade 1980)", "1980s"),
        ("(d / date-entity :month 13 :day 2)", "13 2"),
        ("(c / cat :quant 2500000)", r"2\.5 million cats"),
        ("(c / cat :quant 1234567)", "1,234,567 cats"),
        ("(c / cat :quant 3)", "[Tt]hree cats"),
        ("(r / room :mod 007)", "007"),
        ("(d / day :ord (o / ordinal-entity :value 22))", "22nd day"),
        ("(p / percentage-entity :value 12.5)", r"12\.5( percent|%)"),
        ("(t / temporal-quantity :quant 40 :unit (y / year))", "40 years"),
        ('(u / url-entity :value "https://example.org/~kim/a%20b")', "https://example.org/~kim/a%20b"),
        ('(g / grow-01 :ARG1 (c / company :wiki "Other" :name (n / name :op1 "eBay")))', "eBay"),
        ('(d / dog :name (n / name :op1 "van" :op2 "Rex"))', "van Rex"),
        ("(p / person :ARG0-of (h / have-rel-role-91 :ARG1 (i / i) :ARG2 (a / aunt)))", r"^My aunts?\.$"),
        ("(h / have-org-role-91 :ARG0 (s / she) :ARG1 (c / club) :ARG2 (t / treasurer))", r"^She .*treasurer"),
        ("(h / have-degree-91 :ARG1 (s / she) :ARG2 (t / tall) :ARG3 (m / more) :ARG4 (i / i))", "taller than"),
        ("(z / zorble-01 :ARG0 (q / quux) :ARG1 (f / fnord-wug))", r"[Qq]uux.* zorbl.* fnord wug"),
        ("(s / stay-01 :ARG1 (w / we) :condition (r / rain-01))", r"(?i)\b(if|when|in|with|under)\b"),
    ],
)
def test_what_comes_through(shipped, say, penman, pattern):
    assert re.search(pattern, say(shipped, penman))


def test_wiki_changes_nothing(shipped):
    named = '(l / live-01 :ARG0 (i / i) :location (c / city {} :name (n / name :op1 "Lima")))'
    plain, linked, unlinked = shipped.run(read_graph(named.format(wiki)) for wiki in ("", ':wiki "Peru"', ":wiki -"))
    assert plain == linked == unlinked


def test_candidates_are_distinct_and_best_first(shipped):
    (result,) = shipped.with_settings(candidates=25).run([read_graph(WANT)])
    assert len({candidate.text for candidate in result.candidates}) == len(result.candidates) > 10
    assert [c.score for c in result.candidates] == sorted((c.score for c in result.candidates), reverse=True)


@pytest.mark.parametrize("changes", [{"beam": 0}, {"beam": "3"}, {"rules": ["magic"]}, {"rules": 1}, {"bean": 3}])
def test_a_wrong_setting_is_named(shipped, changes):
    with pytest.raises(AmrError, match=next(iter(changes))):
        shipped.with_settings(**changes)


def test_nested_speakers_all_appear(shipped, say):
    names = ["Ann", "Bo", "Cy", "Dee", "Eli", "Fay"]
    penman = "".join(f"(s{name} / say-01 :ARG0 {person(name)} :ARG1 " for name in names) + "(r / rain-01)" + ")" * 6
    assert sorted(re.findall("|".join(names), say(shipped, penman))) == names


@pytest.mark.parametrize(
    ("concept", "role", "deep"), [("box", ":location", True), ("and", ":op{}", False), ("box", ":mod", False)]
)
def test_a_huge_graph_is_never_cut(shipped, concept, role, deep):
    (result,) = shipped.with_settings(beam=2, synthetic_rules=2).run([huge_graph(concept, role, deep)])
    assert len(set(re.findall(r"x\d+x", result.text.lower()))) == 1100


@given(graphs(), st.sets(st.sampled_from(["basic", "synthetic", "abstract", "handwritten"])))
def test_any_graph_gives_one_line_that_keeps_a_new_concept(shipped, graph, rules):
    (result,) = shipped.with_settings(rules=sorted(rules), beam=5).run([graph])
    assert isinstance(result, Generation)
    assert "wug" in result.text.lower()
    assert len(result.text.splitlines()) == 1


@settings(max_examples=15)
@given(st.lists(graphs(), min_size=1, max_size=4), st.randoms(use_true_random=False))
def test_any_graphs_with_any_alignments_can_be_trained_on(batch, rng):
    examples = aligned_at_random(batch, rng)
    model = TransducerGenerator.train(Training(examples=examples))
    model = TransducerGenerator.train(Training(examples=examples), model)
    assert all(isinstance(result, Generation) for result in model.run(batch))


def test_bleu_on_the_little_prince(shipped, open_data):
    records = list(read_file(open_data / "amr" / "dev" / "little-prince.amr"))
    outputs = [result.text for result in shipped.run(record.graph for record in records)]
    assert bleu(outputs, [record.sentence.text for record in records]).score >= 15

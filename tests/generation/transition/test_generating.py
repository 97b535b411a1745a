import re

import pytest
from hypothesis import given, settings

from amrcore.engine import Generation
from amrcore.errors import AmrError
from amrcore.formats import read_file, read_graph
from amrcore.score import bleu
from generation.coverage import coverage
from generation.transition._context import Context
from generation.transition._postprocessing import finish
from generation.transition._preparation import prepare
from generation.transition._restructuring import restructure
from generation.transition._search import LN_10, Search
from tests.generation.odd_graphs import graphs, huge_graph

WANT = "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))"
MARIA = '(p / person :name (n / name :op1 "Maria"))'


@pytest.mark.parametrize(
    ("penman", "pattern"),
    [
        (WANT, r"^(The|A) boys? want(s|ed)? to go\.$"),
        ("(f / feed-01 :ARG0 (s / she) :ARG2 (c / cat :poss s))", r"^She .*her cats?\.$"),
        ("(s / see-01 :ARG0 (t / they) :ARG1 (w / we))", r"^They .* us\.$"),
        ("(h / hurt-01 :ARG0 (m / he) :ARG1 m)", r"^He .*himself\.$"),
        (f"(l / leave-11 :polarity - :ARG0 {MARIA})", r"^Maria (does|did|will) not leave\.$"),
        ("(p / possible-01 :polarity - :ARG1 (s / swim-01 :ARG0 (h / he)))", r"^He (can|could) ?not swim\.$"),
        ("(p / possible-01 :ARG1 (g / go-02 :polarity - :ARG0 (b / boy)))", r"^(?!.*can ?not).*not"),
        ("(o / obligate-01 :polarity - :ARG2 (g / go-02 :ARG0 (w / we)))", r"^We (do|did) not (have|need) to go\.$"),
        (f"(l / leave-11 :ARG1-of (h / have-polarity-91 :ARG2 -) :ARG0 {MARIA})", r"^Maria \w+ not leave\.$"),
        (f"(h / have-polarity-91 :ARG2 - :ARG1 (l / leave-11 :ARG0 {MARIA}))", r"^Maria \w+ not leave\.$"),
        ("(h / have-polarity-91 :ARG2 - :mod (m / maybe))", r"(?i)^(?=.*maybe).*\bnot?\b"),
        ("(t / teacher :domain (s / she) :polarity -)", r"^She (is|was) not (a|the) teacher\.$"),
        (
            "(l / like-01 :ARG0 (y / you) :ARG1 (t / tea) :polarity (a / amr-unknown))",
            r"^(Do|Did|Would) you like .*\?$",
        ),
        ("(l / live-01 :ARG0 (y / you) :location (a / amr-unknown))", r"^Where \w+ you .*\?$"),
        ("(c / cause-01 :ARG0 (a / amr-unknown) :ARG1 (l / leave-11 :ARG0 (h / he)))", r"^Why \w+ he .*\?$"),
        ("(w / want-01 :ARG0 (y / you) :ARG1 (e / eat-01 :ARG0 y :ARG1 (a / amr-unknown)))", r"^What \w+ you want to"),
        ("(c / cause-01 :ARG1 (l / leave-11 :ARG0 (i / i)))", r"^(So|Thus|Therefore),? I "),
        ("(s / stay-01 :ARG1 (w / we) :condition (r / rain-01))", r"(?i)\b(if|when|in|with|under)\b"),
        ("(s / stay-01 :ARG1 (w / we) :cause (r / rain-01))", r"(?i)\bbecause\b"),
        ("(o / open-01 :mode imperative :ARG0 (y / you) :ARG1 (d / door))", r"^Open the door\.$"),
        ("(a / and :op1 (b / bread) :op2 (c / cheese) :op3 (w / wine))", r"[Bb]read, cheese,? and wine\.$"),
        ("(m / multi-sentence :snt1 (r / rain-01) :snt2 (l / leave-11 :ARG0 (w / we)))", r"[Rr]ain\w*\. We .*\.$"),
        ("(d / date-entity :year 2012 :month 6 :day 5)", "June 5, 2012"),
        ("(b / before :op1 (n / now) :quant (t / temporal-quantity :quant 3 :unit (y / year)))", "Three years ago"),
        ("(c / cat :quant 2500000)", r"2\.5 million cats"),
        ('(g / grow-01 :ARG1 (c / company :wiki "Other" :name (n / name :op1 "eBay")))', r"^(?!.*Other).*eBay"),
        ('(i / island :name (n / name :op1 "Easter" :op2 "Island"))', r"Easter Island\.$"),
        ('(f / film :mod (c / country :name (n / name :op1 "Denmark")))', "Danish film"),
        ("(p / person :ARG0-of (h / have-rel-role-91 :ARG1 (i / i) :ARG2 (a / aunt)))", r"^My aunts?\.$"),
        ("(h / have-degree-91 :ARG1 (s / she) :ARG2 (t / tall) :ARG3 (m / more) :ARG4 (i / i))", "s taller than"),
        ("(z / zorble-01 :ARG0 (q / quux) :ARG1 (f / fnord-wug))", r"[Qq]uux.* zorbl.* fnord wug"),
    ],
)
def test_what_comes_through(shipped, say, penman, pattern):
    assert re.search(pattern, say(shipped, penman))


@pytest.mark.parametrize(
    ("penman", "past", "present", "future"),
    [
        (f"(k / know-01 :ARG0 {MARIA} :polarity -)", "did not know", "does not know", "will not know"),
        ("(h / happy-01 :ARG1 (t / they))", "were happy", "are happy", "will be happy"),
        (
            "(p / possible-01 :ARG1 (s / swim-01 :ARG0 (h / he)))",
            "could swim",
            "can swim",
            "be able to swim|m(ay|ight) swim",
        ),
    ],
)
def test_a_tense_can_be_asked_for(shipped, say, penman, past, present, future):
    for tense, pattern in {"past": past, "present": present, "future": future}.items():
        assert re.search(pattern, say(shipped.in_tense(tense), penman))


def test_every_candidate_agrees_with_its_subject(shipped):
    (result,) = (
        shipped.with_settings(margin=15.0).in_tense("present").run([read_graph("(s / sing-01 :ARG0 (b / bird))")])
    )
    assert len(result.candidates) > 1
    assert not [
        c.text for c in result.candidates if re.search(r"(?i)birds (sings|is|has)|bird (sing\b|are|have)", c.text)
    ]


def test_candidates_are_distinct_and_best_first(shipped):
    (result,) = shipped.with_settings(candidates=25, margin=40.0).run([read_graph(WANT)])
    assert len({candidate.text for candidate in result.candidates}) == len(result.candidates) > 10
    assert [c.score for c in result.candidates] == sorted((c.score for c in result.candidates), reverse=True)


def test_words_know_their_nodes_and_the_transitions_are_told(shipped):
    teacher = "(x / person :ARG0-of (t / teach-01))"
    penman = f"(p / possible-01 :ARG1 (s / sleep-01 :ARG0 {teacher} :location (h / house :poss x)))"
    best = shipped.run([read_graph(penman)])[0].candidates[0]
    said = [source.nodes for source in best.sources if not source.inserted]
    assert said == [("x", "t"), ("p",), ("s",), ("x",), ("h",)]
    assert [best.text[s.start : s.end] for s in best.sources if s.nodes == ("s",)] == ["sleep"]
    assert {step.action for step in best.transitions} >= {
        *("DELETE-REENTRANCE", "MERGE", "SWAP", "KEEP", "REALIZE", "REORDER", "INSERT-BETWEEN", "NO-INSERTION")
    }


def test_the_searchs_running_score_is_the_weighted_sum_that_tuning_sees(shipped):
    system = shipped._system
    graph = read_graph(f"(s / say-01 :ARG0 {MARIA} :ARG1 {WANT})")
    root, _ = restructure(prepare(graph)[0], system.lexicon, system.decide)
    for top in Search(system, Context(root, system.lexicon), None).run(5):
        sentence = finish(top, ".", system)
        if not sentence.revised:
            whole = top.rest + LN_10 * system.language_model.score(f"{top.ends} .") + system.weights["words"]
            assert sentence.score == pytest.approx(whole, abs=0.01)
            return
    pytest.fail("every sentence had an article revised")


@pytest.mark.parametrize("changes", [{"beam": 0}, {"beam": "3"}, {"bean": 3}])
def test_a_wrong_setting_is_named(shipped, changes):
    with pytest.raises(AmrError, match=next(iter(changes))):
        shipped.with_settings(**changes)


@pytest.mark.parametrize(
    ("concept", "role", "deep"), [("box", ":location", True), ("and", ":op{}", False), ("box", ":mod", False)]
)
def test_a_huge_graph_is_never_cut(shipped, concept, role, deep):
    narrow = shipped.with_settings(beam=1, realisations=1, partials=1, candidates=1, margin=0.0)
    size = 1100 if deep else 150  # deeper than Python's stack
    (result,) = narrow.run([huge_graph(concept, role, deep, size)])
    assert len(set(re.findall(r"x\d+x", result.text.lower()))) == size


@settings(max_examples=40)
@given(graphs())
def test_any_graph_gives_one_line_that_keeps_a_new_concept(shipped, graph):
    (result,) = shipped.run([graph])
    assert isinstance(result, Generation)
    assert "wug" in result.text.lower()
    assert len(result.text.splitlines()) == 1
    assert all(node in graph for source in result.candidates[0].sources for node in source.nodes)


def test_bleu_and_faithfulness_on_the_little_prince(shipped, open_data):
    records = list(read_file(open_data / "amr" / "dev" / "little-prince.amr"))[::4]
    outputs = [result.text for result in shipped.run(record.graph for record in records)]
    assert bleu(outputs, [record.sentence.text for record in records]).score >= 15
    assert not [text for text, record in zip(outputs, records, strict=True) if coverage(record.graph, text).faults]

from collections import Counter
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore._matching import branching
from amrcore.formats import read, read_graph, write_graph
from amrcore.graph import Graph
from amrcore.score import Counts, concept_span_f1, fine_grained
from amrcore.score._noun_phrases import base_noun_phrases
from tests.amrcore.strategies import graphs

# The two parses of Damonte, Cohen and Satta's Figure 5. The paper prints no gold graph: this one has the
# first parse's roles and the second's names, each of which the paper says are right.
GOLD = """
# ::tok Silvio Berlusconi gave Lucio Stanca his current role of modernizing Italy 's bureaucracy
(g / give-01~e.2
   :ARG0 (p3 / person~e.0,1 :wiki "Silvio_Berlusconi"
      :name (n4 / name~e.0,1 :op1 "Silvio"~e.0,1 :op2 "Berlusconi"~e.0,1))
   :ARG1 (r / role~e.7 :time (c2 / current~e.6)
      :mod (m / modernize-01~e.9 :ARG0 p4
         :ARG1 (b / bureaucracy~e.12
            :part-of (c3 / country~e.10 :wiki "Italy" :name (n6 / name~e.10 :op1 "Italy"~e.10))))
      :poss p4)
   :ARG2 (p4 / person~e.3,4 :wiki - :name (n5 / name~e.3,4 :op1 "Lucio"~e.3,4 :op2 "Stanca"~e.3,4)))
"""
WITHOUT_NAMES = """
(g / give-01 :ARG0 (p3 / silvio :mod (n4 / berlusconi))
   :ARG1 (r / role :time (c2 / current)
      :mod (m / modernize-01 :ARG0 p4 :ARG1 (b / bureaucracy :part-of (c3 / italy))) :poss p4)
   :ARG2 (p4 / lucio :mod (s / stanca)))
"""
ALWAYS_ARG0 = """
(g / give-01 :ARG0 (p3 / person :wiki "Silvio_Berlusconi" :name (n4 / name :op1 "Silvio" :op2 "Berlusconi"))
   :ARG0 (r / role :ARG0 (c2 / current)
      :ARG0 (m / modernize-01 :ARG0 p4
         :ARG0 (b / bureaucracy :ARG0 (c3 / country :wiki "Italy" :name (n6 / name :op1 "Italy"))))
      :ARG0 p4)
   :ARG0 (p4 / person :wiki - :name (n5 / name :op1 "Lucio" :op2 "Stanca")))
"""
SMALL = graphs(max_nodes=4, concepts=("a", "b"), roles=(":ARG0", ":ARG0-of", ":mod"), constants=st.just("-"))


def totals(predicted, gold, **options):
    return {name: score.total for name, score in fine_grained([*read(predicted)], [*read(gold)], **options).items()}


def test_figure_5():
    first, second = (
        {name: counts.f1 for name, counts in totals(parse, GOLD, keep_wiki=True).items()}
        for parse in (WITHOUT_NAMES, ALWAYS_ARG0)
    )
    assert [second[name] for name in ("unlabeled", "concepts", "named_entities", "wikification")] == [1, 1, 1, 1]
    assert first["named_entities"] == first["wikification"] == 0
    assert (first["no_wsd"], second["no_wsd"]) == (first["smatch"], second["smatch"])
    assert {name for name in first if first[name] > second[name]} == {"reentrancy", "srl"}
    assert {name for name in first if first[name] == second[name]} == {"negations"}
    assert totals(ALWAYS_ARG0, GOLD)["negations"].empty


@pytest.mark.parametrize(
    ("name", "predicted", "gold", "counts"),
    [
        ("unlabeled", "(w / wash-01 :ARG2 (c / cat) :mod c)", "(w / wash-01 :ARG0 (c / cat) :ARG1 c)", (5, 5, 5)),
        ("unlabeled", "(w / wash-01 :ARG2 (c / cat))", "(w / wash-01 :ARG0 (c / cat) :ARG1-of c)", (4, 4, 5)),
        ("unlabeled", '(d / date :day "10:30" :year 5)', '(d / date :time "10:45" :month 5)', (3, 4, 4)),
        ("no_wsd", "(r / run-01 :ARG0 (c / cat))", "(r / run-02 :ARG0 (c / cat))", (4, 4, 4)),
        ("no_wsd", "(r / run)", "(r / run-02)", (1, 2, 2)),
        ("no_wsd", '(n / name :op1 "B-52")', '(n / name :op1 "B-17")', (2, 3, 3)),
        ("concepts", "(a / and :op1 (c / cat) :op2 5)", "(a / and :op1 (c / cat) :op2 (d / cat))", (2, 2, 3)),
        ("named_entities", '(c / city :name (n / name :op1 "A"))', '(c / city :name (n / name :op1 "B"))', (1, 1, 1)),
        ("named_entities", "(c / city :name (n / name))", "(n / name :name-of (c / country))", (0, 1, 1)),
        ("negations", "(g / go-02 :polarity -)", "(w / want-01 :polarity - :ARG1 (g / go-02))", (0, 1, 1)),
        ("negations", "(g / go-02 :polarity -)", "(g / go-02 :polarity (a / amr-unknown))", (1, 1, 1)),
        ("wikification", '(c / city :wiki "Oslo")', '(c / city :wiki "Oslo" :mod (d / city :wiki "Oslo"))', (1, 1, 2)),
        (
            "reentrancy",
            "(w / want :ARG0 (p / i) :ARG1 (s / go))",
            "(w / want :ARG0 (p / i) :ARG1 (s / go :ARG0 p))",
            (0, 0, 5),
        ),
        (
            "reentrancy",
            "(s / see :ARG1 (c / cat :ARG0-of (r / run)))",
            "(s / see :ARG1 (c / cat :ARG1-of (r / run)))",
            (4, 5, 5),
        ),
        ("srl", "(c / cat :ARG0-of (r / run :time (n / now)))", "(r / run :ARG0 (c / cat) :ARG1 5)", (3, 3, 4)),
        ("srl", "(c / cat)", "(c / cat :mod (b / big))", (0, 0, 0)),
    ],
)
def test_exact_counts(name, predicted, gold, counts):
    assert totals(predicted, gold)[name] == Counts(*counts)


def test_a_failed_parse_misses_everything_and_each_score_is_signed():
    (gold,) = read(GOLD)
    failed, perfect = fine_grained([None], [gold]), fine_grained([gold.graph], [gold])
    assert {name: score.total for name, score in failed.items()} == {
        name: Counts(gold=score.total.matched) for name, score in perfect.items()
    }
    assert [score.signature.split("|")[0].replace("-", "_") for score in failed.values()] == list(failed)


@given(graphs())
def test_no_score_depends_on_how_a_graph_is_written(graph):
    rewritten = read_graph(write_graph(Graph(graph.top, graph.nodes[::-1], tuple(sorted(graph.edges, key=_by_source)))))
    assert all(score.total.empty or score.f1 == 1 for score in fine_grained([rewritten], [graph]).values())


def _by_source(edge):
    return edge.source


def unlabeled_triples(graph, rename):
    found = Counter([(rename(node.id), node.label) for node in graph.nodes if not node.constant] + [rename(graph.top)])
    for source, _, target in {(e.source, e.role, "-" if graph[e.target].constant else e.target) for e in graph.edges}:
        found[frozenset((rename(source), "-" if target == "-" else rename(target)))] += 1
    return found


@pytest.mark.parametrize("steps", [branching._FIRST_STEPS, 1], ids=["with the bound", "branching at once"])
@given(predicted=SMALL, gold=SMALL)
def test_unlabeled_agrees_with_brute_force(steps, predicted, gold):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(branching, "_FIRST_STEPS", steps)
        scores = fine_grained([predicted], [gold])
    own, other = ([node.id for node in graph.nodes if not node.constant] for graph in (predicted, gold))
    images = permutations([*other, *range(len(own) - len(other))], len(own))
    wanted = unlabeled_triples(gold, str)
    best = max(
        (unlabeled_triples(predicted, dict(zip(own, each, strict=True)).get) & wanted).total() for each in images
    )
    whole = scores["smatch"].total
    assert (scores["unlabeled"].total, scores["unlabeled"].unproven) == (Counts(best, whole.predicted, whole.gold), ())


@pytest.mark.parametrize(
    ("tags", "phrases"),
    [
        ("DT JJ NN VBD NNS", [(0, 3), (4, 5)]),
        ("PRP VBD VBG NNS", [(3, 4)]),
        ("DT VBN NN CC CD NNS", [(0, 3), (4, 6)]),
        ("PRP VBD NNP PRP$ NN", [(2, 3), (3, 5)]),
        ("DT NN HYPH VBN NN", [(0, 5)]),
        ("PRP VBZ RB JJ", []),
    ],
)
def test_base_noun_phrases(tags, phrases):
    assert base_noun_phrases(tags.split()) == phrases


CATS = """
# ::tok The old cats slept .
# ::alignments 3-4|0 2-3|0.0 1-2|0.0.0
(s / sleep-01 :ARG0 (c / cat :mod (o / old)))
"""


@pytest.mark.parametrize(
    ("predicted", "counts"),
    [
        ("(x / nap-01 :time (n / now) :ARG1 (y / cat :mod (z / old)))", (3, 3, 3)),
        ("(x / sleep-01 :ARG0 (y / dog :mod (z / old)))", (2, 3, 3)),
        ("(x / sleep-01 :ARG0 (y / cat :quant 2 :mod (z / old :degree (v / very))))", (3, 6, 3)),
        ("(x / sleep-01 :ARG0 (y / cat) :mod (z / old))", (2, 2, 3)),
    ],
)
def test_np_only_sees_what_is_inside_a_phrase_alone(predicted, counts):
    assert totals(predicted, CATS)["np_only"] == Counts(*counts)


def test_np_only_needs_gold_alignments():
    assert totals("(c / cat)", "# ::snt Cats\n(c / cat)")["np_only"].empty


@pytest.mark.parametrize(
    ("tokens", "spans", "graph", "counts"),
    [
        ("The old cats slept .", "3-4|0 2-3|0.0 1-2|0.1", "(x / sleep-01 :ARG1 (y / cat) :mod (z / old))", (3, 3, 3)),
        ("The old cat s slept.", "4-5|0 2-4|0.0", "(x / sleep-01 :ARG0 (y / cat))", (1, 2, 3)),
        ("The old cats slept .", "3-4|0 1-3|0.0+0.0.0", "(x / sleep-02 :ARG0 (y / cat :mod (z / old)))", (0, 2, 3)),
    ],
)
def test_a_concept_span_needs_its_words_and_its_fragment(tokens, spans, graph, counts):
    predicted = read(f"# ::tok {tokens}\n# ::alignments {spans}\n{graph}")
    assert concept_span_f1([*predicted], [*read(CATS)]).total == Counts(*counts)


def test_concept_spans_of_failed_and_unaligned_parses():
    (gold,), (bare,) = read(CATS), read("(c / cat)")
    assert concept_span_f1([gold, None], [gold, gold]).total == Counts(3, 3, 6)
    assert concept_span_f1([bare, None], [gold, gold]).total.empty
    assert concept_span_f1([gold], [bare]).total.empty

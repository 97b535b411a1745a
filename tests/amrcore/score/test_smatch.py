import random
from itertools import islice, pairwise, permutations

import pytest
import smatch as reference
from hypothesis import given
from hypothesis import strategies as st

from amrcore._matching import branching
from amrcore.errors import InputError
from amrcore.formats import read_file, read_graph
from amrcore.graph import GraphBuilder
from amrcore.score import Counts, match_graphs, smatch
from benchmarks.smatch_speed import package_triples
from tests.amrcore.strategies import graphs

SMALL = graphs(max_nodes=5, concepts=("a", "b"), roles=(":ARG0", ":ARG0-of", ":mod"), constants=st.just("-"))


@pytest.mark.parametrize(
    ("predicted", "gold", "counts"),
    [
        ("(s / see-01 :ARG0 (c / cat :ARG0-of s))", "(s / see-01 :ARG0 (c / cat :ARG0-of s))", (4, 4, 4)),
        ("(r / room :mod 12)", "(r / room :mod 14)", (2, 3, 3)),
        ("(s / soup :mod (h / hot))", "(s / soup :domain-of (h / hot))", (4, 4, 4)),
        ("(h / hot :mod-of (s / soup))", "(h / hot :domain (s / soup))", (4, 4, 4)),
        ("(w / wall :consist-of (b / brick))", "(b / brick :consist-of-of (w / wall))", (3, 4, 4)),
        ("(r / rain-01~e.2)", "(r / rain-01)", (2, 2, 2)),
        ("(c / caf\u00e9)", "(c / cafe\u0301)", (2, 2, 2)),
        ("(c / cat)", "(d / dog)", (1, 2, 2)),
        ('(n / Name :op1 "OSLO" :op2 "5")', '(n / name :op1 "Oslo" :op2 5)', (4, 4, 4)),
        ('(n / name :op1 "New York")', '(n / name :op1 "New Delhi")', (2, 3, 3)),
        ('(c / city :wiki "Oslo")', "(c / city :wiki -)", (2, 2, 2)),
    ],
)
def test_exact_counts(predicted, gold, counts):
    assert smatch([read_graph(predicted)], [read_graph(gold)]).total == Counts(*counts)


def test_wiki_on_request_and_signature():
    score = smatch([read_graph('(c / city :wiki "Oslo")')], [read_graph("(c / city :wiki -)")], keep_wiki=True)
    assert score.total == Counts(2, 3, 3)
    assert {"top:constant", "wiki:yes"} <= set(score.signature.split("|"))


def test_corpus_is_micro_averaged_and_a_failed_parse_counts():
    cat = read_graph("(c / cat)")
    score = smatch([cat, None], [cat, read_graph("(d / dog :mod (b / big))")])
    assert (score.precision, score.recall, score.f1) == (1, 2 / 6, 0.5)


def test_unequal_numbers_of_graphs():
    with pytest.raises(InputError, match="2 predicted and 1 gold"):
        smatch([None, None], [read_graph("(c / cat)")])


def clauses(top, role, numbers, prefix, changed=None):
    parts = (
        f"{role.format(n)} ({prefix}b{n} / {'sell-01' if n == changed else 'buy-01'} "
        f':ARG0 ({prefix}p{n} / person :name ({prefix}n{n} / name :op1 "N{n}")) '
        f":ARG1 ({prefix}t{n} / ticket :quant {n}))"
        for n in numbers
    )
    return read_graph(f"(a / {top} {' '.join(parts)})")


@pytest.mark.parametrize("role", [":op{}", ":mod"])
def test_same_shaped_clauses_in_another_order(role):
    shuffled = random.Random(0).sample(range(1, 11), 10)
    assert smatch([clauses("and", role, shuffled, "x")], [clauses("and", role, range(1, 11), "y")]).f1 == 1


def test_eighty_clauses_with_one_change():
    match = match_graphs(
        clauses("multi-sentence", ":snt{}", range(80, 0, -1), "x", changed=7),
        clauses("multi-sentence", ":snt{}", range(1, 81), "y"),
    )
    assert (match.counts.gold - match.counts.matched, match.proven) == (1, True)


def random_tree(size, seed):
    choose, builder = random.Random(seed).choice, GraphBuilder()
    variables = [builder.add_concept("a")]
    for _ in range(size):
        variables.append(builder.add_concept(choose("ab")))
        builder.add_edge(choose(variables[:-1]), ":mod", variables[-1])
    return builder.build()


def test_pair_past_the_work_limit_is_flagged_and_repeatable(monkeypatch):
    monkeypatch.setattr("amrcore.score._smatch.MOST_WORK", 300_000)  # the real limit takes seconds to reach
    cat, pair = read_graph("(c / cat)"), (random_tree(90, 1), random_tree(90, 2))
    score = smatch([cat, pair[0]], [cat, pair[1]])
    assert score.unproven == (1,)
    assert match_graphs(*pair).counts == score.sentences[1]


def matches_under(mapping, predicted, gold):
    def triples(graph, rename):
        found = {(rename(node.id), "/", node.label) for node in graph.nodes if not node.constant}
        for edge in graph.edges:
            target = graph[edge.target]
            found.add((rename(edge.source), edge.role, target.label if target.constant else rename(target.id)))
        return found | {(rename(graph.top), "top", "")}

    return len(triples(predicted, mapping.get) & triples(gold, str))


def brute_force(predicted, gold):
    own, other = ([node.id for node in graph.nodes if not node.constant] for graph in (predicted, gold))
    images = permutations(other + [None] * (len(own) - len(other)), len(own))
    return max(matches_under(dict(zip(own, image, strict=True)), predicted, gold) for image in images)


@pytest.mark.parametrize("steps", [branching._FIRST_STEPS, 1], ids=["with the bound", "branching at once"])
@given(predicted=SMALL, gold=SMALL)
def test_agrees_with_brute_force(steps, predicted, gold):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(branching, "_FIRST_STEPS", steps)
        match = match_graphs(predicted, gold)
    assert match.counts.matched == match.bound == brute_force(predicted, gold)
    assert matches_under(match.mapping, predicted, gold) == match.counts.matched
    assert len(set(match.mapping.values())) == len(match.mapping)


def test_never_fewer_matches_than_the_smatch_package(open_data):
    found = [record.graph for record in islice(read_file(open_data / "amr" / "dev" / "little-prince.amr"), 41)]
    for predicted, gold in pairwise(found):
        reference.match_triple_dict.clear()
        _, climbed = reference.get_best_match(*package_triples(predicted, "a"), *package_triples(gold, "b"), "a", "b")
        match = match_graphs(predicted, gold)
        assert match.proven
        assert match.counts.matched >= climbed > 0

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.alignment import Alignment
from amrcore.english import tokenize
from amrcore.formats import read_graph
from amrcore.record import Record
from parsing._common.fragments import Fragment, decompose
from parsing.eager._completion import attach_strays
from parsing.eager._gold import GoldGraph, gold_graph, negates_head
from parsing.eager._oracle import Oracle, best_oracle
from parsing.eager._tokens import collapse, read_sentence
from parsing.eager._transitions import ROOT, Action, Arc, Configuration, Transition


def gold(words, *edges):
    """Words that begin with a capital have no fragment. An edge is "head label dependent"."""
    words = words.split()
    index = {"∘": ROOT} | {word: number for number, word in enumerate(words)}
    arcs = [Arc(index[head], label, index[dependent]) for head, label, dependent in map(str.split, edges)]
    return GoldGraph([None if word.istitle() else Fragment.concept(word) for word in words], arcs)


def test_the_papers_trace_for_the_boy_and_the_girl():
    words = ["the", "boy", "and", "the", "girl"]
    oracle = Oracle(gold("The boy and The girl", "∘ :top and", "and :op1 boy", "and :op2 girl"))
    configuration = Configuration(oracle.gold.fragments)
    name = {ROOT: "∘", **dict(enumerate(words))}

    def row(action):
        edges = {(name[head], label, name[dependent]) for head, label, dependent in configuration.arcs}
        return action, [name[node] for node in configuration.stack], words[configuration.buffer :], edges

    rows = [row("-")]
    while not configuration.is_terminal:
        configuration.apply(transition := oracle.transition(configuration))
        rows.append(row(transition.action.name))
    a1 = {("and", ":op1", "boy")}
    a2 = a1 | {("∘", ":top", "and")}
    a3 = a2 | {("and", ":op2", "girl")}
    assert rows == [  # Table 2
        ("-", ["∘"], ["the", "boy", "and", "the", "girl"], set()),
        ("SHIFT", ["∘"], ["boy", "and", "the", "girl"], set()),
        ("SHIFT", ["∘", "boy"], ["and", "the", "girl"], set()),
        ("SHIFT", ["∘", "boy", "and"], ["the", "girl"], set()),
        ("LARC", ["∘", "and"], ["the", "girl"], a1),
        ("RARC", ["∘", "and"], ["the", "girl"], a2),
        ("SHIFT", ["∘", "and"], ["girl"], a2),
        ("SHIFT", ["∘", "and", "girl"], [], a2),
        ("RARC", ["∘", "and", "girl"], [], a3),
        ("REDUCE", ["∘", "and"], [], a3),
        ("REDUCE", ["∘"], [], a3),
    ]


def test_the_papers_first_figure_is_built_whole_with_a_reentrancy_from_reduce():
    edges = "∘ :top beg", "beg :ARG0 i", "beg :ARG1 you", "beg :ARG2 excuse", "excuse :ARG0 you", "excuse :ARG1 i"
    graph = gold("i beg you To excuse Me", *edges)
    transitions = list(Oracle(graph).steps(Configuration(graph.fragments)))
    assert {arc for _, arc in transitions if arc} == set(graph.arcs)
    assert [arc for action, arc in transitions if action == Action.REDUCE and arc] == [Arc(4, ":ARG1", 0)]


def test_a_crossing_edge_is_lost():
    graph = gold("a b c d", "∘ :top a", "a :mod b", "a :mod c", "b :mod d")
    assert set(graph.arcs) - set(Oracle(graph).final_configuration().arcs) == {Arc(0, ":mod", 2)}


def test_a_reentrancy_that_would_cost_two_edges_is_given_up():
    edges = "tell :ARG2 girl", "tell :ARG1 story", "tell :time today", "tell :purpose laugh", "laugh :ARG0 girl"
    graph = gold("tell girl story today When laugh", "∘ :top tell", *edges)
    assert len(Oracle(graph).final_configuration().arcs) == 4
    assert len(best_oracle(graph).final_configuration().arcs) >= 5


@st.composite
def projective_trees(draw):
    def below(head, start, end):
        while start < end:
            stop = draw(st.integers(start + 1, end)) if head != ROOT else end
            child = draw(st.integers(start, stop - 1))
            yield Arc(head, ":top" if head == ROOT else ":mod", child)
            yield from below(child, start, child)
            yield from below(child, child + 1, stop)
            start = stop

    length = draw(st.integers(1, 12))
    return GoldGraph([Fragment.concept("x")] * length, list(below(ROOT, 0, length)))


@given(projective_trees())
def test_every_projective_tree_is_built_exactly(graph):
    assert sorted(best_oracle(graph).final_configuration().arcs) == sorted(graph.arcs)


@given(st.lists(st.tuples(st.integers(-1, 7), st.integers(0, 7)).filter(lambda ends: ends[0] != ends[1]), unique=True))
def test_any_graph_takes_a_linear_number_of_transitions_and_gets_no_false_edge(pairs):
    graph = GoldGraph([Fragment.concept("x")] * 8, [Arc(head, ":mod", dependent) for head, dependent in pairs])
    configuration = Configuration(graph.fragments)
    assert len(list(best_oracle(graph).steps(configuration))) <= 4 * 8
    assert set(configuration.arcs) <= set(graph.arcs)
    assert len(set(configuration.arcs)) == len(configuration.arcs)


def test_a_stray_is_not_hung_from_its_own_child():
    tokens = collapse(read_sentence(tokenize("eat apples and pears")), {})
    for token, head in zip(tokens, (None, 0, 3, 1), strict=True):
        token.head = head
    configuration = Configuration([Fragment.concept(token.word) for token in tokens])
    for _ in tokens:
        configuration.apply(Transition(Action.SHIFT))
    for arc in (Arc(ROOT, ":top", 0), Arc(0, ":ARG1", 1), Arc(2, ":op", 1), Arc(2, ":op", 3)):
        configuration.add(arc)
    added = attach_strays(configuration, tokens, lambda head, dependent, _: (Arc(head, ":mod", dependent), 1))
    assert list(added) == [Arc(ROOT, ":top", 0), Arc(0, ":mod", 2)]


def over_tokens(text, penman, spans):
    record = Record(read_graph(penman), tokenize(text))
    record = replace(
        record, alignments=tuple(Alignment(tokens, tuple(nodes.split())) for tokens, nodes in spans.items())
    )
    tokens = collapse(read_sentence(record.sentence), {})
    return tokens, gold_graph(decompose(record), tokens)


def test_the_spans_of_a_collapsed_token_become_one_fragment():
    penman = "(w / wait-01 :duration (t / temporal-quantity :quant 5 :unit (y / year)))"
    tokens, graph = over_tokens("Wait five years", penman, {(0,): "w", (1,): "t:quant", (2,): "t y"})
    assert [token.text for token in tokens] == ["Wait", "five years"]
    assert graph.fragments[1].labels == ("temporal-quantity", "year", "5")
    assert graph.arcs == [Arc(ROOT, ":top", 0), Arc(0, ":duration", 1)]


@pytest.mark.parametrize("aligned_to", [0, 3])
def test_each_mention_of_a_pronoun_takes_the_edge_nearest_to_it(aligned_to):
    penman = "(l / lose-02 :ARG0 (i / i) :ARG1 (k / key :poss i) :time (e / ever) :polarity -)"
    spans = {(aligned_to,): "i", (1,): "e l:polarity", (2,): "l", (4,): "k"}
    _, graph = over_tokens("I never lose my keys", penman, spans)
    assert {Arc(2, ":ARG0", 0), Arc(4, ":poss", 3)} < set(graph.arcs)
    assert graph.fragments[0] == graph.fragments[3] == Fragment.concept("i")
    assert negates_head(graph.fragments[1])

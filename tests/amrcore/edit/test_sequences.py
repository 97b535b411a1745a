"""Random runs of operations. A node is followed by its label, which is unique, and not by the code's own ids."""

import random
import re
from itertools import count

from amrcore import edit
from amrcore.alignment import CONCEPT, RELATION, Alignment
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_graph, write_graph
from amrcore.graph import GraphBuilder
from amrcore.record import Confidence, Record

ROLES = [":ARG0", ":ARG1-of", ":mod", ":location", ":time-of", ":consist-of", ":consist-of-of", ":quant", ":name"]
KEEP_EVERY_SPAN = ["rename", "set_top", "add_edge", "set_role", "reverse", "move", "keep", "split", "add_top", "retype"]
KEEP_EVERY_EDGES_WORDS = [*KEEP_EVERY_SPAN, "add_node", "add_name", "set_label", "align_nodes"]


def parse(chance):
    """A tree with a word for each node and each edge."""
    builder = GraphBuilder()
    concepts = [builder.add_concept(f"c{number}") for number in range(6)]
    for index in range(1, 6):
        builder.add_edge(chance.choice(concepts[:index]), chance.choice(ROLES), concepts[index])
    for number in range(3):
        builder.add_constant(chance.choice(concepts[:2]), ":quant", str(number))
    graph = builder.build()
    spans = [Alignment((index,), (node.id,)) for index, node in enumerate(graph.nodes)]
    spans += [Alignment((index,), edges=(edge,), kind=RELATION) for index, edge in enumerate(graph.edges, 9)]
    confidence = Confidence({node.id: chance.random() for node in graph.nodes}, dict.fromkeys(graph.edges, 0.5))
    return Record(graph, tokenize(" ".join(["word"] * 20)), tuple(spans), confidence=confidence)


def step(chance, record, fresh):
    """Give an operation's name, the labels of the nodes and the tokens that it is about, and the operation."""
    graph, role = record.graph, chance.choice(ROLES)
    node, other = chance.choice(graph.nodes).id, chance.choice(graph.nodes).id
    edge, label = chance.choice(graph.edges), chance.choice([f"c{fresh}", str(fresh)])
    token = chance.randrange(len(record.sentence.tokens) - 1)
    reified = next((each.id for each in graph.nodes if "-" in each.label), node)
    choices = {
        "rename": ([], [], lambda: edit.rename_variable(record, node, f"v{fresh}")),
        "set_top": ([], [], lambda: edit.set_top(record, node)),
        "add_top": ([], [], lambda: edit.add_top(record, f"c{fresh}", role)),
        "add_edge": ([], [], lambda: edit.add_edge(record, node, role, other)),
        "set_role": ([], [], lambda: edit.set_role(record, edge, role)),
        "reverse": ([], [], lambda: edit.reverse_edge(record, edge)),
        "move": ([], [], lambda: edit.move_edge(record, edge, **{chance.choice(["source", "target"]): node})),
        "keep": ([], [], lambda: edit.keep_edge(record, edge)),
        "split": ([], [], lambda: edit.split_token(record, token, 1)),
        "retype": ([], [], lambda: edit.Edited(edit.carry_over(record, read_graph(write_graph(graph))))),
        "add_node": ([], [token], lambda: edit.add_node(record, node, role, label, tokens=[token])),
        "add_name": ([], [token], lambda: edit.add_name(record, f"c{fresh}", [token], parent=node, role=role)),
        "set_name": ([node], [token], lambda: edit.set_name(record, node, [token])),
        "set_label": ([node], [], lambda: edit.set_label(record, node, label)),
        "align_nodes": ([node], [token], lambda: edit.align_nodes(record, [node], [token])),
        "align_edge": ([], [], lambda: edit.align_edge(record, edge, [token])),
        "merge_tokens": ([], [token, token + 1], lambda: edit.merge_tokens(record, [token, token + 1])),
        "merge": ([node, other], [], lambda: edit.merge_nodes(record, node, other)),
        "reify": ([], [], lambda: edit.reify(record, edge)),
        "dereify": ([reified], [], lambda: edit.dereify(record, reified)),
        "delete_node": ([node], [], lambda: edit.delete_node(record, node)),
        "delete_edge": ([], [], lambda: edit.delete_edge(record, edge)),
    }
    name = chance.choice(list(choices))
    nodes, tokens, operation = choices[name]
    if name in ("set_name", "merge"):  # the rest of a node's span goes along with it
        tokens += [token for span in record.concept_spans if {*nodes} & {*span.nodes} for token in span.tokens]
    return name, {graph[each].label for each in nodes}, letters(record, tokens), operation


def letters(record, tokens):
    chosen = [record.sentence.tokens[index] for index in tokens]
    return {place for token in chosen for place in range(token.start, token.end) if record.sentence.text[place] != " "}


def own_labels(record):
    return {node.id: node.label for node in record.graph.nodes if node.label.strip('"c').isdigit()}


def words_by_label(record):
    found = {label: set() for label in own_labels(record).values()}
    for span in record.concept_spans:
        for node in own_labels(record).keys() & span.nodes:
            found[record.graph[node].label] |= letters(record, span.tokens)
    return found


def edges_words(record):
    return sorted(sorted(letters(record, each.tokens)) for each in record.alignments if each.kind != CONCEPT)


def confidences(record):
    return {label: edit.marks_of(record).nodes.get(node) for node, label in own_labels(record).items()}


def attempt(operation):
    """An operation may refuse, but must not build a graph or a record that then refuses itself."""
    try:
        return operation().record
    except InputError as error:
        if re.search("An alignment|not connected|not defined|must have one parent|declared twice", error.message):
            raise
        return None


def test_an_operation_keeps_the_words_and_confidence_of_all_that_it_is_not_about():
    fresh, made = count(10), set()
    for seed in range(50):
        chance = random.Random(seed)
        record = parse(chance)
        for _ in range(25):
            if not record.graph.edges:
                break
            name, labels, taken, operation = step(chance, record, next(fresh))
            if after := attempt(operation):
                made.add(name)
                check_step(name, labels, taken, record, after)
                record = after
    assert len(made) == 22


def check_step(name, labels, taken, before, after):
    old, new = words_by_label(before), words_by_label(after)
    if name in KEEP_EVERY_SPAN:
        assert old.items() <= new.items(), name
    for label in old.keys() & new.keys() - labels:
        assert confidences(before)[label] == confidences(after)[label], name
        if not old[label] & taken:
            assert old[label] == new[label], name
    if name in KEEP_EVERY_EDGES_WORDS:
        assert edges_words(before) == edges_words(after), name

    marks, graph = edit.marks_of(after), after.graph
    assert marks.by_person.isdisjoint(marks.edges)
    assert marks.by_person | marks.edges.keys() == set(graph.edges), name
    spanned = [token for span in after.concept_spans for token in span.tokens]
    assert len(spanned) == len(set(spanned)), name
    again = read_graph(write_graph(graph))
    assert (again.top, set(again.nodes), set(again.edges)) == (graph.top, set(graph.nodes), set(graph.edges)), name

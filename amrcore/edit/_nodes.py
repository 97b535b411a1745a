"""Edits of nodes. Each raises `InputError` if it cannot be made."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from amrcore.edit._draft import Draft, Edited
from amrcore.edit._labels import AMR, checked_concept, checked_constant, checked_variable, is_constant
from amrcore.edit._words import phrase_words
from amrcore.errors import InputError
from amrcore.graph import GraphBuilder, quote
from amrcore.graph_kind import GraphKind
from amrcore.record import Record
from amrcore.scheme import Scheme
from amrcore.sentence import Sentence
from amrcore.word_graph import TOP_ROLE


def set_label(record: Record, node: str, label: str, *, scheme: Scheme = AMR) -> Edited:
    """Change a concept or a constant. The node keeps its id, and its span becomes a person's.

    A constant is quoted unless it is a number, a sign, or a value that ``scheme`` lists for its attribute.
    """
    draft = Draft(record)
    if draft.node(node).constant:
        draft.relabel(node, checked_constant(label, record.graph.incoming(node)[0].role, scheme))
    else:
        draft.relabel(node, checked_concept(label))
    return draft.finish(node)


def rename_variable(record: Record, node: str, variable: str) -> Edited:
    """Give a concept another variable, which must be free."""
    draft = Draft(record)
    draft.concept(node)
    variable = checked_variable(variable)
    if variable != node and variable in draft.nodes:
        raise InputError(f"{variable} is already the variable of {draft.nodes[variable].label}")
    return draft.finish(node, renamed={node: variable})


def add_node(
    record: Record,
    parent: str,
    role: str,
    label: str,
    *,
    tokens: Sequence[int] = (),
    constant: bool | None = None,
    scheme: Scheme = AMR,
) -> Edited:
    """Add a node under ``parent``, and align it, as a person, to ``tokens``, which leave their old spans.

    Unless ``constant`` says, the node is a constant if it is a number, a sign, a quoted string or a value of
    one of ``scheme``'s attributes, or stands where only constants do.
    """
    draft = Draft(record)
    above, role, label = draft.concept(parent), draft.role(parent, role), label.strip()
    if constant is None:
        constant = is_constant(above.label, role, label, scheme)
    node = draft.new_node(
        checked_constant(label, role, scheme) if constant else checked_concept(label), constant=constant
    )
    edge = draft.join(draft.written_edge(parent, role, node, declares=True))
    draft.align([node], tokens)
    return draft.finish(node, edge)


def add_top(work: Record | Sentence, label: str, role: str | None = None, *, tokens: Sequence[int] = ()) -> Edited:
    """Start a sentence's graph, or put a new concept above a record's top, which then hangs from it by ``role``."""
    label = checked_concept(label)
    if isinstance(work, Sentence):
        builder = GraphBuilder()
        builder.add_concept(label)
        draft = Draft(Record(builder.build(), work))
    elif role is None:
        raise InputError(f"The graph has a top already: give the role by which it hangs from {label}, such as :ARG1")
    else:
        draft = Draft(work)
        old, draft.top = draft.top, draft.new_node(label)
        draft.join(draft.written_edge(draft.top, draft.role(draft.top, role), old, declares=True))
    draft.align([draft.top], tokens)
    return draft.finish(draft.top)


def add_name(
    work: Record | Sentence,
    label: str,
    tokens: Sequence[int] = (),
    *,
    parent: str | None = None,
    role: str | None = None,
    words: Sequence[str] = (),
) -> Edited:
    """Add a named entity of the type ``label`` under ``parent``, or start a sentence's graph with one."""
    if isinstance(work, Sentence):
        added = add_top(work, label)
    elif parent is None or role is None:
        raise InputError("A named entity needs a parent and a role, unless it starts the graph")
    else:
        added = add_node(work, parent, role, label, constant=False)
    assert added.focus is not None
    return replace(set_name(added.record, added.focus, tokens, words=words), focus_edge=added.focus_edge)


def set_name(
    record: Record, node: str, tokens: Sequence[int] = (), *, words: Sequence[str] = (), label: str | None = None
) -> Edited:
    """Name a concept by ``words``, or else by the tokens' words, in place of any name that it has.

    The name is aligned to ``tokens``, or else to the old name's. So is the concept, unless it has words of its own.
    """
    draft = Draft(record)
    draft.concept(node)
    parts = [part for word in words or _words_at(record, tokens) for part in word.split()]
    if not parts:
        raise InputError("A name needs at least one word")
    if label is not None:
        draft.relabel(node, checked_concept(label))
    old_edges = [edge for edge in draft.edges if (edge.source, edge.role) == (node, ":name")]
    old_names = {edge.target for edge in old_edges}
    tokens = tokens or [token for span in record.concept_spans if old_names & {*span.nodes} for token in span.tokens]

    name = draft.new_node("name")
    edge = draft.join(draft.written_edge(node, ":name", name, declares=True))
    for old in old_edges:
        draft.cut(old)
        draft.pass_words(old, edge)
    fragment = [name]
    for number, part in enumerate(parts, 1):
        fragment.append(draft.new_node(quote(part), constant=True))
        draft.join(draft.written_edge(name, f":op{number}", fragment[-1], declares=True))
    own_spans = [span for span in record.concept_spans if node in span.nodes]
    if tokens and all(old_names & {*span.nodes} or {*tokens} & {*span.tokens} for span in own_spans):
        fragment += [node, *(other for span in own_spans for other in span.nodes)]
    draft.align(fragment, tokens)
    draft.top = draft.top if draft.top not in old_names else node
    _prune_around(draft, node)
    return draft.finish(node)


def delete_node(record: Record, node: str) -> Edited:
    """Remove a node, and whatever only it joined to the top. A top hands over to its one neighbouring concept."""
    draft = Draft(record)
    draft.node(node)
    if node == draft.top:
        heirs = [other for other in record.graph.neighbours(node) if other != node and not record.graph[other].constant]
        if len(heirs) != 1:
            advice = "make another node the top first" if heirs else "a graph needs at least one concept"
            raise InputError(f"The top cannot be deleted: {advice}")
        draft.top = heirs[0]
    draft.edges = [edge for edge in draft.edges if node not in (edge.source, edge.target)]
    draft.prune()
    return draft.finish()


def set_top(record: Record, node: str) -> Edited:
    """Make a concept the top, or a word the one top of its word graph."""
    draft = Draft(record)
    if record.kind is GraphKind.AMR:
        draft.top = draft.concept(node).id
    elif draft.concept(node).id != draft.top:
        draft.edges = [edge for edge in draft.edges if (edge.source, edge.role) != (draft.top, TOP_ROLE)]
        draft.join(draft.written_edge(draft.top, TOP_ROLE, node))
    return draft.finish(node)


def _words_at(record: Record, tokens: Sequence[int]) -> list[str]:
    sentence = record.require_sentence()
    words = sentence.words
    if missing := [token for token in tokens if not 0 <= token < len(words)]:
        raise InputError(f"There is no token {missing[0]}: the sentence has {len(words)} tokens")
    return phrase_words(sentence, sorted(set(tokens)))


def _prune_around(draft: Draft, node: str) -> None:
    """Drop a replaced name, unless the rest of the graph hangs on it."""
    if node not in draft.joined_to_top():
        raise InputError(f"Only its name joins {draft.nodes[node].label} to the graph: join it elsewhere first")
    draft.prune()

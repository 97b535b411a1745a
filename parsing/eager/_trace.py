"""A derivation as the steps that a page can show."""

from __future__ import annotations

from collections import defaultdict

from amrcore.abilities.tracing import Step, Trace
from amrcore.graph import Edge, invert_role, is_inverted
from amrcore.record import Record
from parsing._common.graphs import unnumbered
from parsing.eager._completion import Derivation, first_mentions
from parsing.eager._decoder import Move
from parsing.eager._transitions import ROOT, TOP, Action, Arc, Configuration

_NAMES = {Action.SHIFT: "Shift", Action.LARC: "LArc", Action.RARC: "RArc", Action.REDUCE: "Reduce"}
_ROOT_LABEL = "∘"


def trace_of_wordless(record: Record) -> Trace:
    """The trace of a sentence that the transition system does not run on."""
    end = len(record.require_sentence().tokens)
    step = Step("Start", "There is no word to parse.", None, (_ROOT_LABEL,), end, (record.graph.top,))
    return Trace(record, (step,))


def trace_of(derivation: Derivation, record: Record) -> Trace:
    """Replay a derivation, and find in its record what each step added."""
    return Trace(record, tuple(_Replay(derivation, record).steps()))


class _Replay:
    """``_nodes`` and ``_edges`` are those that no step has added yet, by their tokens."""

    def __init__(self, derivation: Derivation, record: Record) -> None:
        self._derivation = derivation
        self._configuration = Configuration([choice.fragment for choice in derivation.choices])
        self._first = first_mentions(derivation.choices)
        token_at = {token.start: index for index, token in enumerate(derivation.tokens)}
        self._nodes = {token_at[span.start]: span.nodes for span in record.concept_spans}
        token_of = {node: index for index, nodes in self._nodes.items() for node in nodes}
        self._edges: dict[frozenset[int], list[Edge]] = defaultdict(list)
        for edge in record.graph.edges:
            self._edges[frozenset((token_of[edge.source], token_of[edge.target]))].append(edge)

    def steps(self) -> list[Step]:
        steps = [self._step("Start", "The stack has only the root, and the buffer has the whole sentence.")]
        steps += [self._transition(move) for move in self._derivation.moves]
        for arc in self._derivation.attached:
            if arc.head != ROOT:
                edges, edge_text = self._take(arc)
                summary = f"{self._label(arc.dependent)} was left without a parent: add {edge_text}."
                steps.append(self._step("Attach", summary, edges=edges))
        if left := tuple(edge for edges in self._edges.values() for edge in edges):
            steps.append(self._step("Attach", "Join what is still apart to the top.", edges=left))
        return steps

    def _transition(self, move: Move) -> Step:
        action, arc = move.transition
        index, first = self._configuration.buffer, self._configuration.stack[-1]
        self._configuration.apply(move.transition)
        nodes: tuple[str, ...] = ()
        edges, edge_text = self._take(arc) if arc else ((), "")
        if action == Action.SHIFT:
            nodes, edges = self._nodes.pop(index, ()), tuple(self._edges.pop(frozenset([index]), ()))
            summary = self._shifted(index)
        elif arc is None:
            summary = f"Pop {self._label(first)}."
        elif action == Action.REDUCE:
            summary = f"Pop {self._label(first)}, with a re-entrant edge to its sibling: {edge_text}."
        else:
            summary = f"Add {edge_text}" + (
                f", and pop {self._label(arc.dependent)}." if action == Action.LARC else "."
            )
        return self._step(_NAMES[action], summary, move.probability, nodes, edges)

    def _shifted(self, index: int) -> str:
        text = self._derivation.tokens[index].text
        if index not in self._first:
            return f"Read “{text}”, which evokes no concept."
        again = "" if self._first[index] == index else " again"
        return f"Read “{text}”, and push {self._label(index)}{again}."

    def _take(self, arc: Arc) -> tuple[tuple[Edge, ...], str]:
        """The record's edges for an arc, and the arc in words, with ``:op`` numbered as it is in the end."""
        label, taken = arc.label, []
        if label != TOP:
            waiting = self._edges[frozenset((self._first[arc.head], self._first[arc.dependent]))]
            role = invert_role(label) if is_inverted(label) else label
            taken = [edge for edge in waiting if unnumbered(edge.role) == role][:1]
            if taken and not is_inverted(label):
                label = taken[0].role
            taken += [edge for edge in waiting if edge.role == ":polarity" and edge not in taken]
            waiting[:] = [edge for edge in waiting if edge not in taken]
        return tuple(taken), f"{self._label(arc.head)} {label} {self._label(arc.dependent)}"

    def _label(self, index: int) -> str:
        fragment = None if index == ROOT else self._configuration.fragments[index]
        return fragment.labels[0] if fragment else _ROOT_LABEL

    def _step(
        self,
        action: str,
        summary: str,
        probability: float | None = None,
        nodes: tuple[str, ...] = (),
        edges: tuple[Edge, ...] = (),
    ) -> Step:
        read = self._configuration.buffer
        stack = tuple(map(self._label, self._configuration.stack))
        return Step(
            action, summary, probability, stack, self._derivation.tokens[read - 1].end if read else 0, nodes, edges
        )

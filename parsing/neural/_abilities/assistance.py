"""The two stages run on a person's nodes and spans: alternatives, and edges decoded again."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial

from amrcore.abilities.assistance import Alternative, Vocabulary
from amrcore.graph import is_inverted
from amrcore.record import Record
from parsing._common.graphs import NUMBERED_ROLES, GivenNodes, Relation, best_alternatives
from parsing.neural._analysis import analyse
from parsing.neural._memory.readings import Recollection
from parsing.neural._model import Model
from parsing.neural._ordering import PieceOrder
from parsing.neural._pieces import MAX_PIECES, Mention, Piece


def vocabulary(model: Model) -> Vocabulary:
    """The concepts seen in training, then the other frames."""
    seen = (piece for piece, _ in model.lexicon.frequencies.most_common() if piece in model.lexicon.ids)
    concepts = (piece.label for piece in seen if piece.label and not piece.constant)
    roles = (f"{role}1" if role in NUMBERED_ROLES else role for role in model.lexicon.roles if not is_inverted(role))
    return Vocabulary(tuple(dict.fromkeys((*concepts, *model.lexicon.frames))), tuple(roles))


class Given(GivenNodes):
    """A record as the mentions that the first stage would have passed on."""

    def __init__(self, model: Model, record: Record) -> None:
        super().__init__(record)
        self._model = model
        analysis = analyse(self._placed)
        analysis = analysis.with_pieces_sorted(partial(PieceOrder(model.lexicon).rank, analysis))
        self._words = model.encode(self._sentence)
        self._node_ids = analysis.node_ids
        self.analysis = analysis
        self._mentions = [
            Mention(piece, span.start, span.end, place, min(slot, MAX_PIECES - 1), 1.0)
            for place, span in enumerate(analysis.spans, 1)
            for slot, piece in enumerate(span.pieces)
        ]

    def concept_alternatives(self, node_id: str) -> list[Alternative]:
        """Labels for a node. The constants of a name or a date have none."""
        self._check_node(node_id)
        if node_id not in self._numbers:
            return []
        own = self._mentions[self._numbers[node_id]]
        before = [mention.piece for mention in self._mentions if mention.place == own.place and mention.slot < own.slot]
        return self._labels(own.start, own.end, before, constant=own.piece.constant)

    def span_alternatives(self, start: int, end: int) -> list[Alternative]:
        """Concepts for some tokens."""
        self._check_span(start, end)
        return self._labels(start, end, [], constant=False)

    def _labels(self, start: int, end: int, before: list[Piece], *, constant: bool) -> list[Alternative]:
        pieces = self._model.concepts.next_pieces(self._sentence, self._words, start, end, before)
        recalled = [(piece, share) for piece, share in self._recalled(start, end).items() if piece not in before]
        rest = 1 - max((share for _, share in recalled), default=0)
        pieces = [*recalled, *((piece, rest * share) for piece, share in pieces)]
        return best_alternatives((piece.label, share) for piece, share in pieces if piece.constant == constant)

    def _recalled(self, start: int, end: int) -> dict[Piece, float]:
        """The pieces that the model's exemplars give some tokens, which its network has not learnt."""
        overlapping = (each for each in self._recollections if each.start < end and start < each.end)
        return {node.piece: each.probability for each in overlapping for node in each.exemplar.reading.nodes}

    @cached_property
    def _recollections(self) -> list[Recollection]:
        memory = self._model.memory
        mentions = self._model.concepts.identify(self._sentence, self._words) if memory.exemplars else None
        return [] if mentions is None else memory.recollect(self._sentence.words, mentions, {})

    def _between(self, source: int, target: int) -> list[Relation]:
        return self._model.relations.between(self._mentions, self._words, source, target)

    def _decode(self, preserved: Sequence[Relation]) -> list[Relation]:
        return self._model.relations.identify(self._sentence, self._mentions, self._words, preserved)[1]

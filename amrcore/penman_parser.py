"""A parser around any model that writes PENMAN text."""

from __future__ import annotations

import copy
import logging
from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, Self

from amrcore.abilities.assessment import Assessor
from amrcore.engine import Engine, Parser
from amrcore.errors import AmrError, InputError, ModelError
from amrcore.formats import mend_graph
from amrcore.record import Record
from amrcore.sentence import Sentence

__all__ = ["MENDED", "PenmanParser", "with_confidence"]

_logger = logging.getLogger(__name__)

MENDED = "mended"
"""The metadata key under which a parse lists the repairs that its text needed."""

_Loader = Callable[[], Engine[Any, Any]]
_QUOTED_CHARACTERS = 120


class PenmanParser(Parser):
    """A subclass writes `penman_for`. Its answers are mended where that is safe, read, aligned and given confidences.

    >>> from amrcore.english import tokenize
    >>> class Careless(PenmanParser):
    ...     name = "careless"
    ...
    ...     def penman_for(self, sentences):
    ...         return ["(s / sleep-01 :ARG0 (c / cat)" for _ in sentences]
    >>> Careless().run([tokenize("Cats sleep.")])[0].metadata
    {'mended': 'closed 1 bracket'}
    """

    _aligner: _Loader | None = None
    _assessor: _Loader | None = None

    @abstractmethod
    def penman_for(self, sentences: Sequence[Sentence]) -> Sequence[str | AmrError]:
        """Hook: the model's text, or an error, for each sentence in order. None of them is blank.

        If it raises, the sentences are tried one at a time.
        """

    def with_helpers(self, *, aligner: _Loader | None, assessor: _Loader | None) -> Self:
        """The same model with engines that complete its parses. amrweb gives it these, for English.

        Args:
            aligner: Gives the aligner, when it is first needed. With None, parses have no alignments.
            assessor: Gives the parser that scores nodes and edges. Unless it is an `Assessor`, there are no scores.
        """
        helped = copy.copy(self)
        helped._aligner, helped._assessor = aligner, assessor
        return helped

    def run(self, batch: Iterable[Sentence]) -> list[Record | AmrError]:
        """Give one parse or one error for each sentence, in order."""
        sentences = list(batch)
        faults = [_fault(sentence) for sentence in sentences]
        answers = iter(self._answers([each for each, fault in zip(sentences, faults, strict=True) if not fault]))
        return [fault or self._read_answer(each, next(answers)) for each, fault in zip(sentences, faults, strict=True)]

    def _answers(self, sentences: Sequence[Sentence]) -> list[str | AmrError]:
        try:
            answers = list(self.penman_for(sentences)) if sentences else []
            if len(answers) != len(sentences):
                raise AmrError(f"The {self.name} engine gave {len(answers)} answers for {len(sentences)}")
        except Exception as error:  # a fault on one input must not lose the others
            if len(sentences) > 1:
                return [answer for sentence in sentences for answer in self._answers([sentence])]
            if isinstance(error, AmrError):
                return [error]
            _logger.exception("The %s engine failed on an input", self.name)
            return [AmrError(f"The {self.name} engine failed on this input: {error!r}")]
        return answers

    def _read_answer(self, sentence: Sentence, answer: str | AmrError) -> Record | AmrError:
        if not isinstance(answer, str):
            return answer if isinstance(answer, AmrError) else AmrError(f"The {self.name} engine gave no graph")
        try:
            mended = mend_graph(answer)
        except InputError as error:
            line = " ".join(answer.split())
            quoted = line[:_QUOTED_CHARACTERS] + "…" * (len(line) > _QUOTED_CHARACTERS)
            return AmrError(f"The {self.name} engine's answer cannot be read. {error.message}. It was: {quoted!r}")
        record = Record(mended.graph, sentence, metadata={MENDED: "; ".join(mended.repairs)} if mended.repairs else {})
        try:
            return self._completed(record)
        except ModelError as error:  # the graph may have been dear, and is worth having as it is
            _logger.warning("A parse of the %s engine cannot be aligned and scored: %s", self.name, error)
            return record

    def _completed(self, record: Record) -> Record:
        if self._aligner is None:
            return record
        (aligned,) = self._aligner().run([record])
        if isinstance(aligned, AmrError):
            return record
        return with_confidence(aligned, self._assessor()) if self._assessor else aligned


def with_confidence(record: Record, parser: Engine[Any, Any]) -> Record:
    """Give a graph from elsewhere a parser's confidence in each of its nodes and edges.

    Args:
        record: A graph with its sentence and alignments.
        parser: Any parser. If it is no `Assessor`, or cannot score this record, the record comes back as it was.
    """
    if isinstance(parser, Assessor) and parser.can_learn_from(record):
        try:
            return replace(record, confidence=parser.assess(record).confidence)
        except AmrError:
            pass
        except Exception:  # the graph is worth having without its scores
            _logger.exception("The %s engine failed to score a graph", parser.name)
    return record


def _fault(item: object) -> InputError | None:
    if not isinstance(item, Sentence):
        return InputError(f"Expected a sentence, not {type(item).__name__}")
    return None if item.tokens else InputError("The sentence is empty")

"""What onward training adds to the corrections, so that they are learnt and the rest is not forgotten.

No corpus need be at hand: the base model parses some varied sentences, and is held to its own parses.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from random import Random

from amrcore.english import tokenize
from amrcore.sentence import Sentence
from parsing._common.training import rehearsal_sentences
from parsing.neural._analysis import Analysis, analyse
from parsing.neural._lexicon import lemma_key
from parsing.neural._model import Model
from parsing.neural._pieces import Piece, Span
from parsing.neural._training.examples import Example

_DATA = Path(__file__).parents[1] / "data"
_TEXT_LINE = "# ::snt "
_PASSES = 2

_Reading = tuple[str, frozenset[Piece]]


def with_rehearsal(base: Model, examples: Sequence[Example], word_count: int) -> tuple[list[Example], list[Example]]:
    """Give the examples with the spans that correct the base model marked, and its parses without those mistakes."""
    predictions = [analyse(base.parse(example.analysis.sentence)).spans for example in examples]
    support: Counter[_Reading] = Counter()
    for example, predicted in zip(examples, predictions, strict=True):
        analysis = example.analysis
        right = {_outline(span) for span in analysis.spans}
        support.update(_reading(analysis, span) for span in analysis.spans)
        support.subtract(_reading(analysis, span) for span in predicted if _outline(span) not in right)

    marked = []
    mistakes: set[_Reading] = set()
    for example, predicted in zip(examples, predictions, strict=True):
        analysis = example.analysis
        agreed = {_outline(span) for span in predicted}
        corrections = set()
        for span in analysis.spans:
            if span.start in analysis.by_person and _outline(span) not in agreed and not example.withholds(span):
                overruled = [
                    _reading(analysis, old) for old in predicted if old.start < span.end and span.start < old.end
                ]
                # A reading that the examples bear out more often than not is no mistake, but an exception.
                wrong = [reading for reading in overruled if support[reading] < 0]
                mistakes.update(wrong)
                if wrong or not overruled or span.end - span.start > 1:
                    corrections.add(span.start)
        marked.append(replace(example, corrections=frozenset(corrections)))

    parses = (analyse(base.parse(sentence)) for sentence in _sentences(word_count))
    sound = (parse for parse in parses if not any(_reading(parse, span) in mistakes for span in parse.spans))
    return marked, [Example(parse, None) for parse in sound]


def _sentences(word_count: int) -> list[Sentence]:
    """Those that all parsers rehearse, some chat, and then as many of the model-labelled graphs' as are needed."""
    chat = (_DATA / "rehearsal-chat.txt").read_text(encoding="utf-8").splitlines()
    sentences = [*rehearsal_sentences(), *(tokenize(line) for line in chat if not line.startswith("#"))]
    remaining = word_count / _PASSES - sum(len(sentence.tokens) for sentence in sentences)
    lines = (_DATA / "model-labelled.amr").read_text(encoding="utf-8").splitlines() if remaining > 0 else []
    texts = [line.removeprefix(_TEXT_LINE) for line in lines if line.startswith(_TEXT_LINE)]
    Random(0).shuffle(texts)
    while texts and remaining > 0:
        sentences.append(tokenize(texts.pop()))
        remaining -= len(sentences[-1].tokens)
    return sentences


def _outline(span: Span) -> tuple[int, int, frozenset[Piece]]:
    return span.start, span.end, frozenset(piece.folded() for piece in span.pieces)


def _reading(analysis: Analysis, span: Span) -> _Reading:
    return lemma_key(analysis.sentence.words[span.start : span.end]), frozenset(piece.folded() for piece in span.pieces)

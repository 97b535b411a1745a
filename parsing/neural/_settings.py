"""The neural parser's sizes and training settings."""

from __future__ import annotations

from dataclasses import dataclass, field

# These bring the parts of each sum in the network to a like size at the start of training.
RECURRENT_GAIN, HISTORY_GAIN, PIECE_GAIN, ARC_GAIN = 2, 4, 8, 0.25
_WORDS_OF_A_FEW, _WORDS_OF_HALF_BREADTH, _WORDS_OF_A_RUN = 600, 1000, 35_000


@dataclass(frozen=True)
class Dimensions:
    """The network's sizes. Those of words are the pretrained encoder's."""

    subwords: int
    word: int
    word_inner: int
    word_heads: int
    word_layers: int
    piece: int = 192
    node: int = 256
    node_heads: int = 8
    node_layers: int = 2
    arc: int = 128
    norm_epsilon: float = 1e-12


@dataclass(frozen=True)
class Settings:
    """What ``Training.settings`` can change. docs/parser.md describes each."""

    encoder: str = "sentence-transformers/all-MiniLM-L12-v2"
    rounds: int = field(default=16, metadata={"least": 1})
    least_steps: int = 300
    corpus_words: int = 0
    file_words: dict[str, int] = field(default_factory=dict)
    silver_words: int = 130_000
    silver_at_end: float = 0.4
    batch_subwords: int = field(default=512, metadata={"least": 1})
    encoder_rate: float = 2e-4
    head_rate: float = 1e-3
    piece_rate: float = 2e-3
    leave_out: float = field(default=1.0, metadata={"most": 1})
    correction_margin: float = 0.0
    correction_weight: int = field(default=1, metadata={"least": 1})
    base_share: float = field(default=0.0, metadata={"most": 1})
    tuned_layers: int = 0
    exceptions: str = field(default="figurative", metadata={"choices": ("all", "figurative", "none")})
    warm_start: bool = False
    guidelines_only: bool = False
    device: str = "cpu"
    threads: int = 0


def onward_settings(word_count: int) -> Settings:
    """The defaults for training onward on so many words, with enough rehearsal to balance them.

    A few corrections are each to be learnt by heart, gently. Many are a sample of a domain, to generalise from.
    """
    breadth = word_count / (word_count + _WORDS_OF_HALF_BREADTH)

    def between(few: float, many: float) -> float:
        return float(f"{few + breadth * (many - few):.2g}")

    return Settings(
        rounds=max(5, min(round(between(5, 15)), _WORDS_OF_A_RUN // max(word_count, 1))),
        least_steps=40,
        silver_words=max(120, min(round(1.2 * word_count), 700 + word_count // 2)),
        silver_at_end=1.0,
        batch_subwords=round(between(320, 480)),
        encoder_rate=between(3e-5, 1.7e-4),
        head_rate=min(between(1e-4, 1.3e-3), 7e-4),
        piece_rate=min(between(1.8e-2, 2e-3), 1e-2),
        leave_out=between(0, 0.9),
        correction_margin=between(6, 0),
        correction_weight=round(2 ** between(11, 1)),
        base_share=min(between(0, 0.6), 0.4),
        tuned_layers=6,
        exceptions="all" if word_count < _WORDS_OF_A_FEW else "figurative",
    )

"""The default parser: JAMR's two stages with neural factors."""

from parsing.neural._engine import NeuralParser

__all__ = ["NeuralParser"]

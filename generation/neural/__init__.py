"""A small T5 (Raffel et al. 2020), fine-tuned to turn a linearised graph into its sentence."""

from generation.neural._engine import NeuralGenerator

__all__ = ["NeuralGenerator"]

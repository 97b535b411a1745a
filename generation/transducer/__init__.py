"""Flanigan's generator: a tree-to-string transducer intersected with a language model (thesis of 2018, chapter 5)."""

from generation.transducer._engine import TransducerGenerator

__all__ = ["TransducerGenerator"]

"""Schick's generator: transitions turn a graph into an ordered tree, whose yield is the sentence (thesis of 2017)."""

from generation.transition._engine import TransitionGenerator

__all__ = ["TransitionGenerator"]

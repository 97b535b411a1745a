"""AmrEager (Damonte, Cohen and Satta 2017): a transition-based parser that reads from left to right in linear time."""

from parsing.eager._engine import EagerParser

__all__ = ["EagerParser"]

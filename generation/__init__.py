"""Generators: a graph to English. No Django."""

__all__: list[str] = []

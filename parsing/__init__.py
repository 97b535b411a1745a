"""Parsers: English to a graph. No Django."""

__all__: list[str] = []

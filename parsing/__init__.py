"""Parsers: English to a graph. No Django."""

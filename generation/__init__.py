"""Generators: a graph to English. No Django."""

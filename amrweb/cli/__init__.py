"""The ``amrweb`` command. docs/command-line.md describes it."""

from amrweb.cli._main import main

__all__ = ["main"]

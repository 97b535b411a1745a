"""Parsers and generators that another server runs. The operator's file makes them: see docs/engines.md.

Read in this order: `_engines`, then the two protocols, `_batches` and `_chat`, then `_client` for one request.
"""

from amrcore.remote._engines import RemoteGenerator, RemoteParser

__all__ = ["RemoteGenerator", "RemoteParser"]

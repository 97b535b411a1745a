"""``amrweb serve``: the web server and its workers, with nothing else to install."""

from amrweb.server._serve import serve

__all__ = ["serve"]

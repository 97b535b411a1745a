"""``amrweb serve``, the web server with its workers, and ``amrweb worker``, for more workers elsewhere."""

from amrweb.server._serve import serve
from amrweb.server._work import check_workers, work

__all__ = ["check_workers", "serve", "work"]

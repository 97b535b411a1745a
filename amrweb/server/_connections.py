"""How many connections the web server can hold, given the files that a process may open."""

import sys
from contextlib import suppress

_MOST_CONNECTIONS = 500  # Windows has only select(), which takes 512 sockets
_FILES_A_CONNECTION = 3  # its socket, and a large request and response that wait on disk
_OTHER_FILES = 128  # chiefly each thread's database
_FEWEST_CONNECTIONS = 30


def make_room_for_connections() -> int:
    """Raise the limit on open files, which starts at 256 on macOS, and give the number of connections that fit."""
    if sys.platform == "win32":
        return _MOST_CONNECTIONS
    import resource

    wanted = _MOST_CONNECTIONS * _FILES_A_CONNECTION + _OTHER_FILES
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return _MOST_CONNECTIONS
    with suppress(OSError, ValueError):
        allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
        soft = allowed
    return max((soft - _OTHER_FILES) // _FILES_A_CONNECTION, _FEWEST_CONNECTIONS)

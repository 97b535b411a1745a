"""Child processes that cannot outlive their parent.

A child's standard input is a pipe that its parent never writes to. However the parent ends, the system closes the pipe.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Mapping
from pathlib import Path

Child = subprocess.Popen[bytes]


def start_child(module: str, *arguments: str, defaults: Mapping[str, str] | None = None) -> Child:
    """Run a module that calls `exit_with_parent`. ``defaults`` are for environment variables that are not set."""
    return subprocess.Popen(
        # -P: a stray file in the user's current folder must not shadow a module.
        [sys.executable, "-P", "-m", module, *arguments],
        stdin=subprocess.PIPE,
        env={**(defaults or {}), **os.environ},
        # Ctrl-C must reach the parent alone, or it would see its children die and restart them.
        # Not a new session: Linux's autogroups would give that an equal share of the cores, however nice it is.
        process_group=0 if os.name == "posix" else None,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # the same, on Windows
    )


def stop_child(child: Child) -> None:
    """End a child now. Its work is safe to do again, so nothing is gained by waiting."""
    child.kill()
    child.communicate()


def exit_with_parent() -> None:
    """In a child: end this process as soon as the parent has gone."""
    # On Windows, a library that looks at standard input as it loads would wait for the read below to end.
    pipe = os.dup(0)
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)

    def watch() -> None:
        os.read(pipe, 1)
        os._exit(1)

    threading.Thread(target=watch, name="parent watch", daemon=True).start()


def lower_priority() -> None:
    """In a child: give way to what a person is waiting for. On Linux, this holds for the calling thread alone."""
    if hasattr(os, "nice"):
        os.nice(5)


def count_cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

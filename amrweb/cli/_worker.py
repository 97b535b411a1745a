"""``amrweb worker``."""

from __future__ import annotations

from collections.abc import Sequence

import click


@click.command()
@click.argument("queues", metavar="QUEUE...", nargs=-1, required=True, type=click.Choice(["short", "long"]))
@click.option("--check", is_flag=True, help="Start nothing. Exit with 1 unless this machine has such live workers.")
def worker(queues: Sequence[str], check: bool) -> None:
    """Run workers for a server on PostgreSQL and Redis.

    Each QUEUE, short or long, gives the worker one slot on that queue. It is restarted if it dies.
    """
    from amrweb import server

    if check:
        server.check_workers(queues)
    else:
        server.work(queues)

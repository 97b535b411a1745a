"""The process of the server's worker. Its arguments are its name, and the queue of each of its slots."""

import sys
import warnings

from amrweb.children import exit_with_parent


def _main(name: str, *queues: str) -> None:
    exit_with_parent()
    from celery.exceptions import SecurityWarning

    from amrweb.celery import app

    # Celery would tell a user in a container, once for each worker, to pass an option that this command lacks.
    warnings.filterwarnings("ignore", "You're running the worker with superuser", SecurityWarning)
    app.conf.amrweb_slots = queues

    # The solo pool takes messages in this very process, where the scheduler is.
    options = ["--pool=solo", "--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.start(["--quiet", "worker", f"--queues={','.join(set(queues))}", f"--hostname={name}", *options])


if __name__ == "__main__":
    _main(*sys.argv[1:])

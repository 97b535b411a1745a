"""The process of one of the server's workers. Its arguments are its queue and its name."""

import sys
import warnings

from amrweb.children import exit_with_parent, lower_priority


def _main(queue: str, name: str) -> None:
    exit_with_parent()
    from celery.exceptions import SecurityWarning

    from amrweb.celery import app

    # Celery would tell a user in a container, once for each worker, to pass an option that this command lacks.
    warnings.filterwarnings("ignore", "You're running the worker with superuser", SecurityWarning)
    if queue != "short":
        lower_priority()
        if "polling_interval" in app.conf.broker_transport_options:
            app.conf.broker_transport_options["polling_interval"] = 0.2  # spares a laptop's battery

    # The solo pool runs jobs in this very process, which keeps its models loaded from one job to the next.
    options = ["--pool=solo", "--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.start(["--quiet", "worker", f"--queues={queue}", f"--hostname={name}", *options])


if __name__ == "__main__":
    _main(*sys.argv[1:])

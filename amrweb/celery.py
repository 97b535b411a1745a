"""The Celery application: ``celery -A amrweb.celery worker --pool solo --queues short``."""

import os
from contextlib import suppress
from typing import Any

from celery import bootsteps, signals

from amrweb.jobs.broker import TASK, app

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "amrweb.settings")
# Django's checks would import every view, and the web server has run them already.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

_schedulers: dict[int, Any] = {}  # by process

# Celery imports this module before Django is ready, so the models are imported late.


@app.task(name=TASK, bind=True)
def run_job(task: Any, job_id: str) -> None:
    """The only task. It tells the scheduler to look at the jobs' rows, which say what to do."""
    from amrweb.jobs.running import run

    if scheduler := _schedulers.get(os.getpid()):
        scheduler.ring()
    else:  # a child of Celery's own prefork pool
        run(job_id, worker=task.request.hostname or "")


class _SendAgain(bootsteps.StartStopStep):
    """Runs whenever a worker connects: a broker that was restarted has lost its messages."""

    requires = ("celery.worker.consumer.tasks:Tasks",)

    def start(self, consumer: Any) -> None:
        from django.db import Error, close_old_connections

        from amrweb.jobs.dispatch import send_again
        from amrweb.jobs.models import Job

        with suppress(Error):  # the sweep sends them later
            close_old_connections()
            send_again(Job.objects.filter(queue__in=list(app.amqp.queues.consume_from)))


app.steps["consumer"].add(_SendAgain)


@signals.worker_ready.connect
def _begin_work(sender: Any, **_: object) -> None:
    from amrweb.jobs.heartbeat import start_heartbeat
    from amrweb.worker.scheduler import Scheduler

    queues = app.conf.get("amrweb_slots") or list(app.amqp.queues.consume_from)
    start_heartbeat(sender.hostname, queues)
    _schedulers[os.getpid()] = scheduler = Scheduler(sender.hostname, queues)
    scheduler.start()

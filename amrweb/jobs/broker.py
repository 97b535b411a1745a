"""The Celery application as senders need it. `amrweb.celery` adds what a worker does."""

from celery import Celery

TASK = "amrweb.run_job"

app = Celery("amrweb")
app.config_from_object("django.conf:settings", namespace="CELERY")


def send(job_id: str, queue: str) -> None:
    app.send_task(TASK, [job_id], queue=queue, ignore_result=True)

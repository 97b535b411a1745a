"""A job as the API shows it, and the bounded wait for its end."""

import time
from typing import Any

from django.http import Http404
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from amrweb.api.requests import validated
from amrweb.jobs.models import Job, Worker

_LONGEST_WAIT = 25


class JobSerializer(serializers.ModelSerializer[Job]):
    worker_alive = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = read_only_fields = [
            *("id", "kind", "queue", "state", "progress", "stage", "result", "error", "corpus", "worker_alive"),
            *("created_at", "started_at", "finished_at"),
        ]

    def get_worker_alive(self, job: Job) -> bool:
        if "live_queues" not in self.context:
            self.context["live_queues"] = Worker.objects.live_queues()  # type: ignore[index]
        return job.queue in self.context["live_queues"]


class WaitSerializer(serializers.Serializer[Any]):
    wait = serializers.FloatField(
        min_value=0, default=0, help_text=f"Seconds to wait for the job's end. More than {_LONGEST_WAIT} count as that."
    )


SUBMITTED = {200: JobSerializer, 202: JobSerializer}


def patience(request: Request) -> float:
    """How many seconds the client will wait. Ask before making a job, so that a bad value makes none."""
    return float(min(_LONGEST_WAIT, validated(WaitSerializer, request.query_params)["wait"]))


def wait_for(job: Job, seconds: float) -> Job:
    """The job as it stands once it has ended, its workers have gone, or the time is up."""
    row = Job.objects.filter(pk=job.pk)
    waiting = row.unfinished().filter(queue__in=Worker.objects.alive().values("queue"))
    started = time.monotonic()
    while (waited := time.monotonic() - started) < seconds and waiting.exists():
        time.sleep(min(0.01 + waited / 20, 0.25))
    if latest := row.first():
        return latest
    raise Http404


def submitted(job: Job, seconds: float) -> Response:
    """The answer of a route that made a job."""
    job = wait_for(job, seconds)
    headers = {"Location": f"/api/jobs/{job.pk}/"}
    return Response(JobSerializer(job).data, status=200 if job.finished else 202, headers=headers)

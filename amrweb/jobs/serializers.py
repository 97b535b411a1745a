"""A job as the API shows it, and the bounded wait for its end."""

from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from amrweb.api.requests import validated
from amrweb.jobs.models import Job, Worker
from amrweb.jobs.waiting import wait_for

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


class BriefJobSerializer(JobSerializer):
    class Meta(JobSerializer.Meta):
        fields = read_only_fields = [name for name in JobSerializer.Meta.fields if name != "result"]


class WaitSerializer(serializers.Serializer[Any]):
    wait = serializers.FloatField(
        min_value=0, default=0, help_text=f"Seconds to wait for the job's end. More than {_LONGEST_WAIT} count as that."
    )


SUBMITTED = {200: JobSerializer, 202: JobSerializer}


def patience(request: Request) -> float:
    """How many seconds the client will wait. Ask before making a job, so that a bad value makes none."""
    return float(min(_LONGEST_WAIT, validated(WaitSerializer, request.query_params)["wait"]))


def submitted(job: Job, seconds: float) -> Response:
    """The answer of a route that made a job."""
    job = wait_for(job, seconds)
    headers = {"Location": f"/api/jobs/{job.pk}/"}
    return Response(JobSerializer(job).data, status=200 if job.finished else 202, headers=headers)

"""Watching and cancelling jobs, and the health of the workers."""

import logging
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import Error as DatabaseFault
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.requests import user_of
from amrweb.api.errors import ErrorSerializer
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.jobs.access import may_cancel, visible_jobs
from amrweb.jobs.models import Job, JobQuerySet, Queue, Worker
from amrweb.jobs.serializers import BriefJobSerializer, JobSerializer, WaitSerializer, patience
from amrweb.jobs.waiting import wait_for

_logger = logging.getLogger(__name__)


class HealthSerializer(serializers.Serializer[Any]):
    ok = serializers.BooleanField()
    workers = serializers.DictField(child=serializers.BooleanField())


class JobFilterSerializer(serializers.Serializer[Any]):
    corpus = serializers.IntegerField(required=False, min_value=1, max_value=2**62)
    kind = serializers.CharField(required=False)
    unfinished = serializers.BooleanField(default=False)
    brief = serializers.BooleanField(default=False, help_text="Leave out the results, which can be megabytes each.")


class HealthView(APIView):
    authentication_classes = []
    permission_classes = []

    @extend_schema(responses={200: HealthSerializer, 503: ErrorSerializer})
    def get(self, request: Request) -> Response:
        """Whether the database answers, and whether each queue has a live worker."""
        try:
            live = Worker.objects.live_queues()
        except DatabaseFault as error:
            _logger.error("The database does not answer: %s", error)
            return Response({"code": "unavailable", "message": "The database does not answer"}, status=503)
        workers = {queue: queue in live for queue in Queue.values}
        return Response({"ok": all(workers.values()), "workers": workers})


@extend_schema(parameters=[JobFilterSerializer])
class JobListView(ListAPIView[Job]):
    """The jobs that you may see, newest first."""

    queryset = Job.objects.none()
    serializer_class = JobSerializer
    pagination_class = Pages

    def get_queryset(self) -> JobQuerySet:
        filters = validated(JobFilterSerializer, self.request.query_params)
        jobs = visible_jobs(user_of(self.request)).defer("arguments")
        if filters.pop("brief"):
            jobs, self.serializer_class = jobs.defer("result"), BriefJobSerializer
        return (jobs.unfinished() if filters.pop("unfinished") else jobs).filter(**filters)


class JobView(APIView):
    @extend_schema(parameters=[WaitSerializer], responses=JobSerializer)
    def get(self, request: Request, pk: UUID) -> Response:
        """A job, with its result if it is done."""
        job = get_object_or_404(visible_jobs(user_of(request)).only("pk"), pk=pk)
        return Response(JobSerializer(wait_for(job, patience(request))).data)


class CancelView(APIView):
    @extend_schema(request=None, responses=JobSerializer)
    def post(self, request: Request, pk: UUID) -> Response:
        """Cancel a job, unless it has ended."""
        job = get_object_or_404(visible_jobs(user_of(request)), pk=pk)
        if not may_cancel(user_of(request), job):
            raise PermissionDenied("Only a manager of the corpus may cancel this job")
        job.cancel()
        return Response(JobSerializer(job).data)

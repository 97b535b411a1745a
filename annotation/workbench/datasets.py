"""Downloading an open data set to the server."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore import open_data
from amrweb.accounts.requests import IsAdministrator, user_of
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job
from amrweb.jobs.running import Claim
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted


class DatasetSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    summary = serializers.CharField()
    url = serializers.URLField()
    present = serializers.BooleanField()


class DatasetListView(APIView):
    @extend_schema(responses=DatasetSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The open data sets, and whether this server has them."""
        listed = [
            {**vars(dataset), "name": name, "present": all(map(open_data.open_data_file, dataset.files))}
            for name, dataset in open_data.DATASETS.items()
        ]
        return Response(DatasetSerializer(listed, many=True).data)


class DownloadView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(request=None, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, name: str) -> Response:
        """Download a data set, or join the job that is doing so."""
        if name not in open_data.DATASETS:
            raise Http404
        seconds = patience(request)
        running = Job.objects.unfinished().filter(kind="download", arguments__name=name).first()
        return submitted(running or submit("download", user_of(request), {"name": name}), seconds)


def download(claim: Claim) -> Json:
    name = claim.job.arguments["name"]
    claim.report("Connecting", 0)
    open_data.download(name, lambda received: claim.report(f"{received // 1000:,} kB received", 0))
    return {"name": name}

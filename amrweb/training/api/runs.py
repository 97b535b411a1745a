"""The routes that start and follow retrainings, and that set them to start by themselves."""

from typing import Any

from django.db.models import Count, Prefetch, Q, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView, RetrieveAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.requests import IsAdministrator, user_of
from amrweb.api.errors import Conflict
from amrweb.api.paging import Pages
from amrweb.api.requests import CommaSeparated, validated
from amrweb.engines import engine_names
from amrweb.graphs.values import Json
from amrweb.jobs.models import Job, Queue, Worker
from amrweb.jobs.serializers import JobSerializer
from amrweb.training import activation, scheduling, starting
from amrweb.training.models import Schedule, TrainingRun
from amrweb.training.serializers import RunSerializer, described
from amrweb.versions.models import ModelVersion
from amrweb.versions.serializers import id_field
from annotation.models import CORRECTED, Corpus, State

_SIDE_JOBS = ("compare-versions", "upload-model")
_RUNS = TrainingRun.objects.select_related("job__owner").prefetch_related(
    "corpora",
    *(Prefetch(name, described(ModelVersion.objects.all())) for name in ("bases", "versions")),
    *(f"reports__{path}" for path in ("old", "new", "fit__old", "fit__new")),
)


class StatusFilterSerializer(serializers.Serializer[Any]):
    corpora = CommaSeparated(id_field(), help_text="Corpus ids joined by commas. All of English AMR if left out.")
    reviewed_only = serializers.BooleanField(default=False)
    include_drafts = serializers.BooleanField(default=False)
    from_shipped = serializers.BooleanField(default=False)
    for_corpus = id_field(default=None, allow_null=True)


class CorpusCorrectionsSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()
    corrected = serializers.IntegerField()
    reviewed = serializers.IntegerField()
    drafts = serializers.IntegerField()
    by_default = serializers.BooleanField(help_text="It is English AMR, so a run that names no corpora has it.")


class TrainingStatusSerializer(serializers.Serializer[Any]):
    corrected = serializers.IntegerField()
    sentences = serializers.IntegerField(help_text="Those that a run would take: with the drafts, if they count.")
    new = serializers.IntegerField()
    held_out = serializers.IntegerField(allow_null=True, help_text="Null if there are too few to hold any out.")
    drafts = serializers.IntegerField()
    can_train = serializers.BooleanField()
    obstacle = serializers.CharField(allow_blank=True)
    missing_extra = serializers.BooleanField()
    worker_alive = serializers.BooleanField()
    run = RunSerializer(allow_null=True)
    jobs = JobSerializer(many=True, help_text="Your comparisons and uploads that are under way.")
    corpora = CorpusCorrectionsSerializer(many=True)


class EngineChoiceSerializer(serializers.Serializer[Any]):
    task = serializers.CharField()
    engine = serializers.CharField()

    def validate(self, attrs: Json) -> Json:
        if attrs["engine"] not in engine_names(attrs["task"]):
            raise serializers.ValidationError(f"There is no engine {attrs['engine']!r} to {attrs['task']}.")
        return attrs


class _RunOptionsSerializer(serializers.Serializer[Any]):
    corpora = serializers.ListField(child=id_field(), required=False, allow_empty=False, max_length=1000)
    tasks = serializers.ListField(child=serializers.ChoiceField(starting.TASKS), required=False, allow_empty=False)
    engines = EngineChoiceSerializer(many=True, required=False, allow_empty=False)
    reviewed_only = serializers.BooleanField(default=False)
    from_shipped = serializers.BooleanField(default=False)
    for_corpus = id_field(default=None, allow_null=True, help_text="Go on from, and activate for, this corpus alone.")


class NewRunSerializer(_RunOptionsSerializer):
    include_drafts = serializers.BooleanField(default=False)
    hold_out = serializers.BooleanField(default=True, help_text="If false, the held-out slice is learnt too.")
    activate = serializers.BooleanField(default=False, help_text="Whatever the report says.")
    activate_if_not_worse = serializers.BooleanField(default=False)

    def validate(self, attrs: Json) -> Json:
        for first, second in (("activate", "activate_if_not_worse"), ("include_drafts", "reviewed_only")):
            if attrs[first] and attrs[second]:
                raise serializers.ValidationError(f"Choose either {first} or {second}.")
        return attrs


class ScheduleSerializer(_RunOptionsSerializer):
    after = serializers.IntegerField(min_value=1, max_value=10**6, allow_null=True, help_text="Null turns it off.")
    activate_if_not_worse = serializers.BooleanField(default=True)
    waiting = serializers.IntegerField(read_only=True, default=0, help_text="Corrections towards the next run.")


class WhereActiveSerializer(serializers.Serializer[Any]):
    corpus = id_field(required=False, allow_null=True, help_text="Null stands for all corpora.")


class RunActivationSerializer(WhereActiveSerializer):
    versions = serializers.ListField(child=id_field(), required=False, allow_empty=False, help_text="Only these.")


def chosen_corpora(request: Request, ids: list[int] | None, field: str = "corpora") -> QuerySet[Corpus]:
    corpora = Corpus.objects.open_to(user_of(request))
    if not ids:
        return corpora.english_amr()
    if unknown := set(ids).difference(corpora.values_list("pk", flat=True)):
        raise serializers.ValidationError({field: f"There is no corpus {min(unknown)}."})
    return corpora.filter(pk__in=ids)


def chosen_corpus(request: Request, pk: int | None, field: str = "corpus") -> Corpus | None:
    return chosen_corpora(request, [pk], field).get() if pk else None


def _shown(request: Request, run: TrainingRun) -> Json:
    return RunSerializer(_RUNS.get(pk=run.pk), context={"request": request}).data


class StatusView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(parameters=[StatusFilterSerializer], responses=TrainingStatusSerializer)
    def get(self, request: Request) -> Response:
        """What a run would learn from, and whether one can start."""
        asked = validated(StatusFilterSerializer, request.query_params)
        corpora = chosen_corpora(request, asked.get("corpora"))
        work = {name: asked[name] for name in ("reviewed_only", "include_drafts")}
        listed = corpora if asked.get("corpora") else Corpus.objects.open_to(user_of(request))
        counts = list(
            listed.annotate(
                by_default=Q(pk__in=Corpus.objects.english_amr()),
                corrected=Count("sentences", filter=Q(sentences__state__in=CORRECTED)),
                reviewed=Count("sentences", filter=Q(sentences__state=State.REVIEWED)),
                drafts=Count("sentences", filter=Q(sentences__state=State.DRAFT)),
            )
            .order_by("name", "pk")
            .values("id", "name", "corrected", "reviewed", "drafts", "by_default")
        )
        sentences = starting.training_sentences(corpora, **work)
        chosen = list(sentences.values_list("corpus", "text_key", "state"))
        for_corpus = chosen_corpus(request, asked["for_corpus"], "for_corpus")
        parser = activation.incumbent("parse", None, {corpus for corpus, _, _ in chosen}, for_corpus)
        if asked["from_shipped"]:
            parser = ModelVersion.shipped_for("parse")
        new = sentences.exclude(current__in=parser.run.revisions.all()) if parser.run else sentences
        obstacle = starting.obstacle(corpora, starting.chosen_engines(), **work)
        status = {
            "corrected": sum(state in CORRECTED for _, _, state in chosen),
            "sentences": len(chosen),
            "new": new.count(),
            "held_out": starting.count_held_out(sentences, [parser]),
            "drafts": sum(corpus["drafts"] for corpus in counts),
            "can_train": not obstacle,
            "obstacle": obstacle,
            "missing_extra": starting.missing_extra(),
            "worker_alive": Queue.LONG in Worker.objects.live_queues(),
            "run": starting.unfinished_run(),
            "jobs": Job.objects.unfinished().filter(owner=user_of(request), kind__in=_SIDE_JOBS),
            "corpora": counts,
        }
        return Response(TrainingStatusSerializer(status, context={"request": request}).data)


class RunListView(ListAPIView[TrainingRun]):
    """Retrainings, newest first."""

    permission_classes = [IsAdministrator]
    queryset = _RUNS
    serializer_class = RunSerializer
    pagination_class = Pages

    @extend_schema(request=NewRunSerializer, responses={201: RunSerializer})
    def post(self, request: Request) -> Response:
        """Train onward from the active models on the corrected sentences."""
        options = validated(NewRunSerializer, request.data)
        options["for_corpus"] = chosen_corpus(request, options["for_corpus"], "for_corpus")
        run = starting.start_run(user_of(request), chosen_corpora(request, options.pop("corpora", None)), **options)
        return Response(_shown(request, run), status=201)


class RunView(RetrieveAPIView[TrainingRun]):
    """A retraining, with its progress and its reports."""

    permission_classes = [IsAdministrator]
    queryset = _RUNS
    serializer_class = RunSerializer


class ActivateRunView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(request=RunActivationSerializer, responses=RunSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Activate a run's versions in one step: where the run was meant for, unless a corpus is given."""
        run, asked = get_object_or_404(TrainingRun, pk=pk), validated(RunActivationSerializer, request.data)
        corpus = chosen_corpus(request, asked.get("corpus", run.for_corpus_id))
        if not run.job.finished or not run.versions.exists():
            raise Conflict("This run made no model" if run.job.finished else "This run has not finished yet")
        made = run.versions.in_bulk()
        if foreign := set(asked.get("versions", ())) - made.keys():
            raise serializers.ValidationError({"versions": f"This run did not make version {min(foreign)}."})
        activation.activate_together([made[each] for each in asked.get("versions", made)], corpus)
        return Response(_shown(request, run))


class ScheduleView(APIView):
    permission_classes = [IsAdministrator]

    @extend_schema(responses=ScheduleSerializer)
    def get(self, request: Request) -> Response:
        """After how many corrections a run starts by itself, and with which options."""
        shown: Json = {"after": None, "waiting": 0}
        if schedule := Schedule.objects.first():
            shown = {**schedule.options, "after": schedule.after, "waiting": scheduling.waiting(schedule).count()}
        return Response(ScheduleSerializer(shown).data)

    @extend_schema(request=ScheduleSerializer, responses=ScheduleSerializer)
    def put(self, request: Request) -> Response:
        """Replace the setting. If enough corrections are waiting, a run starts now."""
        options = validated(ScheduleSerializer, request.data)
        after = options.pop("after")
        chosen_corpora(request, options.get("corpora"))
        chosen_corpus(request, options["for_corpus"], "for_corpus")
        if after:
            starting.require_trainable(starting.chosen_engines(options.get("tasks", ()), options.get("engines", ())))
            setting = {"after": after, "options": options, "owner": user_of(request), "counted_to": 0}
            Schedule.objects.update_or_create(pk=1, defaults=setting)
        else:
            Schedule.objects.all().delete()
        scheduling.retrain_if_due()
        return self.get(request)

"""Finding a correction's mistake in other sentences, mending it there, and undoing that."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.edit.changes import Change, describe_changes
from amrcore.errors import InputError
from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.errors import Conflict
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from amrweb.graphs.values import Json
from amrweb.suggestions import propagation
from amrweb.suggestions.models import Propagation
from amrweb.suggestions.wording import ChangeSerializer, NamedSentenceSerializer, change_to_json, marks_of_tokens, named
from annotation.access import get_corpus, require_role, visible_revisions
from annotation.models import Revision, Role, State
from annotation.search.results import annotator_of
from annotation.search.serializers import MarkSerializer, id_field
from annotation.team.looks import note_shown

_MOST_AT_ONCE = 200


class OfferSerializer(serializers.Serializer[Any]):
    sentence = NamedSentenceSerializer()
    revision = serializers.IntegerField()
    annotator = serializers.CharField(allow_null=True)
    state = serializers.ChoiceField(State.choices)
    marks = MarkSerializer(many=True)
    changes = ChangeSerializer(many=True, help_text="What would change in this graph.")


class OfferedChangeSerializer(ChangeSerializer):
    id = serializers.CharField()
    offers = OfferSerializer(many=True, help_text="The most alike first.")
    complete = serializers.BooleanField(help_text="If not, ask again after mending these.")


class LimitSerializer(serializers.Serializer[Any]):
    limit = serializers.IntegerField(min_value=1, max_value=100, default=100, help_text="Offers for each change.")


class TickSerializer(serializers.Serializer[Any]):
    change = serializers.CharField(max_length=50)
    revision = id_field()


class TicksSerializer(serializers.Serializer[Any]):
    ticked = serializers.ListField(child=TickSerializer(), allow_empty=False, max_length=_MOST_AT_ONCE)


class PropagationSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    author = serializers.CharField()
    changes = ChangeSerializer(many=True)
    graphs = serializers.IntegerField(help_text="How many it changed.")
    undone = serializers.IntegerField(help_text="In how many that has been taken back.")
    created_at = serializers.DateTimeField()


class LeftAloneSerializer(serializers.Serializer[Any]):
    sentence = NamedSentenceSerializer()
    problem = serializers.CharField()


class PropagationOutcomeSerializer(PropagationSerializer):
    left = LeftAloneSerializer(many=True)


def _source(user: User, pk: int) -> Revision:
    revision = get_object_or_404(visible_revisions(user).select_related("annotation__sentence__corpus"), pk=pk)
    require_role(user, revision.annotation.sentence.corpus, Role.ANNOTATOR)
    return revision


def _offer(change: Change, offer: propagation.Offer) -> Json:
    made = describe_changes(offer.record, propagation.carried(offer.record, [change]), change.source.language)
    return {
        "sentence": named(offer.revision.annotation.sentence),
        "revision": offer.revision.pk,
        "annotator": annotator_of(offer.revision),
        "state": offer.revision.state,
        "marks": marks_of_tokens(offer.record.require_sentence(), offer.tokens),
        "changes": [change_to_json(each) for each in made],
    }


def _counted(propagations: QuerySet[Propagation]) -> QuerySet[Any]:
    counts = {"graphs": Count("carried"), "undone": Count("carried", filter=Q(carried__undone=True))}
    return propagations.annotate(**counts).select_related("author").order_by("-pk")


def _outcome(pk: int, left: Sequence[propagation.Left]) -> Json:
    problems = [{"sentence": named(each.revision.annotation.sentence), "problem": each.problem} for each in left]
    return {**PropagationSerializer(_counted(Propagation.objects.all()).get(pk=pk)).data, "left": problems}


class SameMistakeView(APIView):
    @extend_schema(parameters=[LimitSerializer], responses=OfferedChangeSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """Each change that this revision made and that fits other graphs of the corpus which you may change."""
        user = user_of(request)
        source, answer, shown = _source(user, pk), [], []
        limit = validated(LimitSerializer, request.query_params)["limit"]
        for key, change in propagation.changes_of(user, source).items():
            offers, complete = propagation.offers(user, source, change, limit)
            if offers:
                described = [_offer(change, offer) for offer in offers]
                answer.append({"id": key, **change_to_json(change), "offers": described, "complete": complete})
                shown += [source.pk, *(offer.revision.pk for offer in offers)]
        note_shown(user, set(shown))
        return Response(answer)

    @extend_schema(request=TicksSerializer, responses={201: PropagationOutcomeSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Make changes in the revisions that they were offered for. One that has a successor by now is left alone."""
        user = user_of(request)
        source, ticked = _source(user, pk), validated(TicksSerializer, request.data)["ticked"]
        changes = propagation.changes_of(user, source)
        revisions = visible_revisions(user).filter(annotation__sentence__corpus=source.annotation.sentence.corpus_id)
        known = revisions.select_related("annotation__sentence").in_bulk([tick["revision"] for tick in ticked])
        wanted: dict[Revision, list[Change]] = defaultdict(list)
        for key, revision in dict.fromkeys((tick["change"], tick["revision"]) for tick in ticked):
            if key not in changes:
                raise InputError(f"Revision {pk} has no change {key}")
            if revision not in known:
                raise InputError(f"This corpus has no revision {revision}: its sentence may have been deleted")
            wanted[known[revision]].append(changes[key])
        made, left = propagation.propagate(user, source, wanted)
        if made is None:
            first = left[0]
            raise Conflict(
                f"Nothing was mended. Sentence {first.revision.annotation.sentence.position}: {first.problem}"
            )
        return Response(_outcome(made.pk, left), status=201)


class PropagationListView(ListAPIView[Propagation]):
    """The corrections that you carried to other sentences, newest first. A reviewer gets everyone's."""

    queryset = Propagation.objects.none()
    serializer_class = PropagationSerializer
    pagination_class = Pages

    def get_queryset(self) -> QuerySet[Propagation]:
        user = user_of(self.request)
        return _counted(propagation.visible_propagations(user).filter(corpus=get_corpus(user, self.kwargs["pk"])))


class UndoView(APIView):
    @extend_schema(request=None, responses=PropagationOutcomeSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Take a propagation back, wherever nobody has worked since."""
        user = user_of(request)
        found = get_object_or_404(propagation.visible_propagations(user), pk=pk)
        require_role(user, found.corpus, Role.ANNOTATOR)
        return Response(_outcome(pk, propagation.undo(user, found)))

"""Agreement scores, and the sentences behind them."""

from collections import Counter, defaultdict
from typing import Any

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.requests import user_of
from amrweb.api.paging import Pages
from amrweb.api.requests import CommaSeparated, validated
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import JobState
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from annotation.access import blind_to, get_corpus
from annotation.models import Sentence, State
from annotation.team.agreement import Meeting, meetings, summary
from annotation.team.omissions import Omission, omissions


class ScoresSerializer(serializers.Serializer[Any]):
    sentences = serializers.IntegerField()
    blind = serializers.IntegerField(help_text="How many of the sentences were annotated blind.")
    smatch = serializers.FloatField(allow_null=True)
    alignment_f1 = serializers.FloatField(allow_null=True)


class PairScoresSerializer(ScoresSerializer):
    annotators = serializers.ListField(child=serializers.CharField())


class AgreementSerializer(serializers.Serializer[Any]):
    pending = serializers.IntegerField(help_text="Pairs of revisions that are left out until a job has scored them.")
    hidden = serializers.IntegerField(help_text="Sentences that are left out because they are blind to you.")
    sentences = serializers.IntegerField(help_text="In the corpus: those of overall and those left out.")
    left_out = serializers.DictField(
        child=serializers.IntegerField(), help_text="The sentences that are not in overall, counted by reason."
    )
    overall = ScoresSerializer()
    pairs = PairScoresSerializer(many=True)
    reviewed = PairScoresSerializer(many=True)


class BlindFilterSerializer(serializers.Serializer[Any]):
    blind = serializers.BooleanField(default=False, help_text="Score only the work that was done blind.")


class OmissionFilterSerializer(BlindFilterSerializer):
    reason = serializers.ChoiceField(Omission.choices, required=False)


class OmittedSerializer(serializers.Serializer[Any]):
    sentence = serializers.IntegerField()
    position = serializers.IntegerField()
    identifier = serializers.CharField(allow_blank=True)
    text = serializers.CharField()
    reason = serializers.ChoiceField(Omission.choices)


class DisagreementFilterSerializer(BlindFilterSerializer):
    annotators = CommaSeparated(serializers.CharField(), help_text="Only the pairs that hold all of these usernames.")
    document = serializers.IntegerField(required=False, min_value=1, max_value=2**62, help_text="A document's id.")
    against_reviewed = serializers.BooleanField(default=False, help_text="Compare with the reviewed version.")
    unreviewed = serializers.BooleanField(default=False, help_text="Only sentences that are not reviewed yet.")


class DisagreementSerializer(serializers.Serializer[Any]):
    sentence = serializers.IntegerField()
    position = serializers.IntegerField()
    text = serializers.CharField()
    state = serializers.ChoiceField(State.choices)
    annotators = serializers.ListField(child=serializers.CharField())
    revisions = serializers.ListField(child=serializers.IntegerField())
    smatch = serializers.FloatField()
    alignment_f1 = serializers.FloatField(allow_null=True)


def _names(meeting: Meeting) -> tuple[str, ...]:
    return (meeting.first, meeting.second) if meeting.second else (meeting.first,)


def _scores(meeting: Meeting) -> Json:
    return {"annotators": _names(meeting), "revisions": meeting.revisions, **summary([meeting])}


class AgreementView(APIView):
    @extend_schema(parameters=[BlindFilterSerializer], responses=AgreementSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """Smatch and alignment F1 for each pair of annotators, and for each annotator against the reviewed version."""
        user = user_of(request)
        corpus = get_corpus(user, pk)
        blind_only = validated(BlindFilterSerializer, request.query_params)["blind"]
        met = list(meetings(corpus.sentences.filter(~blind_to(user))))
        left_out = Counter(omissions(user, corpus, met, blind_only=blind_only).values())
        met = [meeting for meeting in met if meeting.blind or not blind_only]
        scored = [meeting for meeting in met if meeting.triples]
        groups = defaultdict(list)
        for meeting in scored:
            groups[_names(meeting)].append(meeting)
        rows = [{"annotators": names, **summary(groups[names])} for names in sorted(groups)]
        overall = summary(meeting for meeting in scored if meeting.second)
        agreement = {
            "pending": len(met) - len(scored),
            "hidden": left_out[Omission.HIDDEN],
            "sentences": overall["sentences"] + left_out.total(),
            "left_out": {reason.value: left_out[reason] for reason in Omission},
            "overall": overall,
            "pairs": [row for row in rows if len(row["annotators"]) == 2],
            "reviewed": [row for row in rows if len(row["annotators"]) == 1],
        }
        return Response(AgreementSerializer(agreement).data)

    @extend_schema(request=None, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request, pk: int) -> Response:
        """Score the pending pairs. If a job for that is waiting already, it is the answer."""
        corpus, seconds = get_corpus(user_of(request), pk), patience(request)
        with transaction.atomic():
            waiting = corpus.jobs.filter(kind="agreement", state=JobState.QUEUED).first()
            job = waiting or submit("agreement", user_of(request), {}, corpus=corpus)
        return submitted(job, seconds)


@extend_schema(parameters=[DisagreementFilterSerializer])
class DisagreementListView(ListAPIView[Sentence]):
    queryset = Sentence.objects.none()
    serializer_class = DisagreementSerializer
    pagination_class = Pages

    def get(self, request: Request, pk: int) -> Response:
        """The scored sentences, each with the pair that agrees least on it. The worst come first."""
        sentences = get_corpus(user_of(request), pk).sentences.filter(~blind_to(user_of(request)))
        asked = validated(DisagreementFilterSerializer, request.query_params)
        if "document" in asked:
            sentences = sentences.filter(document=asked["document"])
        wanted = [
            meeting
            for meeting in meetings(sentences.exclude(state=State.REVIEWED) if asked["unreviewed"] else sentences)
            if meeting.triples
            and (meeting.blind or not asked["blind"])
            and (meeting.second is None) == asked["against_reviewed"]
            and set(asked.get("annotators", ())) <= set(_names(meeting))
        ]
        worst: dict[int, Meeting] = {}
        for meeting in sorted(wanted, key=_agreement_of):
            worst.setdefault(meeting.sentence, meeting)
        page: list[Meeting] = self.paginate_queryset(list(worst.values())) or []
        facts = sentences.filter(pk__in=[each.sentence for each in page]).values("id", "position", "text", "state")
        by_id = {fact["id"]: fact for fact in facts}
        rows = [
            {"sentence": each.sentence, **by_id[each.sentence], **_scores(each)}
            for each in page
            if each.sentence in by_id
        ]
        return self.get_paginated_response(DisagreementSerializer(rows, many=True).data)


@extend_schema(parameters=[OmissionFilterSerializer])
class OmissionListView(ListAPIView[Sentence]):
    queryset = Sentence.objects.none()
    serializer_class = OmittedSerializer
    pagination_class = Pages

    def get(self, request: Request, pk: int) -> Response:
        """The sentences that agreement between annotators leaves out, in the corpus's order, each with the reason."""
        user, asked = user_of(request), validated(OmissionFilterSerializer, request.query_params)
        corpus = get_corpus(user, pk)
        reasons = omissions(user, corpus, meetings(corpus.sentences.filter(~blind_to(user))), blind_only=asked["blind"])
        page = self.paginate_queryset(
            [each for each, reason in reasons.items() if reason == asked.get("reason", reason)]
        )
        facts = corpus.sentences.filter(pk__in=page or []).values("id", "position", "identifier", "text")
        rows = [{"sentence": fact["id"], "reason": reasons[fact["id"]].value, **fact} for fact in facts]
        return self.get_paginated_response(OmittedSerializer(rows, many=True).data)


def _agreement_of(meeting: Meeting) -> list[float]:
    return [counts.f1 if counts and not counts.empty else 1 for counts in (meeting.triples, meeting.spans)]

"""Threads of comments, by sentence and by corpus."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Max, QuerySet
from django.db.models.functions import Coalesce
from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.api.paging import Pages
from amrweb.api.requests import validated
from annotation import saving
from annotation.access import get_corpus, get_sentence, require_role
from annotation.models import Corpus, Role, Sentence
from annotation.team.models import Comment


class CommentedSentenceSerializer(serializers.ModelSerializer[Sentence]):
    class Meta:
        model = Sentence
        fields = ["id", "position", "text"]


class CommentSerializer(serializers.ModelSerializer[Comment]):
    author = serializers.CharField(source="author.username")
    url = serializers.CharField(source="get_absolute_url")
    removable = serializers.SerializerMethodField()

    class Meta:
        model = Comment
        fields = ["id", "author", "text", "created_at", "url", "removable"]

    def get_removable(self, comment: Comment) -> bool:
        """Whether you may delete it."""
        return _may_delete(self.context["user"], comment, manages=self.context["manages"])


class ThreadSerializer(CommentSerializer):
    sentence = CommentedSentenceSerializer()
    replies = CommentSerializer(many=True)
    hidden_from = serializers.SerializerMethodField()

    class Meta(CommentSerializer.Meta):
        fields = [*CommentSerializer.Meta.fields, "sentence", "resolved", "replies", "hidden_from"]

    def get_hidden_from(self, thread: Comment) -> list[str]:
        """The assignees who cannot see it until the blind lifts."""
        if not thread.sentence.blind:
            return []
        others = thread.sentence.assignments.exclude(user=thread.author)
        return sorted(others.values_list("user__username", flat=True))


class NewCommentSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(max_length=10_000, error_messages={"blank": "Write something first."})
    thread = serializers.IntegerField(min_value=1, max_value=2**62, default=None, allow_null=True)
    key = serializers.CharField(max_length=64, default="", help_text="Sent again with this key, it is stored once.")


class ResolveSerializer(serializers.Serializer[Any]):
    resolved = serializers.BooleanField()


class ThreadFilterSerializer(serializers.Serializer[Any]):
    resolved = serializers.BooleanField(default=None, allow_null=True)


def _threads(user: User) -> QuerySet[Comment]:
    threads = Comment.objects.visible_to(user).filter(thread=None)
    return threads.select_related("author", "sentence").prefetch_related("replies__author", "replies__sentence")


def _context(user: User, corpus: Corpus) -> dict[str, object]:
    return {"user": user, "manages": corpus.role_of(user) == Role.MANAGER}


def _may_delete(user: User, comment: Comment, *, manages: bool) -> bool:
    """A thread goes with its replies, so its author may delete it only while nobody else has answered."""
    replies = [] if comment.thread_id else list(comment.replies.all())
    return manages or all(each.author_id == user.pk for each in (comment, *replies))


@extend_schema(parameters=[ThreadFilterSerializer])
class CorpusCommentsView(ListAPIView[Comment]):
    queryset = Comment.objects.none()
    serializer_class = ThreadSerializer
    pagination_class = Pages

    def get(self, request: Request, pk: int) -> Response:
        """The threads of a corpus, the one last written in first."""
        user = user_of(request)
        corpus = get_corpus(user, pk)
        threads = _threads(user).filter(sentence__corpus=corpus)
        if (resolved := validated(ThreadFilterSerializer, request.query_params)["resolved"]) is not None:
            threads = threads.filter(resolved=resolved)
        page = self.paginate_queryset(threads.annotate(latest=Coalesce(Max("replies"), "id")).order_by("-latest"))
        return self.get_paginated_response(ThreadSerializer(page, many=True, context=_context(user, corpus)).data)


class SentenceCommentsView(APIView):
    @extend_schema(responses=ThreadSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The threads on a sentence, oldest first."""
        user = user_of(request)
        sentence = get_sentence(user, pk)
        threads = _threads(user).filter(sentence=sentence)
        return Response(ThreadSerializer(threads, many=True, context=_context(user, sentence.corpus)).data)

    @extend_schema(request=NewCommentSerializer, responses={201: ThreadSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Begin a thread, or reply in one, which opens it again. Gives the thread."""
        user = user_of(request)
        sentence = get_sentence(user, pk, Role.ANNOTATOR)
        asked = validated(NewCommentSerializer, request.data)
        threads = _threads(user).filter(sentence=sentence)
        with transaction.atomic():
            if not saving.lock(sentence):
                raise Http404
            thread = get_object_or_404(threads, pk=asked["thread"]) if asked["thread"] else None
            fields = {"author": user, "text": asked["text"], "thread": thread, "key": asked["key"]}
            comment = sentence.comments.filter(**fields).first() if asked["key"] else None
            if comment is None:
                comment = sentence.comments.create(**fields)
                Comment.objects.filter(pk=comment.thread_id or comment.pk).update(resolved=False)
            whole = threads.get(pk=comment.thread_id or comment.pk)
        return Response(ThreadSerializer(whole, context=_context(user, sentence.corpus)).data, status=201)


class CommentView(APIView):
    @extend_schema(request=ResolveSerializer, responses=ThreadSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Resolve a thread, or open it again."""
        user = user_of(request)
        thread = get_object_or_404(_threads(user), pk=pk)
        require_role(user, thread.sentence.corpus, Role.ANNOTATOR)
        thread.resolved = validated(ResolveSerializer, request.data)["resolved"]
        Comment.objects.filter(pk=pk).update(resolved=thread.resolved)
        return Response(ThreadSerializer(thread, context=_context(user, thread.sentence.corpus)).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Delete a reply, or a thread with its replies."""
        user = user_of(request)
        comment = get_object_or_404(Comment.objects.visible_to(user), pk=pk)
        if not _may_delete(user, comment, manages=comment.sentence.corpus.role_of(user) == Role.MANAGER):
            raise PermissionDenied("Only a manager may delete what others wrote")
        comment.delete()
        return Response(status=204)

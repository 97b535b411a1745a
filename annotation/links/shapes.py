"""Links as the API shows and takes them."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from amrcore.document import COREFERENCE, RELATIONS, NodeRef
from amrcore.errors import InputError
from amrweb.accounts.models import User
from amrweb.graphs.values import Json
from annotation.access import visible_revisions
from annotation.documents.pages import describe_nodes, graphs_for
from annotation.links.anchors import Anchor, Finder, StoredLink
from annotation.links.models import LinkRevision
from annotation.models import Document, State
from annotation.team.looks import note_shown

_MOST_LINKS = 50_000


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "object"}]})
class EndField(serializers.Field[Any, Any, Any, Any]):
    """A constant's name, or a node: its variable, with the id of its revision or else of its sentence."""

    def to_internal_value(self, data: Any) -> str | Json:
        if isinstance(data, str) and len(data) <= 200 and data.isprintable():
            return data
        if isinstance(data, dict) and isinstance(data.get("node"), str):
            key = "revision" if data.get("revision") is not None else "sentence"
            if type(data.get(key)) is int and 0 <= data[key] < 2**62:
                return {"node": data["node"], key: data[key]}
        raise serializers.ValidationError('An end is a constant, or has a "node" and its "sentence" or "revision".')

    def to_representation(self, value: Any) -> Any:
        return value


class LinkSerializer(serializers.Serializer[Any]):
    source = EndField()  # type: ignore[assignment]
    relation = serializers.CharField(max_length=200)
    target = EndField()
    group = serializers.ChoiceField(list(RELATIONS), default=COREFERENCE)


class ShortLinkRevisionSerializer(serializers.ModelSerializer[LinkRevision]):
    annotator = serializers.CharField(source="linking.annotator.username", allow_null=True, read_only=True)

    class Meta:
        model = LinkRevision
        fields = ["id", "state", "origin", "annotator", "base", "created_at"]


class LinkRevisionSerializer(serializers.Serializer[Any]):
    revision = ShortLinkRevisionSerializer(allow_null=True)
    links = LinkSerializer(many=True)


class LinksSerializer(LinkRevisionSerializer):
    """Your latest links, or else those that count, on the graphs that the document's sentences show you."""

    standing = serializers.ChoiceField(State.choices, allow_null=True, help_text="Of your own links that count.")
    counting = ShortLinkRevisionSerializer(allow_null=True)
    versions = ShortLinkRevisionSerializer(many=True, help_text="Each annotator's, and the suggestions.")
    assigned = serializers.BooleanField()
    blind = serializers.BooleanField(help_text="Others' links are hidden from you for now.")
    awaited = serializers.ListField(child=serializers.CharField())
    can_suggest = serializers.BooleanField(help_text="The coreference model knows the corpus's language.")
    relations = serializers.DictField(child=serializers.ListField(child=serializers.CharField()))
    constants = serializers.DictField(child=serializers.ListField(child=serializers.CharField()))


class SaveLinksSerializer(serializers.Serializer[Any]):
    base = serializers.IntegerField(allow_null=True, min_value=1, max_value=2**62)
    links = serializers.ListField(child=LinkSerializer(), max_length=_MOST_LINKS)
    state = serializers.ChoiceField([State.DRAFT.value, State.DONE.value, State.REVIEWED.value], default="done")
    user = serializers.IntegerField(required=False, help_text="Your id. If someone else is signed in, 409.")
    reopen = serializers.BooleanField(default=False, help_text="Let a draft withdraw your done or reviewed links.")
    replaces = serializers.IntegerField(
        default=None, allow_null=True, help_text="For a review: the colleague's review that it replaces."
    )


class LinkWriter:
    """Describes links on the graphs that a user is shown."""

    def __init__(self, user: User, document: Document, links: Sequence[StoredLink]) -> None:
        self.finder = Finder(graphs_for(user, document.sentences.all(), own_first=True), links)
        self._nodes = cache(lambda revision: describe_nodes(self.finder.record(revision)))
        lost = {anchor.revision for link in links for anchor in link.anchors if not self.finder.find(anchor)}
        self._visible = set(visible_revisions(user).filter(pk__in=lost).values_list("pk", flat=True))
        note_shown(user, self._visible)

    def describe(self, links: Iterable[StoredLink]) -> list[Json]:
        """Two that have become one, since their nodes were merged, are given once."""
        distinct = {self.finder.link(link): link for link in links}.values()
        return [
            link._asdict() | {"source": self._end(link.source), "target": self._end(link.target)} for link in distinct
        ]

    def _end(self, end: Anchor | str) -> Json | str:
        if isinstance(end, str):
            return end
        if found := self.finder.find(end):
            return self._node(self.finder.graphs[found.sentence].pk, found.node) | {"lost": False}
        if end.revision in self._visible and end.node in self._nodes(end.revision):
            return self._node(end.revision, end.node) | {"lost": True}
        # Its revision is deleted, or is a colleague's blind work.
        label = "" if end.revision in self.finder.revisions else end.label
        place = {"revision": end.revision, "sentence": None, "position": None}
        return place | {"node": end.node, "label": label, "tokens": [], "words": "", "lost": True}

    def _node(self, revision: int, node: str) -> Json:
        sentence = self.finder.revisions[revision].annotation.sentence
        return {
            "revision": revision,
            "sentence": sentence.pk,
            "position": sentence.position,
            **self._nodes(revision)[node],
        }


def read_asked(
    user: User, document: Document, asked: Sequence[Json], earlier: Iterable[StoredLink]
) -> list[StoredLink]:
    """Check a request's links. An anchor that an ``earlier`` link has may stay, though its node is gone."""
    ends = [end for link in asked for end in (link["source"], link["target"]) if isinstance(end, dict)]
    named = {end["sentence"] for end in ends if "sentence" in end}
    graphs = graphs_for(user, document.sentences.all(), own_first=True) if named else {}
    own = visible_revisions(user).filter(annotation__sentence__document=document)
    revisions = own.select_related("annotation__sentence").in_bulk(
        {end["revision"] for end in ends if "revision" in end}
    )
    known: dict[tuple[int, str], Anchor] = {}
    anchors = (anchor for link in earlier for anchor in link.anchors)
    graph_of = cache(lambda revision: revision.record().graph)

    def anchor(end: Json | str) -> Anchor | str:
        if isinstance(end, str):
            return end
        revision = revisions.get(end["revision"]) if "revision" in end else graphs.get(end["sentence"])
        if revision is None and "revision" in end:
            key = (end["revision"], end["node"])
            while key not in known and (older := next(anchors, None)):
                known[older.revision, older.node] = older
            if key in known:
                return known[key]
        if revision is None:
            what = "revision" if "revision" in end else "sentence"
            raise InputError(f"this document has no graph for {what} {end[what]}")
        graph = graph_of(revision)
        if end["node"] not in graph or graph[end["node"]].constant:
            raise InputError(f"sentence {revision.annotation.sentence.position} has no concept node {end['node']}")
        return Anchor(revision.pk, end["node"], graph[end["node"]].label)

    links = []
    for number, each in enumerate(asked, 1):
        try:
            link = StoredLink(each["group"], anchor(each["source"]), each["relation"], anchor(each["target"]))
            link.on(lambda end: NodeRef(end.revision, end.node))
        except InputError as error:
            raise InputError(f"Link {number}: {error.message}") from error
        links.append(link)
    return links

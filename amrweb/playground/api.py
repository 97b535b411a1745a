"""The routes that list the engines, parse, trace, compare and generate."""

from collections.abc import Iterable
from itertools import islice
from typing import Any, TypeVar

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from amrcore.abilities.wiki import Wikifier
from amrcore.errors import InputError
from amrweb import engines
from amrweb.accounts.requests import user_of
from amrweb.api.fields import FormFlag
from amrweb.api.requests import validated
from amrweb.graphs.serializers import text_field
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.serializers import SUBMITTED, WaitSerializer, patience, submitted
from amrweb.playground.inputs import graphs_of, sentences_of
from amrweb.playground.inspecting import one_sentence
from amrweb.training.serializers import NamedCorpusSerializer
from amrweb.training.standing import Standing
from amrweb.training.starting import why_untrainable
from amrweb.versions.serializers import EngineField, ShortVersionSerializer, corpus_field
from amrweb.versions.serving import serving
from annotation.access import optional_corpus
from generation.tense import TENSES

_MOST_ITEMS = 200
_SPEC_FIELDS = ("task", "name", "summary", "graphs", "languages", "trainable", "remote")
_Item = TypeVar("_Item")


class EngineSerializer(serializers.Serializer[Any]):
    task = serializers.CharField()
    name = serializers.CharField()
    summary = serializers.CharField()
    default = serializers.BooleanField()
    version = ShortVersionSerializer()
    other_in = NamedCorpusSerializer(many=True, help_text="Your corpora that another version of it serves.")
    graphs = serializers.CharField(help_text="amr, or words for arcs between words.")
    languages = serializers.ListField(child=serializers.CharField(), help_text="BCP 47 tags, or * for any.")
    trainable = serializers.BooleanField()
    training_obstacle = serializers.CharField(allow_blank=True, help_text="Why it cannot be retrained here, if so.")
    remote = serializers.BooleanField(help_text="What it is given leaves this server.")
    destination = serializers.CharField(allow_blank=True, help_text="Whose server it goes to, if the operator says.")
    examples = serializers.IntegerField(help_text="How many of a corpus's finished graphs go with each input.")
    examples_from = NamedCorpusSerializer(many=True, help_text="Your corpora, if it takes examples.")


class EngineFilterSerializer(serializers.Serializer[Any]):
    corpus = corpus_field()


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "integer"}]})
class _IdField(serializers.CharField):
    """It comes back as it was sent, as a string or a whole number."""

    def run_validation(self, data: Any = serializers.empty) -> Any:
        text = super().run_validation(data)
        return data if isinstance(data, int) else text


class _ItemSerializer(serializers.Serializer[Any]):
    """A bare string stands for an item with no id."""

    content = ""
    id = _IdField(default=None, allow_null=True, allow_blank=True, trim_whitespace=False, max_length=500)

    def run_validation(self, data: Any = serializers.empty) -> Any:
        return super().run_validation({self.content: data} if isinstance(data, str | None) else data)


class TextItemSerializer(_ItemSerializer):
    content = "text"
    text = text_field(allow_blank=True, allow_null=True)


class GraphItemSerializer(_ItemSerializer):
    content = "penman"
    penman = text_field(allow_blank=True, allow_null=True)


def _svg_field() -> serializers.BooleanField:
    return FormFlag(default=True, help_text="If false, a view's picture is left empty, which is quicker.")


def _require_one(attrs: Json, single: str, listed: str) -> Json:
    if single not in attrs and listed not in attrs:
        raise serializers.ValidationError({single: "This field is required."})
    if single in attrs and listed in attrs:
        raise serializers.ValidationError(f"Send either {single} or {listed}.")
    return attrs


class ParseSerializer(serializers.Serializer[Any]):
    text = text_field(required=False)
    texts = serializers.ListField(
        child=TextItemSerializer(), required=False, max_length=_MOST_ITEMS, help_text="Sentences, in place of text."
    )
    engine = EngineField("parse")
    corpus = corpus_field()
    split = serializers.BooleanField(default=True, help_text="Running text. If false, each line is a sentence.")
    wiki = serializers.BooleanField(default=False, help_text="Give each name a :wiki link.")
    svg = _svg_field()

    def validate(self, attrs: Json) -> Json:
        if attrs["wiki"] and not issubclass(engines.engine_class("parse", attrs["engine"]), Wikifier):
            raise serializers.ValidationError({"wiki": "This engine holds no :wiki links: use the neural engine."})
        return _require_one(attrs, "text", "texts")


class _SentenceSerializer(serializers.Serializer[Any]):
    text = text_field()
    corpus = corpus_field()


class CompareSerializer(_SentenceSerializer):
    remote = serializers.BooleanField(default=True, help_text="If false, the text does not leave this server.")


class TraceSerializer(_SentenceSerializer):
    engine = EngineField("parse")


class GenerateSerializer(serializers.Serializer[Any]):
    penman = text_field(required=False)
    graphs = serializers.ListField(
        child=GraphItemSerializer(), required=False, max_length=_MOST_ITEMS, help_text="Graphs, in place of penman."
    )
    engine = EngineField("generate")
    corpus = corpus_field()
    n_best = serializers.IntegerField(default=5, min_value=1, max_value=100)
    tense = serializers.ChoiceField(TENSES, default=None, allow_null=True, help_text="A graph has none of its own.")
    round_trip = serializers.BooleanField(default=False, help_text="Prefer what the default parser reads back best.")
    check_meaning = serializers.BooleanField(default=True, help_text="Rank and warn by who did what, and by scope.")
    explain = serializers.BooleanField(default=False, help_text="Add the words' nodes and the transitions.")
    svg = _svg_field()

    def validate(self, attrs: Json) -> Json:
        return _require_one(attrs, "penman", "graphs")


class EngineListView(APIView):
    @extend_schema(parameters=[EngineFilterSerializer], responses=EngineSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Every engine, with the model version that serves you, or a corpus of yours."""
        user = user_of(request)
        corpus = optional_corpus(user, validated(EngineFilterSerializer, request.query_params)["corpus"])
        standing, listed = Standing(user), []
        for entry in engines.specs():
            version = serving(entry.task, entry.name, corpus=corpus, user=user)
            others = [each for each in standing.corpora if not standing.serves_corpus(version, each)]
            is_default = entry.name == engines.engine_names(entry.task)[0]
            examples = entry.endpoint.examples if entry.endpoint and entry.endpoint.chat else 0
            listed.append(
                {name: getattr(entry, name) for name in _SPEC_FIELDS}
                | {"default": is_default, "version": version, "other_in": others}
                | {"training_obstacle": why_untrainable(entry.task, entry.name)}
                | {"destination": entry.endpoint.destination if entry.endpoint else ""}
                | {"examples": examples, "examples_from": list(standing.corpora) if examples else []}
            )
        return Response(EngineSerializer(listed, many=True).data)


class ParseView(APIView):
    @extend_schema(request=ParseSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Parse a sentence or a few paragraphs."""
        arguments, seconds = validated(ParseSerializer, request.data), patience(request)
        optional_corpus(user_of(request), arguments["corpus"])
        entries = _few((entry for _, entry in sentences_of(arguments)), "sentence", "import it as a corpus")
        errors = [entry for entry in entries if isinstance(entry, InputError)]
        if "text" in arguments and len(errors) == len(entries):
            raise errors[0]
        return submitted(submit("parse", user_of(request), arguments), seconds)


class TraceView(APIView):
    @extend_schema(request=TraceSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Parse one sentence, and give the steps that the parser took."""
        return _submit_sentence("trace", validated(TraceSerializer, request.data), request)


class CompareView(APIView):
    @extend_schema(request=CompareSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Parse one sentence with every parser, and pair the parts of their graphs."""
        return _submit_sentence("compare", validated(CompareSerializer, request.data), request)


class GenerateView(APIView):
    @extend_schema(request=GenerateSerializer, parameters=[WaitSerializer], responses=SUBMITTED)
    def post(self, request: Request) -> Response:
        """Generate English from one or more graphs."""
        arguments, seconds = validated(GenerateSerializer, request.data), patience(request)
        optional_corpus(user_of(request), arguments["corpus"])
        for _, record in _few(graphs_of(arguments), "graph", "run amrweb generate on a file"):
            if "penman" in arguments and isinstance(record, InputError):
                raise record
        return submitted(submit("generate", user_of(request), arguments), seconds)


def _submit_sentence(kind: str, arguments: dict[str, Any], request: Request) -> Response:
    seconds = patience(request)
    optional_corpus(user_of(request), arguments["corpus"])
    one_sentence(arguments["text"])
    return submitted(submit(kind, user_of(request), arguments), seconds)


def _few(items: Iterable[_Item], noun: str, advice: str) -> list[_Item]:
    found = list(islice(items, _MOST_ITEMS + 1))
    if not found:
        raise InputError(f"The text holds no {noun}")
    if len(found) > _MOST_ITEMS:
        raise InputError(f"The text holds more than {_MOST_ITEMS} {noun}s: {advice}")
    return found

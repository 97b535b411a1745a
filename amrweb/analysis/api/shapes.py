"""The queries of a report, and the shapes of its answers for the schema."""

from typing import Any

from rest_framework import serializers as s

from amrcore.score import TITLES
from amrweb.analysis.api.evaluations import EvaluationSerializer, id_field
from amrweb.analysis.exporting import TABLES
from amrweb.analysis.listing import ORDERS
from amrweb.api.requests import CommaSeparated
from amrweb.graphs.values import Json


def _counts(help_text: str = "") -> s.ListField:
    return s.ListField(child=s.IntegerField(), help_text=f"One for each evaluation. {help_text}".strip())


def _label() -> s.CharField:
    return s.CharField(required=False, allow_blank=True, trim_whitespace=False, help_text="That side of the facts.")


class ReadingQuerySerializer(s.Serializer[Any]):
    second = id_field(required=False, help_text="Another evaluation, to put beside this one.")
    unseen = s.BooleanField(default=False, help_text="Leave out the sentences that a model was trained on.")


class ReportExportSerializer(ReadingQuerySerializer):
    format = s.CharField(default="json", help_text="json or csv.")
    table = s.ChoiceField(TABLES, default="sentences", help_text="For CSV.")

    def validate_format(self, name: str) -> str:
        if name not in ("json", "csv"):
            raise s.ValidationError("Choose json or csv.")
        return name


class SelectionSerializer(ReadingQuerySerializer):
    side = s.IntegerField(min_value=0, max_value=1, default=0, help_text="1 for the second evaluation's figures.")
    score = s.ChoiceField(list(TITLES), required=False, help_text="To sort by. The main one if left out.")
    order = s.ChoiceField(ORDERS, default="worst", help_text="A gain or a loss is the second evaluation's.")
    kinds = CommaSeparated(s.CharField(), help_text="Only sentences with a fact of one of these kinds.")
    gold = _label()
    predicted = _label()
    not_predicted = CommaSeparated(s.CharField(), help_text="Facts with one of these predicted sides do not count.")
    failed = s.BooleanField(default=False, help_text="Only sentences without a prediction.")
    trained = s.BooleanField(default=False, help_text="Only sentences that a model was trained on.")
    least_length = s.IntegerField(required=False)
    most_length = s.IntegerField(required=False)
    least_size = s.IntegerField(required=False)
    most_size = s.IntegerField(required=False)

    def validate(self, attrs: Json) -> Json:
        if "second" not in attrs and (attrs["side"] or attrs["order"] != "worst"):
            raise s.ValidationError({"second": "This side or order needs a second evaluation."})
        return attrs


class ScoreResultSerializer(s.Serializer[Any]):
    value = s.FloatField()
    low = s.FloatField()
    high = s.FloatField()
    sentences = s.IntegerField(help_text="Those that had something to score.")
    signature = s.CharField()
    precision = s.FloatField(required=False)
    recall = s.FloatField(required=False)
    matched = s.IntegerField(required=False)
    predicted = s.IntegerField(required=False)
    gold = s.IntegerField(required=False)
    unproven = s.IntegerField(required=False)


class PairedTestSerializer(s.Serializer[Any]):
    difference = s.FloatField(help_text="The second evaluation's score minus the first's.")
    low = s.FloatField()
    high = s.FloatField()
    p_value = s.FloatField()
    signature = s.CharField()


class AnalysisScoreSerializer(s.Serializer[Any]):
    name = s.CharField()
    title = s.CharField()
    scale = s.IntegerField(help_text="The best possible value: 1 or 100.")
    results = s.ListField(child=ScoreResultSerializer(allow_null=True))
    comparison = PairedTestSerializer(allow_null=True)


class SentenceGroupSerializer(s.Serializer[Any]):
    least = s.IntegerField()
    most = s.IntegerField(allow_null=True)
    sentences = s.IntegerField()
    scores = s.DictField(
        child=s.ListField(child=ScoreResultSerializer(allow_null=True)), help_text="The main one, and BLEU."
    )
    seconds = s.ListField(child=s.FloatField(allow_null=True), help_text="A generator's median CPU time for a graph.")


class FactRowSerializer(s.Serializer[Any]):
    gold = s.CharField()
    predicted = s.CharField()
    counts = _counts()


class FactTableSerializer(s.Serializer[Any]):
    counts = _counts()
    distinct = s.IntegerField()
    rows = FactRowSerializer(many=True)


class LinkResultSerializer(s.Serializer[Any]):
    value = s.FloatField()
    precision = s.FloatField()
    recall = s.FloatField()


class LinkGroupScoreSerializer(s.Serializer[Any]):
    name = s.CharField()
    title = s.CharField()
    results = s.ListField(child=LinkResultSerializer(allow_null=True))


class LinkReportSerializer(s.Serializer[Any]):
    documents = s.IntegerField()
    scores = LinkGroupScoreSerializer(many=True)


class AnalysisSerializer(s.Serializer[Any]):
    evaluations = EvaluationSerializer(many=True)
    sentences = s.IntegerField()
    hidden = s.IntegerField(help_text="Sentences that are left out because they are blind to you.")
    unshared = _counts("Sentences that are left out because the other lacks them, or has another gold revision.")
    trained = _counts("Sentences that the model was trained on.")
    failed = _counts("Sentences without a prediction.")
    main = s.CharField()
    scores = AnalysisScoreSerializer(many=True)
    better = s.IntegerField(help_text="Sentences where the second evaluation's main score is higher.")
    worse = s.IntegerField()
    by_length = SentenceGroupSerializer(many=True)
    by_size = SentenceGroupSerializer(many=True)
    facts = s.DictField(child=FactTableSerializer())
    links = LinkReportSerializer(allow_null=True, help_text="Null unless documents have gold links to score.")


class ListedResultSerializer(s.Serializer[Any]):
    value = s.FloatField(allow_null=True)
    occurrences = s.IntegerField(help_text="Of the facts that were asked for.")
    text = s.CharField(allow_null=True)
    error = s.CharField()


class ListedOutcomeSerializer(s.Serializer[Any]):
    sentence = s.IntegerField()
    position = s.IntegerField()
    identifier = s.CharField()
    text = s.CharField()
    trained = s.BooleanField()
    length = s.IntegerField()
    size = s.IntegerField()
    results = ListedResultSerializer(many=True)


class OutcomeSerializer(s.Serializer[Any]):
    sentence = s.IntegerField()
    gold = s.CharField(help_text="PENMAN.")
    gold_revision = s.IntegerField()
    gold_changed = s.BooleanField(help_text="The gold annotation has been saved again since.")
    penman = s.CharField(allow_null=True, help_text="The predicted graph, or the parse of the generated text.")
    text = s.CharField(allow_null=True)
    error = s.CharField()
    scores = s.DictField(child=s.FloatField(allow_null=True))
    facts = s.ListField(child=s.DictField(child=s.CharField()))
    svg = s.CharField()
    svg_error = s.CharField(allow_null=True)
    words = s.ListField(child=s.DictField(child=s.CharField()))
    spans = s.ListField(child=s.DictField())

"""Imports as the API takes and shows them."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from amrweb.api.fields import FormFlag
from amrweb.graphs.values import Json
from amrweb.versions.serializers import EngineField
from annotation.access import visible_revisions
from annotation.api.corpora import key_field
from annotation.api.serializers import IMPORTED_STATES
from annotation.imports.tally import COUNTS
from annotation.models import BuiltInScheme, Import, ImportState, Sentence, State
from annotation.schemes.languages import LanguageField
from annotation.team.looks import note_shown

_MATCH_TEXT = "A sentence without an id is the corpus's sentence of the same text, whatever file that came from."


class ImportSerializer(serializers.Serializer[Any]):
    file = serializers.ListField(
        child=serializers.FileField(), required=False, max_length=100, help_text="May be repeated."
    )
    text = serializers.CharField(required=False, trim_whitespace=False)
    alignments = serializers.ListField(
        child=serializers.FileField(), required=False, max_length=20, help_text="LEAMR's JSON files for the graphs."
    )
    gold = FormFlag(default=False, help_text="People made the LEAMR alignments.")
    listed_only = FormFlag(default=False, help_text="Leave out the graphs that no LEAMR file lists.")
    split = FormFlag(default=True, help_text="Plain text is running text. If false, each line is a sentence.")
    text_column = serializers.CharField(required=False, max_length=200, help_text="A table's column of sentences.")
    id_column = serializers.CharField(required=False, max_length=200, help_text="A table's column of ids.")
    sheet = serializers.CharField(required=False, max_length=200, help_text="A workbook's sheet.")
    header = FormFlag(required=False, help_text="Whether a table has a header, if that is unclear.")
    engine = EngineField("parse")
    parse = FormFlag(default=True, help_text="If false, text is added with no graph.")
    language = LanguageField("For an empty corpus. If left out, it stays English unless the text clearly is not.")
    scheme = serializers.ChoiceField(BuiltInScheme.choices, required=False, help_text="For an empty corpus.")
    aligner = EngineField("align")
    state = serializers.ChoiceField(IMPORTED_STATES, default=State.SUGGESTED.value, help_text="For an AMR file.")
    match_text = FormFlag(default=False, help_text=_MATCH_TEXT)
    preview = FormFlag(default=False, help_text="Say what the import would do, and wait.")
    ask = FormFlag(default=False, help_text="As preview, but only if it would replace or repeat something.")
    team = FormFlag(default=False, help_text="Give a corpus archive's members their roles, by their usernames.")

    def validate(self, attrs: Json) -> Json:
        files = attrs.get("file", [])
        if bool(files) == ("text" in attrs):
            raise serializers.ValidationError("Send either a file or some text.")
        if files[1:] and attrs.get("alignments"):
            raise serializers.ValidationError("LEAMR's JSON files go with exactly one AMR file.")
        if hasattr(self.initial_data, "getlist") and self.initial_data.getlist("text")[1:]:
            raise serializers.ValidationError("Send one text, or several files.")
        return attrs


class NewCorpusImportSerializer(ImportSerializer):
    name = serializers.CharField(max_length=200)
    key = key_field()


class ConfirmSerializer(serializers.Serializer[Any]):
    match_text = serializers.BooleanField(default=False, help_text=_MATCH_TEXT)


class DismissSerializer(serializers.Serializer[Any]):
    dismissed = serializers.BooleanField()


class ReportFilterSerializer(serializers.Serializer[Any]):
    unread = serializers.BooleanField(default=False, help_text="Only your own that you have not dismissed.")


class ImportedSentenceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    position = serializers.IntegerField()
    text = serializers.CharField()


class ReplacedSerializer(serializers.Serializer[Any]):
    sentence = ImportedSentenceSerializer()
    state = serializers.ChoiceField(State.choices, help_text="Of the revision that gives way.")
    before = serializers.CharField()
    after = serializers.CharField()


class LeftSerializer(serializers.Serializer[Any]):
    sentence = ImportedSentenceSerializer()
    message = serializers.CharField()


class ShortImportReportSerializer(serializers.ModelSerializer[Import]):
    author = serializers.CharField(source="author.username", allow_null=True)
    names = serializers.ListField(child=serializers.CharField())
    state = serializers.ChoiceField(ImportState.choices)
    error = serializers.CharField(source="job.error")
    as_done = serializers.SerializerMethodField()
    counts = serializers.SerializerMethodField()
    undoable = serializers.SerializerMethodField()
    undo = serializers.SerializerMethodField()

    class Meta:
        model = Import
        fields = [
            *("id", "corpus", "author", "names", "state", "job", "error", "as_done", "counts", "dismissed"),
            *("undoable", "undo", "undo_job", "created_at", "undone_at"),
        ]

    def get_as_done(self, report: Import) -> bool:
        return bool(report.job.arguments.get("state") == State.DONE)

    def get_counts(self, report: Import) -> dict[str, int]:
        return {name: report.counts.get(name, 0) for name in COUNTS}

    def get_undoable(self, report: Import) -> bool:
        return not report.why_not_undoable()

    def get_undo(self, report: Import) -> dict[str, int] | None:
        return {name: report.undo[name] for name in ("removed", "restored", "left")} if report.undo else None


class ImportReportSerializer(ShortImportReportSerializer):
    replaced = serializers.SerializerMethodField()
    left = serializers.SerializerMethodField()

    class Meta(ShortImportReportSerializer.Meta):
        fields = [*ShortImportReportSerializer.Meta.fields, "problems", "replaced", "left", "people"]

    @extend_schema_field(ReplacedSerializer(many=True))
    def get_replaced(self, report: Import) -> list[Json]:
        visible = visible_revisions(self.context["request"].user).select_related("annotation__sentence")
        revisions = visible.in_bulk([each["revision"] for each in report.replaced])
        # What a manager imported as done is their annotation, which may be hidden from this reader.
        hidden = {
            pk
            for pk, revision in revisions.items()
            if revision.annotation.sentence.blind and report.author != self.context["request"].user
        }
        listed = [
            {"sentence": old.annotation.sentence, "state": old.state, "before": old.penman, "after": each["after"]}
            for each in report.replaced
            if (old := revisions.get(each["revision"])) and old.pk not in hidden
        ]
        note_shown(self.context["request"].user, revisions.keys() - hidden)
        return list(ReplacedSerializer(listed, many=True).data)

    @extend_schema_field(LeftSerializer(many=True))
    def get_left(self, report: Import) -> list[Json]:
        problems = report.undo.get("problems", [])
        sentences = Sentence.objects.in_bulk([each["sentence"] for each in problems])
        listed = [
            each | {"sentence": sentences[each["sentence"]]} for each in problems if each["sentence"] in sentences
        ]
        return list(LeftSerializer(listed, many=True).data)

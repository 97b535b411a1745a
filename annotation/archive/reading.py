"""Opening a corpus archive. It comes from outside, so each sentence is checked as a save would be."""

from __future__ import annotations

import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any

from rest_framework import serializers

from amrcore.errors import InputError
from amrcore.formats import read_graph
from amrcore.record import Record
from amrweb.graphs import values
from amrweb.graphs.serializers import AlignmentSerializer, MarksField, TokenSerializer, text_field
from amrweb.graphs.values import Json
from annotation.archive import FORMAT, MEMBER, VERSION
from annotation.archive.people import check_username
from annotation.links.anchors import check_rows
from annotation.models import NAME_LENGTH, Order, Origin, Role, State, Unit
from annotation.schemes.archiving import SettingsShape

_START = re.compile(rb'\{"format": ?"%s"' % FORMAT.encode())
_MOST_BYTES = 2 * 1024**3
_LONGEST_LINE = 64 * 1024**2
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)

_username = partial(serializers.CharField, max_length=150, validators=[check_username])
_text = partial(serializers.CharField, allow_blank=True, trim_whitespace=False)
_place = partial(serializers.IntegerField, min_value=0, allow_null=True)


def _pairs() -> serializers.ListField:
    return serializers.ListField(child=serializers.ListField(child=_text(), min_length=2, max_length=2))


class _Member(serializers.Serializer[Any]):
    username = _username()
    role = serializers.ChoiceField(Role.values)


class _Header(serializers.Serializer[Any]):
    description = _text()
    queue_order = serializers.ChoiceField(Order.values)
    hold_out_by = serializers.ChoiceField(Unit.values, default=Unit.SENTENCE)
    members = _Member(many=True)
    settings = SettingsShape(required=False)


class _Token(TokenSerializer):
    text = _text()


class _Alignment(AlignmentSerializer):
    subtype = _text()


class _Model(serializers.Serializer[Any]):
    engine = serializers.CharField(max_length=50)
    number = serializers.IntegerField(min_value=0, max_value=2**31 - 1)
    created_at = serializers.DateTimeField()
    digest = serializers.CharField(max_length=32, allow_blank=True, default="")


class _Revision(serializers.Serializer[Any]):
    annotator = _username(allow_null=True)
    author = _username(allow_null=True)
    base = _place()
    model = _Model(allow_null=True)
    origin = serializers.ChoiceField(Origin.values)
    state = serializers.ChoiceField(State.values[1:])
    created_at = serializers.DateTimeField()
    penman = text_field()
    text = _text(default="")
    tokens = _Token(many=True)
    alignments = _Alignment(many=True)
    confidence = MarksField()
    mended = serializers.CharField(allow_blank=True, default="")


class _Annotation(serializers.Serializer[Any]):
    annotator = _username(allow_null=True)
    head = _place(allow_null=False)
    standing = _place(allow_null=False)
    submitted = _place()
    rank = _place()
    sealed = serializers.BooleanField()


class _Comment(serializers.Serializer[Any]):
    author = _username()
    thread = _place()
    text = _text()
    resolved = serializers.BooleanField()
    created_at = serializers.DateTimeField()


class _Assignment(serializers.Serializer[Any]):
    user = _username()
    finished = serializers.BooleanField()


class _Mend(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(["text", "split", "join"])
    before = _text()
    author = _username()
    created_at = serializers.DateTimeField()
    part = serializers.CharField(required=False)
    joined = serializers.CharField(required=False)


class _Sentence(serializers.Serializer[Any]):
    position = serializers.IntegerField(min_value=1, max_value=2**30)
    fingerprint = serializers.CharField(max_length=80)
    text = _text()
    tokens = _Token(many=True)
    metadata = _pairs()
    document = serializers.CharField(max_length=NAME_LENGTH, required=False, allow_null=True)
    starts_paragraph = serializers.BooleanField(default=False)
    mends = _Mend(many=True, default=list)
    error = _text()
    blind = serializers.BooleanField()
    usefulness = serializers.FloatField(min_value=0, max_value=1e9)
    annotations = _Annotation(many=True)
    revisions = _Revision(many=True)
    comments = _Comment(many=True)
    assignments = _Assignment(many=True)
    looks = serializers.ListField(child=_username())
    withdrawals = serializers.ListField(child=_username())
    dismissals = serializers.ListField(child=serializers.RegexField(r"\A[0-9a-f]{32}\Z"), default=list)


class _LinkRevision(serializers.Serializer[Any]):
    annotator = _username(allow_null=True)
    base = _place()
    origin = serializers.ChoiceField(Origin.values)
    state = serializers.ChoiceField(State.values[1:])
    created_at = serializers.DateTimeField()
    links = serializers.JSONField()


class _Linking(serializers.Serializer[Any]):
    annotator = _username(allow_null=True)
    head = _place()
    standing = _place()
    submitted = _place()
    assigned = serializers.BooleanField()
    finished = serializers.BooleanField()
    looked = serializers.BooleanField()
    sealed = serializers.BooleanField()


class _GraphPlace(serializers.Serializer[Any]):
    sentence = serializers.CharField(max_length=80)
    revision = _place(allow_null=False)


class _Document(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=NAME_LENGTH)
    metadata = _pairs()
    original = _text()
    graphs = _GraphPlace(many=True)
    linkings = _Linking(many=True)
    revisions = _LinkRevision(many=True)


class Archive:
    """The whole file is read once on opening, so that a damaged one adds nothing."""

    def __init__(self, file: IO[bytes], member: zipfile.ZipInfo | None) -> None:
        self._file, self._member = file, member
        self.line_count = sum(1 for _ in self._lines())
        header = _parsed(next(self._lines(), b""), 1)
        if header.get("format") != FORMAT or not isinstance(header.get("version"), int):
            raise InputError(f"{MEMBER} does not begin as a corpus archive does")
        if header["version"] > VERSION:
            raise InputError("This corpus archive is from a later amrweb: upgrade first")
        self.header = _validated(_Header(), header, 1)

    def entries(self) -> Iterator[tuple[int, Json | InputError]]:
        """Yield each sentence and then each document, or an error in its place, with its line."""
        kinds = {False: (_Sentence(), _check), True: (_Document(), _check_document)}
        for line, text in enumerate(self._lines(), 1):
            if line > 1 and text.strip():
                try:
                    value = _parsed(text, line)
                    shape, check = kinds[is_document(value)]
                    value = _validated(shape, value, line)
                    check(value)
                    yield line, value
                except InputError as error:
                    yield line, InputError(error.message, line=line)

    def _lines(self) -> Iterator[bytes]:
        try:
            with self._opened() as file:
                while line := file.readline(_LONGEST_LINE):
                    if len(line) == _LONGEST_LINE:
                        raise InputError("The corpus archive has a line of more than 64 MB")
                    yield line
        except _UNREADABLE as error:
            raise InputError("The corpus archive is damaged: download it again") from error

    @contextmanager
    def _opened(self) -> Iterator[IO[bytes]]:
        self._file.seek(0)
        if self._member is None:
            yield self._file
        else:
            with zipfile.ZipFile(self._file) as archive, archive.open(self._member.filename) as file:
                yield file


def is_document(entry: Json) -> bool:
    return "linkings" in entry


def open_archive(file: IO[bytes]) -> Archive | None:
    """Open an archive, or its one file, which some browsers unpack. Give None, and rewind, for anything else."""
    start = file.read(100)
    file.seek(0)
    if _START.match(start):
        return Archive(file, None)
    if not start.startswith(b"PK\x03\x04"):
        return None
    try:
        with zipfile.ZipFile(file) as archive:
            member = next((each for each in archive.infolist() if PurePosixPath(each.filename).name == MEMBER), None)
    except (*_UNREADABLE, OSError) as error:
        if MEMBER.encode() in start:
            raise InputError("The corpus archive is damaged: download it again") from error
        return None
    finally:
        file.seek(0)
    if member and (member.file_size > _MOST_BYTES or member.compress_type > zipfile.ZIP_DEFLATED):
        raise InputError("The corpus archive has more than 2 GB unpacked, or is packed in an unusual way")
    return Archive(file, member) if member else None


def _parsed(text: bytes, line: int) -> Json:
    try:
        value = json.loads(text, parse_constant=str)
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise InputError("This line of the corpus archive is not a JSON object", line=line)
    return value


def _validated(shape: serializers.Serializer[Any], value: Json, line: int) -> Json:
    try:
        return dict(shape.run_validation(value))
    except serializers.ValidationError as error:
        raise InputError(f"The corpus archive has a faulty '{next(iter(error.detail))}' here", line=line) from error


def _check(sentence: Json) -> None:
    """Check that the graphs can be shown and that the parts name one another rightly, and tidy their JSON."""
    revisions, annotations, comments = sentence["revisions"], sentence["annotations"], sentence["comments"]
    values.sentence_from_json(sentence["text"], sentence["tokens"])
    for index, each in enumerate(revisions):
        tokenized = values.sentence_from_json(each["text"] or sentence["text"], each["tokens"])
        record = Record(read_graph(each["penman"]), tokenized, values.alignments_from_json(each["alignments"]))
        each["alignments"] = values.alignments_to_json(record.alignments)
        each["confidence"] = values.confidence_to_json(values.confidence_from_json(each.get("confidence")))
        is_suggestion = each["state"] == State.SUGGESTED
        _require(is_suggestion == (each["annotator"] is None) and (is_suggestion or each["origin"] != Origin.MODEL))
        _require(each["base"] is None or each["base"] < index)
    annotators = [each["annotator"] for each in annotations]
    _require(len(set(annotators)) == len(annotators) and {each["annotator"] for each in revisions} <= set(annotators))
    for each in annotations:
        places = {each[name] for name in ("head", "standing", "submitted", "rank")} - {None}
        _require(all(place < len(revisions) and revisions[place]["annotator"] == each["annotator"] for place in places))
    for index, each in enumerate(comments):
        _require(each["thread"] is None or (each["thread"] < index and comments[each["thread"]]["thread"] is None))
    _require(len({each["user"] for each in sentence["assignments"]}) == len(sentence["assignments"]))


def _check_document(document: Json) -> None:
    revisions, linkings = document["revisions"], document["linkings"]
    annotators = [each["annotator"] for each in linkings]
    fits = [len(set(annotators)) == len(annotators)]
    for index, each in enumerate(revisions):
        check_rows(each["links"])
        fits += [each["annotator"] in annotators, (each["state"] == State.SUGGESTED) == (each["annotator"] is None)]
        fits.append(each["base"] is None or each["base"] < index)
    for each in linkings:
        places = {each[name] for name in ("head", "standing", "submitted")} - {None}
        fits += [place < len(revisions) and revisions[place]["annotator"] == each["annotator"] for place in places]
        fits.append((each["head"] is None) == (each["standing"] is None))
    _require(all(fits), "document")


def _require(condition: bool, what: str = "sentence") -> None:
    if not condition:
        raise InputError(f"The parts of this {what} in the corpus archive do not fit together")

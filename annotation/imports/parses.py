"""Adding one result of the Parse page to a corpus. Its text is matched as a file of graphs would be."""

from dataclasses import dataclass

from django.db import transaction

from amrcore.errors import InputError
from amrcore.formats import read_graph, write_graph
from amrweb.accounts.models import User
from amrweb.graphs.values import Json
from amrweb.graphs.view import record_of_view
from amrweb.jobs.models import JobState
from amrweb.versions.models import ModelVersion
from annotation import saving
from annotation.access import shown_revisions
from annotation.imports.matching import match, new_sentence
from annotation.models import Corpus, Sentence, State
from annotation.schemes.conversion import in_scheme
from annotation.suggestions import stale_beside


@dataclass(frozen=True)
class Added:
    """``has_parse``: the graph that the user is now shown for the sentence is this parse."""

    sentence: Sentence
    is_new: bool
    replaced: bool
    has_parse: bool


def add_parse(user: User, corpus: Corpus, asked: Json) -> Added:
    """Store a parse as a suggestion, unless its sentence has a graph that no model may replace."""
    job = user.jobs.filter(pk=asked["job"], kind="parse", state=JobState.DONE).first()
    if job is None or job.result is None:
        raise InputError("That parse is unfinished, or no longer kept: parse the sentence again")
    records = {
        index: record_of_view(each["view"]) for index, each in enumerate(job.result["sentences"]) if each["view"]
    }
    if (record := records.get(asked["index"])) is None:
        raise InputError(f"That parse has no graph at index {asked['index']}")
    version = ModelVersion.objects.filter(pk=job.result["version"]["id"]).first()
    if version is None:
        raise InputError("The model of that parse has been deleted: parse the sentence again")
    fingerprint = match(corpus, records.values()).fingerprints[list(records).index(asked["index"])]
    arrival = new_sentence(corpus, record.require_sentence(), {}, fingerprint)
    with transaction.atomic():
        (sentence,) = saving.add_sentences(corpus, [arrival])
        saving.lock(sentence)
        row, current = Sentence.objects.filter(pk=sentence.pk), sentence.current
        replaces = current is not None and row.filter(stale_beside(version), blind=False).exists()
        if replaces and current:
            replaces = read_graph(current.penman).kind is record.kind
        # The stored text may be spaced otherwise, and then the parse's offsets would not fit it.
        stores = sentence.text == arrival.text and (replaces or row.filter(state=State.UNPARSED).exists())
        if stores:
            saving.save_suggestion(sentence, record, version)
        has_parse = shown_revisions(user, row).filter(penman=write_graph(in_scheme(record, corpus).graph)).exists()
    return Added(sentence, sentence is arrival, stores and replaces, has_parse)

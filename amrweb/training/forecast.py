"""Which untouched suggestions a new parser would change. It needs no held-out sentence, so even a small run has one."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from amrcore.edit.changes import ENGLISH, Change, Kind, describe_changes
from amrcore.errors import AmrError
from amrcore.graph import Edge, invert_role
from amrcore.record import Record
from amrweb.engines import engine_spec
from amrweb.graphs.values import Json
from amrweb.suggestions.memory import Memory
from amrweb.suggestions.wording import change_to_json, language_of, marks_of_tokens
from amrweb.training.comparing import Tell
from amrweb.training.metrics import output_to_json
from amrweb.training.models import Forecast, ForecastRow, Report, TrainingRun
from amrweb.versions.models import ModelVersion
from annotation.models import Corpus, Revision, Sentence
from annotation.schemes.conversion import in_scheme
from annotation.suggestions import is_untouched

_MOST_CHECKED = 200
_MOST_RANKED = 20_000
_BY_PERSON = 1000  # how much more a word weighs if a person set its span


@dataclass(frozen=True)
class Foreseen:
    """A forecast that is not stored yet."""

    forecast: Forecast
    rows: Sequence[ForecastRow]

    def store(self, report: Report) -> None:
        """Call this in a transaction. Rows of sentences that were deleted meanwhile are dropped."""
        self.forecast.report = report
        self.forecast.save()
        left = set(Revision.objects.filter(pk__in=[row.revision_id for row in self.rows]).values_list("pk", flat=True))
        for row in self.rows:
            row.forecast = self.forecast
        ForecastRow.objects.bulk_create(row for row in self.rows if row.revision_id in left)


def foresee(run: TrainingRun, new: ModelVersion, taught: Iterable[Record], tell: Tell) -> Foreseen | None:
    """Parse the suggestions as they would be after activation, with their corpus's lessons. None if there are none."""
    spec = engine_spec(new.task, new.engine)
    if new.task != "parse" or not spec.amr:
        return None
    corpora = [run.for_corpus] if run.for_corpus else list(run.corpora.all())
    untouched = Sentence.objects.filter(is_untouched(), corpus__in=corpora, current__version__engine=new.engine)
    if not (count := untouched.count()):
        return None
    ids = _most_exposed(untouched.order_by("pk").values_list("pk", "text")[:_MOST_RANKED], taught)
    sentences = list(
        Sentence.objects.filter(pk__in=ids).select_related("corpus", "current").order_by("corpus_id", "pk")
    )
    parser, rows = spec.load(new.path), []
    for corpus, own in groupby(sentences, lambda each: each.corpus):
        memory = Memory(corpus.pk, new, parser)
        memory.learn_all(lambda stage: tell(stage.lower(), 1))
        for sentence in own:
            tell("trying it on the suggestions", 1)
            rows += _row(sentence, memory, corpus)
    return Foreseen(Forecast(untouched=count, checked=len(sentences)), rows)


def _most_exposed(texts: Iterable[tuple[int, str]], taught: Iterable[Record]) -> list[int]:
    """The sentences that share the rarest words with what people set by hand: a correction overreaches there first."""
    lemma = ENGLISH.lemma
    words = {pk: {lemma(word) for word in re.findall(r"\w+", text)} for pk, text in texts}
    counts = Counter(word for own in words.values() for word in own)
    weights: dict[str, float] = {}
    for record in taught:
        by_person = {token for span in record.concept_spans if span.by_person for token in span.tokens}
        for token, word in enumerate(map(lemma, record.require_sentence().words)):
            weight = (_BY_PERSON if token in by_person else 1) / (counts[word] or 1)
            weights[word] = max(weight, weights.get(word, 0))
    return sorted(words, key=lambda pk: -max((weights.get(word, 0) for word in words[pk]), default=0))[:_MOST_CHECKED]


def _row(sentence: Sentence, memory: Memory, corpus: Corpus) -> list[ForecastRow]:
    """One, or none if nothing would change. A suggestion stays as it is if the new parser fails on it."""
    (result,) = memory.parse_all([sentence])
    if isinstance(result, AmrError) or sentence.current is None:
        return []
    old, new = sentence.current.record(), in_scheme(result.record, corpus)
    changes = [
        change_to_json(change)
        | {"group": _group(change), "marks": marks_of_tokens(old.require_sentence(), change.tokens)}
        for change in describe_changes(old, new, language_of(corpus))
    ]
    return [ForecastRow(revision=sentence.current, output=output_to_json(new), changes=changes)] if changes else []


def _group(change: Change) -> Json:
    """What like changes have in common. A new role is the same change whatever fills it."""
    if change.kind != Kind.ROLE:
        return {"kind": change.kind.value, "before": change.before, "after": change.after}
    head = change.old_edges[0].source

    def roles(edges: Iterable[Edge]) -> str:
        written = (edge.role if edge.source == head else invert_role(edge.role) for edge in edges)
        return " ".join([str(change.parts[head].before), *written])

    return {"kind": change.kind.value, "before": roles(change.old_edges), "after": roles(change.new_edges)}

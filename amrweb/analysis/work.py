"""An evaluation, as a worker does it: a few sentences at a time, so that it can be cancelled and can resume."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from django.db import transaction

from amrcore.abilities.prompting import Prompted
from amrcore.analysis import Findings, analyse_engine, analyse_output
from amrcore.document import Link
from amrcore.edit.umr import to_umr
from amrcore.engine import Engine
from amrcore.errors import AmrError, InputError
from amrcore.formats import TextFile
from amrcore.graph_kind import GraphKind
from amrcore.record import Record
from amrweb.analysis import linking, pairing, storing
from amrweb.analysis.exposure import learnt_texts
from amrweb.analysis.headlines import store_headline
from amrweb.analysis.models import Evaluation, LinkOutcome, Outcome, Task
from amrweb.engines import engine_spec
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim, JobLost
from amrweb.versions.loading import load_helped, load_version
from annotation.prompt_examples import CorpusExamples
from annotation.schemes.conversion import converts
from annotation.texts import text_key
from generation.faithful import Faithful

_BATCH = 10
_MOST_NAMED = 3
_Uploaded = dict[int, Record | str | AmrError]
_Analyse = Callable[[Sequence[Outcome], Sequence[Record]], list[Findings]]


def evaluate(claim: Claim) -> Json:
    """Fill in the outcomes. The result holds no score, since what a reader may see depends on who they are."""
    evaluation = Evaluation.objects.filter(job=claim.job).first()
    if evaluation is None:
        raise JobLost
    claim.report("Getting ready", 0)
    is_file = not (evaluation.version_id or evaluation.annotator_id)
    uploaded, links = _read_upload(claim, evaluation) if is_file else ({}, None)
    analyse = _analyser(evaluation, uploaded)
    total = evaluation.outcomes.count()
    waiting = list(evaluation.outcomes.filter(findings__isnull=True).order_by("pk").values_list("pk", flat=True))
    for start in range(0, len(waiting), _BATCH):
        batch = Outcome.objects.filter(pk__in=waiting[start : start + _BATCH])
        records = {outcome: outcome.gold.record() for outcome in batch.select_related("gold__annotation__sentence")}
        records = {outcome: record for outcome, record in records.items() if record.kind is GraphKind.AMR}
        found = analyse(list(records), list(records.values()))
        done = total - max(len(waiting) - start - _BATCH, 0)
        with transaction.atomic():
            claim.report(f"Scored {done:,} of {total:,}", done / total)
            _store(evaluation, list(records), found)
    if word_graphs := evaluation.outcomes.filter(findings__isnull=True).delete()[0]:
        _note(evaluation, f"Gold word graphs, which are not AMRs and are left out: {word_graphs:,}.")
    for linked in evaluation.link_outcomes.filter(counts__isnull=True):
        counts = linking.score_links_of(linked, links)
        with transaction.atomic():
            claim.report("Scoring the links across sentences", 1)
            linked.counts = counts
            LinkOutcome.objects.bulk_update([linked] if counts else [], ["counts"])
    store_headline(evaluation)
    return {"evaluation": evaluation.pk}


def _store(evaluation: Evaluation, outcomes: Sequence[Outcome], found: Sequence[Findings]) -> None:
    for outcome, findings in zip(outcomes, found, strict=True):
        outcome.findings, outcome.output = storing.findings_to_json(findings), storing.record_to_json(findings.record)
        for name, score in findings.scores.items():
            parser = evaluation.parser if name in ("round_trip", "reference_parse") else None
            read_back = f"|parser:{parser.label}" if parser else ""
            evaluation.signatures[name] = score.signature + read_back
    Outcome.objects.bulk_update(outcomes, ["findings", "output", "trained"])
    Evaluation.objects.filter(pk=evaluation.pk).update(signatures=evaluation.signatures)


def _analyser(evaluation: Evaluation, uploaded: _Uploaded) -> _Analyse:
    parser = load_version(evaluation.parser) if evaluation.parser else None
    if evaluation.version:
        return _model_analyser(evaluation, load_helped(evaluation.version, corpus=evaluation.corpus), parser)

    def analyse(outcomes: Sequence[Outcome], gold: Sequence[Record]) -> list[Findings]:
        outputs = [outcome.work.record() if outcome.work else uploaded[outcome.sentence_id] for outcome in outcomes]
        return [analyse_output(evaluation.task, *pair, parser) for pair in zip(outputs, gold, strict=True)]

    return analyse


def _model_analyser(evaluation: Evaluation, engine: Engine[Any, Any], parser: Engine[Any, Any] | None) -> _Analyse:
    assert evaluation.version is not None
    learnt, unchecked = learnt_texts(evaluation.version, engine.card.sources)
    examples = CorpusExamples(evaluation.corpus, None)
    if (endpoint := engine_spec(engine.task, evaluation.version.engine).endpoint) is not None:
        _note(evaluation, "Another server runs this model. It may have been trained on these sentences.")
        if endpoint.chat and endpoint.examples:
            _note(evaluation, "Its examples were other finished sentences of this corpus, never the one being scored.")
    if as_umr := evaluation.task == Task.PARSE and converts(evaluation.corpus):
        _note(evaluation, "This corpus is in UMR, so the parses are converted by rule before they are scored.")
    if unchecked:
        _note(
            evaluation,
            "The model may have been trained on some of these sentences. "
            f"This server cannot check, since it lacks {_some(unchecked, ', ')}.",
        )

    def analyse(outcomes: Sequence[Outcome], gold: Sequence[Record]) -> list[Findings]:
        for outcome, record in zip(outcomes, gold, strict=True):
            outcome.trained = text_key(record.require_sentence().text) in learnt
        if isinstance(engine, Prompted) and evaluation.task == Task.GENERATE:
            # A graph does not say which sentence it is of, so each is kept from its own reference here.
            engines = [engine.with_examples(examples.without([each.require_sentence().text])) for each in gold]
            return [found for own, each in zip(engines, gold, strict=True) for found in findings(own, [each])]
        return findings(engine, gold)

    def findings(own: Engine[Any, Any], gold: Sequence[Record]) -> list[Findings]:
        run: Callable[[list[Any]], Sequence[Any]] | None = partial(_parse_to_umr, own) if as_umr else None
        if evaluation.task == Task.GENERATE:
            run = Faithful(own).run
        return analyse_engine(own, gold, parser=parser, run=run)

    return analyse


def _parse_to_umr(parser: Engine[Any, Any], sentences: list[Any]) -> list[Any]:
    return [to_umr(parse) if isinstance(parse, Record) else parse for parse in parser.run(sentences)]


def _read_upload(claim: Claim, evaluation: Evaluation) -> tuple[_Uploaded, list[Link] | None]:
    """Give the predictions by sentence, with any links, and drop the outcomes for which the file has none."""
    with claim.job.upload.open("rb") as file:
        text = "".join(TextFile(file).chunks())
    corpus = [pairing.Known(*row) for row in evaluation.corpus.sentences.values_list("pk", "identifier", "text")]
    wanted = set(evaluation.outcomes.values_list("sentence", flat=True))
    gold = [sentence for sentence in corpus if sentence.pk in wanted]
    if evaluation.task == Task.GENERATE:
        return {**pairing.pair_lines(text, gold, corpus)}, None
    paired, left = pairing.pair_graphs(text, gold, corpus)
    unreadable = [str(entry) for entry in left if isinstance(entry, InputError)]
    if unreadable:
        _note(evaluation, f"Unreadable graphs whose sentence is not known: {_some(unreadable, '; ')}.")
    faulty = {pk: entry for pk, entry in paired.items() if isinstance(entry, InputError) and entry.salvaged}
    if faulty:
        _note(evaluation, f"Faulty graphs, scored for what they have: {_some(list(map(str, faulty.values())), '; ')}.")
    if foreign := len(left) - len(unreadable):
        _note(evaluation, f"Graphs of the file that were paired with no sentence of the corpus: {foreign:,}.")
    if absent := list(wanted - paired.keys()):
        _note(evaluation, f"Gold sentences that the file has no graph for, and the scores leave out: {len(absent):,}.")
    for start in range(0, len(absent), 500):
        evaluation.outcomes.filter(sentence__in=absent[start : start + 500]).delete()
    entries = {**paired, **{pk: error.salvaged or error for pk, error in faulty.items()}}
    lines = {entry.line: pk for pk, entry in entries.items() if isinstance(entry, Record)}
    return {**entries}, linking.uploaded_links(text, lines)


def _note(evaluation: Evaluation, text: str) -> None:
    if text not in evaluation.notes:
        evaluation.notes.append(text)
        Evaluation.objects.filter(pk=evaluation.pk).update(notes=evaluation.notes)


def _some(items: Sequence[str], separator: str) -> str:
    more = f" and {len(items) - _MOST_NAMED:,} more" if len(items) > _MOST_NAMED else ""
    return separator.join(items[:_MOST_NAMED]) + more

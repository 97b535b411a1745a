"""``amrweb score``."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import click

from amrcore.document import IMPLICIT, RELATIONS, Document, is_empty
from amrcore.errors import InputError
from amrcore.formats import TextFile, document_format, read, read_documents
from amrcore.record import Record
from amrweb.cli._console import Console, read_text, source_name
from amrweb.cli._documents import documents_of
from amrweb.cli._options import INPUT_FILE

if TYPE_CHECKING:
    from amrcore.score import DocumentScore, Score

_Item = Record | InputError
_Json = dict[str, Any]
_MEASURES = ("precision", "recall", "f1")
_LINK_TITLES = {IMPLICIT: "Implicit roles"}


@click.command()
@click.argument("predicted", type=INPUT_FILE)
@click.argument("gold", type=INPUT_FILE)
@click.option("--json", "as_json", is_flag=True, help="Write one JSON object, with scores from 0 to 1.")
@click.option("--keep-wiki", is_flag=True, help="Count :wiki too.")
@click.option("--baseline", type=INPUT_FILE, metavar="FILE", help="Other predictions, to compare by a paired test.")
@click.option("--smatch-only", is_flag=True, help="Leave out the fine-grained scores, which take most of the time.")
@click.option("--by-id", is_flag=True, help="Pair the graphs by their ids. A missing prediction matches nothing.")
def score(
    predicted: str, gold: str, as_json: bool, keep_wiki: bool, baseline: str | None, smatch_only: bool, by_id: bool
) -> None:
    """Score predicted graphs against gold ones, by Smatch and the fine-grained scores, with 95% intervals.

    Graphs are paired by position, unless --by-id. A faulty prediction is reported, and scored for what can be read
    of it, and a gold graph that cannot be read leaves its pair out. Word graphs get labelled and unlabelled F1.
    UMR and DocAMR also get F1 for their coreference, temporal and modal links.
    """
    if predicted == gold == "-":
        raise click.UsageError("Only one of PREDICTED and GOLD can be standard input.")
    if baseline == "-" and "-" in (predicted, gold):
        raise click.UsageError("Only one of the files can be standard input.")
    with Console() as console:
        files = [predicted, baseline] if baseline else [predicted]
        texts = {file: read_text(file) for file in (*files, gold)}
        formats = {document_format(text) for text in texts.values()}
        if by_id and formats != {None}:
            raise click.UsageError("--by-id is for files of sentences: documents are paired by position.")
        if "umr" in formats:  # the fine-grained scores are of English AMR
            of_documents = _score_documents(texts, files, gold, keep_wiki, console)
            scores, *others = ({"smatch": each.smatch} for each in of_documents)
        else:
            systems, references = _read_paired(texts, files, gold, by_id, console)
            scores, *others = (_scores(system, references, keep_wiki, smatch_only) for system in systems)
            of_documents = _score_docamr(texts[predicted], texts[gold], console) if formats == {"docamr"} else []
        report = _report(scores, others[0] if others else None)
        report |= _link_report(of_documents[0]) if of_documents else {}
        if report["unproven"]:
            console.note(f"Warning: a better match may exist for {report['unproven']} of the {report['graphs']} graphs")
        console.write(f"{line}\n" for line in ([json.dumps(report)] if as_json else _lines(report)))


def _score_documents(
    texts: Mapping[str, TextFile], files: list[str], gold: str, keep_wiki: bool, console: Console
) -> list[DocumentScore]:
    """On both sides, a faulty graph is scored for what it has."""
    from amrcore.score import score_documents

    documents = {file: list(documents_of(text, file, console)) for file, text in texts.items()}
    records = {file: [record for each in documents[file] for record in each.records] for file in texts}
    for file in files:
        _require_as_many(file, len(records[file]), gold, len(records[gold]))
    if all(map(is_empty, records[gold])):
        raise InputError("There are no graphs to score", source=source_name(gold))
    return [score_documents(documents[file], documents[gold], keep_wiki=keep_wiki) for file in files]


def _score_docamr(predicted: TextFile, gold: TextFile, console: Console) -> list[DocumentScore]:
    """Smatch takes each document as one graph, but its links are between sentences."""
    from amrcore.score import score_documents

    ours, theirs = ([item for item in read_documents(text) if isinstance(item, Document)] for text in (predicted, gold))
    if [len(each.records) for each in ours] == [len(each.records) for each in theirs]:
        return [score_documents(ours, theirs)]
    console.note("Warning: the documents do not have the same numbers of sentences, so their links are not scored")
    return []


def _require_as_many(file: str, count: int, gold: str, gold_count: int) -> None:
    if count != gold_count:
        raise InputError(
            f"The files must have the same number of graphs, but {source_name(file)} has "
            f"{count} and {source_name(gold)} has {gold_count}"
        )


def _read_paired(
    texts: Mapping[str, TextFile], files: list[str], gold: str, by_id: bool, console: Console
) -> tuple[list[list[_Item]], list[Record]]:
    *systems, references = everything = [list(read(texts[file], source=source_name(file))) for file in (*files, gold)]
    for item in (item for items in everything for item in items):
        if isinstance(item, InputError):
            console.problem(item)
    if by_id:
        wanted = _by_id([item for item in references if isinstance(item, Record)], gold)
        references, gold_ids = list(wanted.values()), {_id_of(item) for item in references}
        systems = [
            _in_order(_by_id(each, file), wanted, gold_ids, file, console)
            for file, each in zip(files, systems, strict=True)
        ]
    for file, predictions in zip(files, systems, strict=True):
        _require_as_many(file, len(predictions), gold, len(references))
    readable = {index: item for index, item in enumerate(references) if isinstance(item, Record)}
    if not readable:
        raise InputError("There are no graphs to score", source=source_name(gold))
    systems = [[predictions[index] for index in readable] for predictions in systems]
    for file, predictions in zip(files, systems, strict=True):
        _salvage(predictions, file, console)
        _warn_of_shuffling(predictions, list(readable.values()), console)
    return systems, list(readable.values())


def _id_of(item: _Item) -> str | None:
    return item.id if isinstance(item, Record) else item.record


def _by_id(items: list[_Item], file: str) -> dict[str, _Item]:
    found: dict[str, _Item] = {}
    for item in items:
        if (name := _id_of(item)) is None and isinstance(item, Record):
            raise InputError("The graph has no id, which --by-id needs", source=source_name(file), line=item.line)
        if name in found:
            message = f"The id {name} is also on line {found[name].line}, so --by-id cannot pair it"
            raise InputError(message, source=source_name(file), line=item.line)
        if name is not None:
            found[name] = item
    return found


def _in_order(
    found: Mapping[str, _Item], wanted: Collection[str], gold_ids: set[str | None], file: str, console: Console
) -> list[_Item]:
    if wanted and found.keys().isdisjoint(wanted):
        raise InputError("No graph has the id of a gold graph", source=source_name(file))
    if missing := [name for name in wanted if name not in found]:
        console.note(f"Warning: ids that {source_name(file)} lacks, which match nothing: {_some(missing)}")
    if extra := [name for name in found if name not in gold_ids]:
        console.note(f"Warning: ids of {source_name(file)} that have no gold graph, and are left out: {_some(extra)}")
    return [found.get(name) or InputError("There is no prediction", record=name) for name in wanted]


def _some(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3:,} more" if names[3:] else "")


def _salvage(predictions: list[_Item], file: str, console: Console) -> None:
    faulty = {index: item for index, item in enumerate(predictions) if isinstance(item, InputError)}
    for index, error in faulty.items():
        predictions[index] = error.salvaged or error
    if count := sum(error.salvaged is not None for error in faulty.values()):
        console.note(f"Warning: faulty graphs of {source_name(file)} that are scored for what they have: {count:,}")


def _warn_of_shuffling(predictions: list[_Item], references: list[Record], console: Console) -> None:
    gold_ids = {theirs.id for theirs in references}
    for ours, theirs in zip(predictions, references, strict=True):
        if isinstance(ours, Record) and ours.id not in (None, theirs.id) and ours.id in gold_ids:
            console.note(
                f"Warning: graphs are paired by position, so {ours.id} is scored against {theirs.id}: see --by-id"
            )
            return


def _scores(predictions: list[_Item], references: list[Record], keep_wiki: bool, smatch_only: bool) -> dict[str, Score]:
    from amrcore.score import alignment_f1
    from amrweb._arc_scores import arc_scores
    from amrweb._library import score, score_all

    if of_word_graphs := arc_scores([item if isinstance(item, Record) else None for item in predictions], references):
        return of_word_graphs
    if smatch_only:
        return {"smatch": score(predictions, references, keep_wiki=keep_wiki)}
    scores = score_all(predictions, references, keep_wiki=keep_wiki)
    records = [item for item in predictions if isinstance(item, Record)]
    try:
        alignments = alignment_f1(records, references)
    except InputError:  # the graphs differ, so these are parses and not an aligner's work
        return scores
    return {**scores, "alignments": alignments} if alignments.total.predicted and alignments.total.gold else scores


def _report(scores: Mapping[str, Score], baseline: Mapping[str, Score] | None) -> _Json:
    from amrcore.score import interval

    report: _Json = {
        name: {measure: None if each.total.empty else getattr(each, measure) for measure in _MEASURES}
        for name, each in scores.items()
    }
    main = next(iter(scores.values()))
    report |= {"graphs": len(main.sentences), "unproven": len(main.unproven), "signature": main.signature}
    report["details"] = {}
    for name, each in scores.items():
        ends = interval(each)
        report["details"][name] = {
            **{side: getattr(each.total, side) for side in ("matched", "predicted", "gold")},
            "interval": None if each.total.empty else ends._asdict(),
            "unproven": len(each.unproven),
            "signature": each.signature,
        }
        report["interval_signature"] = ends.signature
    return report if baseline is None else report | _comparison(scores, baseline)


def _link_report(scores: DocumentScore) -> _Json:
    return {
        group: {measure: None if counts.empty else getattr(counts, measure) for measure in _MEASURES}
        for group, counts in scores.links.items()
    } | {"link_signature": scores.signature}


def _comparison(scores: Mapping[str, Score], baseline: Mapping[str, Score]) -> _Json:
    from amrcore.score import paired_test

    shared = [
        name for name in scores if name in baseline and not (scores[name].total.empty or baseline[name].total.empty)
    ]
    tests = {name: paired_test(baseline[name], scores[name]) for name in shared}
    return {
        "comparison": {name: {"baseline": baseline[name].f1, **test._asdict()} for name, test in tests.items()},
        "comparison_signature": next((test.signature for test in tests.values()), ""),
    }


def _lines(report: _Json) -> Iterator[str]:
    from amrcore.score import TITLES
    from amrweb._arc_scores import ARC_TITLES

    titles, main = {**TITLES, **ARC_TITLES}, next(iter(report["details"]))
    yield f"{titles[main]:11}" + "  ".join(f"{measure} {report[main][measure] or 0:.4f}" for measure in _MEASURES)
    yield f"Graphs     {report['graphs']}"
    yield f"Signature  {report['signature']}"

    # Rows are indented, so that a script that looks for the line starting with "Smatch" still finds one.
    yield f"\n  {'':16}precision  recall  f1      95% interval"
    for name, details in report["details"].items():
        figures = "nothing to score"
        if details["interval"]:
            template = "{precision:.4f}     {recall:.4f}  {f1:.4f}  {low:.4f} to {high:.4f}"
            figures = template.format(**report[name], **details["interval"])
        yield f"  {titles[name]:16}{figures}" + (f"  ({details['unproven']} unproven)" if details["unproven"] else "")
    for group in (group for group in RELATIONS if group in report):
        template = "nothing to score" if report[group]["f1"] is None else "{precision:.4f}     {recall:.4f}  {f1:.4f}"
        yield f"  {_LINK_TITLES.get(group, group.title()):16}{template.format(**report[group])}"
    if "comparison" in report:
        yield f"\n  {'':16}baseline  difference  95% interval        p"
        for name, test in report["comparison"].items():
            template = "{baseline:.4f}    {difference:+.4f}     {low:+.4f} to {high:+.4f}  {p_value:.4f}"
            yield f"  {titles[name]:16}{template.format(**test)}"
    yield ""
    signatures = [details["signature"] for details in report["details"].values()][1:]
    signatures.append(report.get("link_signature"))
    yield from (
        f"  {text}" for text in (*signatures, report["interval_signature"], report.get("comparison_signature")) if text
    )

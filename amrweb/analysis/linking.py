"""An evaluation's scores of the links across sentences, in each document that has gold links."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import astuple, replace

import amrweb
from amrcore.document import COREFERENCE, RELATIONS, Document, Link, NodeRef, empty_record
from amrcore.edit.umr import document_to_umr
from amrcore.formats import document_format, read_documents
from amrcore.language import is_english
from amrcore.record import Record
from amrcore.score import LinkCounts, score_documents
from amrweb.accounts.models import User
from amrweb.analysis.models import Evaluation, LinkOutcome, Outcome
from amrweb.analysis.storing import record_from_json
from amrweb.graphs.values import Json
from annotation import models
from annotation.access import blind_sentences
from annotation.links.access import LinkTeam
from annotation.links.anchors import Finder, is_lost, read_links
from annotation.links.models import Linking, LinkRevision
from annotation.schemes.conversion import converts

_TITLES = {"implicit": "Implicit roles"}


def choose_links(user: User, evaluation: Evaluation) -> None:
    """Fix each document's gold links, and an evaluated annotator's, by the rules that fix the graphs."""
    linked = Linking.objects.filter(standing__state__in=models.CORRECTED).values("document")
    scored = evaluation.outcomes.values("sentence__document")
    for document in evaluation.corpus.documents.filter(pk__in=linked).filter(pk__in=scored).defer("original"):
        team = LinkTeam(user, document)
        people = [] if team.is_blind else [each for each in team.visible if each.annotator_id]
        work = next((each.submitted for each in people if each.annotator_id == evaluation.annotator_id), None)
        gold = [
            each.standing for each in people if each.standing and each.standing != work and _is_gold(each, evaluation)
        ]
        if gold and (work or evaluation.annotator is None):
            best = max(gold, key=lambda each: (each.state == models.State.REVIEWED, each.pk))
            LinkOutcome.objects.create(evaluation=evaluation, document=document, gold=best, work=work)


def _is_gold(linking: Linking, evaluation: Evaluation) -> bool:
    if linking.standing is None or evaluation.gold_annotator_id not in (None, linking.annotator_id):
        return False
    needs_review = evaluation.reviewed_only or linking.annotator_id == evaluation.annotator_id
    return linking.standing.state in ([models.State.REVIEWED] if needs_review else models.CORRECTED)


def uploaded_links(text: str, sentence_at_line: Mapping[int | None, int]) -> list[Link] | None:
    """Give a UMR file's links, with each end's sentence as its id in the corpus. Other files have none to score."""
    if document_format(text) != "umr":
        return None
    links = []
    for document in read_documents(text):
        if isinstance(document, Document):
            ids = {i: sentence_at_line[r.line] for i, r in enumerate(document.records) if r.line in sentence_at_line}
            links += _renumbered(document.links, ids)
    return links


def _renumbered(links: Sequence[Link], numbers: Mapping[int, int]) -> list[Link]:
    """Move links to other numbers of their sentences, and leave out those whose sentence has none."""

    def moved(end: NodeRef | str) -> NodeRef | str:
        return end if isinstance(end, str) else replace(end, sentence=numbers[end.sentence])

    kept = (link for link in links if all(end.sentence in numbers for end in link.nodes))
    return [replace(link, source=moved(link.source), target=moved(link.target)) for link in kept]


def score_links_of(linked: LinkOutcome, uploaded: Sequence[Link] | None) -> Json | None:
    """Give the counts of each group that the source predicts, or None if it predicts no links."""
    evaluation = linked.evaluation
    rows = evaluation.outcomes.filter(sentence__document=linked.document_id).order_by("sentence__position")
    outcomes = list(rows.select_related("gold__annotation__sentence", "work__annotation__sentence"))
    numbers = {outcome.sentence_id: index for index, outcome in enumerate(outcomes)}
    gold_links = _found(linked.gold, {outcome.sentence_id: outcome.gold for outcome in outcomes})
    gold = Document(tuple(outcome.gold.record() for outcome in outcomes), tuple(_renumbered(gold_links, numbers)))
    predicted, groups = Document(tuple(map(_predicted_record, outcomes))), list(RELATIONS)
    if linked.work:
        links = _renumbered(_found(linked.work, {o.sentence_id: o.work for o in outcomes if o.work}), numbers)
    elif uploaded is not None:
        links = _renumbered(uploaded, numbers)
    elif evaluation.version and is_english(evaluation.corpus.language):
        spoken = [
            replace(ours, metadata=theirs.metadata)
            for ours, theirs in zip(predicted.records, gold.records, strict=True)
        ]
        links = amrweb.suggest_links(spoken)
        if converts(evaluation.corpus):
            links = list(document_to_umr(replace(predicted, links=tuple(links))).links)
        else:
            groups = [COREFERENCE]
    else:
        return None
    predicted = replace(predicted, links=tuple(link for link in links if all(end in predicted for end in link.nodes)))
    scores = score_documents(predicted, gold).links
    return {group: astuple(scores[group]) for group in groups}


def _predicted_record(outcome: Outcome) -> Record:
    return record_from_json(outcome.output) or empty_record(None)


def _found(revision: LinkRevision, graphs: Mapping[int, models.Revision]) -> list[Link]:
    stored = read_links(revision.links)
    finder = Finder(graphs, stored)
    return [link for link in map(finder.link, stored) if not is_lost(link)]


def link_report(user: User, evaluations: Sequence[Evaluation], *, unseen: bool) -> Json | None:
    """Add up the documents that the user may see, and that every evaluation has with the same gold links."""
    sides = [{row.gold_id: row for row in each.link_outcomes.filter(counts__isnull=False)} for each in evaluations]
    shared = set(sides[0]).intersection(*sides)
    left_out = _hidden_documents(user, {sides[0][gold].document_id for gold in shared}) if shared else set()
    if shared and unseen:
        trained = Outcome.objects.filter(evaluation__in=evaluations, trained=True)
        left_out.update(trained.values_list("sentence__document", flat=True))
    shared = {gold for gold in shared if sides[0][gold].document_id not in left_out}
    counts = [[side[gold].counts or {} for gold in shared] for side in sides]
    scores = []
    for group in RELATIONS:
        totals = [sum((LinkCounts(*each[group]) for each in side if group in each), LinkCounts()) for side in counts]
        if any(total.gold for total in totals):
            results = [
                None if total.empty else {"value": total.f1, "precision": total.precision, "recall": total.recall}
                for total in totals
            ]
            scores.append({"name": group, "title": _TITLES.get(group, group.title()), "results": results})
    return {"documents": len(shared), "scores": scores} if scores else None


def _hidden_documents(user: User, documents: Collection[int]) -> set[int | None]:
    hidden: set[int | None] = set(blind_sentences(user).values_list("document", flat=True))
    awaited = Linking.objects.filter(assigned=True, finished=False).values("document")
    candidates = models.Document.objects.filter(pk__in=awaited).defer("original")
    return hidden | {each.pk for each in candidates if each.pk in documents and LinkTeam(user, each).is_blind}

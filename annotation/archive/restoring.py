"""Adding a corpus archive's sentences to a corpus, each with its whole history. One that is there stays as it is."""

from __future__ import annotations

from datetime import datetime
from itertools import islice

from django.db import transaction
from django.db.models import Max

from amrcore.errors import InputError
from amrweb.engines import engine_names
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim
from amrweb.versions.models import ModelVersion
from annotation import saving
from annotation.archive.documents import Documents
from annotation.archive.people import People, comparable
from annotation.archive.reading import Archive, is_document
from annotation.blinding import update_blinds
from annotation.imports.tally import Tally
from annotation.models import Annotation, Assignment, Corpus, Import, Revision, Sentence
from annotation.schemes.archiving import restore_proposals, restore_settings
from annotation.team.assigning import may_annotate
from annotation.team.models import Comment, Look, Withdrawal
from annotation.texts import text_key

_BATCH = 25


class Restorer:
    """A ``dry`` run only counts."""

    def __init__(self, claim: Claim, report: Import, tally: Tally, archive: Archive, *, dry: bool) -> None:
        self._claim, self._report, self._tally, self._archive, self._dry = claim, report, tally, archive, dry
        self._corpus = report.corpus
        self._people = People(may_take_names=bool(report.author and report.author.is_administrator))
        self._person = self._people.account
        self._versions: dict[object, ModelVersion | None] = {}
        self._annotators: set[int] = set()
        self._taken_back = 0
        self._keeps_positions = True
        self._documents = Documents(self._corpus, self._person, self._past)

    def run(self) -> None:
        if not self._dry:
            with transaction.atomic():
                self._claim.hold()
                self._restore_header(self._archive.header)
        sentences = self._archive.entries()
        while batch := list(islice(sentences, _BATCH)):
            with transaction.atomic():
                line, lines = batch[-1][0], self._archive.line_count
                self._claim.report(f"Restoring line {line:,} of {lines:,}", line / lines)
                Corpus.objects.select_for_update(no_key=True).get(pk=self._corpus.pk)
                for line, sentence in batch:
                    self._add(sentence, line)
                if not self._dry:
                    self._store_report()
        if not self._dry and "settings" in self._archive.header:
            with transaction.atomic():
                self._claim.hold()
                restore_proposals(self._corpus, self._archive.header["settings"], self._person)
        if self._taken_back:
            message = f"Unfinished assignments of people who cannot annotate here were left out: {self._taken_back:,}"
            self._tally.note(InputError(message))

    def _restore_header(self, header: Json) -> None:
        corpus = self._corpus
        if not corpus.sentences.exists():
            corpus.description, corpus.queue_order = corpus.description or header["description"], header["queue_order"]
            corpus.hold_out_by = header["hold_out_by"]
            corpus.save(update_fields=["description", "queue_order", "hold_out_by"])
            if "settings" in header:
                restore_settings(corpus, header["settings"], self._person)
        # The same name may be another person's here, so a file gives access only if the uploader says so.
        for member in header["members"] if self._claim.job.arguments.get("team") else ():
            corpus.memberships.get_or_create(user=self._person(member["username"]), defaults={"role": member["role"]})
        self._annotators = set(may_annotate(corpus).values_list("pk", flat=True))
        self._store_report()

    def _store_report(self) -> None:
        self._tally.store()
        members = set(self._corpus.memberships.values_list("user", flat=True))
        people = [
            {"username": user.username, "active": user.is_active, "member": user.pk in members}
            for _, user in sorted(self._people.accounts.items())
        ]
        Import.objects.filter(pk=self._report.pk).update(people=people)

    def _add(self, archived: Json | InputError, line: int) -> None:
        if isinstance(archived, InputError):
            self._tally.refuse(archived)
            return
        if is_document(archived):
            if not self._dry:
                self._documents.restore(archived, self._annotators, self._claim.job)
            return
        stored = self._corpus.sentences.filter(fingerprint=archived["fingerprint"]).first()
        if stored:
            self._documents.meet(archived, stored)
        if stored and stored.position != archived["position"]:
            self._keeps_positions = False
        if stored is None and not self._dry:
            self._restore(archived)
        if stored is None or stored.job_id == self._claim.job.pk:
            self._tally.counts["added"] += 1
        elif _holds(stored, archived):
            self._tally.counts["duplicates"] += 1
        else:
            message = f"Sentence {stored.position} has another history here, and was kept: import into a new corpus"
            self._tally.refuse(InputError(message, line=line, record=stored.identifier or None))

    def _restore(self, archived: Json) -> None:
        sentences, position = self._corpus.sentences, archived["position"]
        # Once one has had to move to the end, the rest follow it, so that they stay in order.
        self._keeps_positions = self._keeps_positions and not sentences.filter(position=position).exists()
        if not self._keeps_positions:
            position = (sentences.aggregate(last=Max("position"))["last"] or 0) + 1
        sentence = Sentence.objects.create(
            corpus=self._corpus,
            job=self._claim.job,
            position=position,
            document=self._documents.of(archived),
            mends=[mend | {"created_at": self._past(mend).isoformat()} for mend in archived["mends"]],
            identifier=dict(archived["metadata"]).get("id", ""),
            text_key=text_key(archived["text"]),
            **{name: archived[name] for name in ("fingerprint", "text", "tokens", "metadata")},
            **{name: archived[name] for name in ("error", "blind", "usefulness", "starts_paragraph")},
        )
        self._restore_annotations(sentence, archived)
        self._restore_comments(sentence, archived["comments"])
        self._restore_assignments(sentence, archived)
        for key in set(archived["dismissals"]):
            sentence.dismissals.create(key=key)

    def _restore_assignments(self, sentence: Sentence, archived: Json) -> None:
        assignments = [
            Assignment(sentence=sentence, user=self._person(each["user"]), finished=each["finished"])
            for each in archived["assignments"]
        ]
        kept = [each for each in assignments if each.finished or each.user.pk in self._annotators]
        withdrawn = {each.user for each in assignments} - {each.user for each in kept}
        self._taken_back += len(withdrawn)
        Assignment.objects.bulk_create(kept)
        Look.objects.bulk_create(Look(sentence=sentence, user=self._person(name)) for name in set(archived["looks"]))
        Withdrawal.objects.bulk_create(
            Withdrawal(sentence=sentence, user=user)
            for user in withdrawn.union(map(self._person, archived["withdrawals"]))
        )
        if assignments or sentence.blind:
            update_blinds(Sentence.objects.filter(pk=sentence.pk))

    def _restore_annotations(self, sentence: Sentence, archived: Json) -> None:
        annotations = {
            name: Annotation.objects.create(sentence=sentence, annotator=self._person(name) if name else None)
            for name in (each["annotator"] for each in archived["annotations"])
        }
        revisions: dict[int | None, Revision] = {}
        for index, each in enumerate(archived["revisions"]):
            revisions[index] = revision = Revision.objects.create(
                annotation=annotations[each["annotator"]],
                author=self._person(each["author"]) if each["author"] else None,
                base=revisions.get(each["base"]),
                version=self._version(each["model"]) if each["model"] else None,
                mended=each["mended"],
                text=each["text"],
                **{name: each[name] for name in ("origin", "state", "penman", "tokens", "alignments", "confidence")},
            )
            Revision.objects.filter(pk=revision.pk).update(created_at=self._past(each))
        for each in archived["annotations"]:
            annotation, ranked = annotations[each["annotator"]], revisions.get(each["rank"])
            annotation.head, annotation.standing = revisions[each["head"]], revisions[each["standing"]]
            annotation.submitted, annotation.sealed = revisions.get(each["submitted"]), each["sealed"]
            annotation.rank = ranked.pk if ranked else 0
            annotation.save()
        sentence.current_id, sentence.state = saving.furthest(sentence)
        sentence.save(update_fields=["current", "state"])

    def _restore_comments(self, sentence: Sentence, archived: list[Json]) -> None:
        comments: dict[int | None, Comment] = {}
        for index, each in enumerate(archived):
            author, thread = self._person(each["author"]), comments.get(each["thread"])
            comments[index] = sentence.comments.create(
                author=author, thread=thread, text=each["text"], resolved=each["resolved"]
            )
            Comment.objects.filter(pk=comments[index].pk).update(created_at=self._past(each))

    def _past(self, archived: Json) -> datetime:
        """Undoing tells later work by its time, and another server's clock may be ahead."""
        return min(archived["created_at"], self._report.created_at)

    def _version(self, model: Json) -> ModelVersion | None:
        """Another server's "v2" is not ours, so a trained version must also have been made at the same moment."""
        key = tuple(model.values())
        if key not in self._versions:
            if model["number"] == 0 and model["engine"] in engine_names("parse"):
                self._versions[key] = ModelVersion.shipped_with("parse", model["engine"], model["digest"])
            else:
                self._versions[key] = ModelVersion.objects.filter(task="parse", **model).first()
        return self._versions[key]


def _holds(stored: Sentence, archived: Json) -> bool:
    """Tell whether a sentence has every revision and comment that its archived copy has."""
    revisions = Revision.objects.filter(annotation__sentence=stored)
    rows = revisions.values_list("annotation__annotator__username", "state", "penman")
    own = {(comparable(name), state, penman) for name, state, penman in rows}
    comments = {(comparable(name), text) for name, text in stored.comments.values_list("author__username", "text")}
    return all(
        (comparable(each["annotator"]), each["state"], each["penman"]) in own for each in archived["revisions"]
    ) and all((comparable(each["author"]), each["text"]) in comments for each in archived["comments"])

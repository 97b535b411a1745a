"""Bring what version 1 stored under the present rules, as far as its rows tell what happened. No revision changes."""

from typing import Any

from django.db import migrations
from django.db.models import Exists, F, OuterRef, Q, Subquery


def note_looks(apps: Any, schema_editor: object) -> None:
    """Reading left no trace, but starting from a colleague's revision did."""
    look = apps.get_model("team", "Look")
    borrowed = (
        apps.get_model("annotation", "Revision")
        .objects.filter(annotation__annotator__isnull=False, base__annotation__annotator__isnull=False)
        .exclude(base__annotation=F("annotation"))
    )
    pairs = set(borrowed.values_list("annotation__sentence", "annotation__annotator"))
    look.objects.bulk_create([look(sentence_id=sentence, user_id=user) for sentence, user in pairs], 500)
    apps.get_model("annotation", "Annotation").objects.filter(_looked(apps)).update(sealed=False)


def mend_submissions(apps: Any, schema_editor: object) -> None:
    annotations = apps.get_model("annotation", "Annotation").objects
    revisions = apps.get_model("annotation", "Revision").objects
    done = revisions.filter(annotation=OuterRef("pk"), state="done")

    # Skipped when the blind lifted: the first version that was finished after the last skip counts, but not as blind.
    skipped = annotations.filter(sealed=True, submitted=None)
    later = revisions.filter(annotation=OuterRef("annotation"), pk__gt=OuterRef("pk"), state="skipped")
    earlier = revisions.filter(annotation=OuterRef("annotation"), pk__lt=OuterRef("pk"), state="reviewed")
    finished = done.filter(~Exists(later), ~Exists(earlier)).order_by("pk")
    look = apps.get_model("team", "Look")
    late = skipped.filter(Exists(finished)).values_list("sentence", "annotator")
    look.objects.bulk_create([look(sentence_id=pk, user_id=user) for pk, user in late], 500, ignore_conflicts=True)
    skipped.update(sealed=False, submitted=Subquery(finished.values("pk")[:1]))

    # A review is no annotation.
    reviews = revisions.filter(state="reviewed")
    before = done.filter(pk__lt=OuterRef("submitted")).order_by("-pk")
    annotations.filter(submitted__in=reviews).update(submitted=Subquery(before.values("pk")[:1]))
    annotations.filter(sealed=True, submitted=None).update(sealed=False)

    # Nor is what an unassigned reviewer made from one of two annotations, and marked done.
    own = {"sentence": OuterRef("sentence"), "user": OuterRef("annotator")}
    members = apps.get_model("annotation", "Membership").objects.filter(role__in=["reviewer", "manager"])
    reviewing = Exists(members.filter(corpus=OuterRef("sentence__corpus"), user=OuterRef("annotator")))
    unasked = annotations.filter(
        _looked(apps),
        reviewing | Q(annotator__is_superuser=True),
        ~Exists(apps.get_model("annotation", "Assignment").objects.filter(**own)),
    )
    for annotation in list(unasked.exclude(submitted=None)):
        first = revisions.filter(annotation=annotation, state="done").earliest("pk")
        if annotations.filter(sentence=annotation.sentence_id, submitted__lt=first.pk).count() > 1:
            annotations.filter(pk=annotation.pk).update(submitted=None)


def release_deactivated(apps: Any, schema_editor: object) -> None:
    assignments = apps.get_model("annotation", "Assignment").objects
    withdrawal = apps.get_model("team", "Withdrawal")
    members = apps.get_model("annotation", "Membership").objects.exclude(role="viewer")
    member = Exists(members.filter(corpus=OuterRef("sentence__corpus"), user=OuterRef("user")))
    stuck = assignments.filter(Q(user__is_active=False) | (~member & Q(user__is_superuser=False)), finished=False)
    pairs = list(stuck.values_list("sentence", "user"))
    withdrawal.objects.bulk_create([withdrawal(sentence_id=sentence, user_id=user) for sentence, user in pairs], 500)
    stuck.delete()

    others = Exists(assignments.filter(sentence=OuterRef("sentence")).exclude(pk=OuterRef("pk")))
    overlapping = Exists(assignments.filter(others, sentence=OuterRef("pk"), finished=False))
    lifted = apps.get_model("annotation", "Sentence").objects.filter(~overlapping, blind=True)
    shared = Exists(assignments.filter(others, sentence=OuterRef("sentence"), user=OuterRef("annotator")))
    annotations = apps.get_model("annotation", "Annotation").objects.exclude(submitted=None)
    annotations.filter(shared, ~_looked(apps), sentence__in=lifted).update(sealed=True)
    lifted.update(blind=False)


def close_invitations(apps: Any, schema_editor: object) -> None:
    """End the links of those who can no longer invite, and bar from the others whoever has worked here and is gone."""
    members = apps.get_model("annotation", "Membership").objects
    annotations = apps.get_model("annotation", "Annotation").objects.exclude(annotator=None)
    for invitation in list(apps.get_model("team", "Invitation").objects.select_related("created_by")):
        maker, team = invitation.created_by, members.filter(corpus=invitation.corpus_id)
        if not (maker.is_active and (maker.is_superuser or team.filter(user=maker, role="manager").exists())):
            invitation.delete()
            continue
        gone = annotations.filter(sentence__corpus=invitation.corpus_id).exclude(annotator__in=team.values("user"))
        invitation.barred.add(*set(gone.values_list("annotator", flat=True)))


def _looked(apps: Any) -> Exists:
    looks = apps.get_model("team", "Look").objects
    return Exists(looks.filter(sentence=OuterRef("sentence"), user=OuterRef("annotator")))


class Migration(migrations.Migration):
    dependencies = [("team", "0002_looks_and_withdrawals")]

    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (note_looks, mend_submissions, release_deactivated, close_invitations)
    ]

"""Carry the stored versions over: what was active, who may use each, and which held-out texts each has learnt."""

from typing import Any

from django.db import migrations


def in_slice(key: str) -> bool:
    return int(key, 16) % 10 == 0


def fill(apps: Any, schema_editor: object) -> None:
    versions = apps.get_model("training", "ModelVersion").objects
    sources = apps.get_model("training", "Source").objects
    activations = apps.get_model("training", "Activation").objects

    for run in apps.get_model("training", "TrainingRun").objects.all():
        run.sources.set([sources.get_or_create(corpus=corpus)[0] for corpus in run.corpora.all()])
        if run.revisions.count() < run.sentences:  # nobody can tell any more whose those were
            run.sources.add(sources.create(last_name="deleted sentences"))

    # An active version served everyone, and goes on doing so. So did each of its ancestors in its turn.
    for active in versions.filter(activated=True):
        line = [active]
        while line[0].parent and line[0].parent.number:
            line.insert(0, line[0].parent)
        versions.filter(pk__in=[version.pk for version in line], number__gt=0).update(shared=True)
        for version in line:
            activations.create(version=version)

    for version in list(versions.filter(number__gt=0).order_by("number")):
        parent, run = versions.filter(pk=version.parent_id).first(), version.run
        keys = run.revisions.values_list("annotation__sentence__text_key", flat=True) if run else []
        version.seen = sorted({*(parent.seen if parent else ()), *filter(in_slice, keys)})
        version.learnt = run.sentences if run else None
        version.save(update_fields=["seen", "learnt"])
        own = run.sources.all() if run else [sources.create(last_name="a deleted run")]
        version.sources.set([*own, *(parent.sources.all() if parent and not parent.shared else ())])


class Migration(migrations.Migration):
    dependencies = [("annotation", "0006_fill_usefulness"), ("training", "0002_reports_and_privacy")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]

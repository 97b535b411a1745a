"""Offer Undo again for the renames that were marked as undone while graphs still had their changes."""

from typing import Any

from django.db import migrations


def reopen(apps: Any, schema_editor: object) -> None:
    left = apps.get_model("search", "Change").objects.filter(after__isnull=False, restored=None)
    renames = apps.get_model("search", "Rename").objects
    renames.filter(pk__in=left.values("rename"), undo_job__isnull=False).update(undone_at=None)


class Migration(migrations.Migration):
    dependencies = [("search", "0001_initial")]

    operations = [migrations.RunPython(reopen, migrations.RunPython.noop)]

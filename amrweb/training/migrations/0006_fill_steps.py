"""Mark the versions that have been active, and take a run's versions that were activated in a row as one step."""

from itertools import groupby
from typing import Any
from uuid import uuid4

from django.db import migrations


def fill(apps: Any, schema_editor: object) -> None:
    activations = apps.get_model("training", "Activation").objects
    apps.get_model("training", "ModelVersion").objects.filter(activations__isnull=False).update(ever_active=True)
    rows = list(activations.order_by("pk").values_list("pk", "version__run", "corpus"))
    for (run, _), together in groupby(rows, key=lambda row: row[1:]):
        if run:
            activations.filter(pk__in=[row[0] for row in together]).update(step=uuid4())


class Migration(migrations.Migration):
    dependencies = [("training", "0005_steps_and_deletion")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]

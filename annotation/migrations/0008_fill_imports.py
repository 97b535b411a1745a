"""Give each earlier import a report, from its job."""

from typing import Any

from django.db import migrations


def fill(apps: Any, schema_editor: object) -> None:
    reports = apps.get_model("annotation", "Import").objects
    jobs = apps.get_model("jobs", "Job").objects.filter(kind="import", corpus__isnull=False)
    for job in jobs.order_by("created_at").iterator(100):
        counts = dict(job.result or {})
        reports.create(
            corpus_id=job.corpus_id,
            author_id=job.owner_id,
            job_id=job.pk,
            names=[name] if (name := job.arguments.get("name")) else [],
            tracked=job.state == "queued" and job.attempt == 0,
            problems=counts.pop("problems", []),
            counts=counts,
            created_at=job.created_at,
        )


class Migration(migrations.Migration):
    dependencies = [("annotation", "0007_imports")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]

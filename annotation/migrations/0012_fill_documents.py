"""Put the sentences that there are into documents: by their ::doc or id, or else by the file that they came from."""

import re
from collections import defaultdict
from typing import Any

from django.db import migrations

_NUMBERED = re.compile(r"(.+)\.\d+")
_SUFFIXES = re.compile(r"(?<=.)(\.amr)?\.[^\W\d_]+$")
_LONGEST = 290


def fill(apps: Any, schema_editor: object) -> None:
    for corpus in apps.get_model("annotation", "Corpus").objects.all():
        # Where one file of an upload ended and the next began was not noted, so they make one document.
        files = {
            job: ", ".join(_SUFFIXES.sub("", name) for name in names)
            for job, names in corpus.imports.values_list("job", "names")
        }
        groups = defaultdict(list)
        for pk, job, pairs in (
            corpus.sentences.filter(document=None)
            .order_by("position")
            .values_list("pk", "job", "metadata")
            .iterator(2000)
        ):
            metadata = dict(pairs)
            numbered = _NUMBERED.fullmatch(metadata.get("id", ""))
            if name := metadata.get("doc") or (numbered and numbered[1]):
                groups[name[:300], None].append(pk)
            elif files.get(job):
                groups[files[job][:_LONGEST], job].append(pk)
        taken = {name for name, job in groups if job is None}
        for (stem, job), ids in groups.items():
            name, number = stem, 1
            while job and name in taken:
                number += 1
                name = f"{stem} ({number})"
            taken.add(name)
            document, _ = corpus.documents.get_or_create(name=name)
            for first in range(0, len(ids), 500):
                corpus.sentences.filter(pk__in=ids[first : first + 500]).update(document=document)


class Migration(migrations.Migration):
    dependencies = [("annotation", "0011_documents")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]

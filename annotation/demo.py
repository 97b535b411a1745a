"""The corpus that a new installation starts with."""

from importlib.resources import files

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import transaction

from amrweb.jobs.dispatch import submit
from annotation.models import Corpus, State

_DESCRIPTION = "A dozen sentences to practise on. Their graphs are the shipped parser's suggestions, faults included."


def add_demo_once() -> None:
    """Queue the demo's import on the first run. Once deleted, it does not come back."""
    marker = settings.AMRWEB_HOME / "demo-added"
    if marker.exists():
        return
    with transaction.atomic():
        if not Corpus.objects.exists():
            corpus = Corpus.objects.create(name="Demo", description=_DESCRIPTION)
            upload = ContentFile(files("annotation").joinpath("demo.txt").read_bytes())
            arguments = {"split": False, "engine": None, "state": State.SUGGESTED}
            submit("import", None, arguments, corpus=corpus, upload=upload)
    marker.touch()

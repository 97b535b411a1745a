"""The corpus that a new installation starts with."""

from importlib.resources import files

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from amrweb.storage import DEMO_MARKER
from annotation.imports.starting import start_import
from annotation.models import Corpus, State

_DESCRIPTION = "A dozen sentences to practise on. Their graphs are the shipped parser's suggestions, faults included."


def add_demo_once() -> None:
    """Queue the demo's import on the first run. Once deleted, it does not come back."""
    if default_storage.exists(DEMO_MARKER):
        return
    with transaction.atomic():
        if not Corpus.objects.exists():
            corpus = Corpus.objects.create(name="Demo", description=_DESCRIPTION)
            upload = ContentFile(files("annotation").joinpath("demo.txt").read_bytes())
            arguments = {"split": False, "engine": None, "state": State.SUGGESTED}
            start_import(None, corpus, upload, [], arguments)
    default_storage.save(DEMO_MARKER, ContentFile(b""))

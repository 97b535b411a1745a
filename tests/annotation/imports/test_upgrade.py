"""What the first release left of its imports and renames."""

from importlib import import_module

from django.apps import apps
from django.utils import timezone

from annotation.search.models import Rename
from tests.annotation.imports.corpora import counts

TEXT = "Owls hunt. Mice hide."


def test_an_earlier_import_has_its_report_and_its_file_is_known_again(upload, owner, corpus):
    result = upload(TEXT)
    corpus.imports.all().delete()
    for sentence in corpus.sentences.all():
        corpus.sentences.filter(pk=sentence.pk).update(fingerprint=f"released {sentence.pk}")
    import_module("annotation.migrations.0008_fill_imports").fill(apps, None)

    (report,) = owner.get(f"/api/corpora/{corpus.pk}/imports/").json()["results"]
    assert (report["names"], counts(report["counts"]), report["undoable"]) == (["file1"], counts(result), False)
    assert counts(upload(TEXT)) == {"duplicates": 2}
    assert counts(upload("Owls hunt. Bats fly.")) == {"added": 2, "repeated": 1}


def test_a_rename_that_was_called_undone_in_vain_is_offered_again(upload, rename, owner, finish):
    upload(TEXT)
    first, _ = rename("owls", "owl"), rename("owl", "bird")
    finish(owner, f"/api/search/renames/{first['rename']}/undo/")
    Rename.objects.filter(pk=first["rename"]).update(undone_at=timezone.now())
    import_module("annotation.search.migrations.0002_reopen_renames").reopen(apps, None)
    assert Rename.objects.get(pk=first["rename"]).undone_at is None

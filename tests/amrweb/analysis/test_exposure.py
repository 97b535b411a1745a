from amrweb.analysis.exposure import learnt_texts
from amrweb.versions.models import ModelVersion
from annotation.texts import text_key


def test_the_packaged_graphs_are_checked_and_other_files_are_named(db):
    keys, unchecked = learnt_texts(ModelVersion.shipped_for("parse"), ["data/model-labelled.amr", "data/mine.amr"])
    assert text_key("The cook cut himself.") in keys
    assert unchecked == ["data/mine.amr"]

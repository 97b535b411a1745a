"""Give the stored sentences the keys of their texts, and the usefulness of their suggestions."""

from contextlib import suppress
from typing import Any

from django.db import migrations

from amrcore.errors import AmrError
from amrcore.formats import read_graph
from amrcore.record import Record
from amrcore.usefulness import usefulness
from amrweb.graphs.values import confidence_from_json, sentence_from_json
from annotation.texts import text_key

_BATCH = 500


def fill(apps: Any, schema_editor: object) -> None:
    sentences = apps.get_model("annotation", "Sentence").objects.order_by("pk").only("text")
    suggested = apps.get_model("annotation", "Annotation").objects.filter(annotator=None).select_related("head")
    last = 0
    while batch := list(sentences.filter(pk__gt=last)[:_BATCH]):
        heads = {annotation.sentence_id: annotation.head for annotation in suggested.filter(sentence__in=batch)}
        for sentence in batch:
            sentence.text_key, sentence.usefulness = text_key(sentence.text), 0
            if (head := heads.get(sentence.pk)) and head.confidence:
                with suppress(AmrError):
                    tokenized, confidence = sentence_from_json(sentence.text, head.tokens), head.confidence
                    record = Record(read_graph(head.penman), tokenized, confidence=confidence_from_json(confidence))
                    sentence.usefulness = usefulness(record)
        sentences.bulk_update(batch, ["text_key", "usefulness"], batch_size=100)
        last = batch[-1].pk


class Migration(migrations.Migration):
    dependencies = [("annotation", "0005_usefulness")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]

"""Give the stored sentences the keys of their texts, and the usefulness of their suggestions."""

import hashlib
import unicodedata
from typing import Any

from django.db import migrations

_BATCH = 500


def text_key(text: str) -> str:
    folded = unicodedata.normalize("NFKC", text).casefold()
    letters = "".join(filter(str.isalnum, folded)) or "".join(folded.split())
    return hashlib.sha256(letters.encode(errors="replace")).hexdigest()[:16]


def usefulness(confidence: dict[str, Any]) -> float:
    probabilities = [
        *confidence.get("nodes", {}).values(),
        *(edge["confidence"] for edge in confidence.get("edges", ())),
    ]
    return float(len(probabilities) - sum(probabilities)) / (len(probabilities) + 10)


def fill(apps: Any, schema_editor: object) -> None:
    sentences = apps.get_model("annotation", "Sentence").objects.order_by("pk").only("text")
    suggested = apps.get_model("annotation", "Annotation").objects.filter(annotator=None).select_related("head")
    last = 0
    while batch := list(sentences.filter(pk__gt=last)[:_BATCH]):
        heads = {annotation.sentence_id: annotation.head for annotation in suggested.filter(sentence__in=batch)}
        for sentence in batch:
            sentence.text_key, sentence.usefulness = text_key(sentence.text), 0
            if (head := heads.get(sentence.pk)) and head.confidence:
                sentence.usefulness = usefulness(head.confidence)
        sentences.bulk_update(batch, ["text_key", "usefulness"], batch_size=100)
        last = batch[-1].pk


class Migration(migrations.Migration):
    dependencies = [("annotation", "0005_usefulness")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]

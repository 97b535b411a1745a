"""Tables as uploads."""

from django.core.files.uploadedfile import SimpleUploadedFile

from annotation.models import Corpus
from tests.amrcore.formats.test_tables import workbook

ROWS = [["Key", "Utterance", "speaker"], ["q1", "Owls hunt. Mice hide.", "kim"], ["q2", None, "lee"]]


def test_a_workbook_is_imported_once_its_columns_are_named(owner, finish):
    def body(**fields):
        return {"name": "Talk", "file": SimpleUploadedFile("talk.xlsx", workbook(A=ROWS)), **fields}

    refused = owner.post("/api/imports/", body(), format="multipart")
    assert (refused.status_code, "“Key”, “Utterance”, “speaker”" in refused.json()["message"]) == (400, True)
    job = finish(owner, "/api/imports/", body(text_column="utterance", id_column="Key"), format="multipart")
    [sentence] = Corpus.objects.get(pk=job["corpus"]).sentences.all()
    assert (sentence.identifier, sentence.text, sentence.state) == ("q1", "Owls hunt. Mice hide.", "suggested")
    assert dict(sentence.metadata)["speaker"] == "kim"
    assert [(problem["line"], problem["record"]) for problem in job["result"]["problems"]] == [(3, "q2")]

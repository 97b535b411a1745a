import gzip
import io
import json
import stat
import zipfile
from pathlib import Path

import numpy as np
import pytest
from django.core.files.base import ContentFile

from amrcore._neural.sessions import open_session
from amrcore.errors import ModelError
from amrweb.training import inspecting, uploading
from amrweb.versions.models import LearntTexts, ModelVersion
from tests.amrweb.training.texts import HELD, TAUGHT

CARD = json.dumps({"task": "parse", "engine": "words", "format_version": 1})
MODEL = {"model.json": CARD, "concepts.json": '{"owls": "raptor"}'}
LINK = zipfile.ZipInfo("link.json")
LINK.external_attr = (stat.S_IFLNK | 0o777) << 16


def zipped(files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as writer:
        for name, content in files.items():
            writer.writestr(name, content)
    return archive.getvalue()


def array(values):
    file = io.BytesIO()
    np.save(file, values)
    return file.getvalue()


@pytest.fixture
def upload(administrator, finish):
    def upload(content, **fields):
        form = {"file": ContentFile(content, "model.zip"), **fields}
        return finish(administrator, "/api/versions/uploads/", form, format="multipart")

    return upload


def test_a_download_comes_back_whole_and_remembers_what_it_learnt(
    correct, retrain, administrator, upload, concept_of, corpus
):
    correct(HELD[:2])
    (made,) = retrain(tasks=["parse"])["versions"]
    content = administrator.get(f"/api/versions/{made['id']}/download/").getvalue()
    for fields, concept in (({}, "owls"), ({"corpus": corpus.pk}, "bird")):
        version = ModelVersion.objects.get(pk=upload(content, **fields)["result"]["version"])
        assert (version.uploaded, version.active, len(version.seen)) == (True, False, 2)
        administrator.post(f"/api/versions/{version.pk}/activate/")
        assert concept_of("Owls") == concept
    assert administrator.get(f"/api/versions/{made['parent']}/download/").status_code == 409


def test_a_zipped_folder_can_be_shared_as_it_comes(upload, stranger):
    files = {f"my model/{name}": content for name, content in MODEL.items()} | {"__MACOSX/._x": ""}
    version = upload(zipped(files), shared=True)["result"]["version"]
    assert ModelVersion.objects.open_to(stranger.user).filter(pk=version).exists()


def test_a_second_file_is_refused(administrator):
    form = {"file": [ContentFile(zipped(MODEL), name) for name in ("a.zip", "b.zip")]}
    response = administrator.post("/api/versions/uploads/", form, format="multipart")
    assert (response.status_code, "one file at a time" in response.text) == (400, True)


def test_a_bad_archive_is_refused_with_its_cause(upload, tmp_path, monkeypatch):
    for module in (inspecting, uploading):
        monkeypatch.setattr(module, "MOST_BYTES", 10_000)
    cases = [
        (zipped(MODEL)[:-30], "cut short"),
        (zipped(MODEL | {"../outside.json": "1"}), "only plain, relative names"),
        (zipped(MODEL | {str(tmp_path / "outside.json"): "1"}), "only plain, relative names"),
        (zipped(MODEL | {"..\\outside.json": "1"}), "only plain, relative names"),
        (zipped(MODEL | {LINK: "model.json"}), "is a link"),
        (zipped(MODEL | {"weights.pkl": "1"}), "weights.pkl is refused"),
        (zipped(MODEL | {"big.json": " " * 20_000}), "MB unpacked"),
        (zipped(MODEL | {"big.json.gz": gzip.compress(b" " * 20_000)}), "MB unpacked"),
        (zipped(MODEL | {"big.npz": zipped({"a.npy": array(np.zeros(2000))})}), "MB unpacked"),
        (zipped(MODEL | {"w.npz": zipped({"a.npy": array(np.array([{}]))})}), "pickled objects"),
        (zipped(MODEL | {"w.npy": array(np.zeros(2000))[:200]}), "w.npy is cut short"),
        (zipped(MODEL | {"w.json.gz": gzip.compress(b"[1, 2, 3]")[:-5]}), "w.json.gz is cut short"),
        (zipped(MODEL | {"lm.arpa": "\\data\\\nngram 1=99999999999\n\n\\1-grams:\n"}), "lm.arpa is cut short"),
        (zipped(MODEL | {"concepts.json": '{"owls'}), "The model file concepts.json cannot be read"),
        (zipped(MODEL | {"concepts.json": "[]"}), "fails on a trial sentence"),
        (zipped(MODEL | {"model.json": CARD.replace("words", "os")}), "no engine 'os'"),
        (zipped({"concepts.json": "{}"}), "with its model.json"),
    ]
    errors = [(upload(content)["error"], cause) for content, cause in cases]
    assert [(error, cause) for error, cause in errors if cause not in error] == []
    assert not ModelVersion.objects.filter(number__gt=0).exists()
    assert {path.name for path in tmp_path.iterdir()} == {"uploads"}


@pytest.mark.parametrize("place", ["initializer", "constant", "branch"])
def test_an_onnx_file_may_not_point_at_other_files(tmp_path, place):
    onnx = pytest.importorskip("onnx")
    helper, tensor = onnx.helper, onnx.numpy_helper.from_array(np.zeros(2), "weights")

    def save():
        nodes = [] if place == "initializer" else [helper.make_node("Constant", [], ["c"], value=tensor)]
        graph = helper.make_graph(nodes, "inner", [], [], [] if nodes else [tensor])
        if place == "branch":
            graph = helper.make_graph([helper.make_node("If", [], [], then_branch=graph)], "outer", [], [])
        (tmp_path / "a.onnx").write_bytes(helper.make_model(graph).SerializeToString())

    save()
    inspecting.inspect_folder(tmp_path)
    onnx.external_data_helper.set_external_data(tensor, "elsewhere.bin")
    save()
    with pytest.raises(ModelError, match="points at other files"):
        inspecting.inspect_folder(tmp_path)


def test_an_outside_tensor_that_no_engine_fills_does_not_load():
    onnx = pytest.importorskip("onnx")
    helper, tensor = onnx.helper, onnx.numpy_helper.from_array(np.zeros(2, np.float32), "weights")
    output = helper.make_tensor_value_info("copy", tensor.data_type, [2])

    def written():
        graph = helper.make_graph([helper.make_node("Identity", ["weights"], ["copy"])], "g", [], [output], [tensor])
        return helper.make_model(graph, ir_version=9, opset_imports=[helper.make_opsetid("", 20)]).SerializeToString()

    open_session(written())
    tensor.ClearField("raw_data")
    tensor.data_location = tensor.EXTERNAL
    with pytest.raises(Exception, match=r"(?i)external|location"):
        open_session(written())


def test_every_shipped_model_would_be_taken():
    root = Path(inspecting.__file__).parents[2]
    cards = [
        card for top in ("parsing", "generation", "amrcore/align") for card in root.glob(f"{top}/**/model/model.json")
    ]
    assert len(cards) >= 3
    for card in cards:
        inspecting.inspect_folder(card.parent)


@pytest.fixture
def exposure(administrator, corpus, work):
    """How many of the corpus's sentences a version is known to have learnt, and whether that may not be all."""

    def exposure(version):
        evaluation = administrator.post("/api/evaluations/", {"corpus": corpus.pk, "version": version}).json()["id"]
        work()
        report = administrator.get(f"/api/evaluations/{evaluation}/report/?unseen=true").json()
        return report["trained"][0], report["sentences"], bool(report["evaluations"][0]["notes"])

    return exposure


@pytest.fixture
def copy_of(administrator, upload):
    def copy_of(version, without=None):
        content = administrator.get(f"/api/versions/{version}/download/").getvalue()
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            files = {name: archive.read(name) for name in archive.namelist() if name != without}
        return upload(zipped(files))["result"]["version"]

    return copy_of


def test_an_upload_is_evaluated_as_its_original(correct, retrain, corpus, exposure, copy_of):
    correct([HELD[0], *TAUGHT[:2]])
    made = retrain(tasks=["parse"])["versions"][0]["id"]
    corpus.sentences.last().delete()
    correct(TAUGHT[1:3])
    assert [exposure(each) for each in (made, copy_of(made), copy_of(copy_of(made)))] == [(3, 1, False)] * 3


def test_what_the_first_release_did_not_keep_is_worked_out_or_admitted(correct, retrain, corpus, exposure, copy_of):
    correct([HELD[0], *TAUGHT[:2]])
    made = retrain(tasks=["parse"])["versions"][0]["id"]
    LearntTexts.objects.all().delete()
    assert exposure(copy_of(made)) == (3, 0, False)
    assert exposure(copy_of(copy_of(made, without="learnt-texts.json"))) == (1, 2, True)
    corpus.sentences.last().delete()
    assert exposure(made) == (2, 0, True)


def test_a_damaged_list_of_texts_is_refused(upload):
    assert "learnt-texts.json must be" in upload(zipped(MODEL | {"learnt-texts.json": '{"keys": [1]}'}))["error"]


def test_an_upload_that_is_sent_twice_is_one_job(administrator):
    forms = ({"file": ContentFile(content, "model.zip")} for content in (b"one", b"one", b"other"))
    jobs = [administrator.post("/api/versions/uploads/", form, format="multipart").json()["id"] for form in forms]
    assert jobs[0] == jobs[1] != jobs[2]

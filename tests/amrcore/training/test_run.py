import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from amrcore._training import Checkpoint, Stages, fingerprint
from amrcore.alignment import Alignment
from amrcore.engine import Progress, Training
from amrcore.errors import TrainingError, TrainingStopped
from amrcore.formats import read

OWL = "# ::id 1\n# ::snt Owls hunt.\n(h / hunt-01 :ARG0 (o / owl))"


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("time.monotonic", lambda: now[0])
    return now


def test_news_is_passed_on_at_once_and_the_rest_once_a_second(clock):
    seen = []
    stages = Stages("toy", Training(examples=[], report=seen.append), {"Reading": 1, "Learning": 3})
    stages.begin("Reading")
    stages.report(0.2)
    clock[0] += 1
    stages.report(0.4)
    report = stages.enter("Learning")
    report(0.5)
    report(0.6)
    report(0.0, {"loss": 2})
    stages.report(1.0, {"loss": 2}, detail="epoch 2")
    assert seen == [
        Progress("Reading", 0),
        Progress("Reading", 0.1),
        Progress("Learning", 0.625),
        Progress("Learning", 0.625, {"loss": 2}),
        Progress("Learning, epoch 2", 1, {"loss": 2}),
    ]


def test_a_fingerprint_follows_what_is_learnt_from():
    (record,) = read(OWL)
    large = np.zeros(5000)
    changed = large.copy()
    changed[2500] = 1
    others = [
        [record],
        [replace(record, metadata={"corpus": "birds"})],
        [replace(record, alignments=(Alignment((0,), ("o",)),))],
        read(OWL.replace("ARG0", "ARG1")),
        read(OWL.replace("Owls", "owls")),
        [large],
        [changed],
        [large.reshape(2, -1)],
        [1, 23],
        [12, 3],
    ]
    assert len(set(map(fingerprint, others))) == len(others)
    assert fingerprint([record]) == fingerprint(read(OWL.replace("::id 1", "::id 2")))


def test_a_fingerprint_is_the_same_in_another_process():
    code = "from amrcore._training import *; from amrcore.formats import read; print(fingerprint(read(input())))"
    line = "(h / hunt-01 :ARG0 (o / owl) :ARG1 (m / mouse))"
    environment = {**os.environ, "PYTHONHASHSEED": "7"}
    other = subprocess.check_output([sys.executable, "-c", code], input=line, text=True, env=environment)
    assert other.strip() == fingerprint(read(line))


def test_only_a_run_with_the_same_inputs_takes_a_checkpoint_up(tmp_path):
    stages = Stages("toy", Training(examples=[], checkpoints=tmp_path / "new"), {"Learning": 1})
    stages.checkpoint("weights", ["a"]).save(lambda: {"step": np.array(3)})
    assert stages.checkpoint("weights", ["a"]).load() == {"step": 3}
    assert stages.checkpoint("weights", ["b"]).load() is None


def test_a_run_with_no_checkpoints_works_out_neither_inputs_nor_state():
    checkpoint = Stages("toy", Training(examples=[]), {"Learning": 1}).checkpoint("weights", map(pytest.fail, "a"))
    checkpoint.save(pytest.fail)
    assert checkpoint.result(lambda: 5, pytest.fail, pytest.fail) == 5


def test_a_loop_is_saved_each_minute_and_when_stopped_but_not_when_it_fails(tmp_path, clock):
    checkpoint = Checkpoint(tmp_path / "toy.npz")

    def train(error):
        step = 0
        with checkpoint.saving(lambda: {"step": np.array(step)}) as save_if_due:
            while step < 5:
                step += 1
                clock[0] += 20
                save_if_due()
            raise error

    for error, saved in ((TrainingError, 3), (TrainingStopped, 5)):
        with pytest.raises(error):
            train(error("Enough"))
        assert checkpoint.load() == {"step": saved}


def test_a_checkpoint_damaged_anywhere_never_gives_another_result(tmp_path, caplog):
    path, made = tmp_path / "toy.npz", []

    def result():
        return Checkpoint(path).result(
            lambda: made.append(1) or "owl",
            lambda text, folder: (folder / "word").write_text(text),
            lambda folder: (folder / "word").read_text(),
        )

    assert (result(), result(), len(made)) == ("owl", "owl", 1)
    whole = path.read_bytes()
    flipped = [whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1 :] for at in range(len(whole))]
    for content in (b"", whole[:-1], whole[: len(whole) // 2], *flipped):
        path.write_bytes(content)
        assert result() == "owl"
    assert caplog.text.count("is damaged, so its step starts again") == len(made) - 1 > len(whole) / 2


def test_a_folder_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(TrainingError, match=r"The checkpoint .*file.toy\.npz cannot be written: "):
        Checkpoint(tmp_path / "file" / "toy.npz").save(dict)

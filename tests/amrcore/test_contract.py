import re
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import pytest

from amrcore.contract import check_engine, check_training
from amrcore.engine import Candidate, Generation, Progress
from amrcore.errors import TrainingStopped
from amrcore.record import Confidence
from amrweb import engines
from tests.web.engines import ENTRIES, WordAligner, WordGenerator, WordParser

PARSER, GENERATOR, ALIGNER = ENTRIES


def name_of(spec):
    return f"{spec.task}-{spec.name}"


@pytest.mark.parametrize("spec", engines.ENGINES, ids=name_of)
def test_our_engines(spec):
    check_engine(spec, saving=False)


@pytest.mark.slow
@pytest.mark.parametrize("spec", [spec for spec in engines.ENGINES if spec.amr], ids=name_of)
def test_our_engines_train_and_save(spec):
    check_training(spec)


def test_the_manuals_smallest_plug_in(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "engines.md").read_text(encoding="utf-8")
    (tmp_path / "first_word.py").write_text(re.findall(r"(?s)```python\n(.*?)```", page)[0])
    monkeypatch.syspath_prepend(tmp_path)
    check_engine(import_module("first_word").SPEC)


def test_remote_engines(remote):
    found = [spec for spec in engines.specs() if spec.remote]
    assert len(found) == 4
    for spec in found:
        check_engine(spec)


@pytest.mark.parametrize("spec", ENTRIES, ids=name_of)
def test_engines_with_the_released_hooks(spec):
    check_engine(spec)
    check_training(spec)


def changed(**changes):
    return lambda run: lambda self, item: replace(run(self, item), **changes)


def in_a_row(run):
    return lambda self, batch: sorted(run(self, batch), key=str)


def all_or_nothing(run):
    return lambda self, batch: [self._run_one(item) for item in batch]


@pytest.mark.parametrize(
    ("spec", "engine", "method", "change", "breach"),
    [
        (PARSER, WordParser, "run", lambda run: lambda self, batch: run(self, batch)[1:], "one result or error"),
        (PARSER, WordParser, "run", all_or_nothing, "a bad input must get an error in its place"),
        (GENERATOR, WordGenerator, "run", in_a_row, "must not depend on the rest of its batch"),
        (PARSER, WordParser, "_run_one", changed(sentence=None), "example 1: a parse must keep its sentence"),
        (PARSER, WordParser, "_run_one", changed(confidence=Confidence({"o": 75}, {})), "from 0 to 1"),
        (PARSER, WordParser, "_run_one", changed(confidence=Confidence({"q": 1}, {})), "own nodes"),
        (PARSER, WordParser, "_write", lambda _: lambda self, folder: None, "must be saved and loaded"),
        (GENERATOR, WordGenerator, "_run_one", lambda _: lambda self, item: "Owls.", "must be a Generation"),
        (GENERATOR, WordGenerator, "_run_one", lambda _: lambda *_: Generation((Candidate("A", 0),) * 2), "differ"),
        (ALIGNER, WordAligner, "_run_one", changed(alignments=()), "keep a person's alignments"),
        (replace(PARSER, trainable=False), WordParser, "run", lambda run: run, "trainable is False"),
        (replace(PARSER, name="other"), WordParser, "run", lambda run: run, "name is 'other'"),
    ],
)
def test_a_breach_is_named(spec, engine, method, change, breach, monkeypatch):
    monkeypatch.setattr(engine, method, change(getattr(engine, method)))
    with pytest.raises(AssertionError, match=breach):
        check_engine(spec)


def test_breaches_in_training_are_named(monkeypatch):
    def train(cls, training, base):
        try:
            training.report(Progress("counting", 50))
        except TrainingStopped:
            base.concepts = {}
        return base

    monkeypatch.setattr(WordParser, "train", classmethod(train))
    with pytest.raises(AssertionError, match=r"(?s)leave its base.*from 0 to 1.*TrainingStopped"):
        check_training(PARSER)

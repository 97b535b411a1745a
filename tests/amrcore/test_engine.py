from dataclasses import replace

import pytest

from amrcore.engine import Candidate, Generation, Generator, Training
from amrcore.errors import AmrError, InputError, ModelError, TrainingError
from amrcore.formats import read, read_graph
from amrcore.model_folder import read_json, write_json


class Lookup(Generator):
    """Says the sentence that it saw with the same top concept."""

    name = "lookup"
    format_version = 2

    def __init__(self, card, table):
        self.card, self.table = card, table

    @classmethod
    def train(cls, training, base=None):
        table = {record.graph.nodes[0].label: record.sentence.text for record in training.examples}
        return cls(cls._new_card(training, base, {}), (base.table if base else {}) | table)

    @classmethod
    def _read(cls, folder, card):
        return cls(card, read_json(folder / "table.json")["table"])

    def _write(self, folder):
        write_json(folder / "table.json", {"table": self.table})

    def _run_one(self, item):
        if item.edges:
            raise InputError("Too big")
        return Generation((Candidate(self.table[item.nodes[0].label], 0),))


@pytest.fixture
def engine():
    return Lookup.train(Training(examples=list(read("# ::snt A cat.\n(c / cat)")), sources=("pets",), seed=3))


def test_saved_model_runs_and_a_failure_keeps_its_place(engine, tmp_path):
    engine.save(tmp_path)
    batch = map(read_graph, ["(c / cat :quant 2)", "(d / dog)", "(c / cat)"])
    refused, crashed, result = Lookup.load(tmp_path).run(batch)
    assert (str(refused), type(crashed), result.text) == ("Too big", AmrError, "A cat.")


def test_card_gathers_sources(engine):
    card = Lookup.train(Training(examples=[], sources=("more", "pets"), seed=5), engine).card
    assert (card.task, card.engine, card.sources, card.seed) == ("generate", "lookup", ("pets", "more"), 5)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"engine": "other"}, "not a lookup"), ({"task": "parse"}, "to generate"), ({"format_version": 3}, "upgrade")],
)
def test_foreign_model_is_refused(engine, change, message, tmp_path):
    engine.save(tmp_path)
    replace(engine.card, **change).write(tmp_path)
    with pytest.raises(ModelError, match=message):
        Lookup.load(tmp_path)


def test_damaged_model_is_named(engine, tmp_path):
    engine.save(tmp_path)
    write_json(tmp_path / "table.json", {})
    with pytest.raises(ModelError, match="damaged or incomplete"):
        Lookup.load(tmp_path)


class Echo(Generator):
    name = "echo"

    @classmethod
    def load_shipped(cls):
        return cls()

    def run_one(self, item):
        return Generation((Candidate(item.nodes[0].label, 0),))


def test_training_and_model_folders_are_optional(tmp_path):
    echo = Echo.load()
    assert (echo.run([read_graph("(o / owl)")])[0].text, echo.card.engine) == ("owl", "echo")
    assert (Echo.can_train(), Lookup.can_train()) == (False, True)
    with pytest.raises(TrainingError, match="echo engine cannot be trained"):
        Echo.train(Training(examples=[]))
    with pytest.raises(ModelError, match="no model to save"):
        echo.save(tmp_path / "model")
    assert not list(tmp_path.iterdir())


def test_a_released_hook_can_wrap_a_public_one():
    class Loud(Echo):
        def _run_one(self, item):
            return Generation((Candidate(super()._run_one(item).text.upper(), 0),))

    assert Loud.load().run([read_graph("(o / owl)")])[0].text == "OWL"


def test_an_engine_with_no_model_folder_is_told_which_hook_it_lacks():
    with pytest.raises(ModelError, match=r"lookup engine has no model at .* load_shipped"):
        Lookup.load()

import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from amrcore.errors import TrainingError, TrainingStopped
from amrcore.formats import read_graph
from generation.neural import NeuralGenerator
from generation.neural._schedule import length_of, plan_batches
from generation.neural._settings import Settings


def test_the_plan_keeps_to_its_budget_and_finishes_on_gold(record):
    def corpus(name, count):
        example = record("The cat slept.", "(s / sleep-01 :ARG0 (c / cat))")
        return [replace(example, metadata={"corpus": name}) for _ in range(count)]

    gold, silver = corpus("small", 4) + corpus("large", 400), corpus("silver", 2000)
    length = length_of(gold[0])
    settings = Settings(subwords=round(1000 * length), batch_subwords=round(10 * length))
    plan = plan_batches(gold, silver, settings, np.random.default_rng(0))
    names = [record.metadata["corpus"] for batch in plan for record in batch.records]
    assert Counter(names) == {"small": 4 * settings.gold_passes, "large": 368, "silver": 600}
    assert "silver" not in names[-120:]
    assert [batch.is_finishing for batch in plan] == [False] * 88 + [True] * 12


def test_a_stopped_run_resumes_to_the_same_model(training, tmp_path, monkeypatch):
    monkeypatch.setattr("amrcore._neural.descent._SECONDS_BETWEEN_REPORTS", -1)
    monkeypatch.setattr("amrcore._training._stages._SECONDS_BETWEEN_REPORTS", 0)
    short = replace(training, settings={**training.settings, "gold_passes": 12, "dropout": 0.1})
    whole, resumed = [], []

    def stop(progress):
        if progress.fraction > 0.5:
            raise TrainingStopped("Stopped")

    expected = NeuralGenerator.train(replace(short, report=whole.append))
    with pytest.raises(TrainingStopped):
        NeuralGenerator.train(replace(short, checkpoints=tmp_path, report=stop))
    found = NeuralGenerator.train(replace(short, checkpoints=tmp_path, report=resumed.append))
    assert found._model.files[:2] == expected._model.files[:2]
    assert len(resumed) < len(whole)
    assert [progress.fraction for progress in whole] == sorted(progress.fraction for progress in whole)


def test_a_correction_is_learnt_and_what_is_rehearsed_is_kept(generator, training, record, say, monkeypatch):
    seeing, owl = training.examples[2], "(s / sleep-01 :ARG0 (o / owl))"
    monkeypatch.setattr("generation.neural._rehearsal._graphs", lambda: [seeing.graph, read_graph(owl)])
    before = say(generator, owl)
    settings = {"rate": 0.03, "gold_passes": 40, "silver_passes": 40, "batch_subwords": 40, "dropout": 0, "threads": 1}
    onward = NeuralGenerator.train(
        replace(training, examples=[record("The owl sleeps.", owl)], settings=settings), generator
    )
    assert say(onward, owl) == "The owl sleeps." != before == say(generator, owl)
    assert onward.run([seeing.graph])[0].text == seeing.sentence.text


def test_the_rehearsal_graphs_can_be_read():
    from generation.neural._rehearsal import _graphs

    assert len(_graphs()) > 300


def test_a_saved_model_has_its_scores_and_no_path(generator, training, pretrained, tmp_path):
    generator.save(tmp_path)
    graphs = [example.graph for example in training.examples]
    assert NeuralGenerator.load(tmp_path).run(graphs) == generator.run(graphs)
    card = json.loads((tmp_path / "model.json").read_text())
    assert (card["dev_scores"], card["settings"]["pretrained"]) == ({"bleu": 100}, pretrained.name)


def test_bad_training_is_refused_with_its_cause(training, tmp_path):
    with pytest.raises(TrainingError, match="nothing to train on"):
        NeuralGenerator.train(replace(training, examples=[replace(training.examples[0], sentence=None)]))
    (tmp_path / "config.json").write_text('{"model_type": "t5", "feed_forward_proj": "gated-gelu"}')
    (tmp_path / "tokenizer.json").write_text("{}")
    with pytest.raises(TrainingError, match="not a T5 with ReLU"):
        NeuralGenerator.train(replace(training, settings={"pretrained": str(tmp_path)}))

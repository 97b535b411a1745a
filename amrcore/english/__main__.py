"""Rebuild the shipped word list and tagger: ``python -m amrcore.english``."""

from __future__ import annotations

from dataclasses import asdict

import click

from amrcore.english._lemmas import WORD_LIST
from amrcore.english._tagger import MODEL
from amrcore.english._tagger_training import TaggerSettings, accuracy, train_tagger
from amrcore.english._treebank import derive_word_list, read_treebank
from amrcore.model_folder import ModelCard, write_json
from amrcore.open_data import open_data_folder

_TREEBANK = "syntax/en_ewt-ud-{}.conllu"
_SOURCES = (_TREEBANK.format("train"), "lexicon/propbank-rolesets.jsonl", "lexicon/morph-verbalization-v1.01.txt")
_SEED = 0


@click.command()
@click.option("--test", is_flag=True, help="Also report the tagger's accuracy on the test split.")
def _rebuild(test: bool) -> None:
    """Rebuild the word list and the tagger in the package, from the open data folder."""
    data = open_data_folder()
    if data is None or not all((data / source).is_file() for source in _SOURCES):
        raise click.ClickException(f"Set AMRWEB_OPEN_DATA to a folder that holds {', '.join(_SOURCES)}")
    sentences = read_treebank(data / _TREEBANK.format("train"))
    write_json(WORD_LIST, derive_word_list(sentences, data / "lexicon"))  # first: the tagger's features read it
    settings = TaggerSettings()
    tagger = train_tagger(sentences, settings, _SEED)
    dev = round(accuracy(tagger, read_treebank(data / _TREEBANK.format("dev"))), 4)
    tagger.save(MODEL, ModelCard("tag", "perceptron", 1, _SOURCES, asdict(settings), _SEED, {"accuracy": dev}))
    click.echo(f"dev accuracy {dev:.2%}")
    if test:
        click.echo(f"test accuracy {accuracy(tagger, read_treebank(data / _TREEBANK.format('test'))):.2%}")


if __name__ == "__main__":
    _rebuild()

"""Rebuild the shipped front end: ``python -m amrcore.english``."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

import click

from amrcore.english import tag
from amrcore.english._cluster_training import derive_clusters
from amrcore.english._clusters import CLUSTERS
from amrcore.english._dependencies import DEPENDENCY_MODEL, DependencyParser
from amrcore.english._dependency_training import DependencySettings, attachment_scores, train_parser
from amrcore.english._entities import ENTITY_MODEL, EntityTagger
from amrcore.english._entity_corpora import marked_by_graphs, read_marked
from amrcore.english._entity_training import ENTITY_SETTINGS, entity_f1, train_entity_tagger
from amrcore.english._lemmas import WORD_LIST
from amrcore.english._tagger import MODEL, Tagger
from amrcore.english._tagger_training import TaggerSettings, accuracy, held_out_tags, train_tagger
from amrcore.english._treebank import derive_word_list, read_treebank
from amrcore.formats import read_file
from amrcore.model_folder import ModelCard, write_json
from amrcore.open_data import open_data_folder
from amrcore.record import Record

_TREEBANK = "syntax/en_ewt-ud-{}.conllu"
_TAGGER_SOURCES = (
    _TREEBANK.format("train"),
    "lexicon/propbank-rolesets.jsonl",
    "lexicon/morph-verbalization-v1.01.txt",
)
_TEXTS = tuple(f"text/{name}.txt" for name in ("wikipedia", "onestop-news", "fairytales", "tatoeba"))
_WEB_ENTITIES = "entities/uner-ewt-{}.iob2"
_ENTITIES = ("entities/uner-pud.iob2", "entities/wikigold.conll", "entities/wnut17-train.conll")
_GOLD_GRAPHS = ("dialogue", "guidelines", "little-prince", "propbank-examples", "questions", "robot-dialogue")
# Every nth graph is used. The silver web graphs are left out: their text is that of the entity test set's treebank.
_NAMED_GRAPHS = {
    **{f"amr/train/{name}.amr": 1 for name in _GOLD_GRAPHS},
    "amr/train/bio.amr": 2,
    "amr/silver/news.amr": 1,
    "amr/silver/mixed.amr": 3,
}
_SEED = 0


def _tagger(data: Path) -> None:
    sentences = read_treebank(data / _TREEBANK.format("train"))
    write_json(WORD_LIST, derive_word_list(sentences, data / "lexicon"))  # first: the tagger's features read it
    settings = TaggerSettings()
    tagger = train_tagger(sentences, settings, _SEED)
    dev = round(accuracy(tagger, read_treebank(data / _TREEBANK.format("dev"))), 4)
    tagger.save(MODEL, ModelCard("tag", "perceptron", 1, _TAGGER_SOURCES, asdict(settings), _SEED, {"accuracy": dev}))


def _clusters(data: Path) -> None:
    lines = (line for text in _TEXTS for line in (data / text).read_text(encoding="utf-8").rstrip("\n").split("\n"))
    write_json(CLUSTERS, derive_clusters(lines))


def _dependencies(data: Path) -> None:
    sentences, settings = read_treebank(data / _TREEBANK.format("train")), DependencySettings()
    parser = train_parser(sentences, held_out_tags(sentences, _SEED), settings, _SEED)
    sources, dev = (_TREEBANK.format("train"), *_TEXTS), _attachment(parser, data, "dev")
    parser.save(DEPENDENCY_MODEL, ModelCard("dependencies", "perceptron", 1, sources, asdict(settings), _SEED, dev))


def _entities(data: Path) -> None:
    # Universal NER's web text has no training split here, so a third of its dev split is held out, in runs of 50.
    web = read_marked(data / _WEB_ENTITIES.format("dev"))
    held_out = [sentence for index, sentence in enumerate(web) if index // 50 % 3 == 0]
    sentences = [sentence for index, sentence in enumerate(web) if index // 50 % 3]
    for corpus in _ENTITIES:
        sentences += read_marked(data / corpus)
    for corpus, stride in _NAMED_GRAPHS.items():
        sentences += marked_by_graphs([item for item in read_file(data / corpus) if isinstance(item, Record)][::stride])
    tagger = train_entity_tagger(sentences, ENTITY_SETTINGS, _SEED)
    sources = (_WEB_ENTITIES.format("dev"), *_ENTITIES, *_NAMED_GRAPHS, *_TEXTS)
    dev = {"f1": entity_f1(tagger, held_out)}
    tagger.save(ENTITY_MODEL, ModelCard("entities", "perceptron", 1, sources, asdict(ENTITY_SETTINGS), _SEED, dev))


# Each part's features read the parts before it.
_PARTS: dict[str, tuple[Callable[[Path], None], tuple[str, ...]]] = {
    "tagger": (_tagger, (*_TAGGER_SOURCES, _TREEBANK.format("dev"))),
    "clusters": (_clusters, _TEXTS),
    "dependencies": (_dependencies, (_TREEBANK.format("train"), _TREEBANK.format("dev"))),
    "entities": (_entities, (_WEB_ENTITIES.format("dev"), *_ENTITIES, *_NAMED_GRAPHS)),
}


def _attachment(parser: DependencyParser, data: Path, split: str) -> dict[str, float]:
    sentences = read_treebank(data / _TREEBANK.format(split))
    return attachment_scores(parser, sentences, [tag([word.form for word in sentence]) for sentence in sentences])


def _dev_scores() -> Iterator[tuple[str, float]]:
    for folder in (MODEL, DEPENDENCY_MODEL, ENTITY_MODEL):
        yield from ModelCard.read(folder).dev_scores.items()


def _test_scores(data: Path) -> Iterator[tuple[str, float]]:
    yield "accuracy", accuracy(Tagger.load(MODEL), read_treebank(data / _TREEBANK.format("test")))
    yield from _attachment(DependencyParser.load(DEPENDENCY_MODEL), data, "test").items()
    yield "f1", entity_f1(EntityTagger.load(ENTITY_MODEL), read_marked(data / _WEB_ENTITIES.format("test")))


@click.command()
@click.option("--only", multiple=True, type=click.Choice([*_PARTS, "nothing"]), help="A part to rebuild; all if none.")
@click.option("--test", is_flag=True, help="Also report the scores on the test splits.")
def _rebuild(only: Sequence[str], test: bool) -> None:
    """Rebuild the front end's models in the package, from the open data folder."""
    parts = [part for name, part in _PARTS.items() if name in only or not only]
    needed = [source for _, sources in parts for source in sources]
    needed += [_TREEBANK.format("test"), _WEB_ENTITIES.format("test")] if test else []
    data = open_data_folder()
    missing = [source for source in dict.fromkeys(needed) if data is None or not (data / source).is_file()]
    if data is None or missing:
        raise click.ClickException(f"Set AMRWEB_OPEN_DATA to a folder that holds {', '.join(missing) or 'the data'}")
    for build, _ in parts:
        build(data)
    for name, score in _dev_scores():
        click.echo(f"dev {name} {score:.2%}")
    for name, score in _test_scores(data) if test else ():
        click.echo(f"test {name} {score:.2%}")


if __name__ == "__main__":
    _rebuild()

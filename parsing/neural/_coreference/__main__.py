"""Trains the coreference model on GUM, or scores one on the documents that are held out."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

import click
import numpy as np

from amrcore.model_folder import replacing
from parsing.neural._candidates import Floats
from parsing.neural._coreference._encoder import Encoder, encoder_digest
from parsing.neural._coreference._evaluation import conll_scores
from parsing.neural._coreference._gum import GumDocument, read_split
from parsing.neural._coreference._model import SHIPPED, Model

_FOLDER = click.Path(file_okay=False, path_type=Path)


@click.command()
@click.argument("action", type=click.Choice(["train", "dev", "test"]))
@click.argument("gum", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--cache", type=_FOLDER, required=True, help="Keeps the encoder's vectors between runs.")
@click.option("--model", "folder", type=_FOLDER, default=SHIPPED, help="By default the shipped one.")
def main(action: str, gum: Path, cache: Path, folder: Path) -> None:
    """Train on GUM, a folder of CoNLL-U files, or score its dev or test documents."""
    split = read_split(gum)
    if not all(split.values()):
        raise click.UsageError(f"{gum} has too few documents: it needs a .conllu file with eight or more")
    if action == "train":
        from parsing.neural._coreference._training import Settings, train_model

        train, dev = (_encoded(split[part], cache) for part in ("train", "dev"))
        model = train_model(train, dev, Settings(), lambda message: click.echo(message, err=True))
        with replacing(folder) as draft:
            model.write(draft)
        click.echo(json.dumps(model.card.dev_scores))
    else:
        model = Model.read(folder)
        texts = [(gold, model.text(gold.sentences, vectors)) for gold, vectors in _encoded(split[action], cache)]
        click.echo(json.dumps(conll_scores(model, texts, with_gold_mentions=True)))


def _encoded(documents: Sequence[GumDocument], cache: Path) -> list[tuple[GumDocument, Floats]]:
    folder, encoder = cache / encoder_digest()[:16], Encoder()
    folder.mkdir(parents=True, exist_ok=True)
    for document in documents:
        if not (path := folder / f"{document.name}.npy").exists():
            np.save(path, np.concatenate([encoder.encode(words) for words in document.sentences]).astype(np.float16))
    return [(document, np.load(folder / f"{document.name}.npy")) for document in documents]


if __name__ == "__main__":
    main()

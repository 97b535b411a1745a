"""The files of a model folder. Checkpoints use the same ones."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from amrcore.errors import ModelError
from amrcore.model_folder import read_json, write_json
from generation.transition._features import MODELS
from generation.transition._lexicon import Tables
from generation.transition._maxent import Maxent

LANGUAGE_MODEL_FILE = "language-model.arpa.gz"
WEIGHTS_FILE = "weights.json"
_LEXICON_FILE = "lexicon.json.gz"
_CORRECTIONS_FILE = "corrections.json"
_MODELS_FILE = "models.npz"


def write_tables(tables: Tables, folder: Path) -> None:
    counts = dict(vars(tables))
    write_json(folder / _CORRECTIONS_FILE, counts.pop("corrections"))
    write_json(folder / _LEXICON_FILE, counts)


def read_tables(folder: Path) -> Tables:
    return Tables(**read_json(folder / _LEXICON_FILE), corrections=read_json(folder / _CORRECTIONS_FILE))


def write_models(models: Mapping[str, Maxent], folder: Path) -> None:
    arrays = {f"{name}.{part}": array for name, model in models.items() for part, array in model.arrays().items()}
    np.savez_compressed(folder / _MODELS_FILE, **arrays)  # type: ignore[arg-type]


def read_models(folder: Path) -> dict[str, Maxent]:
    path = folder / _MODELS_FILE
    try:
        with path.open("rb") as file, np.load(file) as arrays:
            parts = list(Maxent().arrays())
            return {name: Maxent.from_arrays({part: arrays[f"{name}.{part}"] for part in parts}) for name in MODELS}
    except Exception as error:  # zipfile, zlib and numpy each have their own
        raise ModelError(f"The model file {path} cannot be read: {error}") from error

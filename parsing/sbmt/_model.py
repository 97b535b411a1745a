"""All that training learns, and its files."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from amrcore.model_folder import read_json, write_json
from amrcore.ngram import NgramTable
from parsing.sbmt._amrese_model import UNKNOWN
from parsing.sbmt._categories import Categories
from parsing.sbmt._ghkm import MOST_VARIABLES
from parsing.sbmt._grammar import FIRST_VARIABLE, LINK_BASE, Grammar
from parsing.sbmt._settings import Settings
from parsing.sbmt._tally import Tally
from parsing.sbmt._transforms import Transforms
from parsing.sbmt._vocabulary import Vocabulary

_VOCABULARY_FILE = "vocabulary.json.gz"
_CATEGORIES_FILE = "categories.json.gz"
_WEIGHTS_FILE = "weights.json"
_GRAMMAR_FILE = "grammar.npz"
_COUNTS_FILE = "counts.npz"
_SCALE = 1000


@dataclass(frozen=True)
class Model:
    """``links`` counts words with symbols, ``events`` the AMR model's edges, and ``names`` the types of new names."""

    vocabulary: Vocabulary
    categories: Categories
    grammar: Grammar
    links: Tally
    events: Tally
    names: Tally
    amrese: tuple[NgramTable, ...]
    weights: Mapping[str, float]

    def write(self, folder: Path) -> None:
        write_json(folder / _VOCABULARY_FILE, self.vocabulary.stored())
        write_json(folder / _CATEGORIES_FILE, self.categories.stored())
        write_json(folder / _WEIGHTS_FILE, self.weights)
        _write_arrays(folder / _GRAMMAR_FILE, self.grammar.columns())
        counts: dict[str, NDArray[Any]] = {}
        for name, tally in {"links": self.links, "events": self.events, "names": self.names}.items():
            counts |= {name: tally.rows.T, f"{name}_counts": tally.counts}
        _write_arrays(folder / _COUNTS_FILE, counts)
        for number, table in enumerate(self.amrese):
            _write_arrays(folder / f"amrese-{number}.npz", table._asdict())

    @classmethod
    def read(cls, folder: Path, settings: Settings) -> Model:
        counts, grammar = _read_arrays(folder / _COUNTS_FILE), _read_arrays(folder / _GRAMMAR_FILE)
        links, events, names = (Tally(counts[n].T.copy(), counts[f"{n}_counts"]) for n in ("links", "events", "names"))
        model = cls(
            Vocabulary.restored(read_json(folder / _VOCABULARY_FILE)),
            Categories.restored(read_json(folder / _CATEGORIES_FILE)),
            Grammar(**{entry.name: grammar[entry.name] for entry in fields(Grammar)}),
            links,
            events,
            names,
            tuple(NgramTable(**_read_arrays(folder / f"amrese-{n}.npz")) for n in range(len(settings.alignments))),
            {name: float(weight) for name, weight in read_json(folder / _WEIGHTS_FILE).items()},
        )
        model._check_numbers()
        return model

    def _check_numbers(self) -> None:
        """Compiled code checks no index, so a damaged file, or one from another model, must be caught here."""
        words, symbols, labels = map(len, (self.vocabulary.words, self.vocabulary.symbols, self.vocabulary.labels))
        grammar = self.grammar
        bounds = (
            (grammar.source, -labels, words),
            (grammar.root, 0, labels),
            (grammar.target, FIRST_VARIABLE - MOST_VARIABLES + 1, symbols),
            (grammar.source_length, 1, LINK_BASE),
            (grammar.target_length, 1, len(grammar.target)),
            (self.events.rows, 0, symbols),
        )
        fits = all(least <= column.min() and column.max() < above for column, least, above in bounds)
        if not fits or len(grammar.target_length) != len(grammar) or grammar.target_starts[-1] != len(grammar.target):
            raise ValueError("its rules do not fit its vocabulary")
        for table in self.amrese:
            rows = np.arange(len(table.word))
            goes_down = all(
                ((links >= 0) & (links < np.maximum(rows, 1))).all() for links in (table.context, table.suffix)
            )
            if len(set(map(len, table))) > 1 or not goes_down or UNKNOWN not in table.word[1:][table.context[1:] == 0]:
                raise ValueError("an n-gram model is not whole")


def transforms_of(settings: Settings, categories: Categories) -> Transforms:
    category = categories if settings.categories else None
    return Transforms(settings.restructuring, settings.relabelling, settings.reordering, category)


def rounded(values: NDArray[Any]) -> NDArray[np.float64]:
    """Real numbers as a file gives them back: in thousandths."""
    return np.round(values * _SCALE) / _SCALE


def _write_arrays(path: Path, arrays: Mapping[str, NDArray[Any]]) -> None:
    """Each array is stored as 64-bit integers' bytes, the lowest of all first, which compresses well."""
    stored: dict[str, Any] = {}
    for name, array in arrays.items():
        is_real = array.dtype.kind == "f"
        whole = np.round(array * _SCALE if is_real else array).astype("<i8", order="C")
        unsigned = (whole << 1) ^ (whole >> 63)
        planes = np.moveaxis(unsigned[..., None].view(np.uint8), -1, 0)
        stored[f"{name}.{'real' if is_real else 'whole'}"] = planes[
            : (int(unsigned.max(initial=1)).bit_length() + 7) // 8
        ].copy()
    np.savez_compressed(path, **stored)


def _read_arrays(path: Path) -> dict[str, Any]:
    arrays = {}
    with np.load(path, allow_pickle=False) as stored:
        for key, planes in stored.items():
            name, _, kind = key.partition(".")
            unsigned = sum(plane.astype(np.int64) << 8 * number for number, plane in enumerate(planes))
            whole = (unsigned >> 1) ^ -(unsigned & 1)
            arrays[name] = whole / _SCALE if kind == "real" else whole
    return arrays

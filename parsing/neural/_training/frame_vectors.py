"""A vector for each frame, from PropBank's description of its sense and its roles."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import torch
from torch import Tensor

from amrcore._text.rolesets import read_rolesets
from amrcore.frames import built_in_frames
from amrcore.graph import strip_sense
from parsing.neural._inputs import SubwordReader
from parsing.neural._training.network import Encoder
from parsing.neural._training.pretrained import read_pretrained

_COMPONENTS = 128
_MOST_WORDS = 24
_BATCH = 64
_ARGUMENTS = range(5)
_FUNCTIONS = ("PAG", "PPT", "GOL", "PRD", "MNR", "DIR", "VSP", "LOC", "EXT", "CAU")
_PARTS_OF_SPEECH = "vnj"


def describe_frames(open_data: Path | None, encoder: str) -> dict[str, Tensor]:
    """The pretrained encoder's reading of each description, then marks for the roles and their functions."""
    rolesets = dict(read_rolesets(open_data)) if open_data else {}
    if not rolesets:
        return {}
    frames = built_in_frames()
    texts = [_gloss(frame, rolesets.get(frame, {}), roles) for frame, roles in frames.items()]
    marks = torch.tensor([_marks(rolesets.get(frame, {}), roles) for frame, roles in frames.items()], dtype=torch.float)
    return dict(zip(frames, torch.cat([_principal_components(_encode(texts, encoder)), 2 * marks], dim=1), strict=True))


def _gloss(frame: str, roleset: Mapping[str, Any], roles: Mapping[str, str]) -> list[str]:
    text = f"{strip_sense(frame).replace('-', ' ')}: {roleset.get('name', '')}. {', '.join(roles.values())}"
    return text.split()[:_MOST_WORDS]


def _marks(roleset: Mapping[str, Any], roles: Mapping[str, str]) -> list[bool]:
    functions = {(role["n"], role["f"].upper()) for role in roleset.get("roles", ())}
    parts = {part for _, part in roleset.get("aliases", ())}
    return [
        True,
        *(part in parts for part in _PARTS_OF_SPEECH),
        *(f":ARG{n}" in roles for n in _ARGUMENTS),
        *((str(n), function) in functions for n in _ARGUMENTS for function in _FUNCTIONS),
    ]


@torch.no_grad()
def _encode(texts: Sequence[Sequence[str]], name: str) -> Tensor:
    """The mean of each text's subword vectors. Texts of one length go together, so that none needs padding."""
    size, weights, definition = read_pretrained(name)
    encoder, reader = Encoder(size).eval(), SubwordReader(definition)
    encoder.load_state_dict({key.removeprefix("encoder."): value for key, value in weights.items()}, strict=False)
    subwords = [torch.from_numpy(reader.read(text).ids) for text in texts]
    lengths = torch.tensor([len(ids) for ids in subwords])
    vectors = torch.zeros(len(texts), size.word)
    for length in lengths.unique().tolist():
        for rows in (lengths == length).nonzero()[:, 0].split(_BATCH):
            ids = torch.stack([subwords[row] for row in rows])
            states = encoder.norm(encoder.subwords(ids) + encoder.positions(torch.arange(length)))
            for layer in encoder.layers:
                states = layer(states, torch.ones_like(ids, dtype=torch.bool))
            vectors[rows] = states.mean(dim=1)
    return vectors


def _principal_components(vectors: Tensor) -> Tensor:
    centred = torch.nn.functional.normalize(vectors, dim=1)
    centred -= centred.mean(dim=0)
    components = centred @ torch.linalg.svd(centred, full_matrices=False).Vh[:_COMPONENTS].T
    return components / components.std()

"""Telling one release's shipped model from another's."""

from amrcore.registry import EngineSpec

_REMOTE = "remote-"
# amrweb 0.2 stored no digest, so in databases, backups and corpus archives a blank stands for these models.
_DIGESTS_OF_0_2 = {
    ("parse", "neural"): "2c07b2714e11950c",
    ("parse", "jamr"): "8c079aae0be9ad66",
    ("parse", "eager"): "871dcd1cdbfd5a5e",
    ("parse", "sbmt"): "d3686094aa1ccbc2",
    ("parse", "sdp"): "25da423a1d018649",
    ("generate", "neural"): "0b9514fbcae987bc",
    ("generate", "transition"): "c6be701f0e802744",
    ("generate", "transducer"): "e00e6fedd976161f",
    ("align", "combined"): "94c64e6d309bba79",
    ("align", "em"): "94c64e6d309bba79",
}


def stored_digest(spec: EngineSpec) -> str:
    """The digest of an engine's shipped model, as its version's row has it."""
    digest = spec.digest()
    if spec.remote:
        return _REMOTE + digest
    return "" if digest == _DIGESTS_OF_0_2.get((spec.task, spec.name)) else digest


def is_remote(digest: str) -> bool:
    """Told from the row, which outlasts the engine's entry in the operator's file."""
    return digest.startswith(_REMOTE)


def unknown_like(digest: str) -> str:
    """The digest that stands for any model of this kind that this server never had."""
    return f"{_REMOTE if is_remote(digest) else ''}unknown"

"""Which words have more than one common meaning. To rebuild: ``python -m parsing.neural._memory.ambiguity WORDNET``.

A word is ambiguous if none of its supersenses in WordNet has two thirds of its uses in SemCor, with each sense counted
once more than it was tagged.
"""

from __future__ import annotations

import sys
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

from amrcore.model_folder import read_json, write_json

_TABLE = Path(__file__).parents[1] / "data" / "ambiguous.json.gz"
_DOMINANT = 2 / 3


@cache
def ambiguous_lemmas() -> frozenset[str]:
    """In lower case."""
    return frozenset(read_json(_TABLE))


def _build(wordnet: Path) -> list[str]:
    uses: dict[str, Counter[int]] = defaultdict(Counter)
    for path in wordnet.glob("data.*"):
        for line in path.read_text(encoding="utf-8").splitlines():
            if not line.startswith(" "):
                _, supersense, _, count, *rest = line.split()
                for lemma in rest[: 2 * int(count, 16) : 2]:
                    uses[lemma.lower().partition("(")[0]][int(supersense)] += 1
    for line in (wordnet / "cntlist.rev").read_text(encoding="utf-8").splitlines():
        key, _, tagged = line.split()
        uses[key.partition("%")[0]][int(key.split(":")[1])] += int(tagged)
    return sorted(
        lemma for lemma, own in uses.items() if lemma.isalpha() and max(own.values()) < _DOMINANT * own.total()
    )


if __name__ == "__main__":
    write_json(_TABLE, _build(Path(sys.argv[1])))

"""Names with their entity types from the open lists, counted into the lexicon as if silver graphs had them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from amrcore.english import tokenize
from parsing._common.words import written_words
from parsing.neural._lexicon import Lexicon, phrase_keys
from parsing.neural._pieces import Piece, name_piece
from parsing.neural._rules.inventory import is_unlisted_type
from parsing.neural._training.word_lists import listed_lines

_COUNT = 2
_CROSSNER_TYPES = {
    **dict.fromkeys(("person", "politician", "writer", "scientist", "musicalartist", "researcher"), "person"),
    **{name: name for name in ("country", "award", "book", "university", "magazine", "conference", "product")},
    **dict.fromkeys(("album", "song"), "music"),
    **dict.fromkeys(("organisation", "band"), "organization"),
    "politicalparty": "political-party",
    "academicjournal": "journal",
    "poem": "work-of-art",
}


def count_listed_names(lexicon: Lexicon, open_data: Path | None) -> None:
    """Count each listed name that training has not seen, with its commonest type."""
    if open_data is None:
        return
    for (name, concept), _ in Counter(_listed_names(open_data)).most_common():
        sentence = tokenize(name)
        written = written_words(sentence.tokens)
        is_new = phrase_keys(sentence.words)[1] not in lexicon.tables["lemmas"]
        is_word = name.lower() in lexicon.concepts_by_stem
        if written and is_new and not (is_word or name.islower() or is_unlisted_type(concept)):
            for _ in range(_COUNT):
                lexicon.count(sentence.words, (name_piece(written), Piece(concept)), trusted=False)


def _listed_names(open_data: Path) -> Iterator[tuple[str, str]]:
    for line in listed_lines(open_data / "lexicon" / "isi-wikification-lookup-table.txt"):
        if entry := re.match(r"::ne-surf (.+?) ::ne-type (\S+)", line):
            yield entry[1], entry[2]
    for line in list(listed_lines(open_data / "lexicon" / "countries.tsv"))[1:]:
        name, _, _, capital = (*line.split("\t"), "", "", "")[:4]
        yield from ((name, "country"), (capital, "city"))
    for path in sorted((open_data / "entities" / "crossner").glob("*-train.txt")):
        tagged = " ".join(line.replace("\t", "\0") for line in listed_lines(path))
        for entity in re.finditer(r"\S+\x00B-(\w+)(?: \S+\x00I-\1\b)*", tagged):
            if concept := _CROSSNER_TYPES.get(entity[1]):
                yield re.sub(r"\0\S+", "", entity[0]), concept

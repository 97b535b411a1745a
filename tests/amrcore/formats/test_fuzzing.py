"""Damaged files give records or placed errors, and whatever loads can be written. FUZZ_ROUNDS makes a longer run."""

import os
from random import Random

import pytest

from amrcore.check import check
from amrcore.errors import InputError
from amrcore.formats import FORMATS, WORD_GRAPH_FORMATS, read, read_leamr, read_sentences, write
from amrcore.record import Record
from tests.amrcore.formats.samples import FILES, LEAMR, damaged

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "40"))


def assert_usable(items, random):
    for record in (item for item in items if isinstance(item, Record)):
        check(record)
        "".join(write([record], random.choice([*FORMATS, *WORD_GRAPH_FORMATS]), on_loss=str)).encode()
        text = "".join(write([record]))
        (back,) = read(text)
        assert isinstance(back, Record), (back, text)
        assert (back.graph, back.sentence, back.alignments) == (record.graph, record.sentence, record.alignments)


@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file(name):
    random = Random(name)
    for _ in range(ROUNDS):
        text = damaged(FILES[name], random)
        items = list(read(text))
        assert all(item.line for item in [*items, *read_sentences(text, split=True)]), text
        assert_usable(items, random)


def test_damaged_leamr_alignments():
    random, refused = Random(0), 0
    for _ in range(ROUNDS):
        items = list(read_leamr(FILES["penman"], [damaged(LEAMR, random)]))
        refused += any(isinstance(item, InputError) for item in items)
        assert_usable(items, random)
    assert 0 < refused < ROUNDS

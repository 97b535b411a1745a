import numpy as np
import pytest

from generation.neural._search import search
from generation.neural._vocabulary import END, START, UNKNOWN


def bigram_model(table):
    with np.errstate(divide="ignore"):
        chances = np.log(np.asarray(table, np.float32))
    return lambda symbols, parents: chances[list(symbols)]


def test_a_beam_finds_what_a_greedy_search_misses():
    table = np.zeros((6, 6))
    table[START, [3, 4]] = 0.6, 0.4
    table[3, [END, 3, 4, 5]] = 0.3, 0.2, 0.2, 0.3
    table[[4, 5], END], table[[4, 5], 5] = 0.9, 0.1
    (greedy,) = search(bigram_model(table), beam=1, longest=6, length_power=0)
    wide = search(bigram_model(table), beam=3, longest=6, length_power=0)
    assert greedy[1] == (3,)
    assert wide[0] == (pytest.approx(np.log(0.36)), (4,))


@pytest.mark.parametrize("seed", range(12))
def test_every_result_has_every_phrase(seed):
    random = np.random.default_rng(seed)
    model = bigram_model(random.dirichlet(np.full(20, 0.3), 20) + 1e-9)
    phrases = list({tuple(random.integers(3, 20, random.integers(1, 4)).tolist()) for _ in range(2 * seed)})
    found = search(model, beam=3, longest=sum(map(len, phrases)) + 4, length_power=1, phrases=phrases)
    assert found
    for _, symbols in found:
        assert {START, END, UNKNOWN}.isdisjoint(symbols)
        assert all(any(symbols[n : n + len(phrase)] == phrase for n in range(len(symbols))) for phrase in phrases)


def test_a_phrase_is_not_made_part_of_a_longer_word():
    table = np.full((6, 6), 1e-3)
    table[START, 3] = table[3, END] = table[4, 5] = table[5, END] = 1

    def best(joining):
        return search(bigram_model(table), beam=3, longest=4, length_power=0, phrases=[(4,)], joining=joining)[0][1]

    assert (best([]), best([5])) == ((4, 5), (4,))

from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.learn import LinearModel
from generation.transducer._counts import Counts
from generation.transducer._rule import Placement
from generation.transducer._synthetic import MOST_EXACT_SLOTS, Argument, Side, k_best, train_model

scores = st.integers(-9, 9).map(float)


def side(name, least):
    def make(values, slope):
        return Side([(value, Placement(name, f"w{n}")) for n, value in enumerate(sorted(values, reverse=True))], slope)

    return st.builds(make, st.lists(scores, min_size=least, max_size=2), scores)


def brute_force(slots, openings):
    for order, on_left in product(permutations(slots), range(len(slots) + 1)):
        placed = [(s[0], on_left - i) if i < on_left else (s[1], i - on_left + 1) for i, s in enumerate(order)]
        for choice in product(openings, *(chosen.options for chosen, _ in placed)):
            yield sum(score for score, _ in choice) + sum(chosen.slope * distance for chosen, distance in placed)


def score_of(arrangement, slots, openings):
    total = next(score for score, text in openings if text == arrangement.opening)
    for (slot, placement), distance in zip(arrangement.arguments, arrangement.distances(), strict=True):
        chosen = slots[slot][placement.side == "R"]
        total += chosen.slope * distance + next(score for score, option in chosen.options if option == placement)
    return total


@given(st.lists(st.tuples(side("L", 0), side("R", 1)), max_size=4), st.integers(1, 40))
def test_the_k_best_rules_are_those_of_brute_force(slots, k):
    openings = [(0.0, ""), (-2.0, "the")]
    found = list(k_best(slots, openings, k))
    assert [score for score, _ in found] == pytest.approx(sorted(brute_force(slots, openings), reverse=True)[:k])
    assert len({arrangement for _, arrangement in found}) == len(found)
    assert [score_of(arrangement, slots, openings) for _, arrangement in found] == [score for score, _ in found]


@given(st.lists(st.tuples(side("L", 0), side("R", 1)), min_size=MOST_EXACT_SLOTS + 1, max_size=15))
def test_past_the_bound_each_rule_still_places_every_argument(slots):
    found = list(k_best(slots, [(0.0, "")], 5))
    assert found
    for score, arrangement in found:
        assert sorted(slot for slot, _ in arrangement.arguments) == list(range(len(slots)))
        assert score == score_of(arrangement, slots, [(0.0, "")])


def test_the_perceptron_learns_sides_and_order():
    def argument(role, verb):
        return Argument(verb, "VBD", role, "N", "x")

    right = [(":ARG0", Placement("L")), (":ARG1", Placement("R")), (":time", Placement("R"))]
    examples = [[(argument(role, verb), placement) for role, placement in right] for verb in ("ate", "saw", "hid")]
    model = train_model(LinearModel(), examples, Counts(), epochs=10, rate=1.0, seed=0, report=lambda done: None)

    def sides(role):
        lines = {name: argument(role, "took").line(model, name) for name in "LR"}
        return tuple(Side([(base, Placement(name))], slope) for name, (base, slope) in lines.items())

    ((_, best),) = k_best([sides(":time"), sides(":ARG0"), sides(":ARG1")], [(0.0, "")], 1)
    assert [(slot, placement.side) for slot, placement in best.arguments] == [(1, "L"), (2, "R"), (0, "R")]

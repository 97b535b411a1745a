import math
import random
from itertools import product

import pytest

from amrcore.ngram import LanguageModel, estimate_arpa
from generation.transducer._decoder import Decoder
from generation.transducer._rule import Rule
from generation.transducer._tree import Tree

WORDS = ["a", "b", "c", "%s"]
WEIGHTS = {"language model": 0.7, "rule": -1.3}


@pytest.fixture(scope="module")
def model():
    rng = random.Random(0)
    return LanguageModel.from_arpa(estimate_arpa([[*rng.choices(WORDS, k=12), "."] for _ in range(200)]))


def random_forest(rng):
    nodes = [Tree("x")]
    for _ in range(4):
        parent = rng.choice(nodes)
        nodes.append(Tree("x"))
        parent.adopt(nodes[-1])
    rules = {node: [] for node in nodes}
    for node in nodes * 3:
        items = [*node.children, *rng.choices(WORDS, k=rng.randint(0, 5))]
        rules[node].append(Rule(tuple(rng.sample(items, len(items))), {"rule": rng.random()}))
    return nodes[0], rules


def all_derivations(node, rules):
    for rule in rules[node]:
        parts = [[([item], 0.0)] if isinstance(item, str) else all_derivations(item, rules) for item in rule.items]
        for choice in product(*parts):
            yield [word for words, _ in choice for word in words], rule.features["rule"] + sum(v for _, v in choice)


@pytest.mark.parametrize("seed", range(25))
def test_a_wide_beam_finds_the_best_derivation_and_scores_add_up(model, seed):
    root, rules = random_forest(random.Random(seed))
    found = Decoder(model, WEIGHTS, beam=300).decode(root, rules.__getitem__, ".", 5)
    best = max(
        0.7 * math.log(10) * model.score(" ".join([*words, "."])) - 1.3 * value
        for words, value in all_derivations(root, rules)
    )
    assert found[0].score == pytest.approx(best, abs=1e-3)
    assert len({tuple(derivation.words) for derivation in found}) == len(found)
    for derivation in found:
        assert derivation.score == pytest.approx(sum(WEIGHTS[n] * v for n, v in derivation.features.items()), abs=1e-3)

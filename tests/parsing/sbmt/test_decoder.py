"""The decoder scores a parse piece by piece. These tests score it again whole, by other means."""

import math
from collections import Counter, defaultdict

import pytest

from amrcore.english import tokenize
from amrcore.ngram import LanguageModel, estimate_arpa
from parsing.sbmt._features import COLUMN, as_vector
from parsing.sbmt._ghkm import Rule, Terminal
from parsing.sbmt._grammar import RuleCounter
from parsing.sbmt._instances import disconnect, read_amrese
from parsing.sbmt._model import transforms_of
from parsing.sbmt._transforms import amrese
from parsing.sbmt._vocabulary import Vocabulary


@pytest.fixture(scope="module")
def derivations(small):
    decoder = small._decoder
    sentences = map(tokenize, ["The small dog does not want to see a soldier , really .", "The owl chases 3 cats"])
    found = [own for sentence in sentences for own in decoder.derive(sentence, decoder.seeds(sentence), 15)]
    assert len(found) > 15
    return found


def test_a_score_is_the_features_times_the_weights(small, derivations):
    weights = as_vector(small._decoder.model.weights)
    for derivation in derivations:
        assert derivation.score == pytest.approx(derivation.features @ weights, abs=1e-4)


def test_the_amrese_feature_is_kenlms_score_of_the_whole_yield(small, corpus, derivations):
    transforms = transforms_of(small._decoder.settings, small._decoder.model.categories)
    text = [amrese(transforms.apply(disconnect(record))) for record in corpus]
    model = LanguageModel.from_arpa(estimate_arpa(text, min_counts=(2,)))
    for derivation in derivations:
        words = " ".join(symbol for symbol, _ in derivation.amrese if symbol not in "()")
        assert derivation.features[COLUMN["amrese"]] == pytest.approx(model.score(words) * math.log(10), abs=1e-3)


def events_of(root, category):
    """Section 6.2's formula, as (distribution and context, outcome)."""

    def child(concept, role, parent):
        above = (role, category(parent), parent)
        return [(("category", *above), category(concept)), (("concept", category(concept), *above), concept)]

    yield from child(root.symbol, "ROOT", "~ROOT")
    for node in root:
        context = ("role", category(node.symbol), node.symbol)
        yield context, "STOP"
        for role, filler in node.roles:
            yield context, role
            yield from child(filler.symbol, role, node.symbol)


def test_the_amr_features_add_up_to_the_papers_formula(small, corpus, derivations):
    category, floor = small._decoder.model.categories, small._decoder._scorer.amr.floor
    counts = defaultdict(Counter)
    for record in corpus:
        for context, outcome in events_of(disconnect(record), category):
            for length in range(1, len(context) + 1):
                counts[context[:length]][outcome] += 1

    def witten_bell(context, outcome):
        lower = witten_bell(context[:-1], outcome) if len(context) > 1 else floor
        seen = counts[context]
        return (seen[outcome] + len(seen) * lower) / (seen.total() + len(seen)) if seen else lower

    for derivation in derivations:
        expected = sum(math.log(witten_bell(*event)) for event in events_of(read_amrese(derivation.amrese), category))
        total = sum(derivation.features[COLUMN[name]] for name in ("amr concepts", "amr roles", "amr fillers"))
        assert total == pytest.approx(expected)


def test_counting_forgets_rare_composed_rules_to_stay_within_its_memory():
    counter = RuleCounter(Vocabulary(), most=10)
    for number in range(200):
        for word, is_minimal in (("common", False), (f"rare{number}", False), (f"minimal{number}", True)):
            rule = Rule("X", (word,), (Terminal(word, (0, 1)),))
            counter.add(rule, 1.0, is_trusted=True, is_minimal=is_minimal)
    grammar = counter.grammar(1000)
    assert 200 < len(grammar) <= 210
    assert grammar.count.max() == 200

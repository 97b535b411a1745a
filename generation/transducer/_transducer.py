"""A grammar, a language model and weights: all that it takes to turn a graph into derivations."""

from __future__ import annotations

from collections.abc import Mapping

from amrcore.graph import Graph
from amrcore.ngram import LanguageModel
from generation.transducer._decoder import Decoder, Derivation
from generation.transducer._grammar import Grammar
from generation.transducer._handwritten import final_mark
from generation.transducer._lexicon import Lexicon
from generation.transducer._mentions import add_pronouns
from generation.transducer._rule_source import RuleSource
from generation.transducer._settings import Settings
from generation.transducer._tree import spanning_tree


class Transducer:
    def __init__(
        self, grammar: Grammar, language_model: LanguageModel, weights: Mapping[str, float], settings: Settings
    ) -> None:
        self.grammar = grammar
        self.language_model = language_model
        self.weights = dict(weights)
        self.settings = settings
        self._lexicon = Lexicon(grammar, language_model)

    def derive(self, graph: Graph, n: int) -> list[Derivation]:
        """From one to ``n`` derivations, best first (equation 5.6)."""
        root, references = spanning_tree(graph)
        add_pronouns(references, self.grammar.mentions)
        kinds, k = set(self.settings.rules), self.settings.synthetic_rules
        source = RuleSource(root, self.grammar, self._lexicon, self.weights, kinds, k)
        decoder = Decoder(self.language_model, self.weights, self.settings.beam)
        return decoder.decode(root, source.rules, final_mark(root), n)

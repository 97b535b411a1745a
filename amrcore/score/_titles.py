"""What tables call each score."""

from collections.abc import Mapping

TITLES: Mapping[str, str] = {
    "smatch": "Smatch",
    "unlabeled": "Unlabeled",
    "no_wsd": "No WSD",
    "np_only": "NP-only",
    "reentrancy": "Reentrancy",
    "concepts": "Concepts",
    "named_entities": "Named entities",
    "wikification": "Wikification",
    "negations": "Negations",
    "srl": "SRL",
    "concept_spans": "Concept spans",
    "edges_between_right_concepts": "Edges between right concepts",
    "given_gold_concepts": "Smatch given gold concepts",
    "alignments": "Alignment F1",
    "chrf": "chrF++",
    "bleu": "BLEU",
    "round_trip": "Round-trip Smatch",
    "reference_parse": "Smatch of the reference's parse",
}

"""What the AMR parsers share: fragments, the way between them and a record, rules, and the ends of a training run."""

from parsing._common._assembly import assemble, assemble_with_ids
from parsing._common._cycles import without_cycles
from parsing._common._decomposition import Decomposition, Link, Placed, Position, decompose, span_of_nodes
from parsing._common._fragment import Fragment, role_order
from parsing._common._given import GivenNodes, best_alternatives
from parsing._common._roles import DETERMINISTIC_ROLES, NUMBERED_ROLES, unnumbered
from parsing._common._rules import Proposal, rule_fragments
from parsing._common._runs import (
    aligned_examples,
    dev_scores,
    fit_calibration,
    parse_dev,
    rehearsal_sentences,
    scores_by_corpus,
)
from parsing._common._units import measure_at
from parsing._common._words import (
    MAX_TOKENS,
    check_length,
    is_markup,
    is_wordless,
    plain_label,
    plain_word,
    written_words,
)
from parsing._common._writing import Item, Relation, empty_parse, write_record

__all__ = [
    "DETERMINISTIC_ROLES",
    "MAX_TOKENS",
    "NUMBERED_ROLES",
    "Decomposition",
    "Fragment",
    "GivenNodes",
    "Item",
    "Link",
    "Placed",
    "Position",
    "Proposal",
    "Relation",
    "aligned_examples",
    "assemble",
    "assemble_with_ids",
    "best_alternatives",
    "check_length",
    "decompose",
    "dev_scores",
    "empty_parse",
    "fit_calibration",
    "is_markup",
    "is_wordless",
    "measure_at",
    "parse_dev",
    "plain_label",
    "plain_word",
    "rehearsal_sentences",
    "role_order",
    "rule_fragments",
    "scores_by_corpus",
    "span_of_nodes",
    "unnumbered",
    "without_cycles",
    "write_record",
    "written_words",
]

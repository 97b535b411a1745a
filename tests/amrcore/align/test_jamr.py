"""Each rule of the thesis's Table 2.1, without the completion that would hide a rule's failure."""

import pytest

from amrcore.align._draft import Draft
from amrcore.align._jamr import apply_rules

RULES = {
    "named entity": ("in New Delhi", '(n / name :op2 "Delhi" :op1 "New")', 'New Delhi="Delhi" "New" name'),
    "acronym": ("the E. U. met", '(n / name :op1 "European" :op2 "Union")', 'E. U.="European" "Union" name'),
    "fuzzy name": ("South African", '(n / name :op1 "South" :op2 "Africa")', 'South African="Africa" "South" name'),
    "date": ("on 5 June , 2012", "(d / date-entity :year 2012 :month 6 :day 5)", "5 June , 2012=2012 5 6 date-entity"),
    "date, no spaces": ("on 120605", "(d / date-entity :day 5 :month 6 :year 2012)", "120605=2012 5 6 date-entity"),
    "minus token": ("do n't - go", "(g / go-02 :polarity -)", "n't=- | go=go-02"),
    "lemma": ("mice ran", "(r / run-02 :ARG0 (m / mouse))", "mice=mouse | ran=run-02"),
    "longest prefix": ("accurate accusations", "(a / accuse-01)", "accusations=accuse-01"),
    "prefix under four": ("an accord", "(a / accuse-01)", ""),
    "no fuzzy role frame": ("a haven", "(h / have-org-role-91)", ""),
    "U.S.": (
        "the U.S.",
        '(n / name :op1 "United" :op2 "States" :op3 "of" :op4 "America")',
        'U.S.="America" "States" "United" "of" name',
    ),
    "entity type": ("Asia", '(c / continent :name (n / name :op1 "Asia"))', 'Asia="Asia" continent name'),
    "quantity": (
        "9 kilometres",
        "(d / distance-quantity :quant 9 :unit (k / kilometer))",
        "9=9 | kilometres=distance-quantity kilometer",
    ),
    "thing-of": ("a proposal", "(t / thing :ARG1-of (p / propose-01))", "proposal=propose-01 thing"),
    "person-of": (
        "tall strikers",
        "(p / person :ARG0-of (s / strike-02) :mod (t / tall))",
        "tall=tall | strikers=person strike-02",
    ),
    "person": (
        "Koreans",
        '(p / person :poss (c / country :name (n / name :op1 "Korea")))',
        'Koreans="Korea" country name person',
    ),
    "government": (
        "the government",
        "(g / government-organization :ARG0-of (g2 / govern-01))",
        "government=govern-01 government-organization",
    ),
    "minus prefix": ("incorrect", "(i / incorrect :polarity -)", "incorrect=- incorrect"),
    "no minus prefix": ("correct", "(c / correct :polarity -)", "correct=correct"),
    "degree": ("largest", "(l / large :degree (m / most))", "largest=large most"),
    "role, ARG2": (
        "town mayor",
        "(h / have-org-role-91 :ARG1 (t / town) :ARG2 (m / mayor))",
        "town=town | mayor=have-org-role-91 mayor",
    ),
    "role, ARG1": ("on the team", "(h / have-org-role-91 :ARG1 (t / team))", "team=have-org-role-91 team"),
    "wiki": ("Oslo , Oslo", '(c / city :wiki "Oslo" :name (n / name :op1 "Oslo"))', 'Oslo="Oslo" "Oslo" city name'),
}


@pytest.mark.parametrize(("text", "graph", "expected"), RULES.values(), ids=RULES)
def test_rule(record, spans, text, graph, expected):
    draft = Draft(record(text, graph))
    apply_rules(draft)
    assert spans(draft.finished()) == expected


def test_nodes_take_the_first_free_span_in_written_order(record):
    draft = Draft(record("fish eat fish", "(e / eat-01 :ARG1 (prey / fish) :ARG0 (hunter / fish))"))
    apply_rules(draft)
    assert [span.nodes for span in draft.finished().alignments] == [("prey",), ("e",), ("hunter",)]

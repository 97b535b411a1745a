from generation.transducer._aligned_tree import align_tree
from generation.transducer._extraction import extract_rules


def rules(record):
    found = {}
    for entry, arrangement in extract_rules(align_tree(record)):
        sides = {"L": [arrangement.opening], "R": [entry.text]}
        for slot, (side, before, after) in arrangement.arguments:
            sides[side] += [before, entry.fragment.slots[slot].label, after]
        found[entry.fragment.key] = " ".join(filter(None, sides["L"] + sides["R"]))
    return found


def test_the_example_of_figure_5_2(record):
    graph = "(w / want-01 :ARG0 (b / boy) :ARG1 (r / ride-01 :ARG0 b :ARG1 (c / bicycle :mod (d / red))))"
    assert rules(record("The boy wants to ride the red bicycle.", graph, b=1, w=2, r=4, d=6, c=7)) == {
        "want-01": ":ARG0 wants to :ARG1",
        "ride-01": "ride :ARG1",
        "bicycle": "the :mod bicycle",
        "red": "red",
        "boy": "the boy",
    }


def test_no_rule_comes_from_overlapping_spans(record):
    graph = "(a / arrive-01 :ARG1 (l / letter :source (b / bank)))"
    assert set(rules(record("A letter arrived from the bank.", graph, l=1, a=2, b=5))) == {"bank"}


def test_no_rule_says_an_unaligned_content_word(record):
    found = rules(record("Owls seldom hunt.", "(h / hunt-01 :ARG0 (o / owl))", o=0, h=2))
    assert found == {"owl": "owls"}


def test_a_fragment_has_slots_below_its_root(record):
    graph = "(p / person :ARG0-of (t / teach-01 :ARG1 (m / music)))"
    assert rules(record("a music teacher", graph, m=1, p=2, t=2))["person\n0 :ARG0-of teach-01"] == "a ^:ARG1 teacher"


def test_a_reentrancy_takes_its_pronoun(record):
    found = rules(record("She fed her cat.", "(f / feed-01 :ARG0 (s / she) :ARG2 (c / cat :poss s))", s=0, f=1, c=3))
    assert (found["feed-01"], found["cat"]) == (":ARG0 fed :ARG2", ":poss cat")

import pytest

from parsing._common.fragments import Fragment
from parsing.eager._labels import permits, required_label, source_node
from parsing.eager._transitions import Node

ARGUMENTS = {"add-01": "012", "add-03": "2", "teach-01": "012"}


def fragment(label):
    return Fragment.concept(label) if label[0].isalpha() and label != "imperative" else Fragment.constant(label)


@pytest.mark.parametrize(
    ("head", "label", "dependent", "allowed"),
    [
        ("add-01", ":ARG1", "salt", True),
        ("add-03", ":ARG1", "salt", False),
        ("add-03", ":ARG2", "salt", True),
        ("salt", ":ARG1-of", "add-01", True),
        ("salt", ":ARG1-of", "add-03", False),
        ("salt", ":ARG1", "sea", False),
        ("unlisted-01", ":ARG4", "salt", True),
        ("add-01", ":polarity", "salt", False),
        ("add-01", ":mode", "salt", False),
        ("salt", ":quant-of", "5", False),
        ("date-entity", ":day", "31", True),
        ("date-entity", ":day", "32", False),
        ("date-entity", ":month", "13", False),
        ("date-entity", ":quarter", "4", True),
        ("salt", ":year", "1999", False),
        ("date-entity", ":season", "salt", False),
        ("percentage-entity", ":value", "2.5", True),
        ("percentage-entity", ":value", "salt", False),
    ],
)
def test_the_rules_of_table_5_and_propbank(head, label, dependent, allowed):
    assert permits(label, Node(fragment(head)), Node(fragment(dependent)), ARGUMENTS) is allowed


@pytest.mark.parametrize(
    ("head", "dependent", "label"),
    [
        ("add-01", "-", ":polarity"),
        ("add-01", "imperative", ":mode"),
        ("date-entity", "monday", ":weekday"),
        ("date-entity", "winter", ":season"),
        ("date-entity", '"GMT"', ":timezone"),
        ("add-01", "spring", None),
        ("date-entity", "12", None),
    ],
)
def test_exclusive_rules(head, dependent, label):
    assert required_label(fragment(head), fragment(dependent)) == label


def test_no_argument_is_given_twice():
    head, salt = Node(fragment("add-01"), taken={":ARG1", ":mod"}), Node(fragment("salt"))
    assert [permits(label, head, salt, ARGUMENTS) for label in (":ARG1", ":ARG2", ":mod")] == [False, True, True]


def test_an_argument_goes_to_the_frame_within_a_fragment():
    teacher = Fragment(("person", "teach-01"), (False, False), ((1, ":ARG0", 0),))
    assert [source_node(teacher, role, ARGUMENTS) for role in (":ARG1", ":ARG0", ":mod")] == [1, None, 0]

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.check import check
from amrcore.english import tokenize
from amrcore.formats import read, read_graph, write
from amrcore.score import smatch
from parsing.sbmt._ghkm import Terminal, Variable, extract_rules, glue_rule
from parsing.sbmt._instances import Instance, Role, disconnect, read_amrese
from parsing.sbmt._inverse import to_record
from parsing.sbmt._transforms import RESTRUCTURINGS, Transforms, amrese, bracketed_yield

(SOLDIER,) = read(
    "# ::tok The soldier was not afraid of dying .\n"
    "(f / fear-01~e.4 :ARG0 (s / soldier~e.1) :ARG1 (d / die-01~e.6 :ARG1 s) :polarity -~e.3)"
)


def written(tree):
    if isinstance(tree, str) or tree.instance:
        return tree if isinstance(tree, str) else tree.label
    return f"{tree.label}({' '.join(map(written, tree.children))})"


def rules_of(record, largest):
    tree = Transforms().apply(disconnect(record))
    return [own.rule for own in extract_rules(tree, [word.lower() for word in record.sentence.words], largest)]


def shown(rule):
    source = (f"[{part.label}]" if isinstance(part, Variable) else part for part in rule.source)
    target = (part.symbol if isinstance(part, Terminal) else str(part) for part in rule.target)
    return f"{rule.root}: {' '.join(source)} -> {' '.join(target)}"


DYING = "X(:ARG1 X(P:~) P:die-01)"


@pytest.mark.parametrize(
    ("transforms", "expected"),
    [
        (
            Transforms("flat", relabelling=False, reordering=False),
            "X(P:fear-01 :ARG0 X(P:soldier) :ARG1 X(P:die-01 :ARG1 X(P:~)) :polarity X)",
        ),
        (
            Transforms("concept", relabelling=False, reordering=False),
            "X(C:fear-01(C:fear-01(P:fear-01 :ARG0 X(P:soldier)) :ARG1 X(P:die-01 :ARG1 X(P:~))) :polarity X)",
        ),
        (
            Transforms("role", reordering=False),
            "X(R:ARG1(R:ARG0(P:fear-01 :ARG0 X(P:soldier)) :ARG1 X(P:die-01 :ARG1 X(P:~))) :polarity S:polarity)",
        ),
        (Transforms(), f"X(:ARG0 X(P:soldier) R:polarity(:polarity S:polarity R:ARG1(P:fear-01 :ARG1 {DYING})))"),
    ],
)
def test_the_papers_example_at_each_step(transforms, expected):
    assert written(transforms.apply(disconnect(SOLDIER))) == expected


def test_amrese_follows_the_english():
    tree = Transforms().apply(disconnect(SOLDIER))
    assert " ".join(amrese(tree)) == ":ARG0 soldier :polarity /- fear-01 :ARG1 :ARG1 ~ die-01"


@pytest.mark.parametrize("restructuring", RESTRUCTURINGS)
@pytest.mark.parametrize("reordering", [True, False])
def test_the_inverse_gives_back_the_graph_and_its_alignments(restructuring, reordering, corpus):
    for record in (SOLDIER, *corpus[:6]):
        tree = Transforms(restructuring, reordering=reordering).apply(disconnect(record))
        back = to_record(read_amrese(bracketed_yield(tree)), record.sentence)
        assert smatch([back.graph], [record.graph]).f1 == 1
        assert {span.tokens for span in back.alignments} == {span.tokens for span in record.alignments}


def test_a_repeated_pronoun_is_cut_into_two_and_merged_again(aligned):
    record = aligned("I lost my key", "(l / lose-02 :ARG0 (i / i) :ARG1 (k / key :poss i))")
    instance = disconnect(record)
    assert [(node.symbol, node.span) for node in instance if node.symbol == "i"] == [("i", (0, 1)), ("i", (2, 3))]
    assert smatch([to_record(instance, record.sentence).graph], [record.graph]).f1 == 1


def test_a_list_with_a_repeated_number_is_numbered_again():
    parts = [Role(":op2", Instance(word, (index, index + 1))) for index, word in enumerate(("tea", "milk"))]
    record = to_record(Instance("and", None, parts), tokenize("tea milk"))
    assert smatch([record.graph], [read_graph("(a / and :op1 (t / tea) :op2 (m / milk))")]).f1 == 1


@pytest.mark.parametrize(("text", "place", "role"), [("And tea", 0, ":op2"), ("tea and", 1, ":op1")])
def test_an_opening_conjunction_keeps_its_second_part_alone(text, place, role):
    root = Instance("and", (place, place + 1), [Role(":op2", Instance("tea", (1 - place, 2 - place)))])
    assert [edge.role for edge in to_record(root, tokenize(text)).graph.edges] == [role]


symbols = st.sampled_from(["see-01", "i", "he", "and", "~", "/-", '/"A b"', "/i"])
spans = st.sampled_from([None, (0, 1), (1, 3), (3, 4)])
labels = st.sampled_from([":ARG0", ":ARG0-of", ":ARG1", ":op2", ":mod", ":polarity"])
instances = st.recursive(
    st.builds(Instance, symbols, spans),
    lambda below: st.builds(Instance, symbols, spans, st.lists(st.builds(Role, labels, below), max_size=4)),
)


@given(instances)
def test_any_tree_gives_a_valid_record(instance):
    record = to_record(instance, tokenize("he saw my him"))
    assert not {finding.code for finding in check(record)} & {"cycle", "repeated-argument", "unaligned-node"}
    (again,) = read("".join(write([record])))
    assert smatch([again.graph], [record.graph]).f1 == 1


def test_minimal_rules():
    assert set(map(shown, rules_of(SOLDIER, 1))) == {
        "P:soldier: soldier -> soldier",
        "X: the [P:soldier] -> 0",
        "S:polarity: not -> /-",
        "P:fear-01: afraid -> fear-01",
        "P:die-01: dying -> die-01",
        "X: [P:die-01] -> :ARG1 ( ~ ) 0",
        "R:ARG1: [P:fear-01] of [X] -> 0 :ARG1 ( 1 )",
        "R:polarity: [S:polarity] [R:ARG1] -> :polarity ( 0 ) 1",
        "X: [X] was [R:polarity] -> :ARG0 ( 0 ) 1",
        "X: [X] was [R:polarity] . -> :ARG0 ( 0 ) 1",
    }


def test_composed_rules_keep_their_links():
    rules = {shown(rule): rule for rule in rules_of(SOLDIER, 3)}
    rule = rules["R:polarity: [S:polarity] afraid of [X] -> :polarity ( 0 ) fear-01 :ARG1 ( 1 )"]
    assert Terminal("fear-01", (1, 2)) in rule.target
    assert len(rules) > len(rules_of(SOLDIER, 2)) > len(rules_of(SOLDIER, 1))


def test_no_rule_cuts_through_crossing_links(aligned):
    record = aligned("He can swim", "(p / possible-01 :ARG1 (s / swim-01 :ARG0 (h / he)))")
    whole = [shown(rule) for rule in rules_of(record, 1) if len(rule.source) > 1]
    assert whole == ["X: [X] [P:possible-01] [P:swim-01] -> 1 :ARG1 ( :ARG0 ( 0 ) 2 )"]


def test_glue_frees_a_rule_from_the_label_of_its_head():
    assert {shown(glue) for rule in rules_of(SOLDIER, 1) if (glue := glue_rule(rule))} == {
        "X: [X] of [X] -> 0 :ARG1 ( 1 )",
        "X: [S:polarity] [X] -> :polarity ( 0 ) 1",
        "X: [X] was [X] -> :ARG0 ( 0 ) 1",
    }

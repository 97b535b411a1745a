"""Random numbers, units, times, affixes and made-up words, in sentences. The expected values come with the words."""

from fractions import Fraction
from random import Random

import pytest

from amrcore.check import check
from amrcore.english import tokenize
from amrcore.formats import write_graph
from amrcore.frames import built_in_frames
from amrcore.graph import strip_sense
from amrcore.inventory import ENTITY_TYPES
from parsing._common.graphs import Relation
from parsing.neural._rules.constraints import with_one_head

SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 8))]
BREACHES = ("-number", "-negation", "changed-word")
SMALL = "two three four five six seven eight nine ten eleven twelve".split()
UNITS = {
    "km": "kilometer",
    "kg": "kilogram",
    "mg": "milligram",
    "litres": "liter",
    "hours": "hour",
    "mcg": "microgram",
    "lbs": "pound",
}
AFFIXED = {
    "indirect": "direct",
    "unsafe": "safe",
    "illegal": "legal",
    "irregular": "regular",
    "non-toxic": "toxic",
    "unfair": "fair",
    "inaccurate": "accurate",
    "non-commercial": "commerc",
    "unhealthy": "health",
    "impolite": "polite",
}


def parse(parser, text):
    (record,) = parser.run([tokenize(text)])
    assert [f.message for f in check(record) if f.code.endswith(BREACHES)] == [], (text, write_graph(record.graph))
    return record


def numbers(graph):
    labels = (node.label for node in graph.nodes if node.constant)
    return sorted(Fraction(label) for label in labels if label[-1].isdigit())


def negated(graph):
    return [
        graph[edge.source].label for edge in graph.edges if (edge.role, graph[edge.target].label) == (":polarity", "-")
    ]


def count(random):
    value, small = random.randrange(2, 10 ** random.randint(1, 7)), random.randrange(len(SMALL))
    return random.choice(
        [
            (str(value), value),
            (f"{value:,}", value),
            (f"{value:,}".replace(",", random.choice(" \u00a0\u202f")), value),
            (SMALL[small], small + 2),
            (f"{SMALL[small]} thousand", (small + 2) * 1000),
            (f"{small + 2}.5 million", (small + 2) * 10**6 + 500_000),
        ]
    )


def money(random):
    tenths = random.randrange(11, 999)
    letters, power = random.choice([("m", 6), ("M", 6), ("bn", 9), ("B", 9), ("k", 3), ("K", 3), (" million", 6)])
    return f"{random.choice('$£€')}{tenths / 10:g}{letters}", tenths * 10 ** (power - 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_numbers_of_the_graph_are_those_of_the_words(parser, seed):
    random = Random(seed)
    frames = [
        "The charity fed {} families and raised {}.",
        "{} protesters demanded {} in compensation",
        "after selling {} tickets we still owe {} lol",
        "The court fined {} drivers a total of {}.",
    ]
    for _ in range(25):
        (first, one), (second, other) = count(random), money(random)
        text = random.choice(frames).format(first, second)
        assert numbers(parse(parser, text).graph) == sorted([one, other]), text


@pytest.mark.parametrize("seed", SEEDS)
def test_a_measure_keeps_its_number_and_its_unit(parser, seed):
    random = Random(seed)
    for _ in range(20):
        value, unit = random.randrange(2, 900), random.choice(list(UNITS))
        written = f"{value}{random.choice(['', ' ']) if len(unit) < 4 else ' '}{unit}"
        text = random.choice(["They added {} to the total.", "The limit is {}.", "We recorded {} yesterday."])
        graph = parse(parser, text.format(written)).graph
        assert numbers(graph) == [value], written
        assert UNITS[unit] in [graph[edge.target].label for edge in graph.edges if edge.role == ":unit"], written


@pytest.mark.parametrize("seed", SEEDS)
def test_a_time_of_day_is_read_as_one(parser, seed):
    random = Random(seed)
    for _ in range(20):
        hour, minutes = random.randint(2, 11), random.randint(10, 59)
        written, time = random.choice(
            [
                (SMALL[hour - 2], f"{hour}:00"),
                (f"{hour}:{minutes}", f"{hour}:{minutes}"),
                (f"{hour}pm", f"{hour + 12}:00"),
                (f"{hour}.{minutes} a.m.", f"{hour}:{minutes}"),
                (f"half past {SMALL[hour - 2]}", f"{hour}:30"),
                (f"{SMALL[hour - 2]} fifteen", f"{hour}:15"),
            ]
        )
        text = random.choice(["Let's meet at {}", "The ferry leaves at {} tomorrow.", "call me at {} please"])
        graph = parse(parser, text.format(written)).graph
        assert (numbers(graph), [n.label for n in graph.nodes if ":" in n.label]) == ([], [f'"{time}"']), written


@pytest.mark.parametrize("seed", SEEDS)
def test_an_affix_negates_its_own_word_once(parser, seed):
    random = Random(seed)
    for word, root in AFFIXED.items():
        text = random.choice(["The plan is {}.", "They criticised the {} methods.", "We did not expect {} answers."])
        labels = negated(parse(parser, text.format(word)).graph)
        assert sorted(label.startswith(root) for label in labels) == [False] * ("not" in text) + [True], (word, labels)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_made_up_word_keeps_its_spelling_and_only_a_verb_gets_a_doubtful_frame(parser, seed):
    random = Random(seed)
    for _ in range(15):
        word = "".join(random.choice("bdfgklpvz") + random.choice("aiou") for _ in range(3)) + "x"
        frames = ["She was given {} for the pain.", "{} the dough twice.", "They {}ed the samples.", "a {} pattern"]
        record = parse(parser, (text := random.choice(frames)).format(word).capitalize())
        graph = record.graph
        assert any(word in node.label.lower() for node in graph.nodes), write_graph(graph)
        for node in graph.nodes:
            if not node.constant and strip_sense(node.label) != node.label and node.label not in built_in_frames():
                assert text in frames[1:3]
                assert record.confidence.nodes[node.id] < 0.5


@pytest.mark.parametrize("seed", SEEDS)
def test_a_denial_covers_its_whole_list(parser, seed):
    random = Random(seed)
    symptoms = "fever,night sweats,loss of appetite,dizziness,blurred vision,back pain,weight loss,rash".split(",")
    for _ in range(10):
        *others, last = random.sample(symptoms, random.randint(2, 5))
        record = parse(parser, f"{random.choice(['He denies', 'She reports no'])} {', '.join(others)} or {last}.")
        first = record.sentence.words.index("or")
        late = {node for span in record.concept_spans if span.start > first for node in span.nodes}
        assert any(record.graph[e.source].label == "or" and e.target in late for e in record.graph.edges), last


def test_frames_and_types_are_listed_ones(parser):
    texts = [
        "The patient was referred to cardiology and given ibuprofen.",
        "CT of the left femoral artery shows stenosis.",
        "Her blood pressure was 120/80 on Lisinopril.",
    ]
    for graph in (parse(parser, text).graph for text in texts):
        frames = {n.label for n in graph.nodes if not n.constant and n.label[-2:] in ("yy", "01", "02", "03")}
        assert frames <= set(built_in_frames())
        assert {graph[edge.source].label for edge in graph.edges if edge.role == ":name"} <= set(ENTITY_TYPES)


def test_a_modifier_keeps_its_likeliest_head_unless_that_cuts_the_graph():
    joining, weak, strong = (
        Relation(source, role, target, False, probability)
        for source, role, target, probability in ((0, ":poss", 1, 0.9), (0, ":mod", 2, 0.6), (1, ":mod", 2, 0.7))
    )
    assert with_one_head(3, [joining, weak, strong], []) == [joining, strong]
    assert with_one_head(3, [weak, strong], []) == [weak, strong]

import random
from dataclasses import replace

import pytest

from amrcore import edit
from amrcore.edit.changes import ANY_LANGUAGE, apply_change, describe_changes, find_places
from amrcore.errors import InputError
from amrcore.formats import read, read_graph, write_graph
from amrcore.score import match_graphs


def record(text, penman):
    (found,) = read(f"# ::tok {text}\n{penman}")
    return found


def mended(change, other):
    places = find_places(change, other)
    return apply_change(change, other, places[0]) if places else None


def assert_same(graph, penman):
    counts = match_graphs(graph, read_graph(penman)).counts
    assert counts.matched == counts.gold == counts.predicted, write_graph(graph)


def entity(kind, name, token):
    return f'({kind[0]}9 / {kind}~e.{token} :name (n / name~e.{token} :op1 "{name}"~e.{token}))'


# The correction; its description; a like use before and after; and uses that it must not fit.
CASES = {
    "sense": (
        ("Owls ran", "(r / run-01~e.1 :ARG0 (o / owl~e.0))", "(r / run-02~e.1 :ARG0 (o / owl~e.0))"),
        ("concept", "ran", "run-01", "run-02"),
        ("He runs", "(r / run-01~e.1 :ARG0 (h / he~e.0))", "(r / run-02 :ARG0 (h / he))"),
        [("He runs", "(r / run-02~e.1 :ARG0 (h / he~e.0))"), ("He operates", "(r / run-01~e.1 :ARG0 (h / he~e.0))")],
    ),
    "idiom": (
        (
            "He kicked the bucket",
            "(k / kick-01~e.1 :ARG0 (h / he~e.0) :ARG1 (b / bucket~e.3))",
            "(d / die-01~e.1,2,3 :ARG1 (h / he~e.0))",
        ),
        ("fragment", "kicked the bucket", "kick-01 :ARG1 bucket", "die-01"),
        (
            "Cats kick the bucket too",
            "(k / kick-01~e.1 :ARG0 (c / cat~e.0) :ARG1 (b / bucket~e.3) :mod (t / too~e.4))",
            "(k / die-01 :ARG1 (c / cat) :mod (t / too))",
        ),
        [
            ("He kicked the ball", "(k / kick-01~e.1 :ARG0 (h / he~e.0) :ARG1 (b / ball~e.3))"),
            ("He filled the bucket", "(f / fill-01~e.1 :ARG0 (h / he~e.0) :ARG1 (b / bucket~e.3))"),
        ],
    ),
    "new head": (
        (
            "I met teachers",
            "(m / meet-03~e.1 :ARG0 (i / i~e.0) :ARG1 (t / teach-01~e.2))",
            "(m / meet-03~e.1 :ARG0 (i / i~e.0) :ARG1 (p / person~e.2 :ARG0-of (t / teach-01~e.2)))",
        ),
        ("fragment", "teachers", "teach-01", "person :ARG0-of teach-01"),
        (
            "The teacher sang",
            "(s / sing-01~e.2 :ARG0 (t / teach-01~e.1))",
            "(s / sing-01 :ARG0 (p / person :ARG0-of (t / teach-01)))",
        ),
        [
            ("I teach", "(t / teach-01~e.1 :ARG0 (i / i~e.0))"),
            ("teachers", "(p / person~e.0 :ARG0-of (t / teach-01~e.0))"),
        ],
    ),
    "light verb": (
        (
            "I took a walk",
            "(t / take-01~e.1 :ARG0 (i / i~e.0) :ARG1 (w / walk-01~e.3))",
            "(w / walk-01~e.3 :ARG0 (i / i~e.0))",
        ),
        ("fragment", "took a walk", "take-01 :ARG1 walk-01", "walk-01"),
        (
            "We take walks today",
            "(t / take-01~e.1 :ARG0 (x / we~e.0) :ARG1 (w / walk-01~e.2) :time (d / today~e.3))",
            "(w / walk-01 :ARG0 (x / we) :time (d / today))",
        ),
        [("I took a cake", "(t / take-01~e.1 :ARG0 (i / i~e.0) :ARG1 (c / cake~e.3))")],
    ),
    "entity type": (
        ("Jordan", entity("country", "Jordan", 0), entity("person", "Jordan", 0)),
        ("entity type", "Jordan", "country", "person"),
        (
            "Ask Jordan",
            f"(a / ask-01~e.0 :ARG2 {entity('city', 'Jordan', 1)})",
            '(a / ask-01 :ARG2 (p / person :name (n / name :op1 "Jordan")))',
        ),
        [("Peru", entity("country", "Peru", 0)), ("Jordan", entity("person", "Jordan", 0))],
    ),
    "role after a preposition": (
        (
            "I arrived in town",
            "(a / arrive-01~e.1 :ARG1 (i / i~e.0) :location (t / town~e.3))",
            "(a / arrive-01~e.1 :ARG1 (i / i~e.0) :ARG4 (t / town~e.3))",
        ),
        ("role", "arrived in town", "arrive-01 :location town", "arrive-01 :ARG4 town"),
        (
            "Arriving in the old city",
            "(a / arrive-01~e.0 :location (c / city~e.4 :mod (o / old~e.3)))",
            "(a / arrive-01 :ARG4 (c / city :mod (o / old)))",
        ),
        [
            ("Arriving under a bridge", "(a / arrive-01~e.0 :location (b / bridge~e.3))"),
            ("Living in town", "(l / live-01~e.0 :location (t / town~e.2))"),
        ],
    ),
    "role of a word": (
        ("Go now", "(g / go-02~e.0 :mod (n / now~e.1))", "(g / go-02~e.0 :time (n / now~e.1))"),
        ("role", "Go now", "go-02 :mod now", "go-02 :time now"),
        ("Sing now", "(s / sing-01~e.0 :mod (n / now~e.1))", "(s / sing-01 :time (n / now))"),
        [("Go too", "(g / go-02~e.0 :mod (t / too~e.1))")],
    ),
    "roles that trade places": (
        (
            "I like it",
            "(l / like-01~e.1 :ARG1 (i / i~e.0) :ARG0 (x / it~e.2))",
            "(l / like-01~e.1 :ARG0 (i / i~e.0) :ARG1 (x / it~e.2))",
        ),
        ("role", "I like it", "like-01 :ARG1 i :ARG0 it", "like-01 :ARG0 i :ARG1 it"),
        (
            "Cats like fish",
            "(l / like-01~e.1 :ARG1 (c / cat~e.0) :ARG0 (f / fish~e.2))",
            "(l / like-01 :ARG0 (c / cat) :ARG1 (f / fish))",
        ),
        [("Cats like fish", "(l / like-01~e.1 :ARG0 (c / cat~e.0) :ARG1 (f / fish~e.2))")],
    ),
    "negation left unaligned": (
        ("I hardly slept", "(s / sleep-01~e.2 :ARG0 (i / i~e.0))", "(s / sleep-01~e.2 :ARG0 (i / i~e.0) :polarity -)"),
        ("polarity", "hardly slept", "sleep-01", "sleep-01 :polarity -"),
        ("Owls hardly sleep", "(s / sleep-01~e.2)", "(s / sleep-01 :polarity -)"),
        [("Owls sleep", "(s / sleep-01~e.1)"), ("Owls hardly sleep", "(s / sleep-01~e.2 :polarity -)")],
    ),
    "negation for a concept": (
        ("hardly slept", "(s / sleep-01~e.1 :degree (h / hardly~e.0))", "(s / sleep-01~e.1 :polarity -~e.0)"),
        ("fragment", "hardly", "hardly", ":polarity -"),
        ("hardly ate", "(e / eat-01~e.1 :degree (h / hardly~e.0))", "(e / eat-01 :polarity -)"),
        [("barely ate", "(e / eat-01~e.1 :degree (b / barely~e.0))")],
    ),
    "imperative": (
        ("Go home", "(g / go-02~e.0 :ARG4 (h / home~e.1))", "(g / go-02~e.0 :ARG4 (h / home~e.1) :mode imperative)"),
        ("attribute", "Go", "go-02", "go-02 :mode imperative"),
        ("Go", "(g / go-02~e.0)", "(g / go-02 :mode imperative)"),
        [("We go", "(g / go-02~e.1 :ARG0 (w / we~e.0))")],
    ),
    "word with no node": (
        ("It rains", "(r / rain-01~e.1 :ARG0 (i / it~e.0))", "(r / rain-01~e.1)"),
        ("fragment", "It rains", "rain-01 :ARG0 it", "rain-01"),
        ("It rained", "(r / rain-01~e.1 :ARG0 (i / it~e.0))", "(r / rain-01)"),
        [("It sings", "(s / sing-01~e.1 :ARG0 (i / it~e.0))")],
    ),
    "attachment": (
        (
            "saw stars with lenses",
            "(s / see-01~e.0 :ARG1 (x / star~e.1 :part (l / lens~e.3)))",
            "(s / see-01~e.0 :ARG1 (x / star~e.1) :instrument (l / lens~e.3))",
        ),
        ("attachment", "saw stars with lenses", "star :part lens", "see-01 :instrument lens"),
        (
            "see a star with a lens",
            "(s / see-01~e.0 :ARG1 (x / star~e.2 :part (l / lens~e.5)))",
            "(s / see-01 :ARG1 (x / star) :instrument (l / lens))",
        ),
        [("saw stars with rings", "(s / see-01~e.0 :ARG1 (x / star~e.1 :part (r / ring~e.3)))")],
    ),
}


def change_of(name):
    text, before, after = CASES[name][0]
    (change,) = describe_changes(record(text, before), record(text, after))
    return change


@pytest.mark.parametrize("name", CASES)
def test_a_change_carries_to_like_uses_and_only_to_them(name):
    _, description, (text, before, after), unlike = CASES[name]
    change = change_of(name)
    assert (change.kind, change.phrase, change.before, change.after) == description
    result = mended(change, record(text, before))
    assert_same(result.graph, after)
    assert find_places(change, result) == []
    assert [find_places(change, record(*each)) for each in unlike] == [[]] * len(unlike)


def test_an_idiom_takes_its_words_and_the_rest_keep_theirs():
    result = mended(change_of("idiom"), record(*CASES["idiom"][2][:2]))
    spans = {span.nodes: (span.tokens, span.by_person) for span in result.concept_spans}
    assert spans == {("c",): ((0,), False), ("k",): ((1, 2, 3), True), ("t",): ((4,), False)}


def test_a_change_that_would_lose_a_node_is_refused():
    red = record("kick the red bucket", "(k / kick-01~e.0 :ARG1 (b / bucket~e.3 :mod (r / red~e.2)))")
    with pytest.raises(InputError, match="cut off"):
        mended(change_of("idiom"), red)


def test_each_use_in_a_sentence_is_a_place():
    twice = record("Run and run", "(a / and~e.1 :op1 (r / run-01~e.0) :op2 (r2 / run-01~e.2))")
    assert sorted(place.nodes["r"] for place in find_places(change_of("sense"), twice)) == ["r", "r2"]


def test_variables_layout_and_alignments_are_no_change():
    one = record("red cats", "(c / cat~e.1 :mod (r / red~e.0))")
    assert describe_changes(one, record("red cats", "(x / cat :domain-of (c / red~e.0))")) == []


def test_a_new_top_is_a_change():
    one = record("cats sing", "(c / cat~e.0 :ARG0-of (s / sing-01~e.1))")
    (change,) = describe_changes(one, edit.set_top(one, "s").record)
    assert (change.kind, change.before, change.after) == ("top", "top cat", "top sing-01")
    assert mended(change, one).graph.top == "s"


def test_another_language_is_not_lemmatised_as_english():
    old = record("dogs", "(d / dog~e.0)")
    (change,) = describe_changes(old, record("dogs", "(h / hound~e.0)"), ANY_LANGUAGE)
    assert [bool(find_places(change, record(word, "(d / dog~e.0)"))) for word in ("Dogs", "dog")] == [True, False]


def random_record(chance, words):
    labels = [chance.choice(["cat", "go-02", "see-01", "thing"]) for _ in range(chance.randint(1, 5))]
    branches = [""] * len(labels)
    for index in reversed(range(len(labels))):
        mark = f"~e.{chance.randrange(len(words))}" if chance.random() < 0.8 else ""
        constant = chance.choice(["", "", " :polarity -", f" :quant 2~e.{chance.randrange(len(words))}"])
        text = f"(v{index} / {labels[index]}{mark}{constant}{branches[index]})"
        if index:
            branches[chance.randrange(index)] += f" {chance.choice([':ARG0', ':ARG1', ':mod', ':ARG1-of'])} {text}"
    return record(" ".join(words), text)


def test_any_two_graphs_give_changes_that_make_a_sound_graph_or_are_refused():
    chance, made = random.Random(0), 0
    for _ in range(300):
        words = chance.choices(["cats", "go", "see", "not", "the"], k=5)
        before, after, other = (random_record(chance, words) for _ in range(3))
        changes = describe_changes(before, after)
        counts = match_graphs(before.graph, after.graph).counts
        assert changes or counts.matched == counts.gold == counts.predicted
        assert describe_changes(before, replace(before)) == []
        for change in changes:
            assert change.before or change.after
            for target, place in [(before, change.place), *((other, each) for each in find_places(change, other))]:
                try:
                    result = apply_change(change, target, place)
                except InputError:
                    continue
                made += 1
                assert set(read_graph(write_graph(result.graph)).edges) == set(result.graph.edges)
    assert made > 300

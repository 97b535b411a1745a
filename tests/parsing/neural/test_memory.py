import random
from contextlib import suppress

import pytest

from amrcore import edit
from amrcore.english import tokenize
from amrcore.errors import InputError, ModelError
from amrcore.formats import read_graph, write_graph
from amrcore.record import Record
from benchmarks._like_uses import read_cases


def parse(parser, text):
    return parser.run([tokenize(text)])[0]


def node(record, label):
    return next(each.id for each in record.graph.nodes if each.label == label)


def relabelled(parser, text, old, new):
    record = parse(parser, text)
    return edit.set_label(record, node(record, old), new).record


def recall(parser, text, **corrections):
    lessons = {key: parser.learn(record) for key, record in corrections.items()}
    return parser.run_with([tokenize(text)], lessons)[0]


def labels(recalled):
    return {each.label for each in recalled.record.graph.nodes}


def test_most_like_uses_follow_three_corrections_and_most_others_do_not(parser):
    follows, keeps = [], []
    for case in read_cases("tuning"):
        corrections = (case.correct(use, parser.run([use.sentence])[0]) for use in case.corrected)
        lessons = {str(number): parser.learn(record) for number, record in enumerate(corrections)}
        for use in case.like:
            follows.append(case.is_followed(use, parser.run_with([use.sentence], lessons)[0].record))
        for use in case.unlike:
            keeps.append(not parser.run_with([use.sentence], lessons)[0].nodes)
    assert sum(follows) / len(follows) > 0.85
    assert sum(keeps) / len(keeps) > 0.85


def test_a_recalled_concept_names_its_lesson_and_goes_with_it(parser):
    taught = relabelled(parser, "The baker bought a new car.", "car", "automobile")
    recalled = recall(parser, "My sister sold her old car.", other=parse(parser, "It rains."), cars=taught)
    assert recalled.nodes == {node(recalled.record, "automobile"): "cars"}
    assert "car" in labels(recall(parser, "My sister sold her old car.", other=parse(parser, "It rains.")))


def test_one_correction_of_a_word_with_one_meaning_carries_anywhere_and_of_an_ambiguous_one_does_not(parser):
    cat = relabelled(parser, "He gave the cat a fish.", "cat", "feline")
    for text in ("The cat sleeps.", "A black cat chased the mouse.", "I like cats."):
        assert "feline" in labels(recall(parser, text, a=cat))
    bank = relabelled(parser, "We fished from the bank of the river.", "bank", "riverbank")
    assert "bank" in labels(recall(parser, "My bank charges high fees for loans.", a=bank))


def test_a_corrected_role_carries_to_other_words_and_is_marked(parser):
    def coloured(text):
        record = parse(parser, text)
        return edit.set_role(
            record,
            next(
                e for e in record.graph.edges if "purple" in record.graph[e.source].label + record.graph[e.target].label
            ),
            ":hue",
        ).record

    recalled = recall(parser, "She bought a purple hat.", a=coloured("He bought a purple coat."))
    assert [(edge.role, key) for edge, key in recalled.edges.items()] == [(":hue", "a")]


def test_a_sentence_that_needed_no_change_shows_where_a_correction_stops(parser):
    taught = relabelled(parser, "A crane lifted the beam.", "crane", "hoist")
    bird = "A crane lifted its wings."
    assert "hoist" in labels(recall(parser, bird, a=taught))
    assert "crane" in labels(recall(parser, bird, a=taught, b=parse(parser, "A crane spread its wings.")))


def test_the_later_of_two_corrections_of_one_sentence_wins(parser):
    first, second = (relabelled(parser, "The car stopped.", "car", label) for label in ("automobile", "vehicle"))
    assert "vehicle" in labels(recall(parser, "The car stopped.", a=first, b=second))


def test_a_command_keeps_its_mood_and_a_statement_gets_none(parser):
    command, statement = "Wash the dishes.", "They wash the dishes."
    from_statement = recall(parser, command, a=relabelled(parser, statement, "wash-01", "clean-01"))
    assert labels(from_statement) == {"clean-01", "dish", "you", "imperative"}
    from_command = recall(parser, statement, a=relabelled(parser, command, "wash-01", "clean-01"))
    assert labels(from_command) == {"clean-01", "dish", "they"}


@pytest.mark.parametrize("constant", ["-", "5"])
def test_a_fact_that_one_graph_left_out_stays_in_the_next(parser, constant):
    record = parse(parser, "He did not buy 5 apples.")
    careless = edit.delete_node(record, node(record, constant)).record
    assert constant in labels(recall(parser, "She did not buy 5 pears.", a=careless))


def test_lessons_that_agree_with_the_parser_change_nothing(parser):
    texts = ["The boy wants to go home.", "The girl wants to stay.", "Two boys went home on Monday."]
    lessons = {text: parser.learn(parse(parser, text)) for text in texts}
    sentences = [tokenize(text) for text in (*texts, "The girl went home.")]
    assert [(r.record, r.nodes, r.edges) for r in parser.run_with(sentences, lessons)] == [
        (record, {}, {}) for record in parser.run(sentences)
    ]


def test_a_graph_with_no_alignments_teaches_nothing(parser):
    unaligned = Record(read_graph("(h / halt-01 :ARG1 (a / automobile))"), tokenize("The car stopped."))
    assert recall(parser, "The car stopped.", a=unaligned).record == parse(parser, "The car stopped.")


def test_a_bad_sentence_keeps_its_place_and_a_damaged_lesson_is_named(parser):
    lessons = {"a": parser.learn(parse(parser, "It rains."))}
    too_long, fine = parser.run_with([tokenize("word " * 600), tokenize("It snows.")], lessons)
    assert isinstance(too_long, InputError)
    assert fine.record == parse(parser, "It snows.")
    with pytest.raises(ModelError, match="lesson is damaged"):
        parser.run_with([], {"a": lessons["a"][:-1]})


@pytest.mark.parametrize("seed", range(3))
def test_any_lessons_give_graphs_that_read_back_with_every_node_aligned(parser, seed):
    chance = random.Random(seed)
    words = "put the red block not on two Ann 5 her left and it , May 2020 unhappy".split()
    lessons = {}
    for number in range(25):
        sentence = tokenize(" ".join(chance.choices(words, k=chance.randint(1, 7))))
        (recalled,) = parser.run_with([sentence], lessons)
        record = recalled.record
        read = read_graph(write_graph(record.graph))
        assert (set(read.nodes), read.edges) == (set(record.graph.nodes), record.graph.edges)
        assert record.is_fully_aligned
        assert set(recalled.nodes) <= {each.id for each in record.graph.nodes}
        assert set(recalled.edges) <= set(record.graph.edges)
        concepts = [each.id for each in record.graph.nodes if not each.constant]
        record = edit.set_label(record, chance.choice(concepts), chance.choice(["space", "name", "and"])).record
        with suppress(InputError):  # it may have been recalled already
            record = edit.add_node(record, chance.choice(concepts), ":size", chance.choice(["3", "big", "-"])).record
        start = chance.randrange(len(sentence.tokens))
        tokens = range(start, min(start + 2, len(sentence.tokens)))
        lessons[str(number)] = parser.learn(edit.align_nodes(record, [chance.choice(concepts)], tokens).record)

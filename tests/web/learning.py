"""A tiny parser that takes lessons: a word gets the concept that it last had in a finished sentence."""

import json

from amrcore.abilities.memory import Learner, Recalled
from amrcore.errors import AmrError
from tests.web.engines import WordParser


class LearningParser(WordParser, Learner):
    def learn(self, correction):
        words, graph = correction.sentence.words, correction.graph
        taught = {words[span.start].lower(): graph[span.nodes[0]].label for span in correction.concept_spans}
        return json.dumps(taught).encode()

    def run_with(self, batch, lessons):
        taught = {word: (label, key) for key, data in lessons.items() for word, label in json.loads(data).items()}
        changed = {word: each for word, each in taught.items() if each[0] != self.concepts.get(word, word)}
        parser = WordParser(self.card, self.concepts | {word: label for word, (label, _) in changed.items()})
        return [each if isinstance(each, AmrError) else _recalled(each, changed) for each in parser.run(batch)]


def _recalled(record, changed):
    words = {span.nodes[0]: record.sentence.words[span.start].lower() for span in record.concept_spans}
    return Recalled(record, {node: changed[word][1] for node, word in words.items() if word in changed})

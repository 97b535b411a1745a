"""The cases of data/like_uses.txt, and the corrections that they describe."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from amrcore import edit
from amrcore.english import tokenize
from amrcore.record import Record
from amrcore.sentence import Sentence


@dataclass(frozen=True)
class Use:
    """A sentence, and the tokens of the phrase in it."""

    sentence: Sentence
    tokens: tuple[int, ...]

    def nodes(self, parse: Record) -> list[str]:
        """The concepts that the phrase evokes in a parse of the sentence."""
        spans = (span for span in parse.concept_spans if set(span.tokens) & set(self.tokens))
        return [node for span in spans for node in span.nodes if not parse.graph[node].constant]

    def concepts(self, parse: Record) -> Counter[str]:
        return Counter(parse.graph[node].label for node in self.nodes(parse))


@dataclass(frozen=True)
class Case:
    kind: str
    concept: str
    corrected: list[Use]
    like: list[Use]
    unlike: list[Use]

    def correct(self, use: Use, parse: Record) -> Record:
        """Edit a parse as an annotator would: the phrase's nodes become one, and a name stays under it."""
        graph = parse.graph
        names = [node for node in use.nodes(parse) if graph[node].label == "name"]
        nodes = [node for node in use.nodes(parse) if node not in names]
        if not nodes:
            parse = (added := edit.add_node(parse, graph.top, ":mod", self.concept)).record
            nodes = [added.focus]
        head, *others = sorted(nodes, key=[node.id for node in parse.graph.nodes].index)
        for other in others:
            parse = edit.merge_nodes(parse, other, head).record
        parse = edit.set_label(parse, head, self.concept).record
        if self.kind == "name":
            return parse if names else edit.set_name(parse, head, use.tokens).record
        return edit.align_nodes(parse, [head], use.tokens).record

    def is_followed(self, use: Use, parse: Record) -> bool:
        return set(use.concepts(parse)) - {"name"} == {self.concept}


def read_cases(half: str) -> list[Case]:
    """The cases for ``tuning``, or those for ``reporting``."""
    _, *blocks = (Path(__file__).with_name("data") / "like_uses.txt").read_text().strip().split("\n\n")
    cases = []
    for block in blocks[half == "reporting" :: 2]:
        heading, *lines = block.splitlines()
        cases.append(Case(*heading.split(), *([_use(line[2:]) for line in lines if line[0] == m] for m in "+>-")))
    return cases


def _use(marked: str) -> Use:
    sentence = tokenize(re.sub(r"[][]", "", marked))
    start, end = marked.index("["), marked.index("]") - 1
    return Use(sentence, tuple(n for n, token in enumerate(sentence.tokens) if start <= token.start < end))

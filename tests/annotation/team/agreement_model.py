"""The rules of docs/teams.md for one sentence, in plain Python. It shares no code with the product.

A graph is a tuple of three concepts: a root with an :ARG0 and an :ARG1. No concept can stand in two places.
"""

from dataclasses import dataclass, field
from itertools import combinations

REASONS = ["skipped", "unfinished", "taken_back", "reviewed"]


def smatch(pairs):
    """Two graphs share the top, both edges, and each concept that is the same."""
    return sum(3 + sum(a == b for a, b in zip(*pair, strict=True)) for pair in pairs) / (6 * len(pairs))


@dataclass
class Sentence:
    """``roles`` is the team's, with None for someone who is removed or deactivated."""

    roles: dict
    assigned: dict = field(default_factory=dict)  # name: finished
    standing: dict = field(default_factory=dict)  # name: (state, graph), the one last saved last
    handed_in: dict = field(default_factory=dict)
    sealed: set = field(default_factory=set)
    looked: set = field(default_factory=set)
    has_reviewed: set = field(default_factory=set)
    taken_back: set = field(default_factory=set)

    @property
    def blind(self):
        return len(self.assigned) > 1 and not all(self.assigned.values())

    @property
    def review(self):
        return ([None] + [graph for state, graph in self.standing.values() if state == "reviewed"])[-1]

    def state_of(self, name):
        return self.standing.get(name, [None])[0]

    def hidden_from(self, name):
        return self.blind and (name in self.assigned or self.roles[name] == "annotator")

    def waits_for(self, name):
        return self.assigned.get(name) is False and not self.review

    def peek(self, name):
        if not self.hidden_from(name) and set(self.standing) - {name}:
            self.looked.add(name)

    def assign(self, names):
        new = [name for name in names if name not in self.assigned and self.state_of(name) not in ("done", "skipped")]
        if new and not self.review:
            done = {name: True for name in self.standing if self.state_of(name) == "done"}
            self.assigned = done | self.assigned | dict.fromkeys(new, False)

    def take_back(self, name):
        if self.assigned.get(name) is False:
            was_blind = self.blind
            del self.assigned[name]
            self.taken_back.add(name)
            self._seal(was_blind)

    def save(self, name, state, graph, reopen):
        if state == "draft" and not reopen and self.state_of(name) in ("done", "reviewed"):
            return
        self.peek(name)
        was_blind, lifted = self.blind, name in self.assigned and len(self.assigned) > 1 and not self.blind
        if state == "reviewed":
            self.has_reviewed.add(name)
        elif name not in self.sealed and (self.hidden_from(name) or not self._too_late(name, lifted)):
            self.handed_in.pop(name, None)
            if state == "done":
                self.handed_in[name] = graph
        self.standing.pop(name, None)
        self.standing[name] = state, graph
        if name in self.assigned and name not in self.sealed and not lifted:
            self.assigned[name] = state != "draft"
            self._seal(was_blind)

    def _too_late(self, name, lifted):
        reviewed = any(self.state_of(other) == "reviewed" for other in self.standing if other != name)
        if name in self.has_reviewed:
            return True
        if name in self.handed_in:
            return lifted or reviewed
        adjudicates = self.roles[name] in ("reviewer", "manager") and name not in self.assigned
        return adjudicates and (reviewed or len(self.handed_in) > 1)

    def _seal(self, was_blind):
        if was_blind and not self.blind and len(self.assigned) > 1:
            self.sealed |= set(self.assigned) & set(self.handed_in) - self.looked

    def meetings(self, blind_only):
        """The names, the two graphs, and whether it was blind. One name alone meets the review."""
        names = sorted(self.sealed if blind_only else self.handed_in)
        for pair in combinations(names, 2):
            yield pair, [self.handed_in[name] for name in pair], set(pair) <= self.sealed
        for name in names if self.review else ():
            yield (name,), [self.handed_in[name], self.review], name in self.sealed

    def left_out(self, reader, blind_only):
        if self.hidden_from(reader):
            return "hidden"
        if len(self.sealed if blind_only else self.handed_in) > 1:
            return None
        if len(self.handed_in) > 1:
            return "unfinished" if self.blind else "not_blind"
        people = {*self.assigned, *self.standing, *self.taken_back}
        if len(people) < 2:
            return "single" if people else "untouched"
        return min(map(self._why_not, people - set(self.handed_in)), key=REASONS.index)

    def _why_not(self, name):
        if self.state_of(name) not in (None, "draft"):
            return "skipped" if self.state_of(name) == "skipped" else "reviewed"
        if name in self.assigned:
            return "reviewed" if self.review else "unfinished"
        return "taken_back" if name in self.taken_back else "unfinished"


def scores(sentences, reader, blind_only):
    """For each pair, each annotator against the review, and "overall": the sentences, the blind ones, and Smatch."""
    groups = {}
    for index, sentence in enumerate(sentences):
        for names, graphs, blind in () if sentence.hidden_from(reader) else sentence.meetings(blind_only):
            for group in [names, "overall"][: len(names)]:
                groups.setdefault(group, []).append((index, graphs, blind))
    found = {"overall": (0, 0, None)}
    for group, met in groups.items():
        all_of_them, open_ones = {index for index, _, _ in met}, {index for index, _, blind in met if not blind}
        found[group] = len(all_of_them), len(all_of_them - open_ones), round(smatch([pair for _, pair, _ in met]), 9)
    return found

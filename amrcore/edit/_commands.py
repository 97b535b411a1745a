"""The command language of the editor, such as ``w :ARG0 boy``."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from amrcore.alignment import REENTRANCY, RELATION
from amrcore.edit import _edges, _nodes, _words
from amrcore.edit._command_words import Reader, Word, find_phrase, split_commands
from amrcore.edit._draft import Edited
from amrcore.edit._labels import AMR, listed_value
from amrcore.edit._merging import merge_nodes
from amrcore.edit._reification import dereify, reify
from amrcore.english import lemmas
from amrcore.errors import InputError
from amrcore.graph import Edge, invert_role, strip_sense, unquote
from amrcore.layout import walk
from amrcore.record import Record
from amrcore.scheme import Scheme
from amrcore.sentence import Sentence

COMMAND_HELP: Mapping[str, str] = {
    "w :ARG0 boy": "Add a concept",
    "w :ARG0 b": "Add an edge to the variable b",
    "w :ARG0 /i": "Add a concept that is spelt like a variable",
    "w :polarity -": "Add a constant: a number, a sign, a mode or a quoted string",
    "w :ARG0 person Ada Lovelace": "Add a named entity",
    "c :name New York": "Name a concept",
    "a :op tea": "Add the next :op",
    "w :ARG0 boy @lad": "Align the new node to a word, or by number to @3 or @3-5",
    "top want-01": "Start a graph",
    "top possible-01 :ARG1": "Put a new concept above the top",
    "top b": "Make b the top",
    "replace b with girl": "Change a concept",
    "replace w :quant with 4": "Change a constant",
    "replace w :ARG0 b with :ARG1": "Change a role",
    "rename b to x": "Rename a variable",
    "delete b": "Delete a node, and what hangs on it",
    "delete w :ARG0 b": "Delete an edge or a constant",
    "move b to g :ARG1": "Hang a node under another, by the same role unless one is given",
    "move w :ARG0 b to g": "Hang an edge or a constant under another node",
    "merge h into b": "Merge two nodes",
    "reverse w :ARG0 b": "Turn an edge round",
    "reify s :location p": "Turn an edge into a concept",
    "dereify b": "Turn a concept into an edge",
    "keep w :ARG0 b": "Keep an edge when the edges are redone",
    "align b @boy": "Align a node or an edge to words",
    "unalign b": "Take a node's or an edge's words away",
}
"""An example of each command, with what it does."""

_LIKE_A_VARIABLE = re.compile(r"(?!i$)[a-z][0-9]?")


def run_command(work: Record | Sentence, text: str, tokens: Sequence[int] = (), *, scheme: Scheme = AMR) -> Edited:
    """Run commands joined by ``;`` on a record, or on a sentence that has no graph yet. See `COMMAND_HELP`.

    ``tokens`` are selected words, which the first command uses unless it names its own. An error has a column.
    ``scheme`` gives the attributes' values, the entity types, the reifications and the language.

    >>> from amrcore.english import tokenize
    >>> from amrcore.formats import write_graph
    >>> record = run_command(tokenize("Boys do not sleep."), "top sleep-01; s :polarity - @not; s :ARG0 boy").record
    >>> print(write_graph(record.graph))
    (s / sleep-01 :polarity -
        :ARG0 (b / boy))
    >>> [(span.nodes, span.tokens) for span in record.alignments]
    [(('s',), (3,)), (('s:polarity',), (2,)), (('b',), (0,))]
    """
    edited = None
    for words in split_commands(text):
        with words[0].blamed():
            edited = _Command(work, words, tokens, scheme).run()
        work, tokens = edited.record, ()
    if edited is None:
        raise InputError("Type a command, such as w :ARG0 boy", line=1, column=1)
    return edited


class _Command:
    def __init__(self, work: Record | Sentence, words: Sequence[Word], selected: Sequence[int], scheme: Scheme) -> None:
        self._work, self._scheme = work, scheme
        self._sentence = work if isinstance(work, Sentence) else work.sentence
        self._read = Reader(words, self._sentence, work.graph if isinstance(work, Record) else None)
        self._tokens = self._read.tokens or list(selected)

    @property
    def _record(self) -> Record:
        if isinstance(self._work, Sentence):
            raise self._read.unknown_variable(self._read.next)
        return self._work

    def run(self) -> Edited:
        read, first = self._read, self._read.next
        verbs: dict[str, Callable[[], Edited]] = {
            "top": self._top,
            "replace": self._replace,
            "rename": lambda: _nodes.rename_variable(self._record, read.variable(), self._after("to", "a variable")),
            "delete": self._delete,
            "move": self._move,
            "merge": self._merge,
            "reverse": lambda: _edges.reverse_edge(self._record, self._edge()),
            "reify": self._reify,
            "dereify": lambda: dereify(self._record, read.variable(), scheme=self._scheme),
            "keep": lambda: _edges.keep_edge(self._record, self._edge()),
            "align": self._align,
            "unalign": lambda: self._set_words([]),
        }
        verb = {"del": "delete", "de-reify": "dereify"}.get(first.text.lower(), first.text.lower())
        role_follows = len(read.words) > 1 and read.words[1].text.startswith(":")
        if verb in verbs and not (role_follows and read.is_variable(first.text)):
            if read.anchors and verb not in ("top", "align"):
                raise read.anchors[0].error(f"{verb} takes no words: use align")
            read.take("a command")
            edited = verbs[verb]()
        elif role_follows or read.is_variable(first.text):
            edited = self._add()
        else:
            close = difflib.get_close_matches(verb, verbs, n=1)
            advice = f"did you mean {close[0]}?" if close else "start with a variable and a role, as in w :ARG0 boy"
            raise first.error(f"{first.text or 'That'} is not a command: {advice}")
        read.end()
        return edited

    def _add(self) -> Edited:
        read = self._read
        parent, role = read.variable(), read.role()
        value = read.take("a concept, a variable or a constant")
        with value.blamed():
            if read.is_variable(value.text) and (not read.words or read.at_role()):
                return self._add_reference(parent, role, value.text)
            if role == ":name":
                words = self._name([value, *read.rest()])
                tokens = self._tokens or self._free_phrase(words, parent)
                return _nodes.set_name(self._record, parent, tokens, words=words)
            label = self._new_label(value)
            if words := self._entity_name(label):
                tokens = self._tokens or self._free_phrase(words)
                return _nodes.add_name(self._record, label, tokens, parent=parent, role=role, words=words)
            # A value such as "state" is no word of the sentence, even where one is spelt so.
            tokens = self._tokens or ([] if listed_value(role, label, self._scheme) else self._free_word(label))
            return _nodes.add_node(self._record, parent, role, label, tokens=tokens, scheme=self._scheme)

    def _add_reference(self, parent: str, role: str, target: str) -> Edited:
        added = _edges.add_edge(self._record, parent, role, target)
        assert added.focus_edge is not None
        tokens = self._read.tokens
        return _words.align_edge(added.record, added.focus_edge, tokens, REENTRANCY) if tokens else added

    def _top(self) -> Edited:
        read = self._read
        value = read.take("a concept or a variable")
        if read.is_variable(value.text) and not read.words:
            return _nodes.set_top(self._record, value.text)
        with value.blamed():
            label = self._new_label(value)
            if isinstance(self._work, Sentence) and (words := self._entity_name(label)):
                return _nodes.add_name(self._work, label, self._tokens or self._free_phrase(words), words=words)
            role = read.optional_role()
            if isinstance(self._work, Record) and read.next.text == self._work.graph.top:
                read.take("the top")
            return _nodes.add_top(self._work, label, role, tokens=self._tokens or self._free_word(label))

    def _replace(self) -> Edited:
        read = self._read
        node = read.variable()
        if read.at_role():
            edge = read.edge(node, "with")
            read.skip("with")
            if role := read.optional_role():
                return _edges.set_role(self._record, edge, role if edge.source == node else invert_role(role))
            outward = edge.source == node
            if read.is_variable(read.next.text):
                end = {"target" if outward else "source": read.variable()}
                return _edges.move_edge(self._record, edge, **end)
            node = edge.target if outward else edge.source
        read.skip("with")
        value = read.take("the new concept or constant")
        with value.blamed():
            label = value.text.removeprefix("/")
            if words := self._entity_name(label):
                return _nodes.set_name(self._record, node, self._free_phrase(words, node), words=words, label=label)
            return _nodes.set_label(self._record, node, label, scheme=self._scheme)

    def _delete(self) -> Edited:
        node = self._read.variable()
        if self._read.at_role():
            return _edges.delete_edge(self._record, self._read.edge(node))
        return _nodes.delete_node(self._record, node)

    def _move(self) -> Edited:
        read = self._read
        parent = node = read.variable()
        if read.at_role():
            edge = read.edge(node, "to")
        elif branch := next((each for each in walk(self._record.graph) if each.declares and each.child == node), None):
            parent, edge = branch.parent, branch.edge
        else:
            raise InputError(f"{node} is the top, and hangs under nothing: make another node the top first")
        read.skip("to", "under")
        new_parent, role = read.variable(), read.optional_role()
        if edge.source == parent:
            return _edges.move_edge(self._record, edge, source=new_parent, role=role)
        moved = _edges.move_edge(self._record, edge, target=new_parent, role=role and invert_role(role))
        return replace(moved, focus=edge.source)

    def _merge(self) -> Edited:
        node = self._read.variable()
        self._read.skip("into", "with")
        return merge_nodes(self._record, node, self._read.variable())

    def _reify(self) -> Edited:
        edge = self._edge("as")
        return reify(
            self._record, edge, self._after("as", "a concept") if self._read.words else None, scheme=self._scheme
        )

    def _align(self) -> Edited:
        if not self._tokens:
            raise InputError("Select the words to align, or name them, as in align b @boy")
        return self._set_words(self._tokens)

    def _set_words(self, tokens: Sequence[int]) -> Edited:
        read = self._read
        nodes = [read.variable()]
        if read.at_role():
            edge = read.edge(nodes[0])
            if self._record.graph[edge.target].constant:
                return _words.align_nodes(self._record, [edge.target], tokens)
            return _words.align_edge(self._record, edge, tokens, RELATION)
        while read.words:
            nodes.append(read.variable())
        return _words.align_nodes(self._record, nodes, tokens)

    def _edge(self, *stops: str) -> Edge:
        return self._read.edge(self._read.variable(), *stops)

    def _after(self, filler: str, expected: str) -> str:
        self._read.skip(filler)
        return self._read.take(expected).text

    def _new_label(self, value: Word) -> str:
        if value.text.startswith("("):
            raise value.error("A command takes a bare concept, as in w :ARG0 boy: brackets belong in the PENMAN text")
        if _LIKE_A_VARIABLE.fullmatch(value.text) and isinstance(self._work, Record):
            raise self._read.unknown_variable(value, f": write /{value.text} for a new concept")
        return value.text.removeprefix("/")

    def _entity_name(self, label: str) -> list[str]:
        """The words left after an entity's type. A second word in small letters is more likely a slip than a name."""
        read = self._read
        if not read.words or read.at_role():
            return []
        if read.next.text[0].islower() and label not in self._scheme.entity_types:
            joined = f"{label}-{read.next.text}"
            raise read.next.error(f"A concept is one word, as in {joined}, and a name takes a capital or quotes")
        return self._name(read.rest())

    def _name(self, words: Sequence[Word]) -> list[str]:
        for word in words:
            if word.text.startswith(":"):
                raise word.error(f"The command is complete before {word.text}: put ; between two commands")
        return [part for word in words for part in unquote(word.text).split()]

    def _taken(self, but_for: str | None = None) -> set[int]:
        spans = self._work.concept_spans if isinstance(self._work, Record) else ()
        return {token for span in spans if but_for not in span.nodes for token in span.tokens}

    def _free_word(self, label: str) -> list[int]:
        """The one word without a concept that spells this label, if there is just one."""
        stem, taken = strip_sense(unquote(label)).lower(), self._taken()
        if not self._scheme.is_english:
            return self._free_phrase([stem]) if any(map(str.isalnum, stem)) else []
        words = self._sentence.words if self._sentence and any(map(str.isalnum, stem)) else ()
        found = [at for at, word in enumerate(words) if at not in taken and stem in (word.lower(), *lemmas(word))]
        return found if len(found) == 1 else []

    def _free_phrase(self, phrase: Sequence[str], owner: str | None = None) -> list[int]:
        taken = self._taken(owner)
        found = [place for place in find_phrase(self._sentence, phrase) if taken.isdisjoint(place)]
        return list(found[0]) if len(found) == 1 else []

"""What the count tables condition on, for each node of one tree. Each list runs from general to telling.

The thesis's transducer has one state, so a rule cannot see where it is used. The input tree is fixed before
decoding, though, so features may look at a node's parent and children at no cost to the search.
"""

from __future__ import annotations

from generation._common.words import PRONOUNS, word_class
from generation.transducer._constructions import construction_at
from generation.transducer._fragments import Fragment, Slot
from generation.transducer._handwritten import citation, final_mark
from generation.transducer._lexicon import Lexicon
from generation.transducer._synthetic import Argument
from generation.transducer._tree import CONJUNCTIONS, MODAL, Tree

_LIKELY = 0.4
_SENTENCE = "sentence"
_DETERMINERS = frozenset(
    {"this", "that", "these", "those", "some", "any", "all", "each", "every", "another", "no", "both", "amr-unknown"}
)
_COUNTERS = _DETERMINERS | {"1", "many", "several", "few", "lot", "much", "other"}


class Contexts:
    def __init__(self, root: Tree, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._roles: dict[Tree, str] = {}
        self._governors: dict[Tree, Tree | None] = {}
        self._asks: dict[Tree, bool] = {}
        self._heads: dict[Tree, Tree] = {}
        self._kinds: dict[Tree, str] = {}
        nodes = root.top_down()
        for node in nodes:
            self._place(node)
        for node in reversed(nodes):
            self._classify(node)

    def _place(self, node: Tree) -> None:
        parent = node.parent
        if parent is None or parent.label == "multi-sentence":
            self._roles[node], self._governors[node] = _SENTENCE, None
            self._asks[node] = final_mark(node) == "?"
        elif parent.label in CONJUNCTIONS and node.role.startswith(":op"):
            # A conjunct plays the role of the whole conjunction.
            self._roles[node], self._governors[node] = self._roles[parent], self._governors[parent]
        else:
            self._roles[node], self._governors[node] = node.role, parent

    def _classify(self, node: Tree) -> None:
        if node.label in CONJUNCTIONS and (operands := node.numbered(":op")):
            self._heads[node], self._kinds[node] = node, self._kinds[operands[0]].rstrip("+") + "+"
            return
        construction = construction_at(node)
        head = self._heads[node] = construction.head if construction else node
        if construction and construction.construction in ("name", "number", "date", "quantity"):
            kind = construction.construction
        elif citation(node):
            kind = "citation"
        elif head.label in PRONOUNS:
            kind = "pronoun"
        elif head.label in _DETERMINERS:
            kind = "wh" if head.label == "amr-unknown" else "determiner"
        else:
            kind = word_class(self._lexicon.usual_tag(head))
            if node.is_frame:
                said = {child.role for child in node.children if child.chance >= _LIKELY}
                kind += "".join(role[-1] for role in (":ARG0", ":ARG1", MODAL) if role in said) + "f"
            elif node.child(":domain"):
                kind += "d"
        if any(self._kinds[child].startswith("wh") and not child.is_frame for child in node.children):
            kind = "wh" + kind[0]
        self._kinds[node] = kind + ("+" if (construction.slots if construction else node.children) else "")

    def kind(self, node: Tree) -> str:
        """What sort of phrase a subtree gives. It ends in + if the head has dependents."""
        return self._kinds[node]

    def head(self, node: Tree) -> str:
        head = self._heads[node]
        return self._kinds[node] if head.name or (head.constant and head.label[0] != ":") else head.label

    def standing(self, node: Tree) -> str:
        """The mark of a node that is a sentence, or else how it hangs from its parent."""
        if self._roles[node] == _SENTENCE:
            return "?" if self._asks.get(node) else "!" if node.mood == "imperative" else "."
        return "of" if self._roles[node].endswith("-of") else "mod" if self._roles[node] == ":mod" else "arg"

    def _core_roles(self, fragment: Fragment) -> str:
        labels = {slot.label.rpartition(":")[2] for slot in fragment.slots}
        return "".join(role[-1] for role in ("ARG0", "ARG1", "domain", "polarity", "modal") if role in labels)

    def placement(self, fragment: Fragment, tag: str, slot: Slot) -> list[str]:
        label, kind, core = slot.label, self._kinds[slot.tree], self._core_roles(fragment)
        rough = f"{label} {word_class(tag)}"
        # Questions, negations and modals move words whatever the concepts are.
        marked = "wh" * kind.startswith("wh") + "?" * self._asks.get(fragment.root, False) + core.lstrip("01n")
        return [
            label,
            f"{label} {tag} t",
            f"{rough} {kind} k",
            f"{label} {tag} {kind} {core} {self.standing(fragment.root)} s",
            f"{rough} {self.head(slot.tree)} {marked} {word_class(tag) == 'V' and tag} {kind[-1] == '+':d} a",
            f"{label} {tag} {self.head(fragment.root)} {core} {marked} c",
            f"{label} {tag} {self.head(fragment.root)} {core} {marked} {kind} ck",
        ]

    def order(self, tag: str, side: str, first: Slot, second: Slot) -> tuple[list[str], str]:
        """The contexts of two arguments on one side, which are the same in either order, and this order's outcome."""
        described = [(slot.label, self._kinds[slot.tree], self.head(slot.tree)) for slot in (first, second)]
        one, other = sorted(described)
        roles = f"{side} {one[0]} {other[0]}"
        kinds = f"{roles} {word_class(tag)} {one[1]} {other[1]}"
        contexts = [roles, kinds, f"{kinds} {one[2]} 1", f"{kinds} {other[2]} 2"]
        return contexts, "<" if described[0] <= described[1] else ">"

    def argument(self, fragment: Fragment, text: str, tag: str, slot: Slot) -> Argument:
        """A slot as the synthetic rule model sees it."""
        return Argument(self._word(fragment, text), tag, slot.label, self._kinds[slot.tree], self.head(slot.tree))

    def _word(self, fragment: Fragment, text: str) -> str:
        if fragment.construction in ("name", "number", "date", "conjunction", "multi-sentence"):
            return self.head(fragment.root)
        return text.lower()

    def opening(self, fragment: Fragment, tag: str, text: str) -> list[str]:
        determined = sorted({mark for slot in fragment.slots if (mark := self._determiner(slot))})
        standing = self.standing(fragment.root)
        core = self._core_roles(fragment) if standing in "?!." else ""
        shape = f"{tag} {','.join(determined)} {standing} {core}"
        word = self._word(fragment, text)
        contexts = [tag, shape, f"{shape} {self._roles[fragment.root]} {bool(fragment.slots):d} r", f"{shape} {word} w"]
        return [*contexts, f"{shape} {text} n"] if fragment.construction == "name" else contexts

    def _determiner(self, slot: Slot) -> str:
        if self._kinds[slot.tree] == "pronoun" and slot.label != ":domain":
            return "pronoun"
        if slot.tree.label in _DETERMINERS and slot.label in (":mod", ":quant"):
            return "determiner"
        return slot.label if slot.label in (":poss", ":quant", ":polarity", ":ord") else ""

    def tag(self, fragment: Fragment) -> list[str]:
        root = fragment.root
        usual, role, governor = (
            word_class(self._lexicon.usual_tag(fragment.head)),
            self._roles[root],
            self._governors[root],
        )
        usual += "f" * fragment.head.is_frame
        quantity = root.child(":quant") or root.child(":mod")
        counted = quantity and (quantity.label if quantity.label in _COUNTERS else self._kinds[quantity] == "number")
        shape = f"{usual} {role} {self._core_roles(fragment)} {root.mood} {counted or ''}"
        governed = f"{shape} {self.head(governor) if governor else self._asks.get(root)}"
        contexts = [usual, f"{usual} {role}", shape, governed]
        subject = next((slot.tree for slot in fragment.slots if slot.label in (":ARG0", ":ARG1")), None)
        return [*contexts, f"{governed} {subject.label}"] if subject and subject.label in PRONOUNS else contexts

    def choice(self, fragment: Fragment) -> list[str]:
        root, governor = fragment.root, self._governors[fragment.root]
        placed = f"{fragment.key} {self._roles[root]}"
        contexts = [f"{placed} {self._core_roles(fragment)}"]
        if governor and (root.label in PRONOUNS or root.label == "amr-unknown" or root.label.startswith(":")):
            contexts += [f"{placed} {self._kinds[governor]} k", f"{placed} {self._kinds[governor]} {governor.label}"]
        return contexts

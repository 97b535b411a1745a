"""Which nodes are events, with a first guess at their aspect, modal strength and time, by the guidelines' steps."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from amrcore.edit.umr._draft import BE, UmrDraft
from amrcore.edit.umr._structure import is_frame
from amrcore.graph import Edge, strip_sense

_MODAL_PREDICATES = frozenset(
    "want wish hope fear worry dread prefer desire need intend plan decide expect think believe doubt suppose assume "
    "suspect order demand require permit allow let forbid ban prohibit prevent avoid deny try attempt seem".split()
)
_REPORTS = frozenset("say tell report state announce claim declare explain write reply answer ask admit argue".split())
_STATES = frozenset(
    "have own belong contain consist include lack exist remain resemble mean cost weigh involve depend seem appear "
    "know understand believe think remember doubt suppose want wish hope need prefer desire intend like love hate "
    "fear dread feel see hear watch listen sit stand lie hang live ache hurt possible likely capable".split()
)
# Of the abstract rolesets, these say that something holds. The rest join clauses or hold data.
_NONVERBAL = frozenset(
    "have belong exist identity include resemble have-mod have-place have-role have-rel-role have-org-role have-part "
    "have-degree have-quant have-temporal have-source have-goal have-purpose have-manner have-name".split()
)
_FUTURE = ("will", "'ll", "wo", "shall")


def mark_events(draft: UmrDraft, strengths: Mapping[str, str]) -> None:
    """Give each event its aspect, and its modal strength or the modal predicate that it depends on."""
    events = [node for node in draft.concepts() if node in strengths or _is_event(draft, node)]
    for node in events:
        draft.set_attribute(node, ":aspect", _aspect(draft, node))
        if draft.outgoing(node, ":modal-strength", ":modal-predicate"):
            continue
        governors = [each for each in _governors(draft, node) if each in events and each != node]
        modal = next((each for each in governors if _lemma(draft, each) in _MODAL_PREDICATES), None)
        if modal and node not in strengths:
            draft.edges.append(Edge(node, ":modal-predicate", modal))
            continue
        draft.set_attribute(node, ":modal-strength", strengths.get(node) or _strength(draft, node))
        report = next((each for each in governors if _lemma(draft, each) in _REPORTS), None)
        if report and not draft.outgoing(node, ":quote"):
            draft.edges.append(Edge(node, ":quote", report))
    if "?" in draft.words[-2:] and any(draft.label(node) == "umr-unknown" for node in draft.concepts()):
        draft.set_attribute(draft.top, ":mode", "interrogative")


def _lemma(draft: UmrDraft, node: str) -> str:
    return strip_sense(draft.label(node))


def _is_event(draft: UmrDraft, node: str) -> bool:
    """A process is an event wherever it stands, and a state only where it is predicated."""
    if not is_frame(draft, node):
        return False
    tag, (_, together) = draft.tag_of(node), draft.span_of(node)
    is_predicated = node == draft.top or any(not edge.inverted for edge in draft.incoming(node))
    if draft.label(node).endswith(("-91", "-92")):
        return _lemma(draft, node) in _NONVERBAL and (is_predicated or tag.startswith("VB"))
    if tag.startswith("VB"):
        return True
    is_modifier = any(edge.role in (":mod", ":manner", ":degree") for edge in draft.incoming(node))
    is_graded = any(draft.label(edge.source) == "have-degree-91" for edge in draft.incoming(node))
    is_in_a_noun = tag.startswith("NN") and len(together) > 1  # as teach-01 is in "teacher"
    return is_predicated and not (is_modifier or is_graded or is_in_a_noun)


def _auxiliaries(draft: UmrDraft, node: str) -> list[int]:
    """Find the verbs and the "to" that lead up to a node's word, nearest first."""
    found = []
    for index in range((draft.word_of(node) or 0) - 1, -1, -1):
        if draft.tags[index] in ("MD", "TO") or draft.tags[index].startswith("VB"):
            found.append(index)
        elif draft.tags[index] != "RB":
            break
    return found


def _aspect(draft: UmrDraft, node: str) -> str:
    tag, before = draft.tag_of(node), [draft.words[index] for index in _auxiliaries(draft, node)]
    is_ability = bool({"can", "ca", "could"}.intersection(before[:1]))
    if draft.label(node).endswith(("-91", "-92")) or tag.startswith(("JJ", "RB", "IN")):
        return "state"
    if tag.startswith("NN"):
        return "process"
    if _lemma(draft, node) in _STATES or is_ability:
        return "state"
    if not tag.startswith("VB"):
        return "process"
    if tag == "VBG":
        word = draft.word_of(node) or 0
        return "process" if word and draft.tags[word - 1] in ("IN", "DT", "PRP$") else "activity"
    is_simple_present = tag in ("VBZ", "VBP") or (tag == "VB" and before[:1] in (["do"], ["does"]))
    is_single = _lemma(draft, node) in _REPORTS or _is_unreal(draft, node)
    if before[:2] == ["to", "used"] or (is_simple_present and not is_single):
        return "habitual"
    above = {_lemma(draft, edge.source) for edge in draft.incoming(node)}
    if above & {"start", "begin", "keep", "continue"}:
        return "activity"
    return "endeavor" if "stop" in above or draft.outgoing(node, ":duration", ":path") else "performance"


def _is_unreal(draft: UmrDraft, node: str) -> bool:
    """In a command or a condition, a verb's form says nothing of its time."""
    return "imperative" in draft.values(node, ":mode") or any(e.role == ":condition" for e in draft.incoming(node))


def _strength(draft: UmrDraft, node: str) -> str:
    polarities = draft.values(node, ":polarity")
    degree = "partial" if "imperative" in draft.values(node, ":mode") else "full"
    if "umr-unknown" in polarities or {"maybe", "perhaps"}.intersection(draft.values(node, ":mod")):
        degree = "neutral"
    elif "probable" in draft.values(node, ":mod"):
        degree = "partial"
    return f"{degree}-{'negative' if '-' in polarities else 'affirmative'}"


def _governors(draft: UmrDraft, node: str) -> Iterator[str]:
    """Yield the nodes whose complement this is, alone or in a coordination."""
    members = [node]
    for member in members:
        for edge in draft.incoming(member):
            if draft.label(edge.source) in ("and", "or", "contrast-91"):
                members += [edge.source] if edge.source not in members else []
            elif edge.role in (":ARG1", ":ARG2") and not edge.inverted and not draft.tag_of(node).startswith("NN"):
                yield edge.source


def time_of(draft: UmrDraft, node: str) -> str | None:
    """Give an event's relation to the document's creation time, where its verb has a tense."""
    word = draft.word_of(node)
    if word is None or _is_unreal(draft, node):
        return None
    verbs = [word, *_auxiliaries(draft, node)]
    words, tags = [draft.words[index] for index in verbs], [draft.tags[index] for index in verbs]
    if "TO" in tags:
        return ":after" if "going" in words and tags[-1] != "VBD" else None
    if words[-1] in _FUTURE and tags[-1] == "MD":
        return ":after"
    if tags[-1] == "VBD" or (tags[-1] in ("VBZ", "VBP") and "VBN" in tags and words[-1] not in BE):
        return ":before"
    return ":overlap" if tags[-1] in ("VBZ", "VBP") else None

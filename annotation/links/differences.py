"""Where two sets of links differ. Chains are compared as sets of nodes, however their links were drawn."""

from collections.abc import Iterable, Sequence

from amrcore.document import COREFERENCE, IDENTITY, RELATIONS, Link, chains
from amrcore.score import score_links


def link_scores(pairs: Iterable[tuple[Sequence[Link], Sequence[Link]]]) -> dict[str, float | None]:
    """F1 for each group, over all the pairs together. None where none of them has a link of that group."""
    totals = score_links([], [])
    for first, second in pairs:
        totals = {group: totals[group] + counts for group, counts in score_links(first, second).items()}
    return {group: None if totals[group].empty else totals[group].f1 for group in RELATIONS}


def lacking(links: Sequence[Link], others: Sequence[Link]) -> list[bool]:
    """For each link, whether the others neither have it nor imply it.

    >>> from amrcore.document import NodeRef, chain_links
    >>> a, b, c = (NodeRef(index, "p") for index in range(3))
    >>> lacking(chain_links([a, c]), chain_links([a, b, c])), lacking(chain_links([a, c]), chain_links([a, b]))
    ([False], [True])
    """
    stated = set(others)
    chain_of = {
        (relation, node): chain[0]
        for relation in IDENTITY
        for chain in chains(link for link in others if link.relation == relation)
        for node in chain
    }

    def is_implied(link: Link) -> bool:
        firsts = [chain_of.get((link.relation, node)) for node in link.nodes]
        return link.group == COREFERENCE and len(firsts) == 2 and firsts[0] is not None and firsts[0] == firsts[1]

    return [link not in stated and not is_implied(link) for link in links]

"""Where two sets of links differ. Chains are compared as sets of nodes, however their links were drawn."""

from collections.abc import Sequence

from amrcore.document import COREFERENCE, IDENTITY, Link, chains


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

"""Documents: records in order, with links across their sentences. docs/umr.md describes them.

Read `_links`, then `_document`, `_grouping` and `_tiers`.
"""

from amrcore.document._document import Document, empty_record, is_empty
from amrcore.document._grouping import document_name, group_records
from amrcore.document._links import (
    CONSTANTS,
    COREFERENCE,
    IDENTITY,
    IMPLICIT,
    MODAL,
    RELATIONS,
    TEMPORAL,
    Link,
    NodeRef,
    chain_links,
    chains,
    identity_relation,
    standard_relation,
)
from amrcore.document._tiers import Tier, is_tier_key, join_tiers, read_tiers, split_tiers, tier_metadata

__all__ = [
    "CONSTANTS",
    "COREFERENCE",
    "IDENTITY",
    "IMPLICIT",
    "MODAL",
    "RELATIONS",
    "TEMPORAL",
    "Document",
    "Link",
    "NodeRef",
    "Tier",
    "chain_links",
    "chains",
    "document_name",
    "empty_record",
    "group_records",
    "identity_relation",
    "is_empty",
    "is_tier_key",
    "join_tiers",
    "read_tiers",
    "split_tiers",
    "standard_relation",
    "tier_metadata",
]

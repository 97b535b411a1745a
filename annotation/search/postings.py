"""Writing the index. Rows travel as one JSON list, so any number of graphs take the same three or four statements."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from django.db import connection

from annotation.search.models import IndexEntry, Posting, Term

# A JSON list of [integer, text, text], as a table with the columns id, kind and value.
_TRIPLES = {
    "sqlite": "SELECT json_extract(value, '$[0]') AS id, json_extract(value, '$[1]') AS kind, "
    "json_extract(value, '$[2]') AS value FROM json_each(%s)",
    "postgresql": "SELECT (item ->> 0)::bigint AS id, item ->> 1 AS kind, item ->> 2 AS value "
    "FROM jsonb_array_elements(%s::jsonb) AS item",
}


class Entry(NamedTuple):
    """An `IndexEntry`'s fields, and the kind and value of each of its annotation's terms."""

    annotation: int
    revision: int
    checks: str
    terms: set[tuple[str, str]]


def store_postings(entries: Sequence[Entry], *, first: bool) -> None:
    """Give annotations just these terms. Unless it is their ``first`` time, they may have others already."""
    if not entries:
        return
    terms = {each.annotation: each.terms for each in entries}
    term, posting, entry = (model._meta.db_table for model in (Term, Posting, IndexEntry))
    given = f"({_TRIPLES[connection.vendor]}) AS given"
    is_term = "term.kind = given.kind AND term.value = given.value"
    # CROSS JOIN keeps SQLite from scanning the terms.
    wanted = f"SELECT term.id, given.id FROM {given} CROSS JOIN {term} AS term WHERE {is_term}"
    postings = json.dumps([(annotation, *each) for annotation, own in terms.items() for each in own])
    # In one order, so that two writers of the same new terms cannot wait for each other.
    distinct = json.dumps([(0, *each) for each in sorted(set().union(*terms.values()))])
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {term} (kind, value) SELECT kind, value FROM {given} "
            f"WHERE NOT EXISTS (SELECT 1 FROM {term} AS term WHERE {is_term}) ORDER BY 1, 2 ON CONFLICT DO NOTHING",
            [distinct],
        )
        if not first:
            cursor.execute(
                f"DELETE FROM {posting} WHERE annotation_id IN ({', '.join(['%s'] * len(terms))}) "
                f"AND (term_id, annotation_id) NOT IN ({wanted})",
                [*terms, postings],
            )
        cursor.execute(f"INSERT INTO {posting} (term_id, annotation_id) {wanted} ON CONFLICT DO NOTHING", [postings])
        cursor.execute(
            f"INSERT INTO {entry} (annotation_id, revision_id, checks) "
            f"VALUES {', '.join(['(%s, %s, %s)'] * len(entries))} "
            "ON CONFLICT (annotation_id) DO UPDATE SET revision_id = excluded.revision_id, checks = excluded.checks",
            [value for row in entries for value in (row.annotation, row.revision, row.checks)],
        )

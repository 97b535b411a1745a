"""Links across a document's sentences: coreference, implicit roles, and temporal and modal relations.

In reading order: `models`, `anchors` finds a stored link's nodes in today's graphs, `access` hides blind work,
`saving` adds revisions, `differences` compares two, `suggestions` asks the model, `shapes` and `api`
are the routes, and `agreement` scores each document.
"""

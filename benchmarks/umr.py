"""Scores the parser's UMR against gold files: as parsed, after the rules, and with suggested coreference.

python -m benchmarks.umr FILE.umr ...
"""

import sys
from dataclasses import replace
from pathlib import Path

import amrweb
from amrcore.document import Document
from amrcore.edit import delete_node
from amrcore.edit.umr import document_to_umr
from amrcore.formats import read_documents
from amrcore.record import Record
from amrcore.score import score_documents

# Some files leave these out of their graphs altogether.
EVENT_ROLES = (":aspect", ":modal-strength")


def parsed(gold: Document) -> Document:
    """Parse the text with our own tokens, as a user would."""
    results = amrweb.parse([record.sentence.text for record in gold.records])
    assert all(isinstance(result, Record) for result in results)
    return Document(tuple(results), tuple(amrweb.suggest_links(results)))


def without(document: Document, roles: list[str]) -> Document:
    records = []
    for record in document.records:
        while edge := next((edge for edge in record.graph.edges if edge.role in roles), None):
            record = delete_node(record, edge.target).record
        records.append(record)
    return replace(document, records=tuple(records))


def main() -> None:
    print("file\tsentences\tAMR\tUMR\tUMR less unannotated\tunannotated\tcoreference\ttemporal\tmodal")
    for path in map(Path, sys.argv[1:]):
        [gold] = read_documents(path.read_text(encoding="utf-8"))
        amr = parsed(gold)
        umr = document_to_umr(amr)
        used = [edge.role for record in gold.records for edge in record.graph.edges]
        absent = [role for role in EVENT_ROLES if used.count(role) < len(gold.records) / 2]
        scores = [
            score_documents(*pair) for pair in ((amr, gold), (umr, gold), (without(umr, absent), without(gold, absent)))
        ]
        links = [scores[1].links[group] for group in ("coreference", "temporal", "modal")]
        figures = [f"{100 * each.smatch.f1:.1f}" for each in scores]
        of_links = [f"{100 * counts.f1:.1f}" if counts.gold else "-" for counts in links]
        print(path.name, len(gold.records), *figures, " ".join(absent) or "-", *of_links, sep="\t", flush=True)


if __name__ == "__main__":
    main()

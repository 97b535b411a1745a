"""Records what every shipped engine gives on the dev sets, and compares two records: the check for a refactoring.

python -m benchmarks.outputs record before.json [--items 12] [--engine parse/jamr]
python -m benchmarks.outputs compare before.json after.json

To record another checkout, run this file with that checkout as PYTHONPATH.
"""

import argparse
import json
import sys
from pathlib import Path

from amrcore.engine import Generation
from amrcore.errors import AmrError
from amrcore.formats import read_file, write_graph
from amrcore.open_data import open_data_folder
from amrcore.record import Record
from amrweb.engines import ENGINES, load_engine

# Sums in another order may move the last bits of a probability.
_DIGITS = 5


def dev_records(items: int | None) -> dict[str, Record]:
    """Each dev set's records, or ``items`` of them at even intervals, by set and position."""
    folder = open_data_folder() or sys.exit("Set AMRWEB_OPEN_DATA to a folder that has amr/dev")
    chosen = {}
    for path in sorted(folder.glob("amr/dev/*.amr")):
        records = [record for record in read_file(path) if isinstance(record, Record) and record.sentence]
        count = min(items or len(records), len(records))
        for position in (number * len(records) // count for number in range(count)):
            chosen[f"{path.stem}/{position}"] = records[position]
    return chosen


def described(output: Record | Generation | AmrError) -> dict[str, object]:
    if isinstance(output, AmrError):
        return {"error": str(output)}
    if isinstance(output, Generation):
        return {"candidates": [[each.text, round(each.score, _DIGITS)] for each in output.candidates]}
    parts = {**output.confidence.nodes, **output.confidence.edges} if output.confidence else {}
    return {
        "graph": write_graph(output.graph),
        "alignments": [repr(alignment) for alignment in output.alignments],
        "confidence": {str(part): round(float(value), _DIGITS) for part, value in parts.items()},
    }


def record(path: Path, items: int | None, engines: list[str] | None) -> None:
    records = dev_records(items)
    inputs = {
        "parse": [each.sentence for each in records.values()],
        "generate": [each.graph for each in records.values()],
        "align": [Record(each.graph, each.sentence) for each in records.values()],
    }
    outputs = {}
    for entry in ENGINES:
        name = f"{entry.task}/{entry.name}"
        if engines is None or name in engines:
            print(name, file=sys.stderr)
            results = load_engine(entry.task, entry.name).run(inputs[entry.task])
            outputs[name] = dict(zip(records, map(described, results), strict=True))
    path.write_text(json.dumps(outputs, indent=1), encoding="utf-8")


def compare(before_path: Path, after_path: Path) -> bool:
    """Print what differs for each engine of the second record, and tell whether all is the same."""
    before, after = (json.loads(path.read_text(encoding="utf-8")) for path in (before_path, after_path))
    is_same = bool(after)
    for engine, outputs in after.items():
        earlier = before.get(engine, {})
        changed = [item for item in {**earlier, **outputs} if earlier.get(item) != outputs.get(item)]
        print(f"{engine}: {len(changed)} of {len(outputs)} differ")
        for item in changed[:3]:
            print(f"  {item}\n  - {earlier.get(item)}\n  + {outputs.get(item)}")
        is_same = is_same and not changed
    return is_same


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    recording = commands.add_parser("record")
    recording.add_argument("file", type=Path)
    recording.add_argument("--items", type=int, help="from each dev set; all by default")
    recording.add_argument("--engine", action="append", choices=[f"{each.task}/{each.name}" for each in ENGINES])
    comparing = commands.add_parser("compare")
    comparing.add_argument("before", type=Path)
    comparing.add_argument("after", type=Path)
    arguments = parser.parse_args()
    if arguments.command == "record":
        record(arguments.file, arguments.items, arguments.engine)
    else:
        sys.exit(not compare(arguments.before, arguments.after))


if __name__ == "__main__":
    main()

"""Each public module says what it offers."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_every_public_module_lists_all_that_it_defines():
    paths = [path for package in ("amrcore", "parsing", "generation") for path in (ROOT / package).rglob("*.py")]
    lacking = {}
    for path in paths:
        if any(part.startswith("_") and part != "__init__.py" for part in path.relative_to(ROOT).parts):
            continue
        body = ast.parse(path.read_text(encoding="utf-8")).body
        assigned = {
            target.id: node.value
            for node in body
            for target in getattr(node, "targets", [getattr(node, "target", None)])
            if isinstance(target, ast.Name)
        }
        defined = {*assigned, *(node.name for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef))}
        public = {name for name in defined if not name.startswith("_")}
        if missing := public - set(ast.literal_eval(assigned["__all__"])) if "__all__" in assigned else "__all__":
            lacking[path.relative_to(ROOT)] = missing
    assert (lacking, len(paths) > 100) == ({}, True)

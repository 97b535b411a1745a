import pytest
from grimp import ImportGraph

from tests.lint.private_modules import PrivateModules


@pytest.mark.parametrize(
    ("importer", "module", "kept"),
    [
        ("amrcore.score._smatch", "amrcore.score._counts", True),
        ("amrcore.score._smatch", "amrcore._matching.triples", True),
        ("amrcore.analysis._parsing", "amrcore.score._counts", False),
        ("amrcore.scores", "amrcore.score._counts", False),
        ("parsing.jamr._model", "parsing._common.graphs", True),
        ("parsing.jamr._model", "parsing._common.graphs._roles", False),
        ("parsing.jamr._model", "amrcore._text.markup", True),
        ("parsing.jamr._model", "amrcore._text._table", False),
        ("parsing.jamr._model", "amrcore._matching.triples", False),
        ("amrweb.cli", "amrcore._text.markup", False),
    ],
)
def test_who_may_import_a_private_module(importer, module, kept):
    graph = ImportGraph()
    graph.add_import(importer=importer, imported=module)
    options = {"shared": ["amrcore._text"], "shared_with": ["parsing"]}
    contract = PrivateModules("Private", {"root_packages": ["amrcore", "amrweb", "parsing"]}, options)
    assert contract.check(graph, verbose=False).kept == kept

"""A contract for import-linter: a module with a leading underscore serves only the package that holds it."""

from importlinter import Contract, ContractCheck, fields, output


def holder(module):
    """The package that holds the innermost private part of a module's name, or None if it has none.

    >>> holder("parsing._common.graphs"), holder("parsing._common.graphs._roles"), holder("amrweb.__main__")
    ('parsing', 'parsing._common.graphs', None)
    """
    parts = module.split(".")
    private = [place for place, part in enumerate(parts) if part.startswith("_") and not part.endswith("__")]
    return ".".join(parts[: private[-1]]) if private else None


def is_inside(module, package):
    return module == package or module.startswith(f"{package}.")


class PrivateModules(Contract):
    """``shared`` names private packages whose public parts the packages in ``shared_with`` may also import."""

    shared = fields.ListField(subfield=fields.StringField())
    shared_with = fields.ListField(subfield=fields.StringField())

    def check(self, graph, verbose):
        roots = self.session_options["root_packages"]
        breaches = [
            (importer, module)
            for module in sorted(graph.modules)
            if module.partition(".")[0] in roots
            for importer in sorted(graph.find_modules_that_directly_import(module))
            if not self.allows(importer, module)
        ]
        return ContractCheck(kept=not breaches, metadata={"breaches": breaches})

    def allows(self, importer, module):
        package = holder(module)
        if package is None or is_inside(importer, package):
            return True
        is_shared = any(is_inside(module, room) and holder(room) == package for room in self.shared)
        return is_shared and any(is_inside(importer, user) for user in self.shared_with)

    def render_broken_contract(self, check):
        for importer, module in check.metadata["breaches"]:
            output.print_error(f"{importer} imports {module}, which is private to {holder(module)}")

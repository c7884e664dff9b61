"""The contracts of `make lint` that import-linter has no type for. pyproject.toml names their modules."""

import ast
from importlib.util import find_spec
from pathlib import Path

from importlinter import Contract, ContractCheck, fields, output


class _Listing(Contract):
    package = fields.StringField()

    def check(self, graph, verbose):
        faults = [
            fault for module in sorted(graph.find_descendants(self.package)) for fault in self.faults(graph, module)
        ]
        return ContractCheck(kept=not faults, metadata={"faults": faults})

    def render_broken_contract(self, check):
        for fault in check.metadata["faults"]:
            output.print_error(fault)

    def child(self, module):
        """The package's own module or folder that another lies in, if any."""
        return module.removeprefix(f"{self.package}.").partition(".")[0] if module.startswith(self.package) else None


class ClosedFolders(_Listing):
    """Of another folder of the package, a module imports only the `__init__.py`."""

    def faults(self, graph, module):
        for other in sorted(graph.find_modules_directly_imported_by(module)):
            folder = self.child(other)
            if folder not in (None, self.child(module)) and other != f"{self.package}.{folder}":
                yield f"{module} imports {other}, and not its folder"


class UnusedNames(_Listing):
    """No module of the package imports one of the names, or reads it as an attribute."""

    names = fields.SetField(subfield=fields.StringField())
    excepted = fields.SetField(subfield=fields.StringField())

    def faults(self, graph, module):
        root, *parts = module.split(".")
        path = Path(find_spec(root).origin).parent.joinpath(*parts)
        path = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
        for node in () if self.child(module) in self.excepted else ast.walk(ast.parse(path.read_text("utf-8"))):
            name = node.attr if isinstance(node, ast.Attribute) else node.name if isinstance(node, ast.alias) else None
            if name in self.names:
                yield f"{module}:{node.lineno} uses {name}"

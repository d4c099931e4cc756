"""Keep a merged notebook running: where old and new code meet, supply the names that would be missing."""

import ast
from dataclasses import dataclass

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from .names import defined, missing, parsed

ADDED = "# Added by an update"


@dataclass(eq=False)
class Spare:
    """A version of a given cell that the merge left out."""

    cell: NotebookNode
    rival: NotebookNode | None = None  # the student's version of it, which must run later and so prevail


def supply(
    cells: list[NotebookNode], spares: list[Spare], hopeless: set[str]
) -> list[tuple[NotebookNode, Spare]]:
    """Insert the first spare that defines each missing name, and return each new cell with its spare."""
    hopeless, inserted = set(hopeless), []
    while gaps := [(index, name) for index, name in missing(cells) if name not in hopeless]:
        index, name = gaps[0]
        spare = next((spare for spare in spares if name in defined(spare.cell)), None)
        if spare is None:
            hopeless.add(name)
            continue
        imports = _imports(spare.cell, {name for _, name in gaps})
        if name in imports:
            source = "\n".join(dict.fromkeys(imports.values()))
        else:
            source = spare.cell.source
            spares = [other for other in spares if other is not spare]
        metadata = {
            key: spare.cell.metadata[key] for key in ("tags", "slideshow") if key in spare.cell.metadata
        }
        source = f"{ADDED}, because code below needs {name}.\n{source}"
        cell = new_code_cell(source, id=spare.cell.id, metadata=metadata)
        inserted.append((cell, spare))
        cells.insert(next((k for k in range(index) if cells[k] is spare.rival), index), cell)
    return inserted


def _imports(cell: NotebookNode, names: set[str]) -> dict[str, str]:
    """For those of the names that the code imports, a statement that imports just them."""
    found: dict[str, str] = {}
    for node in parsed(cell):
        if isinstance(node, ast.Import | ast.ImportFrom):
            wanted = {alias: alias.asname or alias.name.partition(".")[0] for alias in node.names}
            node.names = [alias for alias in node.names if wanted[alias] in names]
            found |= {wanted[alias]: ast.unparse(node) for alias in node.names}
    return found

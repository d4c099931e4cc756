"""Keep a merged notebook running: where old and new code meet, supply the names that would be missing."""

import ast
import builtins
import symtable
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from ...checking.grade_calls import parse_cell
from .matching import Cells


@dataclass(eq=False)
class Spare:
    """A version of a given cell that the merge left out."""

    cell: NotebookNode
    rival: NotebookNode | None = None  # the student's version of it, which must run later and so prevail


def missing(cells: Cells) -> Iterator[tuple[int, str]]:
    """Each name that a cell uses before any has defined it, with the place of that cell."""
    known = set(dir(builtins))
    for index, cell in enumerate(cells):
        defined, used = _names(cell)
        known |= defined
        yield from ((index, name) for name in sorted(used - known))


def supply(cells: list[NotebookNode], spares: list[Spare], hopeless: set[str]) -> list[NotebookNode]:
    """Insert the first of the spares that defines each missing name, and return the inserted cells."""
    hopeless, inserted = set(hopeless), []
    while gaps := [(index, name) for index, name in missing(cells) if name not in hopeless]:
        index, name = gaps[0]
        spare = next((spare for spare in spares if name in _names(spare.cell)[0]), None)
        if spare is None:
            hopeless.add(name)
            continue
        imports = _imports(spare.cell.source, {name for _, name in gaps})
        source = "\n".join(dict.fromkeys(imports.values())) if name in imports else spare.cell.source
        if name not in imports:
            spares = [other for other in spares if other is not spare]
        metadata = {
            key: spare.cell.metadata[key] for key in ("tags", "slideshow") if key in spare.cell.metadata
        }
        source = f"# Added by an update, because code below needs {name}.\n{source}"
        inserted.append(new_code_cell(source, id=spare.cell.id, metadata=metadata))
        cells.insert(next((k for k in range(index) if cells[k] is spare.rival), index), inserted[-1])
    return inserted


def _imports(source: str, names: set[str]) -> dict[str, str]:
    """For those of the names that the code imports, a statement that imports just them."""
    found: dict[str, str] = {}
    for node in _parse(source).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            wanted = {alias: alias.asname or alias.name.partition(".")[0] for alias in node.names}
            node.names = [alias for alias in node.names if wanted[alias] in names]
            found |= {wanted[alias]: ast.unparse(node) for alias in node.names}
    return found


def _names(cell: NotebookNode) -> tuple[set[str], set[str]]:
    return _global_names(cell.source if cell.cell_type == "code" else "")


@lru_cache(maxsize=512)
def _global_names(source: str) -> tuple[set[str], set[str]]:
    """The names that the code defines, and those that it uses."""
    try:
        tables = [symtable.symtable(ast.unparse(_parse(source)), "cell", "exec")]
    except (SyntaxError, RecursionError):
        return set(), set()
    defined = {
        name.get_name() for name in tables[0].get_symbols() if name.is_assigned() or name.is_imported()
    }
    for table in tables:
        tables += table.get_children()
    symbols = [name for table in tables for name in table.get_symbols()]
    return defined, {name.get_name() for name in symbols if name.is_global() and name.is_referenced()}


def _parse(source: str) -> ast.Module:
    """Code that cannot run counts as none."""
    try:
        return parse_cell(source)
    except SyntaxError:
        return ast.parse("")

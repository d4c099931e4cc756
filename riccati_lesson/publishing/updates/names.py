"""The global names that a notebook's code defines and uses, read off its text."""

import ast
import builtins
import symtable
from collections.abc import Collection, Iterator
from functools import lru_cache

from nbformat import NotebookNode

from ...checking.grade_calls import parse_cell
from .matching import Cells

_IMPORTED = 0  # the fingerprint of a module, or of something from one
_CHANGING_METHODS = ("append", "extend", "insert", "update")


def defined(cell: NotebookNode) -> frozenset[str]:
    return _global_names(_code(cell))[0]


def used(cell: NotebookNode) -> frozenset[str]:
    return _global_names(_code(cell))[1]


def functions(cell: NotebookNode) -> set[str]:
    return {node.name for node in parsed(cell) if isinstance(node, ast.FunctionDef | ast.ClassDef)}


def parsed(cell: NotebookNode) -> list[ast.stmt]:
    return _parse(_code(cell)).body


def missing(cells: Cells) -> Iterator[tuple[int, str]]:
    """Each name that a cell uses before any has defined it, with the place of that cell."""
    known = set(dir(builtins))
    for index, cell in enumerate(cells):
        known |= defined(cell)
        yield from ((index, name) for name in sorted(used(cell) - known))


def meanings(cells: Cells, own: Collection[int]) -> dict[int, dict[str, int]]:
    """For the cells at the places `own`, a fingerprint of the code behind each name that comes from above."""
    known: dict[str, int] = {}
    found: dict[int, dict[str, int]] = {}
    for index, cell in enumerate(cells):
        if index in own:
            found[index] = {name: known[name] for name in inputs(cell) if name in known}
            known |= dict.fromkeys(defined(cell), hash(cell.source))
        else:
            for statement in parsed(cell):
                known |= _fingerprints(statement, known)
    return found


def inputs(cell: NotebookNode) -> set[str]:
    """The names that the cell uses before it sets them."""
    found: set[str] = set()
    own: set[str] = set()
    for statement in parsed(cell):
        sets, uses = _global_names(ast.unparse(statement))
        found |= uses - own
        own |= sets
    return found - functions(cell)


def _fingerprints(statement: ast.stmt, known: dict[str, int]) -> dict[str, int]:
    """For each name that the statement sets or changes."""
    match statement:
        case ast.Import() | ast.ImportFrom():
            return dict.fromkeys(_global_names(ast.unparse(statement))[0], _IMPORTED)
        case ast.Assign([ast.Name(alias)], ast.Name(name)) if name in known:
            return {alias: known[name]}
        case ast.FunctionDef() if ast.get_docstring(statement) and len(statement.body) > 1:
            del statement.body[0]
    code = ast.unparse(statement)
    sets, uses = _global_names(code)
    fingerprint = hash((code, *(known.get(name) for name in sorted(uses))))
    changed = {name for name in uses & _changed_in_place(statement) if known.get(name) != _IMPORTED}
    return dict.fromkeys(sets | changed, fingerprint)


def _changed_in_place(statement: ast.stmt) -> set[str]:
    """As by `on_step=steps.append` or `A[0, 0] = 1`."""
    names = set()
    for node in ast.walk(statement):
        match node:
            case ast.Attribute(ast.Name(name), method) if method in _CHANGING_METHODS:
                names.add(name)
            case ast.Subscript(ast.Name(name), ctx=ast.Store()):
                names.add(name)
    return names


def _code(cell: NotebookNode) -> str:
    return cell.source if cell.cell_type == "code" else ""


@lru_cache(maxsize=512)
def _global_names(source: str) -> tuple[frozenset[str], frozenset[str]]:
    """The names that the code defines, and those that it uses."""
    try:
        tables = [symtable.symtable(ast.unparse(_parse(source)), "cell", "exec")]
    except (SyntaxError, RecursionError):
        return frozenset(), frozenset()
    sets = [name.get_name() for name in tables[0].get_symbols() if name.is_assigned() or name.is_imported()]
    for table in tables:
        tables += table.get_children()
    symbols = [name for table in tables for name in table.get_symbols()]
    uses = [name.get_name() for name in symbols if name.is_global() and name.is_referenced()]
    return frozenset(sets), frozenset(uses)


def _parse(source: str) -> ast.Module:
    """Code that cannot run, or is nested too deeply to be read, counts as none."""
    try:
        ast.unparse(tree := parse_cell(source))
    except (SyntaxError, RecursionError):
        return ast.parse("")
    return tree

"""Find the calls of `grade` in a notebook's code cell, without running it."""

import ast
import re
import warnings
from contextlib import suppress

_TIMING = re.compile(r"(?m)^([ \t]*)%time[ \t]+")
_COMMAND = re.compile(r"(?m)^([ \t]*)(?:[%!?](?!=).*|[\w.]+[ \t]*=[ \t]*[%!].*|[\w.]+\?+)$")
_CALL_AS_TEXT = re.compile(r"""(?m)^[^#\n]*?\bgrade\(\s*(?:exercise\s*=\s*)?["']([^"'\n]+)["']""")


def graded_names(source: str) -> list[str]:
    """The exercises that a cell grades, each once and in order. A cell that is not Python is read as text."""
    if "grade" not in source:
        return []
    try:
        names = [exercise_name(call) for call in grade_calls(parse_cell(source))]
    except SyntaxError:
        names = _CALL_AS_TEXT.findall(source)
    return list(dict.fromkeys(name for name in names if name))


def is_only_checks(source: str) -> bool:
    """Whether a cell calls `grade` or `progress`, and has nothing else but comments."""
    statements = cell_statements(source)
    return bool(statements) and all(
        isinstance(statement, ast.Expr) and _called(statement.value) in ("grade", "progress")
        for statement in statements
    )


def parse_cell(source: str) -> ast.Module:
    """A cell's syntax tree, with `pass` for each of IPython's commands. The lines keep their numbers."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about escapes such as "\lambda"
        with suppress(SyntaxError, ValueError, RecursionError, MemoryError):
            return ast.parse(source)
        try:
            return ast.parse(_COMMAND.sub(r"\1pass", _TIMING.sub(r"\1", source)))
        except (ValueError, RecursionError, MemoryError) as error:  # a null byte, or too deep a nesting
            raise SyntaxError(str(error)) from None


def cell_statements(source: str) -> list[ast.stmt]:
    """A cell that is not Python has none."""
    try:
        return parse_cell(source).body
    except SyntaxError:
        return []


def grade_calls(tree: ast.AST) -> list[ast.Call]:
    """In the order of the text."""
    calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call) and _called(node) == "grade"]
    return sorted(calls, key=lambda call: (call.lineno, call.col_offset))


def exercise_name(call: ast.Call) -> str:
    """The name in a call of `grade`, or "" if it is computed."""
    match call.args[:1] or [keyword.value for keyword in call.keywords if keyword.arg == "exercise"]:
        case [ast.Constant(str(name))]:
            return name
    return ""


def _called(node: ast.AST) -> str:
    match node:
        case ast.Call(
            ast.Name(name) | ast.Attribute(ast.Name("course") | ast.Attribute(attr="course"), name)
        ):
            return name
    return ""

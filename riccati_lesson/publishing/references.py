"""The files and modules that a piece of code or text names, found without running it."""

import ast
import re
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt

from ..checking.grade_calls import parse_cell

NUMBER = "\0"  # stands for a field of an f-string, as in f"run{k}.csv"
_JOINING_CALLS = ("Path", "PurePath", "join", "joinpath", "str", "abspath", "resolve", "absolute")
_WRITING_CALL = re.compile(r"_?(save|write|dump|to_|tofile|export|imsave|imwrite)\w*")
_WRITING_MODE = re.compile(r"[wx][bt+]*")
_READING_COMMAND = re.compile(r"(?m)^\s*(?:%run|%load|%pycat|!python3?|!cat|!head)\s+(.*)")
_WRITING_COMMAND = re.compile(r"(?m)^%%(?:writefile|file)\s+(.*)")


@dataclass
class References:
    paths: set[str] = field(default_factory=set)  # texts in code that may be the paths of files
    written: set[str] = field(default_factory=set)  # those of them that the code writes to
    modules: set[str] = field(default_factory=set)  # a relative one begins with dots
    import_folders: set[str] = field(default_factory=set)  # what the code adds to sys.path


def in_code(sources: list[str], imported: bool = False) -> References:
    """The sources are a module's, or the cells of one notebook, so that they share their variables."""
    reader = _CodeReader(imported)
    for source in sources:
        for arguments in _READING_COMMAND.findall(source):
            reader.found.paths.update(_words(arguments))
        for arguments in _WRITING_COMMAND.findall(source):
            reader.found.written.update(_words(arguments))
        with suppress(RecursionError):
            reader.visit(_tree(source))
    return reader.found


def in_text(markdown: str) -> set[str]:
    """The local files that the text shows or links to."""
    if not any(sign in markdown for sign in ("](", "]:", "<")):
        return set()
    reader = _LinkReader()
    reader.feed(MarkdownIt().render(markdown))
    return reader.paths


class _LinkReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.paths: set[str] = set()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if name in ("src", "href", "poster", "data") and value:
                with suppress(ValueError):  # not an address at all
                    address = urlsplit(value)
                    if not address.scheme and not address.netloc:
                        self.paths.add(unquote(address.path))


class _CodeReader(ast.NodeVisitor):
    def __init__(self, imported: bool) -> None:
        self.imported = imported
        self.found = References()
        self.variables: dict[str, str] = {}

    def visit(self, node: ast.AST) -> None:
        """A path that is put together counts as a whole, and its parts do not."""
        if path := self._path(node):
            self.found.paths.add(path)
        else:
            super().visit(node)

    def visit_Assign(self, node: ast.Assign) -> None:
        self.generic_visit(node)
        for target in node.targets:
            if isinstance(target, ast.Name):
                self.variables[target.id] = self._path(node.value)

    def visit_If(self, node: ast.If) -> None:
        """A module's test of itself does not run on import, and may well use the solutions."""
        if not self.imported or ast.unparse(node.test) != "__name__ == '__main__'":
            self.generic_visit(node)

    def visit_Import(self, node: ast.Import) -> None:
        self.found.modules.update(alias.name for alias in node.names)

    def visit_ImportFrom(self, node: ast.ImportFrom) -> None:
        package = "." * node.level + (f"{node.module}." if node.module else "")
        self.found.modules.update(package + alias.name for alias in node.names)

    def visit_Call(self, node: ast.Call) -> None:
        self.generic_visit(node)
        name = _function_name(node)
        arguments = [self._path(value) for value in (*node.args, *(word.value for word in node.keywords))]
        owner = self._path(node.func.value) if isinstance(node.func, ast.Attribute) else ""
        if _WRITING_CALL.fullmatch(name) or (name == "open" and any(map(_WRITING_MODE.fullmatch, arguments))):
            self.found.written.update([owner, *arguments[:1]])
        elif name in ("import_module", "__import__"):
            self.found.modules.update(arguments[:1])
        elif ast.unparse(node.func) in ("sys.path.append", "sys.path.insert"):
            self.found.import_folders.update(arguments[-1:])
        self.found.written.update(self._path(word.value) for word in node.keywords if word.arg == "save")

    def _path(self, node: ast.AST) -> str:
        """The text or the path that an expression spells out, or "". An unknown start is the own folder."""
        match node:
            case ast.Constant(str(text)):
                return text
            case ast.Name(name):
                return self.variables.get(name, "")
            case ast.JoinedStr(parts):
                return "".join(map(self._path, parts))
            case ast.FormattedValue(value):
                return self._path(value) or NUMBER
            case ast.BinOp(left, ast.Add(), right):
                start, end = self._path(left), self._path(right)
                return start + end if start and end else ""
            case ast.BinOp(left, ast.Div(), right):
                return self._joined([left, right])
            case ast.Call(ast.Attribute(owner), arguments) if _function_name(node) in _JOINING_CALLS:
                return self._joined([owner, *arguments])
            case ast.Call(ast.Name(name), arguments) if name in _JOINING_CALLS:
                return self._joined(arguments)
        return ""

    def _joined(self, nodes: list[ast.expr]) -> str:
        parts = [self._path(node) for node in nodes]
        return "/".join(filter(None, parts)) if parts and parts[-1] else ""


def _function_name(call: ast.Call) -> str:
    match call.func:
        case ast.Name(name) | ast.Attribute(attr=name):
            return name
    return ""


def _words(arguments: str) -> list[str]:
    return [word.strip("\"'") for word in re.findall(r"""".*?"|'.*?'|\S+""", arguments)]


def _tree(source: str) -> ast.Module:
    """Of code with gaps for the student to fill in, the lines that are whole."""
    with suppress(SyntaxError):
        return parse_cell(source)
    statements: list[ast.stmt] = []
    for line in source.splitlines():
        with suppress(SyntaxError):
            statements += parse_cell(line.strip()).body
    return ast.Module(statements, type_ignores=[])

"""A lecturer's small lesson, a student's copy of it, and what people and their programs do to notebooks."""

import ast
import copy
import json
import uuid

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from riccati_lesson.cli import main


def text(source, id=None, tags=()):
    return new_markdown_cell(source, id=id or uuid.uuid4().hex, metadata={"tags": list(tags)} if tags else {})


def code(source, id=None):
    return new_code_cell(source, id=id or uuid.uuid4().hex)


def exercise(name, body="x"):
    return [
        text(f"### Exercise: write `{name}`\n\nIt takes a number.", name, ["exercise"]),
        code(
            f"def {name}(x):\n    ### BEGIN SOLUTION\n    return {body}\n    ### END SOLUTION", f"{name}-code"
        ),
        code(f'grade("{name}", {name})', f"{name}-check"),
    ]


def proof(name):
    return [
        text(f"### Exercise: prove the {name}", name, ["exercise"]),
        text("<!-- BEGIN SOLUTION -->\nBy induction.\n<!-- END SOLUTION -->", f"{name}-text"),
    ]


def lesson():
    return [
        text("# Roots\n\nHow does a computer find a square root?", "title"),
        code("import math\n\ngrade = print", "setup"),
        text("Heron averages a guess and its quotient.\n\nThe error is then sqared.", "idea"),
        code("target = 2\nguess = 1.5", "data"),
        code("math.sqrt(target) - guess", "error"),
        *exercise("heron", "(x + target / x) / 2"),
        *proof("lemma"),
        *proof("theorem"),
        *exercise("halve", "x / 2"),
        text("## Further reading\n\nAny book on numerical analysis.", "reading"),
    ]


def read(path):
    return nbformat.from_dict(nbformat.v4.to_notebook(json.loads(path.read_bytes().decode("utf-8-sig"))))


def save(notebook, path):
    path.write_text(json.dumps(notebook, indent=1), encoding="utf-8")


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def run(cells):
    """Run the code from the top, and return the names that it defined and the values that it showed."""
    names, values = {"__name__": "__main__", "display": lambda *_: None}, []
    for cell in cells:
        for node in ast.parse(cell.source).body if cell.cell_type == "code" else []:
            if isinstance(node, ast.Expr):
                values.append(eval(ast.unparse(node), names))
            else:
                exec(ast.unparse(node), names)
    return names, values


class Version:
    """A notebook whose cells are reached by their ids."""

    def __init__(self, notebook):
        self.notebook, self.cells = notebook, notebook.cells

    def __getitem__(self, id):
        return self.cells[self.ids.index(id)]

    @property
    def ids(self):
        return [cell.get("id") for cell in self.cells]

    @property
    def sources(self):
        return [cell.source for cell in self.cells]

    def remove(self, *ids):
        cells = [self[id] for id in ids]
        self.cells[:] = [cell for cell in self.cells if cell.id not in ids]
        return cells

    def insert(self, after, *cells):
        place = self.ids.index(after) + 1
        self.cells[place:place] = cells

    def paste(self, id):
        """A copy of the cell, below it."""
        self.insert(id, pasted := copy.deepcopy(self[id]))
        pasted.id = uuid.uuid4().hex
        return pasted


class Classroom:
    def __init__(self, root, solutions=False, cells=None):
        self.source, self.folder = root / "lecturer", root / "mes leçons"
        self.source.mkdir(parents=True)
        self.lesson = Version(new_notebook(cells=cells or lesson()))
        save(self.lesson.notebook, self.source / "roots.ipynb")
        assert main(["copy", *self.arguments, *["--solutions"] * solutions]) == 0
        self.path = self.folder / "roots.ipynb"
        self.student = Version(read(self.path))

    @property
    def arguments(self):
        return [str(self.folder), "--source", str(self.source)]

    def save(self):
        save(self.lesson.notebook, self.source / "roots.ipynb")
        save(self.student.notebook, self.path)

    def update(self):
        """Save both sides and update, twice: the second run must change nothing."""
        self.save()
        assert main(["update", *self.arguments]) == 0
        updated = files(self.folder)
        assert main(["update", *self.arguments]) == 0 and files(self.folder) == updated
        self.student = Version(read(self.path))
        assert len(set(self.student.ids)) == len(self.student.ids)
        nbformat.validate(self.student.notebook)
        return self.student

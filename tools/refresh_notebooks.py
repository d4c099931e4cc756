"""Run lessons and store them as they are committed: text on the key result cells, and nothing else.

    python tools/refresh_notebooks.py [NOTEBOOK ...]

It also prints how long each lesson takes from a fresh kernel.
"""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

from riccati_lesson.publishing.editions import bundled_lessons, is_solution, lesson_files

# nbval takes a cell with no count for one that never ran. A true count would change with each cell above it.
STORED_COUNT = 1
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    notebook.metadata = nbformat.from_dict(METADATA)
    began = time.perf_counter()
    NotebookClient(notebook, record_timing=False, store_widget_state=False).execute()
    seconds = time.perf_counter() - began
    for number, cell in enumerate(notebook.cells, 1):
        for output in cell.get("outputs", []):
            if output.output_type == "error" or output.get("name") == "stderr":
                sys.exit(f"{path.name}, cell {number}: {output.get('text') or ''.join(output.traceback)}")
        _tidy(cell)
    notebook.metadata = nbformat.from_dict(METADATA)
    nbformat.write(notebook, path)
    print(f"{path.name}: {seconds:.1f} s")


def _tidy(cell: NotebookNode) -> None:
    kept = {key: cell.metadata[key] for key in ("tags", "slideshow", "alt") if cell.metadata.get(key)}
    # A cell with no slide type would cost the lecturer a key press that changes nothing.
    kept.setdefault("slideshow", {"slide_type": "fragment"})
    if cell.cell_type == "code":
        if is_solution(cell):
            kept["jupyter"] = {"source_hidden": True}
        outputs = cell.outputs if "nbval-check-output" in kept.get("tags", []) else []
        cell.outputs, cell.execution_count = [], STORED_COUNT if outputs else None
        for output in outputs:
            if output.output_type == "stream" and cell.outputs and cell.outputs[-1].output_type == "stream":
                cell.outputs[-1].text += output.text
                continue
            if "data" in output:
                output.data = {kind: text for kind, text in output.data.items() if kind.startswith("text/")}
                output.metadata = {}
            if "execution_count" in output:
                output.execution_count = STORED_COUNT
            cell.outputs.append(output)
    cell.metadata = nbformat.from_dict(kept)


if __name__ == "__main__":
    for lesson in [Path(argument) for argument in sys.argv[1:]] or lesson_files(bundled_lessons()):
        refresh(lesson)

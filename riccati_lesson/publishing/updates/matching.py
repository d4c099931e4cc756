"""Which cell of one version of a notebook is which cell of another."""

import itertools
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from difflib import SequenceMatcher

from nbformat import NotebookNode

from ...checking.grade_calls import graded_names
from ..editions import has_tag, is_solution, statements

Cells = Sequence[NotebookNode]
Pair = tuple[int, int]
Pairs = dict[int, int]  # from a place in one version to a place in the other
# The share of words that two cells must have in common to be one: as a student edits, and as a lecturer does.
ALIKE, VERY_ALIKE = 0.5, 0.75
_COUNTED = re.compile(r"(cell-)?\d{1,4}")  # an id that is only a position, as nbstripout writes too


def content(cell: NotebookNode) -> tuple[str, str]:
    """The type and the text, without the white space that editors change by themselves."""
    return cell.cell_type, "\n".join(line.rstrip() for line in cell.source.splitlines()).strip("\n")


def is_for_answer(cell: NotebookNode) -> bool:
    stub = re.search(r"# Your (code|answer) here", cell.source)
    return bool(stub) or has_tag(cell, "answer") or is_solution(cell)


def match(
    cells: Cells, given: Cells, among: Collection[int], known: Pairs | None = None, likeness: float = ALIKE
) -> Pairs:
    """Pair cells with the given ones: by id, and then those `among` them by their text and their place."""
    matching = _Matching(cells, given, among, known or {})
    matching.by_id()
    matching.by_text_in_order()  # which tells one "Your answer here" from the next
    matching.by_text_anywhere()

    scores = matching.scores(likeness)
    alike = sorted((pair for pair in scores if scores[pair] > likeness), key=scores.__getitem__, reverse=True)
    matching.add((i, j) for i, j in alike if not is_for_answer(given[j]))
    matching.answers_by_place(scores)
    matching.add(alike)
    return matching.pairs


class _Matching:
    """The pairs so far. `i` is always a place in `cells`, and `j` one in `given`."""

    def __init__(self, cells: Cells, given: Cells, among: Collection[int], known: Pairs) -> None:
        self.cells, self.given, self.among = cells, given, among
        self.texts = [content(cell) for cell in cells]
        self.given_texts = [content(cell) for cell in given]
        self.pairs = dict(known)

    def add(self, candidates: Iterable[Pair]) -> None:
        """Take each pair whose two cells are both still free."""
        for i, j in candidates:
            if i not in self.pairs and j not in self.pairs.values():
                self.pairs[i] = j

    def free(self) -> list[Pair]:
        free_cells = sorted(set(self.among) - set(self.pairs))
        free_given = sorted(set(range(len(self.given))) - set(self.pairs.values()))
        return list(itertools.product(free_cells, free_given))

    def by_id(self) -> None:
        places = {cell.id: j for j, cell in enumerate(self.given) if not _COUNTED.fullmatch(cell.id)}
        self.add((i, places[cell.id]) for i, cell in enumerate(self.cells) if cell.id in places)

    def by_text_in_order(self) -> None:
        """Compare the two sequences, in which the cells of a pair are equal whatever their text."""
        left: list[object] = [text if i in self.among else None for i, text in enumerate(self.texts)]
        right: list[object] = list(self.given_texts)
        for i, j in self.pairs.items():
            left[i] = right[j] = j
        for i, j, size in SequenceMatcher(None, left, right, autojunk=False).get_matching_blocks():
            self.add((i + step, j + step) for step in range(size))

    def by_text_anywhere(self) -> None:
        self.add((i, j) for i, j in self.free() if self.texts[i] == self.given_texts[j])

    def scores(self, least: float) -> dict[Pair, float]:
        words = [_words(cell) for cell in self.cells]
        given_words = [_words(cell) for cell in self.given]
        return {(i, j): _likeness(words[i], given_words[j], least) for i, j in self.free()}

    def answers_by_place(self, scores: dict[Pair, float]) -> None:
        """An answer may have no word left of its stub, but it still follows the same cell."""

        def rank(pair: Pair) -> tuple[bool, float]:
            i, j = pair
            return self.cells[i].cell_type == self.given[j].cell_type, scores[pair]

        for i, j in sorted(self.free(), key=rank, reverse=True):
            paired_above = max((k for k in self.pairs if k < i), default=-1)
            if self.pairs.get(paired_above) == j - 1 and is_for_answer(self.given[j]):
                self.add([(i, j)])


def successors(old: Cells, new: Cells) -> Pairs:
    """What became of the cells of a lesson. An exercise may look like the one that it replaces."""
    pairs = match(old, new, range(len(old)), likeness=VERY_ALIKE)
    was, now = statements(old), statements(new)

    def same_exercise(i: int, j: int) -> bool:
        first, second = was[i], now[j]
        if first is None or second is None:
            return first is second
        old_checks, new_checks = _checks(old, was, first), _checks(new, now, second)
        if old_checks and new_checks:
            return not old_checks.isdisjoint(new_checks)
        return pairs.get(first) == second

    def same_id(i: int, j: int) -> bool:
        return old[i].id == new[j].id and not _COUNTED.fullmatch(old[i].id)

    return {i: j for i, j in pairs.items() if same_id(i, j) or same_exercise(i, j)}


def out_of_order(pairs: Pairs) -> set[int]:
    """The cells that have moved: those outside the longest runs that are in order."""
    places = sorted(pairs)
    blocks = SequenceMatcher(None, places, sorted(pairs, key=pairs.__getitem__), autojunk=False)
    return set(places) - {i for a, _, size in blocks.get_matching_blocks() for i in places[a : a + size]}


def _checks(cells: Cells, exercises: list[int | None], statement: int) -> set[str]:
    parts = [cell for cell, own in zip(cells, exercises, strict=True) if own == statement]
    return {name for cell in parts if cell.cell_type == "code" for name in graded_names(cell.source)}


def _words(cell: NotebookNode) -> list[str]:
    return re.findall(r"\w+", cell.source)


def _likeness(first: list[str], second: list[str], least: float) -> float:
    """The share of words that two texts have in common, in order. Up to `least`, only a bound on it."""
    bound = 2 * (Counter(first) & Counter(second)).total() / max(len(first) + len(second), 1)
    return bound if bound <= least else SequenceMatcher(None, first, second, autojunk=False).ratio()

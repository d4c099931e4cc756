"""Merge one notebook. `mine` is the student's, `old` is what they were given, and `new` is today's lesson.

A cell of the student's is dropped or rewritten only if its text is exactly that of a given cell. So a wrong
match can put a cell in a worse place, or hold a correction back, but it cannot lose any work.
"""

import copy
from collections import defaultdict
from collections.abc import Collection
from typing import Any

import nbformat
from nbformat import NotebookNode

from ..editions import has_heading, has_tag, make_ids_unique, statements
from ..origin import KEY, attached
from . import notes
from .definitions import ADDED, Spare, supply
from .matching import Cells, content, is_for_answer, match, out_of_order, successors
from .names import meanings, missing
from .retired import RETIRED, free_numbers, notice
from .shielding import shield


def merge(
    mine: NotebookNode, old: NotebookNode, new: NotebookNode, unknown: Collection[int] = ()
) -> tuple[NotebookNode, list[str]]:
    """The merged notebook, and what to tell the student.

    `unknown` has the places of the student's cells that may have been given although `old` lacks them.
    """
    merged, new = copy.deepcopy(mine), copy.deepcopy(new)
    work = _Merge(merged.cells, old.cells, new.cells, unknown)
    merged.cells = work.cells()
    merged.metadata = _merged_metadata(merged.metadata, old.metadata, new.metadata)
    merged.metadata[KEY] = new.metadata[KEY]
    return merged, notes.lines(work.notes, merged.cells)


class _Merge:
    def __init__(self, mine: Cells, old: Cells, new: Cells, unknown: Collection[int]) -> None:
        self.mine, self.old, self.new = mine, old, new
        self.notes: list[notes.Note] = []
        self.spares: list[Spare] = []
        self.was = match(mine, old, range(len(mine)))  # from mine to old
        self.became = successors(old, new)  # from old to new
        known = {i: self.became[k] for i, k in self.was.items() if k in self.became}
        self.now = match(mine, new, set(unknown) - set(self.was), known)  # from mine to new
        self.moved = out_of_order(self.was or self.now)
        self.worked = {
            i for i, cell in enumerate(mine) if i not in self.was or _edited(cell, old[self.was[i]])
        }

    def cells(self) -> list[NotebookNode]:
        hopeless = {name for version in (self.mine, self.new) for _, name in missing(version)}
        earlier = [Spare(copy.deepcopy(cell)) for cell in reversed(self.mine)]
        meant = meanings(self.mine, self.worked)

        cells = self._arranged({i: self._updated(i, j) for i, j in self.now.items()})
        # The student's cells are changed in place, so a cell is known by its identity.
        today = {id(cell): cell for cell in self.new}
        today |= {id(self.mine[i]): self.new[j] for i, j in self.now.items()}
        supplied = supply(cells, self.spares + earlier, hopeless)
        for cell, _ in supplied:
            self._note(cell, notes.SUPPLIED)
        self._shield(cells, today, supplied)

        places = {id(cell): place for place, cell in enumerate(cells)}
        work = {places[id(self.mine[i])]: i for i in self.worked}  # from the merged cells to mine
        for place, means in meanings(cells, work).items():
            self._note_other_meanings(cells[place], meant[work[place]], means)
        self._note_new_questions()
        edited = [place for place, i in work.items() if i in self.was]
        free_numbers(cells, self.new, edited)

        # Today's ids go to today's cells, and to no other even where the student has deleted one.
        others = [cell for cell in cells if id(cell) not in today]
        for cell in others:
            cell.id = cell.id.replace("cell-", "kept-")
        make_ids_unique([*self.new, *others])
        return cells

    def _shield(
        self,
        cells: list[NotebookNode],
        today: dict[int, NotebookNode],
        supplied: list[tuple[NotebookNode, Spare]],
    ) -> None:
        """Neither a retired exercise nor a supplied cell of the old lesson may disturb today's code."""
        given = today | {id(cell): spare.cell for cell, spare in supplied if spare in self.spares}
        old_code = {id(cell) for cell, _ in supplied} - given.keys()
        starts = [place for place, cell in enumerate(cells) if cell.source == RETIRED or id(cell) in old_code]
        for cell in shield(cells, [given.get(id(cell)) for cell in cells], starts):
            self._note(cell, notes.RESTORING)

    def _note(self, cell: NotebookNode, text: str) -> None:
        self.notes.append(notes.note(cell, text))

    def _note_other_meanings(self, cell: NotebookNode, before: dict[str, int], after: dict[str, int]) -> None:
        names = [name for name in sorted(before.keys() & after.keys()) if before[name] != after[name]]
        if names and not cell.source.startswith(ADDED):
            self._note(cell, notes.OTHER_MEANING.format(names=", ".join(f"`{name}`" for name in names)))

    def _note_new_questions(self) -> None:
        answered = set(self._work_in_exercises().values())
        for i, k in self.was.items():
            if k not in answered or i not in self.now or i in self.worked:
                continue
            if notes.question(self.old, k) != notes.question(self.new, self.now[i]):
                self._note(self.mine[i], notes.NEW_QUESTION)

    def _updated(self, i: int, j: int) -> NotebookNode:
        """The student's cell, with today's text unless they have changed it."""
        cell, new = self.mine[i], self.new[j]
        old = self.old[self.was[i]] if i in self.was else None
        cell.id = new.id
        cell.metadata = _merged_metadata(cell.metadata, old.metadata if old else {}, new.metadata)
        if i not in self.worked:
            if _differ(cell, new):
                metadata = cell.metadata
                cell.clear()
                cell.update(new, metadata=metadata)
        elif _edited(cell, new) and (_differ(old, new) if old else not is_for_answer(new)):
            self._note(cell, notes.BOTH_CHANGED if old else notes.DIFFERS)
            self.spares.append(Spare(new, rival=cell))
        return cell

    def _arranged(self, updated: dict[int, NotebookNode]) -> list[NotebookNode]:
        """Today's order, in which each cell that the student added or moved follows the cell it followed."""
        exercises, retired = statements(self.new), self._retired()
        standing = {self.now[i]: cell for i, cell in updated.items() if i not in self.moved}
        arriving = self._arriving()
        before, after = defaultdict(list), defaultdict(list)
        anchor = last_exercise = -1
        for i, cell in enumerate(self.mine):
            if i in updated and i not in self.moved:
                anchor = self.now[i]
                if exercises[anchor] is not None:
                    last_exercise = max(last_exercise, anchor)
            elif i in updated:
                after[anchor].append(cell)
                j = self.now[i] + 1
                while j in arriving and exercises[j] not in (None, j):  # new parts of a moved exercise
                    after[anchor].append(arriving.pop(j))
                    j += 1
            elif self._is_split_off(i):
                before[self.now[i + 1]].append(cell)
            elif i in retired and has_tag(self.old[self.was[i]], "exercise"):
                # Between two of today's exercises, and below those that its answer may use.
                anchor = max(anchor, last_exercise)
                while anchor + 1 < len(self.new) and not _opens_section(self.new[anchor + 1]):
                    anchor += 1
                after[anchor] += [notice(cell), cell]
                self._note(cell, notes.DROPPED_EXERCISE)
            elif i in self.worked or i in retired:
                if cell.source == RETIRED or has_tag(cell, "exercise"):  # let the exercise above end first
                    while anchor + 1 in arriving and not _opens_section(self.new[anchor + 1]):
                        anchor += 1
                after[anchor].append(cell)
                if i in self.was and i not in retired:
                    self._note(cell, notes.DROPPED_CELL)
        standing |= arriving
        cells = after[-1]
        for j in range(len(self.new)):
            cells += before[j]
            if j in standing:
                cells.append(standing[j])
            cells += after[j]
        return cells

    def _arriving(self) -> dict[int, NotebookNode]:
        """Today's cells that are new to the student. What they deleted stays deleted."""
        absent = set(range(len(self.new))) - set(self.now.values())
        deleted = {j: self.old[k] for k, j in self.became.items() if j in absent}
        exercises = statements(self.new)
        for j, old in deleted.items():
            self.spares.append(Spare(self.new[j]))
            if _differ(old, self.new[j]):
                self._note(self.new[j], notes.STAYS_OUT)
        left = {exercises[j] for j in self.now.values()}
        gone = {statement for statement in deleted if statement not in left}  # exercises deleted whole
        return {j: self.new[j] for j in absent if j not in deleted and exercises[j] not in gone}

    def _retired(self) -> set[int]:
        """The given cells that the lesson has dropped, but which belong to an exercise with work in it."""
        exercises, dropped = statements(self.old), set(self.was) - set(self.now)
        wanted = {
            statement
            for i, statement in self._work_in_exercises().items()
            if i in dropped or (i not in self.now and statement not in self.became)
        }
        return {i for i in dropped if exercises[self.was[i]] in wanted}

    def _work_in_exercises(self) -> dict[int, int]:
        """For each cell that the student wrote in an exercise, the place in `old` of its statement."""
        exercises, found = statements(self.old), {}
        statement = None
        for i, cell in enumerate(self.mine):
            if i in self.was:
                statement = exercises[self.was[i]]
            if statement is not None and i in self.worked and cell.source.strip():
                found[i] = statement
        return found

    def _is_split_off(self, i: int) -> bool:
        """Whether this is the first half of a given cell, whose second half has the id."""
        if i in self.was or i + 1 not in self.was or i + 1 not in self.now or i + 1 in self.moved:
            return False
        text = self.mine[i].source.strip()
        return i + 1 in self.worked and bool(text) and self.old[self.was[i + 1]].source.startswith(text)


def _edited(cell: NotebookNode, given: NotebookNode) -> bool:
    return content(cell) != content(given) or not attached(cell).items() <= attached(given).items()


def _differ(first: NotebookNode, second: NotebookNode) -> bool:
    return _edited(first, second) or _edited(second, first)


def _opens_section(cell: NotebookNode) -> bool:
    return has_tag(cell, "exercise") or has_heading(cell)


def _merged_metadata(mine: dict[str, Any], old: dict[str, Any], new: dict[str, Any]) -> NotebookNode:
    """Today's metadata, except for what the student or their program has set."""
    return nbformat.from_dict({**new, **{key: value for key, value in mine.items() if value != old.get(key)}})

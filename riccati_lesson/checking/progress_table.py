"""A table of exercises and how each stands, as HTML and as text."""

from dataclasses import dataclass
from html import escape

from .grading import LOOKS

NOT_RUN, NO_CHECK = "check not run yet", "no automatic check"
_LOOKS = LOOKS | {NOT_RUN: ("○", "#909090"), NO_CHECK: ("–", "#909090")}
_BY_HAND = "Proofs and written answers are not checked automatically."
_FORGOTTEN = (
    "Only checks that have run since the kernel started are counted, not those of an earlier day. "
    "Choose Run ▸ Run All Cells to count them all."
)
_NOTHING = "No check has run in this kernel. Choose Run ▸ Run All Cells to see how each exercise stands."


@dataclass(frozen=True, repr=False)
class Standing:
    """For the title of each lesson, its rows: an exercise and its status."""

    lessons: dict[str, list[tuple[str, str]]]

    def __repr__(self) -> str:
        lines = []
        for title, rows in self.lessons.items():
            width = max(len(name) for name, _ in rows)
            lines.append(_heading(title, rows))
            lines += [f"  {name:{width}}  {_LOOKS[status][0]} {status}" for name, status in rows]
        return "\n".join([*lines, self._note()]).strip()

    def _repr_html_(self) -> str:
        tables = "".join(
            f"<p><strong>{escape(_heading(title, rows))}</strong></p>"
            f'<table style="margin-left:0;font-size:inherit">{"".join(_row(*row) for row in rows)}</table>'
            for title, rows in self.lessons.items()
        )
        return f'<div role="status">{tables}<p>{self._note()}</p></div>'

    def _note(self) -> str:
        if not self.lessons:
            return f"{_NOTHING} {_BY_HAND}"
        statuses = {status for rows in self.lessons.values() for _, status in rows}
        notes = {NOT_RUN: _FORGOTTEN, NO_CHECK: _BY_HAND}
        return " ".join(note for status, note in notes.items() if status in statuses)


def _heading(title: str, rows: list[tuple[str, str]]) -> str:
    checked = [status for _, status in rows if status != NO_CHECK]
    heading = f"{title}: {checked.count('correct')} of {len(checked)} correct"
    return f"{heading}, {checked.count(NOT_RUN)} not run yet" if NOT_RUN in checked else heading


def _row(name: str, status: str) -> str:
    mark, color = _LOOKS[status]
    return (
        f'<tr><th scope="row" style="text-align:left;font-weight:normal">{escape(name)}</th>'
        f'<td style="text-align:left;border-left:4px solid {color}">{mark} {status}</td></tr>'
    )

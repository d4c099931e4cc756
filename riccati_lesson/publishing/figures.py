"""The pictures for slides and for the README, saved from the lessons' own demos."""

from collections.abc import Callable
from pathlib import Path

from ..lessons import show
from ..player.demo import Demo
from ..player.saving import content

# For each name, its demo and how far through the frames the still picture is taken.
STILLS: dict[str, tuple[Callable[[], Demo], float]] = {
    "eigenvalue_splitting": (show.eigenvalue_splitting, 0.7),
    "newton_residual": (show.newton_convergence, 1),
    "sign_convergence": (show.sign_convergence, 1),
    "schur_reordering": (show.schur_reordering, 0.6),
    "accuracy": (show.accuracy_comparison, 1),
}
ANIMATED = ("eigenvalue_splitting", "newton_residual", "sign_convergence", "schur_reordering")


def write_figures(folder: Path) -> None:
    """With the same libraries, every run writes the same bytes."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, (make_demo, progress) in STILLS.items():
        film = make_demo().film()
        frame = round(progress * (len(film) - 1))
        for kind in ("svg", "pdf"):
            (folder / f"{name}.{kind}").write_bytes(content(film, kind, frame))
        print(f"Wrote {folder / name}.svg and .pdf")
        if name in ANIMATED:
            (folder / f"{name}.gif").write_bytes(content(film, "gif"))
            print(f"Wrote {folder / name}.gif")

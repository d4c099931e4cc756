"""Three ways to store a demo at all its settings, and what the real handouts cost.

python -m benchmarks.handouts
"""

import base64
import itertools
import tempfile
import time
from collections.abc import Iterator
from contextlib import redirect_stdout
from io import BytesIO, StringIO
from pathlib import Path

import numpy as np
from PIL import Image

from riccati_lesson.course import show
from riccati_lesson.player.demo import Demo
from riccati_lesson.player.film import Film
from riccati_lesson.player.svg_frames import reel
from riccati_lesson.publishing.editions import bundled_lessons
from riccati_lesson.publishing.handouts.build import build_handouts

from .table import print_row

DEMOS = "cart_pole_motion", "sign_convergence", "schur_reordering"
DPI = 160  # the least at which text is sharp on a phone


def films(demo: Demo) -> Iterator[Film]:
    for options in itertools.product(*(control.offered for control in demo.controls.values())):
        yield demo.film(**dict(zip(demo.controls, options, strict=True)))


def webp_size(image: Image.Image) -> int:
    image.save(file := BytesIO(), "webp", lossless=True, method=1, quality=20)
    return len(base64.b64encode(file.getvalue()))


def vectors(demo: Demo) -> int:
    return len(reel(demo.film, demo.controls)["packed"])


def whole_frames(demo: Demo) -> int:
    return sum(webp_size(film.render(k, DPI)[0]) for film in films(demo) for k in range(len(film)))


def changed_pixels(demo: Demo) -> int:
    """Each film's first frame whole, and of the others only the pixels that differ from it."""
    size = 0
    for film in films(demo):
        first = None
        for k in range(len(film)):
            pixels = np.asarray(film.render(k, DPI)[0].convert("RGBA")).view(np.uint32)
            kept = pixels if first is None else np.where(pixels == first, np.uint32(0), pixels)
            first = pixels if first is None else first
            size += webp_size(Image.fromarray(kept.view(np.uint8)))
    return size


def main() -> None:
    print_row(["Design", "Size", "Processor time"])
    print_row(["---", "---:", "---:"])
    for design in (vectors, changed_pixels, whole_frames):
        began = time.process_time()
        size = sum(design(getattr(show, name)()) for name in DEMOS)
        print_row([design.__name__, f"{size / 1e6:.1f} MB", f"{time.process_time() - began:.0f} s"])
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(StringIO()):
        began = time.perf_counter()
        build_handouts(bundled_lessons(), Path(folder), solutions=True)
        seconds = time.perf_counter() - began
        sizes = {path.stem: path.stat().st_size / 1e6 for path in sorted(Path(folder).glob("[0-9]*.html"))}
    print(f"\nAll handouts, with solutions: {seconds:.0f} s")
    print(", ".join(f"{name}: {size:.1f} MB" for name, size in sizes.items()))


if __name__ == "__main__":
    main()

"""A player saved for a talk."""

import re
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PIL import Image, ImageSequence

import riccati_lesson as rl
from riccati_lesson.course import show


def dot(ax, step):
    ax.plot(step, step, "o", color="#D55E00", markersize=12)


def pixels(path):
    with Image.open(path) as image:
        return [np.asarray(frame.convert("RGB")) for frame in ImageSequence.Iterator(image)]


def test_a_gif_has_each_step_in_its_own_colors(demo_of, tmp_path):
    demo_of([1, 2, 3], dot, save=tmp_path / "dots.GIF")
    places = [
        np.argwhere((abs(frame - [0xD5, 0x5E, 0]) < 16).all(2))[:, 1].mean()
        for frame in pixels(tmp_path / "dots.GIF")
    ]
    assert all(frame[0, 0].min() == 255 for frame in pixels(tmp_path / "dots.GIF"))
    assert len(places) == 3 and places[0] < places[1] < places[2]


def test_a_pdf_has_a_page_for_each_frame_and_all_of_one_size(demo_of, tmp_path):
    demo_of([1, 2, 30], dot, caption=lambda step: "many words " * step, save=str(tmp_path / "dots.pdf"))
    assert b"/Type3" not in (tmp_path / "dots.pdf").read_bytes()  # the pages are drawn for TrueType fonts
    sizes = re.findall(rb"/MediaBox \[(.*?)\]", (tmp_path / "dots.pdf").read_bytes())
    assert len(sizes) == 3 and len(set(sizes)) == 1


def test_a_long_caption_is_broken_into_lines_and_not_cut(demo_of, tmp_path):
    demo_of(
        [1], dot, caption=lambda _: "Newton's method on $\\lambda^2$ costs $5. " * 6, save=tmp_path / "a.png"
    )
    (picture,) = pixels(tmp_path / "a.png")
    assert picture[:3].min() == picture[:, -3:].min() == 255 and picture[:200].min() < 50


def test_one_frame_at_a_chosen_setting(tmp_path):
    demo, path = show.newton_tangents(), tmp_path / "frame.svg"
    demo.save(path, frame=2, a=-1, K0="3")
    assert ET.parse(path).getroot().tag.endswith("svg")
    assert "k = 2  ·  a = −1  ·  K₀ = 3" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("a.mp4", {}, r"\.gif, \.pdf, \.svg or \.png"),
        ("nowhere/a.png", {}, "no folder"),
        ("a.png", {"frame": 99}, "from 0 to"),
        ("a.png", {"frame": 0.5}, "whole number"),
        ("a.png", {"gain": 1}, "no control gain. It has a"),
        ("a.png", {"K0": 77}, "no option 77"),
        ("a.png", {"K0": 1}, "tangent is level"),
    ],
)
def test_a_failure_names_its_cause_and_leaves_the_old_file(tmp_path, name, options, cause):
    (tmp_path / "a.png").write_bytes(b"old")
    with pytest.raises(rl.RiccatiError, match=cause):
        show.newton_tangents().save(tmp_path / name, **options)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]

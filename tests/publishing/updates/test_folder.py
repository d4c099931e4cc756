"""`riccati-lesson update` on a folder: which files it touches, and what is left when it cannot finish."""

import errno
import os
import shutil
import subprocess
import sys

import pytest
from nbformat.v4 import new_notebook

from riccati_lesson.cli import main
from riccati_lesson.publishing.origin import KEY

from .classroom import Classroom, code, exercise, files, read, save, text


def add_lesson(room):
    save(new_notebook(cells=[text("# Cubes", "cubes"), *exercise("cube")]), room.source / "cubes.ipynb")


@pytest.mark.parametrize("solutions", [False, True])
def test_a_new_lesson_comes_in_the_edition_of_the_others(tmp_path, solutions):
    add_lesson(room := Classroom(tmp_path, solutions))
    room.update()
    assert (b"SOLUTION" in (room.folder / "cubes.ipynb").read_bytes()) == solutions
    assert not (room.folder / "backups").exists()


def test_each_update_keeps_the_file_as_it_was(room, capsys):
    versions = []
    for word in ("one", "two"):
        room.lesson["title"].source += word
        room.save()
        versions.append(room.path.read_bytes())
        room.update()
    backups = sorted((room.folder / "backups").iterdir())
    assert [(backup / "roots.ipynb").read_bytes() for backup in backups] == versions
    assert str(backups[1]) in capsys.readouterr().out


def test_a_renamed_notebook_is_updated_under_its_name(room):
    room.path = room.path.rename(room.folder / "week 1 (final).ipynb")
    assert "squared" in room.update()["idea"].source and not (room.folder / "roots.ipynb").exists()


def test_a_lesson_that_the_lecturer_renamed_is_still_that_lesson(room):
    room.save()
    (room.source / "roots.ipynb").rename(room.source / "1_roots.ipynb")
    assert main(["update", *room.arguments]) == 0
    assert list(room.folder.glob("*.ipynb")) == [room.path] and b"squared" in room.path.read_bytes()


def test_damaged_and_foreign_notebooks_are_named_and_left_alone(room, capsys):
    whole, later = room.path.read_bytes(), read(room.path)
    damaged = {"cut": whole[:900], "empty": b"", "list": b"[]", "binary": b"\xff\x00", "bare": b"{}"}
    damaged["merged"] = whole.replace(b' "cells"', b'<<<<<<< HEAD\n "cells"', 1)
    damaged["metadata"] = whole.replace(b'"metadata": {}', b'"metadata": 7', 1)
    damaged["tags"] = whole.replace(b'"metadata": {}', b'"metadata": {"tags": 7}', 1)
    damaged["attachments"] = whole.replace(b'"metadata": {}', b'"attachments": 7, "metadata": {}', 1)
    for name, content in damaged.items():
        (room.folder / f"{name}.ipynb").write_bytes(content)
    later.metadata[KEY].format += 1
    save(later, room.folder / "later.ipynb")
    save(new_notebook(cells=[code("import math")]), room.folder / "scratch.ipynb")
    before = files(room.folder)
    room.update()
    after, said = files(room.folder), capsys.readouterr().out
    assert [path.name for path in before if before[path] != after[path]] == ["roots.ipynb"]
    assert all(f"Left alone {name}.ipynb: it is not a readable" in said for name in damaged)
    assert "later.ipynb: a later version" in said and "scratch.ipynb: it is not one of the lessons" in said


def test_a_damaged_lesson_is_not_replaced_by_a_fresh_one(room):
    add_lesson(room)
    (room.folder / "cubes.ipynb").write_bytes(b"{ my work")
    room.update()
    assert (room.folder / "cubes.ipynb").read_bytes() == b"{ my work"


def test_a_lecturers_lessons_are_updated_only_from_a_source(room, capsys):
    before = files(room.folder)
    assert main(["update", str(room.folder)]) == 0 and files(room.folder) == before
    assert "--source" in capsys.readouterr().out


def test_bad_arguments_change_nothing(room, tmp_path, capsys):
    room.lesson["heron-code"].source = "### BEGIN SOLUTION"
    room.save()
    before = files(tmp_path)
    for arguments, cause in [
        (room.arguments, "roots.ipynb, cell 7"),
        ([tmp_path / "absent"], "no folder"),
        ([tmp_path], "holds no copy"),
        ([room.source, "--source", room.source], "holds the lessons' source"),
        ([room.folder, "--source", tmp_path / "absent"], "no notebooks"),
    ]:
        assert main(["update", *map(str, arguments)]) == 1 and cause in capsys.readouterr().err
    assert files(tmp_path) == before


@pytest.fixture
def three_writes(room):
    """An update that writes a notebook, its backup and a new lesson. Gives a test of what a failure left."""
    room.student["heron-code"].source = "my answer"
    room.save()
    add_lesson(room)
    before = room.path.read_bytes()
    shutil.copytree(room.folder, other := room.folder.with_name("undisturbed"))
    main(["update", str(other), "--source", str(room.source)])
    wanted = {path.name: path.read_bytes() for path in other.glob("*.ipynb")}

    def nothing_is_lost():
        for path in room.folder.rglob("*.ipynb"):
            assert path.read_bytes() in (before, wanted[path.name])
        assert before in files(room.folder).values()
        assert main(["update", *room.arguments]) == 0
        assert {path.name: path.read_bytes() for path in room.folder.glob("*.ipynb")} == wanted

    return nothing_is_lost


@pytest.mark.parametrize("write", range(3))
@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_full_disk_or_an_interruption(room, three_writes, capsys, write, fault):
    writes = iter(range(3))

    def fsync(file):
        if next(writes) == write:
            os.ftruncate(file, 100)
            raise fault

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        assert main(["update", *room.arguments]) == (1 if isinstance(fault, OSError) else 130)
    assert ("No space left" if isinstance(fault, OSError) else "interrupted") in capsys.readouterr().err
    assert all(path.suffix == ".ipynb" for path in files(room.folder))
    three_writes()


def test_a_process_that_dies_while_it_writes(room, three_writes):
    program = "import os, sys; from riccati_lesson.cli import main; os.fsync = lambda _: os._exit(9); main()"
    assert subprocess.run([sys.executable, "-c", program, "update", *room.arguments]).returncode == 9
    assert list(room.folder.rglob("*.draft"))
    (room.folder / "backups" / "earlier").mkdir(parents=True)
    (room.folder / "backups" / "earlier" / ".0123abcd.draft").touch()
    (mine := room.folder / ".essay.draft").touch()
    three_writes()
    assert list(room.folder.rglob("*.draft")) == [mine]


def test_a_share_that_refuses_to_set_modes(room, monkeypatch):
    def chmod(*_, **__):
        raise PermissionError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "chmod", chmod)
    assert "squared" in room.update()["idea"].source


def test_a_save_during_the_update_wins(room, capsys, monkeypatch):
    room.save()
    room.student["heron-code"].source = "saved just now"
    monkeypatch.setattr(os, "fsync", lambda _: room.save())
    assert main(["update", *room.arguments]) == 0 and read(room.path) == room.student.notebook
    assert "saved during the update" in capsys.readouterr().out


def test_an_open_notebook_that_is_saved_over_the_update_is_updated_again(room):
    still_open = room.student
    room.update()
    room.student = still_open
    room.student["heron-code"].source = "written afterwards"
    assert "squared" in room.update()["idea"].source
    assert room.student["heron-code"].source == "written afterwards"

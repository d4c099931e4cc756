"""The notebooks that `copy` wrote in earlier releases, which users still have."""

import zipfile
from pathlib import Path

LESSONS = {1: 10, 2: 13}  # how many notebooks a copy has in each format
EVERY_OLD_NOTEBOOK = [(format, number) for format, count in LESSONS.items() for number in range(count)]


def old_copy(format, folder, edition="student"):
    """Unpack the "student" or the "solutions" edition into the folder, and return the notebooks' paths."""
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(Path(__file__).with_name(f"copies_format_{format}.zip")) as archive:
        for name in archive.namelist():
            if name.startswith(f"{edition}/"):
                (folder / Path(name).name).write_bytes(archive.read(name))
    return sorted(folder.glob("*.ipynb"))

"""The size limits, which are tested before anything large is allocated."""

import re
from collections.abc import Sequence

from ..errors import RiccatiError

MAX_STATES = 2000
MAX_TEXT_BYTES = 16_000_000


def require_size(shape: Sequence[int], name: str) -> None:
    if max(shape, default=0) > MAX_STATES:
        raise RiccatiError(
            f"{name} is too large ({' × '.join(map(str, shape))}): "
            f"the limit is {MAX_STATES} states and as many inputs, because these methods work on dense "
            "matrices. Reduce the model, or use a low-rank solver."
        )


def require_text_size(text: str, name: str) -> None:
    words = (MAX_STATES + 10) ** 2  # the entries, with room for labels
    wrapped = re.search(r"[\[{&]|Column|\.\.\.|\n *+\r?\n", text[:100_000])  # else each line is a row
    if (
        len(text[: MAX_TEXT_BYTES + 1].encode(errors="replace")) > MAX_TEXT_BYTES
        or text.count("\n") > (words // 10 if wrapped else 2 * MAX_STATES)
        or max(text.count(","), text.count(";"), len(text.split(maxsplit=words))) > words
    ):
        raise RiccatiError(
            f"The text for {name} is too large: the limit is {MAX_TEXT_BYTES // 10**6} MB and {MAX_STATES} "
            "states. Pass an array, or load it from a file."
        )

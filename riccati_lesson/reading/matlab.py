"""The variables in a MAT-file of versions 5 to 7, after MathWorks' "MAT-File Format".

SciPy cannot list a file that holds an object, reads a struct whole before its size is known, and can
crash the interpreter on one damaged byte. Here a variable is unpacked only when it is asked for.
"""

import struct
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_COMPRESSED, _STRUCT, _SPARSE, _SINGLE, _OPAQUE, _COMPLEX, _LOGICAL = 15, 2, 5, 7, 17, 0x800, 0x200
_KINDS = {1: "cell array", _STRUCT: "struct", 3: "object", 4: "text", 16: "function", _OPAQUE: "object"}
_HEADER_BYTES, _MOST_BYTES = 1024, 2**28


@dataclass(frozen=True)
class Variable:
    """What a file says of a variable. `load` gives the numbers of a matrix, or the fields of a struct."""

    kind: str
    shape: tuple[int, ...]
    load: Callable[[], Any]


def variables(content: bytes) -> dict[str, Variable]:
    order = {b"IM": "<", b"MI": ">"}[content[126:128]]
    found = (_variable(*element, order) for element in _elements(memoryview(content)[128:], order))
    return {name: variable for name, variable in found if name}


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and the bytes of each element. One of up to four bytes shares eight with its tag."""
    while data:
        code, size = struct.unpack_from(f"{order}II", data)
        start, size = (4, code >> 16) if code >> 16 else (8, size)
        end = start + size
        yield code & 0xFFFF, data[start:end]
        data = data[end if code == _COMPRESSED else end + -end % 8 :]


def _variable(code: int, data: memoryview, order: str) -> tuple[str, Variable]:
    def parts(limit: int) -> Iterator[tuple[int, memoryview]]:
        if code != _COMPRESSED:
            return _elements(data, order)
        unpacked = (stream := zlib.decompressobj()).decompress(data, limit)
        if limit == _MOST_BYTES and not stream.eof:  # only the end has the checksum
            raise ValueError("a variable is cut short, or too large")
        return _elements(memoryview(unpacked)[8:], order)

    def numbers(part: tuple[int, memoryview]) -> Any:
        return np.frombuffer(part[1], order + _TYPES[part[0]])

    def load() -> Any:
        rest = islice(parts(_MOST_BYTES), 3, None)
        if form == _STRUCT:
            width, names = int(numbers(next(rest))[0]), bytes(next(rest)[1])
            fields = (names[i : i + width].split(b"\0")[0] for i in range(0, len(names), width))
            return {field.decode("latin-1"): _variable(*next(rest), order)[1] for field in fields}
        *first, (stored_as, content) = rest  # a sparse matrix has its rows and column starts first
        places = list(map(numbers, first))
        if flags & _LOGICAL and form == _SPARSE:  # MATLAB stores a byte for each, yet calls them doubles
            values = np.ones(len(places[0]))
        else:
            values = numbers((stored_as, content))
        values = values.astype(np.float32 if form == _SINGLE else float)  # whole numbers are stored as such
        if flags & _COMPLEX:
            values = places.pop() + 1j * values
        if form != _SPARSE:
            return values.reshape(shape, order="F")
        (rows, starts), matrix = places, np.zeros(shape, values.dtype)
        columns = np.searchsorted(starts, np.arange(min(starts[-1], len(rows))), side="right") - 1
        matrix[rows[: starts[-1]], columns] = values[: starts[-1]]
        return matrix

    if not data:  # an empty field of a struct
        return "", Variable("matrix", (0, 0), lambda: np.zeros((0, 0)))
    header = parts(_HEADER_BYTES)
    form = (flags := int(numbers(next(header))[0])) & 0xFF
    shape = (1, 1) if form == _OPAQUE else tuple(numbers(next(header)).tolist())
    return bytes(next(header)[1]).decode("latin-1"), Variable(_KINDS.get(form, "matrix"), shape, load)

"""What an uploaded model's files may hold: data of a bounded size, which neither runs code nor names other files."""

import gzip
import math
import re
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO, cast

from google.protobuf.empty_pb2 import Empty
from google.protobuf.message import DecodeError
from google.protobuf.unknown_fields import UnknownFieldSet
from numpy.lib import format as npy

from amrcore.errors import ModelError

MOST_BYTES = 500 * 1024 * 1024
TOO_LARGE = "The model is more than 500 MB unpacked"
_CHUNK_BYTES = 1024 * 1024
_PLAIN_DATA = (".json", ".txt", ".tsv", ".md", ".safetensors")

# The fields of onnx.proto that can lead to a tensor, by number. The onnx package is only in the train extra.
_ONNX_FIELDS = {
    "model": {7: "graph", 20: "training", 25: "function"},
    "training": {1: "graph", 2: "graph"},
    "function": {7: "node", 11: "attribute"},
    "graph": {1: "node", 5: "tensor", 15: "sparse"},
    "node": {5: "attribute"},
    "attribute": {5: "tensor", 6: "graph", 10: "tensor", 11: "graph", 22: "sparse", 23: "sparse"},
    "sparse": {1: "tensor", 2: "tensor"},
    "tensor": {},
}
_EXTERNAL_DATA, _OPERATOR = 13, 4


def inspect_folder(folder: Path) -> None:
    """Raise `ModelError` unless every file is of a known kind and all of them, unpacked, are within the limit."""
    room = MOST_BYTES
    for path in sorted(path for path in folder.rglob("*") if path.is_file()):
        name = path.relative_to(folder).as_posix()
        try:
            room -= _inspect(path, room)
        except ModelError as error:
            raise ModelError(f"{name} is refused. {error}") from error
        except (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile, DecodeError) as error:
            raise ModelError(f"{name} is cut short or damaged") from error


def _inspect(path: Path, room: int) -> int:
    """Give the file's unpacked size."""
    packed = path.suffix == ".gz"
    kind = Path(path.stem).suffix if packed else path.suffix
    if kind == ".npz" and not packed:
        return _inspect_arrays(path, room)
    if kind not in _CHECKS:
        raise ModelError("A model holds only JSON, text, ARPA, NumPy, safetensors and ONNX files")
    with gzip.open(path) if packed else path.open("rb") as opened:
        file = cast(IO[bytes], opened)
        size = _measure(file, room)
        file.seek(0)
        _CHECKS[kind](file, size)
    return size


def _measure(file: IO[bytes], room: int) -> int:
    size = 0
    while chunk := file.read(_CHUNK_BYTES):
        size += len(chunk)
        if size > room:
            raise ModelError(TOO_LARGE)
    return size


def _inspect_arrays(path: Path, room: int) -> int:
    total = 0
    with path.open("rb") as outer, zipfile.ZipFile(outer) as archive:
        outer.seek(0)
        if outer.read(2) != b"PK":  # NumPy goes by the start of a file, and zipfile by its end
            raise ValueError
        for entry in archive.infolist():
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError
            with archive.open(entry) as file:
                size = _measure(file, room - total)
                file.seek(0)
                _check_array(file, size)
            total += size
    return total


def _check_array(file: IO[bytes], size: int) -> None:
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        raise ModelError("It holds pickled objects, which could run code")
    if math.prod(shape) * max(dtype.itemsize, 1) > size:
        raise EOFError


def _check_arpa(file: IO[bytes], size: int) -> None:
    """KenLM would take a binary file on trust, and sets memory aside for as many n-grams as the header claims."""
    header = re.match(rb"\s*\\data\\\s*((?:ngram \d+=\d+\s*\n)+)\s*\\1-grams:", file.read(4096))
    if not header or 4 * sum(int(count) for count in re.findall(rb"=(\d+)", header[1])) > size:
        raise ValueError


def _check_onnx(file: IO[bytes], size: int) -> None:
    content = file.read()
    if content[4:8] == b"ORTM":  # onnxruntime would read it in a format of its own
        raise ValueError
    _walk_onnx(content, "model")


def _walk_onnx(content: bytes, kind: str) -> None:
    for field in UnknownFieldSet(Empty.FromString(content)):
        number, data = field.field_number, field.data
        if (kind, number) == ("tensor", _EXTERNAL_DATA) or (kind, number, data) == ("node", _OPERATOR, b"EPContext"):
            raise ModelError("It points at other files: save it with its weights inside")
        if (inner := _ONNX_FIELDS[kind].get(number)) and isinstance(data, bytes):
            _walk_onnx(data, inner)


_CHECKS: dict[str, Callable[[IO[bytes], int], None]] = {
    **dict.fromkeys(_PLAIN_DATA, lambda file, size: None),
    ".npy": _check_array,
    ".arpa": _check_arpa,
    ".onnx": _check_onnx,
}

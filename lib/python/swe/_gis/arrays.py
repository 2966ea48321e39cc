"""NetCDF files, through netCDF4."""

from __future__ import annotations

import mmap
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from .._arrays import Array
from ..errors import BadFileError, InvalidError, UnknownNameError, UnsupportedError
from ..formats import ArrayFile, Part, Variable
from .truncation import require_whole
from .worker import READER, WRITER, Worker, local, readable

CHUNK_VALUES = 1 << 17
LONGEST_HEADER, PADDING = 1 << 24, 8192
NOT_NETCDF = -51


def _last_values(image: mmap.mmap) -> list[bytes]:
    with netCDF4.Dataset("image", memory=image) as file:
        file.set_auto_maskandscale(False)
        file.set_auto_chartostring(False)
        filled = [each for each in file.variables.values() if each.size]
        return [np.asarray(each[(-1,) * each.ndim]).tobytes() for each in filled]


def check_length(file: Path) -> None:
    """For a job. Past the end of a classic file, the NetCDF library reads zeros. So a whole file is
    one that reads the same with other bytes after it. Only its header need be copied for that."""
    with file.open("rb") as stream:
        if stream.read(3) != b"CDF":
            return
        size = file.stat().st_size
        image = mmap.mmap(-1, size + PADDING, mmap.MAP_PRIVATE)
        image.write(b"CDF" + stream.read(LONGEST_HEADER))
    try:
        before = _last_values(image)
        image[size:] = b"\x55" * PADDING
        is_whole = _last_values(image) == before
    except (OSError, RuntimeError, UnicodeError):
        is_whole = False
    require_whole(is_whole, file)


def _chunks(dimensions: dict[str, int]) -> list[int]:
    """Whole rows, of one time. A chunk of several times would be stored again for each of them."""
    chunks: list[int] = []
    room = CHUNK_VALUES
    for name, length in reversed(dimensions.items()):
        chunks.insert(0, 1 if name == "time" and len(dimensions) > 1 else max(min(length, room), 1))
        room //= chunks[0]
    return chunks


def _adopt(file: Any, worker: Worker) -> ArrayFile:
    def find(name: str) -> Any:
        if name not in file.variables:
            raise UnknownNameError(f"it has no variable '{name}'")
        file.variables[name].set_auto_maskandscale(False)
        return file.variables[name]

    def describe(name: str | None) -> Variable:
        if name is None:
            return Variable({}, vars(file))
        found = find(name)
        lengths: dict[str, int] = {}
        for dimension, length in zip(found.dimensions, found.shape, strict=True):
            lengths[dimension + "'" * (dimension in lengths)] = length
        return Variable(lengths, vars(found), found.dtype)

    def read(name: str, part: Part) -> Array:
        if np.dtype(find(name).dtype).kind not in "iuf":
            raise BadFileError(f"'{name}' does not hold numbers")
        return np.asarray(find(name)[part], np.float64)

    def define(name: str | None, variable: Variable) -> None:
        attributes, lengths = dict(variable.attributes), dict(variable.dimensions)
        for dimension, length in lengths.items():
            if dimension not in file.dimensions:
                file.createDimension(dimension, length)
            elif len(file.dimensions[dimension]) != length:
                raise InvalidError(f"the dimension '{dimension}' already has another length")
        target = file
        if name is not None:
            packing = {"zlib": True, "complevel": 1, "chunksizes": _chunks(lengths)}
            gap = attributes.pop("_FillValue", None)
            target = file.createVariable(
                name, variable.dtype, tuple(lengths), fill_value=gap, **(packing if lengths else {})
            )
        # As bytes, text is stored as characters, which is all that some programs read.
        target.setncatts(
            {k: v.encode() if isinstance(v, str) else v for k, v in attributes.items()}
        )

    def write(name: str, part: Part, values: Array) -> None:
        find(name)[part] = values

    return ArrayFile(
        tuple(file.variables),
        worker.job(describe),
        worker.job(read),
        define=worker.job(define),
        write=worker.job(write),
        close=worker.job(file.close),
    )


def open_arrays(path: str, writes: bool) -> ArrayFile:
    worker = WRITER if writes else READER

    @worker.job
    def open_file() -> ArrayFile:
        name = readable(path)
        if Path(name).is_dir():
            raise UnsupportedError("it is a folder, and no NetCDF file")
        check_length(Path(name))
        try:
            return _adopt(netCDF4.Dataset(name, "r+" if writes else "r"), worker)
        except OSError as error:
            if error.errno == NOT_NETCDF:
                raise UnsupportedError("it is damaged, or is no NetCDF file") from None
            raise OSError(f"{error.strerror}{'' if writes else '; it may be truncated'}") from None

    return open_file()


@WRITER.job
def create_arrays(path: str) -> ArrayFile:
    return _adopt(netCDF4.Dataset(local(path), "w", format="NETCDF4"), WRITER)

"""Files that end too soon, where GDAL would give zeros or fewer features without a word. An archive
shows by itself whether it is whole."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from ..errors import BadFileError
from . import need

TEXT_GRIDS, DATABASES = ("AAIGrid", "GRASSASCIIGrid"), ("GPKG", "SQLite")
RASTER_DRIVERS = ("ENVI", "PCRaster", "netCDF", *TEXT_GRIDS, *DATABASES)
WORDS_OF_HEADER = 10  # or a few more


def require_whole(is_whole: bool, file: Path) -> None:
    if not is_whole:
        raise BadFileError(f"{file.name} is truncated")


def _check_database(file: Path) -> None:
    """SQLite misses whole pages, but fills a part of the last with zeros."""
    with file.open("rb") as stream:
        high, low = stream.read(18)[16:]
    require_whole(file.stat().st_size % (256 * high + 65536 * low) == 0, file)


def _count_words(file: Path) -> int:
    words, last = 0, b" "
    with file.open("rb") as stream:
        while piece := stream.read(1 << 20):
            is_letter = np.frombuffer(last + piece, np.uint8) > ord(" ")
            words, last = words + int(np.sum(is_letter[1:] > is_letter[:-1])), piece[-1:]
    return words


def check_raster(dataset: Any) -> None:
    file, pixels = Path(dataset.name), dataset.count * dataset.height * dataset.width
    if not file.is_file():
        return
    sidecar = Path(f"{file}.aux.xml")  # it may hold the no-data value, the scale or the system
    if sidecar.is_file() and (text := sidecar.read_text("latin-1")):
        try:
            ElementTree.fromstring(text.removeprefix("\xef\xbb\xbf"))
        except ElementTree.ParseError:
            raise BadFileError(f"{sidecar.name} is damaged") from None

    header = dataset.tags(ns="ENVI")
    if dataset.driver == "netCDF":
        need(".arrays").check_length(file)
    elif dataset.driver in DATABASES:
        _check_database(file)
    elif dataset.driver in TEXT_GRIDS:
        require_whole(_count_words(file) >= pixels + WORDS_OF_HEADER, file)
    elif dataset.driver in ("ENVI", "PCRaster") and header.get("file_compression", "0") == "0":
        start = int(header.get("header_offset", 0)) if dataset.driver == "ENVI" else 256
        size = start + pixels * np.dtype(dataset.dtypes[0]).itemsize
        require_whole(file.stat().st_size >= size, file)


def check_layer(file: Path, driver: str, count: Any) -> None:
    """`count` gives the number of features that the file states, and of those that can be read."""
    if not file.is_file() or file.suffix.lower() in (".zip", ".gz"):
        return
    if driver in DATABASES:
        _check_database(file)
    elif driver == "FlatGeobuf":
        stated, found = count()
        require_whole(found >= stated, file)
    elif file.suffix.lower() == ".mif":  # its .mid file has a row for each shape
        for table in filter(Path.is_file, map(file.with_suffix, (".mid", ".MID"))):
            rows = re.sub(rb'"[^"]*"', b"text", table.read_bytes()).splitlines()
            require_whole(count()[1] >= sum(bool(row.strip(b" \t\x1a")) for row in rows), file)

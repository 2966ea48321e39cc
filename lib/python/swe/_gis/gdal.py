"""Sets up GDAL for a worker. rasterio and pyogrio each bring their own copy, and neither lets one
thread hear all its errors, so this calls the copy that a compiled module is linked to."""

import ctypes as ct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import BadFileError, Error, UnsupportedError
from .worker import own, readable

SETTINGS = {
    # No code from a file, and no waiting for the keyboard or for a server.
    "GDAL_VRT_ENABLE_PYTHON": "NO",
    "CPL_ALLOW_VSISTDIN": "NO",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "GDAL_HTTP_MAX_RETRY": "0",
    "GML_DOWNLOAD_WFS_SCHEMA": "NO",
    # GDAL's pool of threads is the user's too, and is not confined.
    "GDAL_NUM_THREADS": "1",
    "VRT_NUM_THREADS": "1",
    # Damage is reported.
    "GDAL_ERROR_ON_LIBJPEG_WARNING": "YES",
    "GTIFF_IGNORE_READ_ERRORS": "NO",
    "GDAL_ONE_BIG_READ": "NO",
    "SHAPE_RESTORE_SHX": "NO",
    # All that a file and those beside it say is read, and is not rounded.
    "AAIGRID_DATATYPE": "Float64",
    "GDAL_DISABLE_READDIR_ON_OPEN": "NO",
    "GDAL_PAM_ENABLED": "YES",
    "GTIFF_POINT_GEO_IGNORE": "NO",
    "GTIFF_REPORT_COMPD_CS": "YES",
    "OGR_ARC_STEPSIZE": "1",
    "OGR_GEOJSON_DATE_AS_STRING": "YES",
    "OGR_GEOJSON_MAX_OBJ_SIZE": "0",
}
WARNING, FAILURE = 2, 3
RASTER, VECTOR = 2, 4
# Most warnings are harmless. These words are in those of a file that ends too soon.
WORDS_OF_LOSS = ("IO error", "Premature end", "end of file")
ARCHIVES = {".zip": "/vsizip/", ".gz": "/vsigzip/"}


def note(level: int, number: int, said: bytes) -> None:
    words = " ".join(said.decode(errors="replace").split())
    if level >= FAILURE or (level == WARNING and any(each in words for each in WORDS_OF_LOSS)):
        own.complaint = own.complaint or words or "GDAL failed"


def _note_fetch(url: bytes, *rest: object) -> None:
    """A driver may go on without what it asked for, such as a GeoJSON file's coordinate system."""
    note(FAILURE, 0, b"it needs " + url)


ON_ERROR = ct.CFUNCTYPE(None, ct.c_int, ct.c_int, ct.c_char_p)(note)
ON_FETCH = ct.CFUNCTYPE(ct.c_void_p, ct.c_char_p, *[ct.c_void_p] * 6)(_note_fetch)


def name_for_gdal(path: str) -> str:
    return ARCHIVES.get(Path(path).suffix.lower(), "") + readable(path)


class Gdal:
    def __init__(self, compiled_module: Any) -> None:
        self._c = ct.CDLL(compiled_module.__file__)
        self._c.GDALIdentifyDriverEx.restype = ct.c_void_p
        self._c.GDALGetDriverShortName.restype = ct.c_char_p

    @contextmanager
    def in_use(self) -> Iterator[None]:
        if self not in own.settled:
            for key, value in SETTINGS.items():
                self._c.CPLSetThreadLocalConfigOption(key.encode(), value.encode())
            own.settled[self] = self._c.CPLHTTPPushFetchCallback(ON_FETCH, None)
        # PROJ would choose grids that it then could not fetch. GDAL has one switch for all threads.
        fetches_grids = self._c.OSRGetPROJEnableNetwork()
        if fetches_grids:
            self._c.OSRSetPROJEnableNetwork(0)
        self._c.CPLPushErrorHandler(ON_ERROR)
        try:
            yield
        finally:
            self._c.CPLPopErrorHandler()
            if fetches_grids:
                self._c.OSRSetPROJEnableNetwork(1)

    def explain_refusal(self, name: str, kind: int, cause: str) -> Error:
        """Tells a damaged file from one of another kind or format."""
        wanted = "raster" if kind == RASTER else "features"
        found = self._c.GDALIdentifyDriverEx(name.encode(), kind, None, None)
        if not found:
            return UnsupportedError(
                f"GDAL finds no {wanted} in it: it is damaged, or in a format that GDAL lacks"
            )
        driver = self._c.GDALGetDriverShortName(ct.c_void_p(found)).decode()
        return BadFileError(
            f"GDAL finds no {wanted} in this {driver} file, which may be truncated: {cause}"
        )

"""The stock provider, on the packages of the extra `gis`. It behaves as libswe-gdal does. Each of
those packages is imported by the first request that needs it."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from ..errors import UnsupportedError
from ..formats import Format


def need(module: str) -> Any:
    """Imports a module that is part of the extra, or that needs one."""
    try:
        return import_module(module, __name__)
    except ImportError as error:
        raise UnsupportedError(
            f"this needs the packages for GIS files: pip install 'libswe[gis]' ({error})"
        ) from None


def _on_demand(module: str, function: str) -> Callable[..., Any]:
    return lambda *arguments: getattr(need(module), function)(*arguments)


FORMAT = Format(
    "libswe[gis]",
    open_raster=_on_demand(".rasters", "open_raster"),
    create_raster=_on_demand(".rasters", "create_raster"),
    open_features=_on_demand(".features", "open_features"),
    describe_crs=_on_demand(".crs", "describe_crs"),
    transform=_on_demand(".crs", "transform"),
    open_arrays=_on_demand(".arrays", "open_arrays"),
    create_arrays=_on_demand(".arrays", "create_arrays"),
)

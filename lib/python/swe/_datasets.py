"""Fields as an xarray Dataset, with the names and the layout of the library's NetCDF files."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Array
from ._gis import need

if TYPE_CHECKING:
    from .mesh import Mesh, Raster
    from .polygons import Polygons

# By the last word of a field's name that is listed.
UNITS = dict.fromkeys(("bed", "crest", "depth", "level", "loss", "suction"), "m")
UNITS |= dict.fromkeys(("arrival", "time"), "s")
UNITS |= dict.fromkeys(("velocity", "speed", "rain", "infiltration"), "m/s")
UNITS |= dict.fromkeys(("discharge", "hazard"), "m2/s")
NODES, FACES = "mesh2d_nNodes", "mesh2d_nFaces"


def unit_of(field: str) -> str | None:
    return next((UNITS[word] for word in reversed(field.split("_")) if word in UNITS), None)


def _coordinate(axis: str, dimensions: Any, values: Array) -> tuple[Any, Array, dict[str, str]]:
    return dimensions, values, {"standard_name": f"projection_{axis}_coordinate", "units": "m"}


def _dataset(
    mesh: Mesh,
    fields: Mapping[str, Array],
    dimensions: tuple[str, ...],
    coordinates: dict[str, Any],
    mapping: dict[str, str],
    attributes: dict[str, str],
) -> Any:
    dataset = need("xarray").Dataset(coords=coordinates)
    if mesh.crs:
        is_text = "[" in mesh.crs
        mapping["crs_wkt"] = mesh.crs if is_text else need(".crs").describe_crs(mesh.crs).text
        mapping["spatial_ref"] = mapping["crs_wkt"]
    if mapping:
        dataset.coords["spatial_ref"] = (), 0, mapping
    for name, values in fields.items():
        unit = unit_of(name)
        dataset[name] = dimensions, values, attributes | ({"units": unit} if unit else {})
        if mapping:
            dataset[name].encoding["grid_mapping"] = "spatial_ref"
    return dataset


def of_raster(mesh: Raster, fields: Mapping[str, Array]) -> Any:
    """North up. A rotated raster has no axes on the map, so each cell has its own coordinates."""
    x, y, active = mesh.x[::-1], mesh.y[::-1], mesh.active
    if mesh.properties["rotation"]:
        places = {"xc": _coordinate("x", ("y", "x"), x), "yc": _coordinate("y", ("y", "x"), y)}
    else:
        places = {
            "x": _coordinate("x", "x", x[0].copy()),
            "y": _coordinate("y", "y", y[:, 0].copy()),
        }
    maps = {name: np.where(active, values, np.nan)[::-1] for name, values in fields.items()}
    mapping = {"GeoTransform": " ".join(map(repr, mesh.transform))}
    dataset = _dataset(mesh, maps, ("y", "x"), places, mapping, {})
    for name in maps:
        dataset[name].encoding["_FillValue"] = np.nan
    dataset.attrs["Conventions"] = "CF-1.8"
    return dataset


def of_polygons(mesh: Polygons, fields: Mapping[str, Array]) -> Any:
    x, y, z = mesh.nodes
    places = {
        "mesh2d_node_x": _coordinate("x", NODES, x),
        "mesh2d_node_y": _coordinate("y", NODES, y),
        "mesh2d_face_x": _coordinate("x", FACES, mesh.x),
        "mesh2d_face_y": _coordinate("y", FACES, mesh.y),
    }
    copies = {name: values.copy() for name, values in fields.items()}
    dataset = _dataset(mesh, copies, (FACES,), places, {}, {"mesh": "mesh2d", "location": "face"})
    corners, counts = mesh._corners()
    table = np.full((counts.size, counts.max()), -1, np.int32)
    table[np.arange(table.shape[1]) < counts[:, None]] = corners
    dataset["mesh2d_face_nodes"] = (
        (FACES, "mesh2d_nMax_face_nodes"),
        table,
        {"cf_role": "face_node_connectivity", "start_index": 0, "_FillValue": -1},
    )
    heights = {"standard_name": "altitude", "units": "m", "mesh": "mesh2d", "location": "node"}
    dataset["mesh2d_node_z"] = NODES, z, heights
    topology = {
        "cf_role": "mesh_topology",
        "topology_dimension": 2,
        "node_coordinates": "mesh2d_node_x mesh2d_node_y",
        "face_coordinates": "mesh2d_face_x mesh2d_face_y",
        "face_node_connectivity": "mesh2d_face_nodes",
        "face_dimension": FACES,
    }
    dataset["mesh2d"] = (), np.int32(0), topology
    if mesh.crs:
        dataset["mesh2d_node_z"].encoding["grid_mapping"] = "spatial_ref"
    dataset.attrs["Conventions"] = "CF-1.8 UGRID-1.0"
    return dataset

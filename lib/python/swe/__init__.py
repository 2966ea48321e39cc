"""Shallow-water flow in rivers and over real terrain.

    mesh = swe.Mesh.read("valley.asc")
    stepper = swe.Stepper(swe.State(mesh), roughness=0.05, rain=0.080 / 3600)
    stepper.advance(3600)
    swe.plot.map(stepper, "peak_depth")

Units are SI throughout.
"""

from . import batches, bmi, exact, formats, plot
from ._abi import Geometry, Inlet, Losses, Trait, Vector
from ._forcing import boundary_types
from ._library import c as _c
from ._records import Account, Gauge, NetCDF, write_vtk_series
from ._shapes import Feature
from ._structures import Structure, structure_types
from .case import Case
from .channel import Channel
from .errors import (
    BadFileError,
    BusyError,
    CallbackError,
    CancelledError,
    ClosedError,
    Error,
    FileError,
    InvalidError,
    OutOfMemoryError,
    RetryError,
    UnknownNameError,
    UnstableError,
    UnsupportedError,
)
from .features import Features
from .formats import Format
from .integrator import Attempt, Integrator, System
from .mesh import Mesh, Raster
from .plugins import Bed, Flux, Friction, Limiter, Reconstruction, Source
from .polygons import Polygons
from .queries import BoundaryQuery, Progress, StructureQuery
from .scheme import Scheme, catalogue
from .series import Series
from .solver import Solver
from .state import State
from .stepper import Stepper

__version__: str = _c.swe_library_version()

__all__ = [
    "Account",
    "Attempt",
    "BadFileError",
    "Bed",
    "BoundaryQuery",
    "BusyError",
    "CallbackError",
    "CancelledError",
    "Case",
    "Channel",
    "ClosedError",
    "Error",
    "Feature",
    "Features",
    "FileError",
    "Flux",
    "Format",
    "Friction",
    "Gauge",
    "Geometry",
    "Inlet",
    "Integrator",
    "InvalidError",
    "Limiter",
    "Losses",
    "Mesh",
    "NetCDF",
    "OutOfMemoryError",
    "Polygons",
    "Progress",
    "Raster",
    "Reconstruction",
    "RetryError",
    "Scheme",
    "Series",
    "Solver",
    "Source",
    "State",
    "Stepper",
    "Structure",
    "StructureQuery",
    "System",
    "Trait",
    "UnknownNameError",
    "UnstableError",
    "UnsupportedError",
    "Vector",
    "batches",
    "bmi",
    "boundary_types",
    "catalogue",
    "exact",
    "formats",
    "plot",
    "structure_types",
    "write_vtk_series",
]

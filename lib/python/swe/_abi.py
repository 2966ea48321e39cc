"""The C interface. `./run bindings` writes this file from include/swe/: do not edit it."""

# ruff: noqa: N801
# fmt: off
import ctypes as ct
from ctypes import CFUNCTYPE, POINTER
from enum import IntEnum, IntFlag
from typing import Any


class Status(ct.c_int32):
    """Marks a function whose result is a status."""


class StatusCode(IntEnum):
    """The constants of C's enum `swe_status_code`."""

    OK = 0
    INVALID = 1
    UNKNOWN_NAME = 2
    NO_MEMORY = 3
    FILE_ERROR = 4
    BAD_FILE = 5
    UNSUPPORTED = 6
    UNSTABLE = 7
    HOST_FAILED = 8
    CANCELLED = 9
    BUSY = 10
    RETRY = 11
    UNFINISHED = 12


class BmiConstant(IntEnum):
    """The constants of C's enum `bmi`."""

    SUCCESS = 0
    FAILURE = 1
    MAX_COMPONENT_NAME = 2048
    MAX_VAR_NAME = 2048
    MAX_TYPE_NAME = 2048
    MAX_UNITS_NAME = 2048
    MAX_LOCATION_NAME = 2048


class Geometry(IntEnum):
    """The constants of C's enum `swe_geometry`."""

    NO_GEOMETRY = 0
    POINTS = 1
    LINES = 2
    POLYGONS = 3


class Storage(IntEnum):
    """The constants of C's enum `swe_storage`."""

    FLOAT64 = 0
    FLOAT32 = 1
    INT32 = 2


class Vector(IntEnum):
    """The constants of C's enum `swe_vector`."""

    START = 0
    END = 1
    WORK = 2


class AttemptLimit(IntEnum):
    """The constants of C's enum `swe_attempt_limit`."""

    ATTEMPT_MEMORY = 32
    MOST_BENDS = 4


class Trait(IntFlag):
    """The constants of C's enum `swe_trait`."""

    THREAD_SAFE = 1
    DRY_BEDS = 2
    WELL_BALANCED = 4
    TVD = 8
    SYMMETRIC = 16
    USES_LIMITER = 32
    LINEAR = 64
    ONE_STEP = 128
    USES_WAVES = 256
    USES_SPLITTING = 512
    RECTANGULAR = 1024
    ROE_WAVES = 2048
    ONE_SIDED = 4096
    POINT_VALUES = 8192
    ADAPTIVE = 16384
    IMPLICIT = 32768
    ALTERNATING = 65536


class Isa(IntEnum):
    """The constants of C's enum `swe_isa`."""

    BASELINE = 0
    AVX2 = 1
    AVX512 = 2


class Losses(IntEnum):
    """The constants of C's enum `swe_losses`."""

    CONSTANT = 0
    INITIAL_CONTINUING = 1
    CURVE_NUMBER = 2
    GREEN_AMPT = 3


class Inlet(IntEnum):
    """The constants of C's enum `swe_inlet`."""

    SQUARE_EDGE = 0
    BEVELLED = 1
    GROOVE_HEADWALL = 2
    GROOVE_PROJECTING = 3
    METAL_HEADWALL = 4
    MITRED = 5
    PROJECTING = 6
    FLARED_WINGWALLS = 7
    PARALLEL_WINGWALLS = 8


class swe_case(ct.Structure): ...


class swe_formats(ct.Structure): ...


class swe_features(ct.Structure): ...


class swe_system(ct.Structure): ...


class swe_mesh(ct.Structure): ...


class swe_scheme(ct.Structure): ...


class swe_solver(ct.Structure): ...


class swe_state(ct.Structure): ...


class swe_stepper(ct.Structure): ...


class swe_team(ct.Structure): ...


class Bmi(ct.Structure): ...


class swe_face_state(ct.Structure): ...


class swe_flux_batch(ct.Structure): ...


class swe_wave_batch(ct.Structure): ...


class swe_split_batch(ct.Structure): ...


class swe_flux(ct.Structure): ...


class swe_raster_request(ct.Structure): ...


class swe_feature_request(ct.Structure): ...


class swe_crs_request(ct.Structure): ...


class swe_attribute(ct.Structure): ...


class swe_array_request(ct.Structure): ...


class swe_format(ct.Structure): ...


class swe_terrain(ct.Structure): ...


class swe_land_cover(ct.Structure): ...


class swe_attempt(ct.Structure): ...


class swe_integrator(ct.Structure): ...


class swe_limiter_batch(ct.Structure): ...


class swe_limiter(ct.Structure): ...


class swe_polygon_import(ct.Structure): ...


class swe_reconstruction_batch(ct.Structure): ...


class swe_line_batch(ct.Structure): ...


class swe_reconstruction(ct.Structure): ...


class swe_refinement_batch(ct.Structure): ...


class swe_rate_batch(ct.Structure): ...


class swe_equations(ct.Structure): ...


class swe_bed_batch(ct.Structure): ...


class swe_bed_correction(ct.Structure): ...


class swe_bed_shaping(ct.Structure): ...


class swe_bed_step_batch(ct.Structure): ...


class swe_bed(ct.Structure): ...


class swe_friction_batch(ct.Structure): ...


class swe_friction(ct.Structure): ...


class swe_source_batch(ct.Structure): ...


class swe_source(ct.Structure): ...


class swe_progress(ct.Structure): ...


class swe_boundary_query(ct.Structure): ...


class swe_rain_query(ct.Structure): ...


class swe_structure_flow(ct.Structure): ...


class swe_pixel_window(ct.Structure): ...


class swe_subgrid(ct.Structure): ...


class swe_pixel_source(ct.Structure): ...


class swe_exchange(ct.Structure): ...


class swe_reduction(ct.Structure): ...


class swe_team_hooks(ct.Structure): ...


swe_refinement_criterion = CFUNCTYPE(None, ct.c_void_p, POINTER(swe_refinement_batch))
swe_progress_callback = CFUNCTYPE(None, ct.c_void_p, POINTER(swe_progress))
swe_boundary_callback = CFUNCTYPE(None, ct.c_void_p, POINTER(swe_boundary_query))
swe_rain_callback = CFUNCTYPE(None, ct.c_void_p, POINTER(swe_rain_query))
swe_rain_release = CFUNCTYPE(None, ct.c_void_p)
swe_structure_law = CFUNCTYPE(None, ct.c_void_p, POINTER(swe_structure_flow))
swe_pixel_callback = CFUNCTYPE(None, ct.c_void_p, POINTER(swe_pixel_window))

Bmi._fields_ = [
    ("data", ct.c_void_p),
    ("initialize", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p)),
    ("update", CFUNCTYPE(ct.c_int, POINTER(Bmi))),
    ("update_until", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_double)),
    ("finalize", CFUNCTYPE(ct.c_int, POINTER(Bmi))),
    ("get_component_name", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p)),
    ("get_input_item_count", CFUNCTYPE(ct.c_int, POINTER(Bmi), POINTER(ct.c_int))),
    ("get_output_item_count", CFUNCTYPE(ct.c_int, POINTER(Bmi), POINTER(ct.c_int))),
    ("get_input_var_names", CFUNCTYPE(ct.c_int, POINTER(Bmi), POINTER(ct.c_char_p))),
    ("get_output_var_names", CFUNCTYPE(ct.c_int, POINTER(Bmi), POINTER(ct.c_char_p))),
    ("get_var_grid", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, POINTER(ct.c_int))),
    ("get_var_type", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, ct.c_char_p)),
    ("get_var_units", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, ct.c_char_p)),
    ("get_var_itemsize", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, POINTER(ct.c_int))),
    ("get_var_nbytes", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, POINTER(ct.c_int))),
    ("get_var_location", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, ct.c_char_p)),
    ("get_current_time", CFUNCTYPE(ct.c_int, POINTER(Bmi), POINTER(ct.c_double))),
    ("get_start_time", CFUNCTYPE(ct.c_int, POINTER(Bmi), POINTER(ct.c_double))),
    ("get_end_time", CFUNCTYPE(ct.c_int, POINTER(Bmi), POINTER(ct.c_double))),
    ("get_time_units", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p)),
    ("get_time_step", CFUNCTYPE(ct.c_int, POINTER(Bmi), POINTER(ct.c_double))),
    ("get_value", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, ct.c_void_p)),
    ("get_value_ptr", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, POINTER(ct.c_void_p))),
    ("get_value_at_indices", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, ct.c_void_p,
        POINTER(ct.c_int), ct.c_int)),
    ("set_value", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, ct.c_void_p)),
    ("set_value_at_indices", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_char_p, POINTER(ct.c_int),
        ct.c_int, ct.c_void_p)),
    ("get_grid_rank", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_int))),
    ("get_grid_size", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_int))),
    ("get_grid_type", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, ct.c_char_p)),
    ("get_grid_shape", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_int))),
    ("get_grid_spacing", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_double))),
    ("get_grid_origin", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_double))),
    ("get_grid_x", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_double))),
    ("get_grid_y", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_double))),
    ("get_grid_z", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_double))),
    ("get_grid_node_count", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_int))),
    ("get_grid_edge_count", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_int))),
    ("get_grid_face_count", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_int))),
    ("get_grid_edge_nodes", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_int))),
    ("get_grid_face_edges", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_int))),
    ("get_grid_face_nodes", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_int))),
    ("get_grid_nodes_per_face", CFUNCTYPE(ct.c_int, POINTER(Bmi), ct.c_int, POINTER(ct.c_int))),
]

swe_face_state._fields_ = [
    ("size", ct.c_size_t),
    ("area", POINTER(ct.c_double)),
    ("velocity", POINTER(ct.c_double)),
    ("tangential", POINTER(ct.c_double)),
    ("pressure", POINTER(ct.c_double)),
    ("celerity", POINTER(ct.c_double)),
]

swe_flux_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("gravity", ct.c_double),
    ("left", POINTER(swe_face_state)),
    ("right", POINTER(swe_face_state)),
    ("mass", POINTER(ct.c_double)),
    ("momentum", POINTER(ct.c_double)),
    ("tangential", POINTER(ct.c_double)),
]

swe_wave_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("gravity", ct.c_double),
    ("left", POINTER(swe_face_state)),
    ("right", POINTER(swe_face_state)),
    ("slow_speed", POINTER(ct.c_double)),
    ("fast_speed", POINTER(ct.c_double)),
    ("slow_strength", POINTER(ct.c_double)),
    ("fast_strength", POINTER(ct.c_double)),
]

swe_split_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("gravity", ct.c_double),
    ("left", POINTER(swe_face_state)),
    ("right", POINTER(swe_face_state)),
    ("forward", POINTER(POINTER(ct.c_double))),
    ("backward", POINTER(POINTER(ct.c_double))),
]

swe_flux._fields_ = [
    ("size", ct.c_size_t),
    ("name", ct.c_char_p),
    ("summary", ct.c_char_p),
    ("traits", ct.c_uint64),
    ("evaluate", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_flux_batch))),
    ("waves", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_wave_batch))),
    ("split", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_split_batch))),
    ("courant_limit", ct.c_double),
]

swe_raster_request._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("message", ct.c_char_p),
    ("path", ct.c_char_p),
    ("file", ct.c_void_p),
    ("columns", ct.c_size_t),
    ("rows", ct.c_size_t),
    ("transform", POINTER(ct.c_double)),
    ("crs", ct.c_char_p),
    ("unit", ct.c_char_p),
    ("block_rows", ct.c_size_t),
    ("first_column", ct.c_size_t),
    ("first_row", ct.c_size_t),
    ("window_columns", ct.c_size_t),
    ("window_rows", ct.c_size_t),
    ("values", POINTER(ct.c_double)),
]

swe_feature_request._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("message", ct.c_char_p),
    ("path", ct.c_char_p),
    ("layer", ct.c_char_p),
    ("where", ct.c_char_p),
    ("file", ct.c_void_p),
    ("crs", ct.c_char_p),
    ("names", POINTER(ct.c_char_p)),
    ("attribute_count", ct.c_size_t),
    ("has_ended", ct.c_int32),
    ("geometry", ct.c_int32),
    ("shape", POINTER(ct.c_double)),
    ("shape_count", ct.c_size_t),
    ("heights", POINTER(ct.c_double)),
    ("attributes", POINTER(ct.c_char_p)),
]

swe_crs_request._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("message", ct.c_char_p),
    ("crs", ct.c_char_p),
    ("text", ct.c_char_p),
    ("esri_text", ct.c_char_p),
    ("is_geographic", ct.c_int32),
    ("unit", ct.c_double),
    ("height_unit", ct.c_double),
    ("source", ct.c_char_p),
    ("count", ct.c_size_t),
    ("x", POINTER(ct.c_double)),
    ("y", POINTER(ct.c_double)),
]

swe_attribute._fields_ = [
    ("name", ct.c_char_p),
    ("text", ct.c_char_p),
    ("number", ct.c_double),
]

swe_array_request._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("message", ct.c_char_p),
    ("path", ct.c_char_p),
    ("writes", ct.c_int32),
    ("file", ct.c_void_p),
    ("names", POINTER(ct.c_char_p)),
    ("variable_count", ct.c_size_t),
    ("variable", ct.c_char_p),
    ("storage", ct.c_int32),
    ("rank", ct.c_size_t),
    ("dimensions", POINTER(ct.c_char_p)),
    ("lengths", POINTER(ct.c_size_t)),
    ("attributes", POINTER(swe_attribute)),
    ("attribute_count", ct.c_size_t),
    ("first", POINTER(ct.c_size_t)),
    ("counts", POINTER(ct.c_size_t)),
    ("values", POINTER(ct.c_double)),
]

swe_format._fields_ = [
    ("size", ct.c_size_t),
    ("name", ct.c_char_p),
    ("open_raster", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_raster_request))),
    ("create_raster", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_raster_request))),
    ("read_raster", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_raster_request))),
    ("write_raster", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_raster_request))),
    ("close_raster", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_raster_request))),
    ("open_features", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_feature_request))),
    ("read_feature", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_feature_request))),
    ("close_features", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_feature_request))),
    ("describe_crs", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_crs_request))),
    ("transform", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_crs_request))),
    ("open_arrays", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_array_request))),
    ("create_arrays", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_array_request))),
    ("describe_array", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_array_request))),
    ("define_array", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_array_request))),
    ("read_array", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_array_request))),
    ("write_array", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_array_request))),
    ("close_arrays", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_array_request))),
    ("release", CFUNCTYPE(None, ct.c_void_p)),
]

swe_terrain._fields_ = [
    ("size", ct.c_size_t),
    ("paths", POINTER(ct.c_char_p)),
    ("path_count", ct.c_size_t),
    ("crs", ct.c_char_p),
    ("height_unit", ct.c_char_p),
    ("domain", POINTER(ct.c_double)),
    ("domain_count", ct.c_size_t),
    ("domain_crs", ct.c_char_p),
    ("team", POINTER(swe_team)),
    ("subgrid", POINTER(swe_subgrid)),
]

swe_land_cover._fields_ = [
    ("size", ct.c_size_t),
    ("path", ct.c_char_p),
    ("attribute", ct.c_char_p),
    ("layer", ct.c_char_p),
    ("where", ct.c_char_p),
    ("default_class", ct.c_char_p),
    ("materials", ct.c_char_p),
]

swe_attempt._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("retries", ct.c_int32),
    ("system", POINTER(swe_system)),
    ("time", ct.c_double),
    ("dt", ct.c_double),
    ("tolerance", ct.c_double),
    ("memory", POINTER(ct.c_double)),
    ("next_dt", ct.c_double),
    ("first_bend", ct.c_int32),
    ("bend_count", ct.c_int32),
]

swe_integrator._fields_ = [
    ("size", ct.c_size_t),
    ("name", ct.c_char_p),
    ("summary", ct.c_char_p),
    ("traits", ct.c_uint64),
    ("order", ct.c_int32),
    ("work_vectors", ct.c_int32),
    ("courant_limit", ct.c_double),
    ("attempt", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_attempt))),
]

swe_limiter_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("upwind", POINTER(ct.c_double)),
    ("downwind", POINTER(ct.c_double)),
    ("slope", POINTER(ct.c_double)),
]

swe_limiter._fields_ = [
    ("size", ct.c_size_t),
    ("name", ct.c_char_p),
    ("summary", ct.c_char_p),
    ("traits", ct.c_uint64),
    ("limit", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_limiter_batch))),
]

swe_polygon_import._fields_ = [
    ("size", ct.c_size_t),
    ("x", POINTER(ct.c_double)),
    ("y", POINTER(ct.c_double)),
    ("z", POINTER(ct.c_double)),
    ("node_count", ct.c_size_t),
    ("corners", POINTER(ct.c_size_t)),
    ("corner_counts", POINTER(ct.c_uint8)),
    ("cell_count", ct.c_size_t),
    ("edge_nodes", POINTER(ct.c_size_t)),
    ("edge_names", POINTER(ct.c_char_p)),
    ("edge_count", ct.c_size_t),
    ("bed", POINTER(ct.c_double)),
    ("node_numbers", POINTER(ct.c_size_t)),
    ("cell_numbers", POINTER(ct.c_size_t)),
    ("surfaces", POINTER(ct.c_size_t)),
    ("is_lenient", ct.c_int32),
    ("blamed_cell", ct.c_size_t),
]

swe_reconstruction_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("differences", POINTER(POINTER(ct.c_double))),
    ("limiter", POINTER(swe_limiter)),
    ("limiter_data", ct.c_void_p),
    ("lower", POINTER(ct.c_double)),
    ("upper", POINTER(ct.c_double)),
    ("scale", POINTER(ct.c_double)),
]

swe_line_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("periodic", ct.c_int32),
    ("count", ct.c_size_t),
    ("flux", POINTER(ct.c_double)),
    ("share", POINTER(ct.c_double)),
    ("corrected", POINTER(ct.c_double)),
    ("work", POINTER(ct.c_double)),
]

swe_reconstruction._fields_ = [
    ("size", ct.c_size_t),
    ("name", ct.c_char_p),
    ("summary", ct.c_char_p),
    ("traits", ct.c_uint64),
    ("order", ct.c_int32),
    ("radius", ct.c_int32),
    ("reconstruct", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_reconstruction_batch))),
    ("correct_line", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_line_batch))),
]

swe_refinement_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("refinement", ct.c_int32),
    ("count", ct.c_size_t),
    ("time", ct.c_double),
    ("base_cell", POINTER(ct.c_size_t)),
    ("x", POINTER(ct.c_double)),
    ("y", POINTER(ct.c_double)),
    ("cell_size", POINTER(ct.c_double)),
    ("bed", POINTER(ct.c_double)),
    ("depth", POINTER(ct.c_double)),
    ("velocity_x", POINTER(ct.c_double)),
    ("velocity_y", POINTER(ct.c_double)),
    ("level_jump", POINTER(ct.c_double)),
    ("refine", POINTER(ct.c_int32)),
]

swe_rate_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("time", ct.c_double),
    ("count", ct.c_size_t),
    ("values", POINTER(ct.c_double)),
    ("rates", POINTER(ct.c_double)),
]

swe_equations._fields_ = [
    ("size", ct.c_size_t),
    ("columns", ct.c_size_t),
    ("rows", ct.c_size_t),
    ("fields", ct.c_size_t),
    ("reach", ct.c_size_t),
    ("periodic_x", ct.c_int32),
    ("periodic_y", ct.c_int32),
    ("rate", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_rate_batch))),
]

swe_bed_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("depth_left", POINTER(ct.c_double)),
    ("depth_right", POINTER(ct.c_double)),
    ("step", POINTER(ct.c_double)),
    ("over_left", POINTER(ct.c_double)),
    ("over_right", POINTER(ct.c_double)),
    ("rise_left", POINTER(ct.c_double)),
    ("rise_right", POINTER(ct.c_double)),
    ("left_share", POINTER(ct.c_double)),
]

swe_bed_correction._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("bed", POINTER(swe_bed_batch)),
    ("waves", POINTER(swe_wave_batch)),
    ("friction_left", POINTER(ct.c_double)),
    ("friction_right", POINTER(ct.c_double)),
    ("mass", POINTER(ct.c_double)),
    ("momentum_left", POINTER(ct.c_double)),
    ("momentum_right", POINTER(ct.c_double)),
    ("source", POINTER(ct.c_double)),
]

swe_bed_shaping._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("depth", POINTER(ct.c_double)),
    ("depth_differences", POINTER(POINTER(ct.c_double))),
    ("level_differences", POINTER(POINTER(ct.c_double))),
    ("depth_slopes", POINTER(POINTER(ct.c_double))),
    ("level_slopes", POINTER(POINTER(ct.c_double))),
]

swe_bed_step_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("gravity", ct.c_double),
    ("height", POINTER(ct.c_double)),
    ("depth_low", POINTER(ct.c_double)),
    ("velocity_low", POINTER(ct.c_double)),
    ("depth_top", POINTER(ct.c_double)),
    ("velocity_top", POINTER(ct.c_double)),
    ("along_bank", POINTER(ct.c_double)),
    ("over", POINTER(ct.c_double)),
    ("velocity", POINTER(ct.c_double)),
    ("weight", POINTER(ct.c_double)),
]

swe_bed._fields_ = [
    ("size", ct.c_size_t),
    ("name", ct.c_char_p),
    ("summary", ct.c_char_p),
    ("traits", ct.c_uint64),
    ("prepare", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_bed_batch))),
    ("correct", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_bed_correction))),
    ("shape", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_bed_shaping))),
    ("climb", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_bed_step_batch))),
]

swe_friction_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("gravity", ct.c_double),
    ("radius", POINTER(ct.c_double)),
    ("roughness", POINTER(ct.c_double)),
    ("drag", POINTER(ct.c_double)),
]

swe_friction._fields_ = [
    ("size", ct.c_size_t),
    ("name", ct.c_char_p),
    ("summary", ct.c_char_p),
    ("traits", ct.c_uint64),
    ("drag", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_friction_batch))),
]

swe_source_batch._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("isa", ct.c_int32),
    ("count", ct.c_size_t),
    ("gravity", ct.c_double),
    ("time", ct.c_double),
    ("cell", POINTER(ct.c_size_t)),
    ("depth", POINTER(ct.c_double)),
    ("velocity_x", POINTER(ct.c_double)),
    ("velocity_y", POINTER(ct.c_double)),
    ("force_x", POINTER(ct.c_double)),
    ("force_y", POINTER(ct.c_double)),
]

swe_source._fields_ = [
    ("size", ct.c_size_t),
    ("name", ct.c_char_p),
    ("summary", ct.c_char_p),
    ("traits", ct.c_uint64),
    ("add", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_source_batch))),
]

swe_progress._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("time", ct.c_double),
    ("target", ct.c_double),
    ("dt", ct.c_double),
    ("steps", ct.c_uint64),
]

swe_boundary_query._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("time", ct.c_double),
    ("level", ct.c_double),
    ("discharge", ct.c_double),
    ("value", ct.c_double),
]

swe_rain_query._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("time", ct.c_double),
    ("until", ct.c_double),
    ("rates", POINTER(ct.c_double)),
    ("count", ct.c_size_t),
    ("start_date", ct.c_double),
    ("is_known", ct.c_int32),
    ("message", ct.c_char_p),
]

swe_structure_flow._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("gravity", ct.c_double),
    ("time", ct.c_double),
    ("level_upstream", ct.c_double),
    ("level_downstream", ct.c_double),
    ("settings", POINTER(ct.c_double)),
    ("discharge", ct.c_double),
]

swe_pixel_window._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("message", ct.c_char_p),
    ("first_row", ct.c_size_t),
    ("rows", ct.c_size_t),
    ("count", ct.c_size_t),
    ("pixels", POINTER(swe_mesh)),
    ("bed", POINTER(ct.c_double)),
    ("roughness", POINTER(ct.c_double)),
    ("depth", POINTER(ct.c_double)),
]

swe_subgrid._fields_ = [
    ("size", ct.c_size_t),
    ("cell_size", ct.c_double),
    ("is_plain", ct.c_int32),
    ("has_roughness", ct.c_int32),
    ("edit", swe_pixel_callback),
    ("data", ct.c_void_p),
    ("release", CFUNCTYPE(None, ct.c_void_p)),
]

swe_pixel_source._fields_ = [
    ("size", ct.c_size_t),
    ("columns", ct.c_size_t),
    ("rows", ct.c_size_t),
    ("dx", ct.c_double),
    ("dy", ct.c_double),
    ("west", ct.c_double),
    ("south", ct.c_double),
    ("read", swe_pixel_callback),
    ("data", ct.c_void_p),
    ("release", CFUNCTYPE(None, ct.c_void_p)),
    ("rotation", ct.c_double),
    ("crs", ct.c_char_p),
    ("team", POINTER(swe_team)),
]

swe_exchange._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("to", ct.c_int32),
    ("from", ct.c_int32),
    ("count", ct.c_size_t),
    ("sent", ct.c_void_p),
    ("received", ct.c_void_p),
]

swe_reduction._fields_ = [
    ("size", ct.c_size_t),
    ("status", ct.c_int32),
    ("count", ct.c_size_t),
    ("words", POINTER(ct.c_uint64)),
]

swe_team_hooks._fields_ = [
    ("size", ct.c_size_t),
    ("rank", ct.c_int32),
    ("ranks", ct.c_int32),
    ("ranks_on_machine", ct.c_int32),
    ("exchange", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_exchange))),
    ("reduce", CFUNCTYPE(None, ct.c_void_p, POINTER(swe_reduction))),
    ("release", CFUNCTYPE(None, ct.c_void_p)),
]

# Each function's result, and its parameters.
FUNCTIONS: dict[str, tuple[Any, dict[str, Any]]] = {
    "swe_error_message": (ct.c_char_p, {}),
    "swe_library_version": (ct.c_char_p, {}),
    "swe_bmi_register": (POINTER(Bmi), {"model": POINTER(Bmi)}),
    "swe_bmi_initialize": (ct.c_int, {"self": POINTER(Bmi), "formats": POINTER(swe_formats),
        "config_file": ct.c_char_p}),
    "swe_case_read": (Status, {"path": ct.c_char_p, "settings": POINTER(POINTER(swe_case))}),
    "swe_case_release": (None, {"settings": POINTER(swe_case)}),
    "swe_case_set": (Status, {"settings": POINTER(swe_case), "key": ct.c_char_p,
        "value": ct.c_char_p}),
    "swe_case_get": (ct.c_char_p, {"settings": POINTER(swe_case), "key": ct.c_char_p}),
    "swe_case_get_number": (Status, {"settings": POINTER(swe_case), "key": ct.c_char_p,
        "value": POINTER(ct.c_double)}),
    "swe_case_input_path": (Status, {"settings": POINTER(swe_case), "index": ct.c_size_t,
        "path": POINTER(ct.c_char_p)}),
    "swe_case_set_progress": (Status, {"settings": POINTER(swe_case),
        "callback": swe_progress_callback, "data": ct.c_void_p}),
    "swe_case_build": (Status, {"settings": POINTER(swe_case),
        "stepper": POINTER(POINTER(swe_stepper))}),
    "swe_mesh_create_channel": (Status, {"x": POINTER(ct.c_double), "bed": POINTER(ct.c_double),
        "width": POINTER(ct.c_double), "side_slope": POINTER(ct.c_double), "count": ct.c_size_t,
        "faces": POINTER(ct.c_double), "cells": ct.c_size_t, "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_create_sections": (Status, {"chainage": POINTER(ct.c_double),
        "station": POINTER(ct.c_double), "elevation": POINTER(ct.c_double),
        "manning": POINTER(ct.c_double), "floodplain": POINTER(ct.c_uint8), "count": ct.c_size_t,
        "conveyance": ct.c_char_p, "faces": POINTER(ct.c_double), "cells": ct.c_size_t,
        "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_create_network": (Status, {"reaches": POINTER(POINTER(swe_mesh)),
        "names": POINTER(ct.c_char_p), "from": POINTER(ct.c_char_p), "to": POINTER(ct.c_char_p),
        "count": ct.c_size_t, "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_reach_name": (ct.c_char_p, {"mesh": POINTER(swe_mesh), "index": ct.c_size_t}),
    "swe_mesh_get_section": (Status, {"mesh": POINTER(swe_mesh), "cell": ct.c_size_t,
        "depth": ct.c_double, "quantity": ct.c_char_p, "value": POINTER(ct.c_double)}),
    "swe_exact_riemann": (Status, {"gravity": ct.c_double, "depth_left": ct.c_double,
        "velocity_left": ct.c_double, "depth_right": ct.c_double, "velocity_right": ct.c_double,
        "time": ct.c_double, "x": POINTER(ct.c_double), "count": ct.c_size_t,
        "depth": POINTER(ct.c_double), "velocity": POINTER(ct.c_double)}),
    "swe_exact_riemann_get": (Status, {"gravity": ct.c_double, "depth_left": ct.c_double,
        "velocity_left": ct.c_double, "depth_right": ct.c_double, "velocity_right": ct.c_double,
        "quantity": ct.c_char_p, "value": POINTER(ct.c_double)}),
    "swe_exact_small_time": (Status, {"gravity": ct.c_double, "depth": ct.c_double,
        "time": ct.c_double, "start_x": POINTER(ct.c_double), "start_z": POINTER(ct.c_double),
        "count": ct.c_size_t, "x": POINTER(ct.c_double), "z": POINTER(ct.c_double)}),
    "swe_exact_oblique_jump": (Status, {"gravity": ct.c_double, "depth": ct.c_double,
        "speed": ct.c_double, "deflection": ct.c_double, "angle": POINTER(ct.c_double),
        "depth_behind": POINTER(ct.c_double), "speed_behind": POINTER(ct.c_double)}),
    "swe_exact_steady": (Status, {"gravity": ct.c_double, "discharge": ct.c_double,
        "level_downstream": ct.c_double, "bed": POINTER(ct.c_double),
        "width": POINTER(ct.c_double), "count": ct.c_size_t, "depth": POINTER(ct.c_double)}),
    "swe_exact_macdonald": (Status, {"gravity": ct.c_double, "name": ct.c_char_p,
        "x": POINTER(ct.c_double), "count": ct.c_size_t, "bed": POINTER(ct.c_double),
        "depth": POINTER(ct.c_double)}),
    "swe_exact_macdonald_get": (Status, {"name": ct.c_char_p, "quantity": ct.c_char_p,
        "value": POINTER(ct.c_double)}),
    "swe_exact_macdonald_name": (ct.c_char_p, {"index": ct.c_size_t}),
    "swe_exact_thacker": (Status, {"gravity": ct.c_double, "motion": ct.c_char_p,
        "radius": ct.c_double, "depth_at_rest": ct.c_double, "amplitude": ct.c_double,
        "time": ct.c_double, "x": POINTER(ct.c_double), "y": POINTER(ct.c_double),
        "count": ct.c_size_t, "depth": POINTER(ct.c_double), "velocity_x": POINTER(ct.c_double),
        "velocity_y": POINTER(ct.c_double)}),
    "swe_flux_find": (POINTER(swe_flux), {"name": ct.c_char_p}),
    "swe_flux_check": (Status, {"flux": POINTER(swe_flux), "data": ct.c_void_p}),
    "swe_formats_create": (Status, {"formats": POINTER(POINTER(swe_formats))}),
    "swe_formats_add": (Status, {"formats": POINTER(swe_formats), "format": POINTER(swe_format),
        "data": ct.c_void_p}),
    "swe_formats_release": (None, {"formats": POINTER(swe_formats)}),
    "swe_features_read": (Status, {"formats": POINTER(swe_formats), "path": ct.c_char_p,
        "layer": ct.c_char_p, "where": ct.c_char_p, "crs": ct.c_char_p,
        "features": POINTER(POINTER(swe_features))}),
    "swe_features_release": (None, {"features": POINTER(swe_features)}),
    "swe_features_count": (ct.c_size_t, {"features": POINTER(swe_features)}),
    "swe_features_crs": (ct.c_char_p, {"features": POINTER(swe_features)}),
    "swe_features_get_shape": (Status, {"features": POINTER(swe_features), "index": ct.c_size_t,
        "geometry": POINTER(ct.c_int32), "shape": POINTER(POINTER(ct.c_double)),
        "count": POINTER(ct.c_size_t), "heights": POINTER(POINTER(ct.c_double))}),
    "swe_features_get_attribute": (Status, {"features": POINTER(swe_features),
        "index": ct.c_size_t, "attribute": ct.c_char_p, "text": POINTER(ct.c_char_p)}),
    "swe_features_attribute_name": (ct.c_char_p, {"features": POINTER(swe_features),
        "index": ct.c_size_t}),
    "swe_terrain_read": (Status, {"formats": POINTER(swe_formats), "terrain": POINTER(swe_terrain),
        "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_raster_sample": (Status, {"formats": POINTER(swe_formats), "path": ct.c_char_p,
        "mesh": POINTER(swe_mesh), "sampling": ct.c_char_p, "values": POINTER(ct.c_double),
        "count": ct.c_size_t}),
    "swe_field_sample": (Status, {"formats": POINTER(swe_formats), "path": ct.c_char_p,
        "mesh": POINTER(swe_mesh), "quantity": ct.c_char_p, "values": POINTER(ct.c_double),
        "count": ct.c_size_t}),
    "swe_stepper_set_rain_file": (Status, {"stepper": POINTER(swe_stepper),
        "formats": POINTER(swe_formats), "path": ct.c_char_p, "variable": ct.c_char_p,
        "unit": ct.c_char_p}),
    "swe_case_set_formats": (Status, {"settings": POINTER(swe_case),
        "formats": POINTER(swe_formats)}),
    "swe_land_cover_read": (Status, {"formats": POINTER(swe_formats),
        "cover": POINTER(swe_land_cover), "mesh": POINTER(swe_mesh), "column": ct.c_char_p,
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_raster_write": (Status, {"formats": POINTER(swe_formats), "path": ct.c_char_p,
        "mesh": POINTER(swe_mesh), "values": POINTER(ct.c_double), "count": ct.c_size_t,
        "unit": ct.c_char_p}),
    "swe_netcdf_create": (Status, {"formats": POINTER(swe_formats), "path": ct.c_char_p,
        "stepper": POINTER(swe_stepper), "times": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_netcdf_continue": (Status, {"formats": POINTER(swe_formats), "path": ct.c_char_p,
        "earlier": ct.c_char_p, "stepper": POINTER(swe_stepper), "times": POINTER(ct.c_double),
        "count": ct.c_size_t}),
    "swe_netcdf_write_water": (Status, {"formats": POINTER(swe_formats), "path": ct.c_char_p,
        "stepper": POINTER(swe_stepper), "time": ct.c_double}),
    "swe_netcdf_write_peaks": (Status, {"formats": POINTER(swe_formats), "path": ct.c_char_p,
        "stepper": POINTER(swe_stepper)}),
    "swe_system_rate": (Status, {"system": POINTER(swe_system), "time": ct.c_double,
        "from": ct.c_int32, "to": ct.c_int32}),
    "swe_system_euler_step": (Status, {"system": POINTER(swe_system), "time": ct.c_double,
        "dt": ct.c_double, "from": ct.c_int32, "to": ct.c_int32}),
    "swe_system_stage": (Status, {"system": POINTER(swe_system), "time": ct.c_double,
        "dt": ct.c_double, "base": ct.c_int32, "from": ct.c_int32, "to": ct.c_int32}),
    "swe_system_predicted_step": (Status, {"system": POINTER(swe_system), "time": ct.c_double,
        "dt": ct.c_double, "from": ct.c_int32, "to": ct.c_int32}),
    "swe_system_wave_step": (Status, {"system": POINTER(swe_system), "time": ct.c_double,
        "dt": ct.c_double, "from": ct.c_int32, "to": ct.c_int32}),
    "swe_system_split_step": (Status, {"system": POINTER(swe_system), "time": ct.c_double,
        "dt": ct.c_double, "from": ct.c_int32, "predicted": ct.c_int32, "to": ct.c_int32}),
    "swe_system_combine": (Status, {"system": POINTER(swe_system), "weights": POINTER(ct.c_double),
        "vectors": POINTER(ct.c_int32), "count": ct.c_size_t, "to": ct.c_int32}),
    "swe_system_norm": (Status, {"system": POINTER(swe_system), "error": ct.c_int32,
        "reference": ct.c_int32, "norm": POINTER(ct.c_double)}),
    "swe_system_linearise": (Status, {"system": POINTER(swe_system), "time": ct.c_double,
        "at": ct.c_int32}),
    "swe_system_solve": (Status, {"system": POINTER(swe_system), "gamma": ct.c_double,
        "from": ct.c_int32, "to": ct.c_int32}),
    "swe_system_implicit_stage": (Status, {"system": POINTER(swe_system), "time": ct.c_double,
        "gamma": ct.c_double, "known": ct.c_int32, "to": ct.c_int32}),
    "swe_integrator_find": (POINTER(swe_integrator), {"name": ct.c_char_p}),
    "swe_mesh_read": (Status, {"path": ct.c_char_p, "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_field_read": (Status, {"path": ct.c_char_p, "mesh": POINTER(swe_mesh),
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_field_write": (Status, {"path": ct.c_char_p, "mesh": POINTER(swe_mesh),
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_series_read": (Status, {"path": ct.c_char_p, "quantity": ct.c_char_p,
        "times": POINTER(ct.c_double), "values": POINTER(ct.c_double), "capacity": ct.c_size_t,
        "found": POINTER(ct.c_size_t)}),
    "swe_stepper_write_summary": (Status, {"stepper": POINTER(swe_stepper), "path": ct.c_char_p}),
    "swe_stepper_write_cells": (Status, {"stepper": POINTER(swe_stepper), "path": ct.c_char_p}),
    "swe_stepper_write_gauges": (Status, {"stepper": POINTER(swe_stepper), "path": ct.c_char_p}),
    "swe_stepper_write_flows": (Status, {"stepper": POINTER(swe_stepper), "path": ct.c_char_p}),
    "swe_stepper_write_vtk": (Status, {"stepper": POINTER(swe_stepper), "time": ct.c_double,
        "path": ct.c_char_p}),
    "swe_vtk_series_write": (Status, {"path": ct.c_char_p, "files": POINTER(ct.c_char_p),
        "times": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_write_hydrographs": (Status, {"stepper": POINTER(swe_stepper),
        "path": ct.c_char_p, "title": ct.c_char_p}),
    "swe_stepper_write_hydrographs_from": (Status, {"stepper": POINTER(swe_stepper),
        "table": ct.c_char_p, "path": ct.c_char_p, "title": ct.c_char_p}),
    "swe_stepper_write_map": (Status, {"stepper": POINTER(swe_stepper), "field": ct.c_char_p,
        "path": ct.c_char_p, "title": ct.c_char_p}),
    "swe_stepper_write_flow_hydrographs": (Status, {"stepper": POINTER(swe_stepper),
        "table": ct.c_char_p, "path": ct.c_char_p, "title": ct.c_char_p}),
    "swe_stepper_write_picture": (Status, {"stepper": POINTER(swe_stepper), "path": ct.c_char_p,
        "title": ct.c_char_p}),
    "swe_limiter_find": (POINTER(swe_limiter), {"name": ct.c_char_p}),
    "swe_limiter_check": (Status, {"limiter": POINTER(swe_limiter), "data": ct.c_void_p}),
    "swe_mesh_create_raster": (Status, {"columns": ct.c_size_t, "rows": ct.c_size_t,
        "dx": ct.c_double, "dy": ct.c_double, "west": ct.c_double, "south": ct.c_double,
        "bed": POINTER(ct.c_double), "active": POINTER(ct.c_uint8), "count": ct.c_size_t,
        "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_copy_with_bed": (Status, {"mesh": POINTER(swe_mesh), "bed": POINTER(ct.c_double),
        "count": ct.c_size_t, "copy": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_copy_with_crs": (Status, {"mesh": POINTER(swe_mesh), "crs": ct.c_char_p,
        "copy": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_copy_rotated": (Status, {"mesh": POINTER(swe_mesh), "degrees": ct.c_double,
        "copy": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_hold": (POINTER(swe_mesh), {"mesh": POINTER(swe_mesh)}),
    "swe_mesh_release": (None, {"mesh": POINTER(swe_mesh)}),
    "swe_mesh_kind": (ct.c_char_p, {"mesh": POINTER(swe_mesh)}),
    "swe_mesh_crs": (ct.c_char_p, {"mesh": POINTER(swe_mesh)}),
    "swe_mesh_cell_count": (ct.c_size_t, {"mesh": POINTER(swe_mesh)}),
    "swe_mesh_get": (Status, {"mesh": POINTER(swe_mesh), "field": ct.c_char_p,
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_mesh_field_name": (ct.c_char_p, {"mesh": POINTER(swe_mesh), "index": ct.c_size_t}),
    "swe_mesh_get_property": (Status, {"mesh": POINTER(swe_mesh), "property": ct.c_char_p,
        "value": POINTER(ct.c_double)}),
    "swe_mesh_property_name": (ct.c_char_p, {"mesh": POINTER(swe_mesh), "index": ct.c_size_t}),
    "swe_mesh_boundary_name": (ct.c_char_p, {"mesh": POINTER(swe_mesh), "index": ct.c_size_t}),
    "swe_mesh_get_boundary": (Status, {"mesh": POINTER(swe_mesh), "name": ct.c_char_p,
        "field": ct.c_char_p, "values": POINTER(ct.c_double), "capacity": ct.c_size_t,
        "found": POINTER(ct.c_size_t)}),
    "swe_mesh_get_sides": (Status, {"mesh": POINTER(swe_mesh), "cell": ct.c_size_t,
        "neighbours": POINTER(ct.c_size_t), "x": POINTER(ct.c_double), "y": POINTER(ct.c_double),
        "capacity": ct.c_size_t, "found": POINTER(ct.c_size_t)}),
    "swe_mesh_locate": (Status, {"mesh": POINTER(swe_mesh), "x": ct.c_double, "y": ct.c_double,
        "cell": POINTER(ct.c_size_t)}),
    "swe_mesh_select": (Status, {"mesh": POINTER(swe_mesh), "shape": ct.c_char_p,
        "numbers": POINTER(ct.c_double), "count": ct.c_size_t, "cells": POINTER(ct.c_size_t),
        "capacity": ct.c_size_t, "found": POINTER(ct.c_size_t)}),
    "swe_mesh_create_polygons": (Status, {"x": POINTER(ct.c_double), "y": POINTER(ct.c_double),
        "z": POINTER(ct.c_double), "nodes": ct.c_size_t, "corners": POINTER(ct.c_size_t),
        "corner_counts": POINTER(ct.c_uint8), "cells": ct.c_size_t,
        "edge_nodes": POINTER(ct.c_size_t), "edge_names": POINTER(ct.c_char_p),
        "edges": ct.c_size_t, "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_import_polygons": (Status, {"source": POINTER(swe_polygon_import),
        "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_create_body_fitted": (Status, {"columns": ct.c_size_t, "rows": ct.c_size_t,
        "x": POINTER(ct.c_double), "y": POINTER(ct.c_double), "z": POINTER(ct.c_double),
        "nodes": ct.c_size_t, "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_create_polar": (Status, {"centre_x": ct.c_double, "centre_y": ct.c_double,
        "inner_radius": ct.c_double, "outer_radius": ct.c_double, "rings": ct.c_size_t,
        "sectors": ct.c_size_t, "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_get_nodes": (Status, {"mesh": POINTER(swe_mesh), "x": POINTER(ct.c_double),
        "y": POINTER(ct.c_double), "z": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_mesh_get_corners": (Status, {"mesh": POINTER(swe_mesh), "corners": POINTER(ct.c_size_t),
        "capacity": ct.c_size_t, "found": POINTER(ct.c_size_t),
        "corner_counts": POINTER(ct.c_uint8), "cells": ct.c_size_t}),
    "swe_reconstruction_find": (POINTER(swe_reconstruction), {"name": ct.c_char_p}),
    "swe_stepper_get_finest_field": (Status, {"stepper": POINTER(swe_stepper),
        "field": ct.c_char_p, "values": POINTER(ct.c_double), "capacity": ct.c_size_t,
        "found": POINTER(ct.c_size_t)}),
    "swe_stepper_set_refinement_criterion": (Status, {"stepper": POINTER(swe_stepper),
        "criterion": swe_refinement_criterion, "data": ct.c_void_p}),
    "swe_catalogue_kind": (ct.c_char_p, {"index": ct.c_size_t}),
    "swe_catalogue_name": (ct.c_char_p, {"kind": ct.c_char_p, "index": ct.c_size_t}),
    "swe_catalogue_summary": (ct.c_char_p, {"kind": ct.c_char_p, "index": ct.c_size_t}),
    "swe_scheme_create": (Status, {"name": ct.c_char_p, "scheme": POINTER(POINTER(swe_scheme))}),
    "swe_scheme_release": (None, {"scheme": POINTER(swe_scheme)}),
    "swe_scheme_choose": (Status, {"scheme": POINTER(swe_scheme), "kind": ct.c_char_p,
        "name": ct.c_char_p}),
    "swe_scheme_choice": (ct.c_char_p, {"scheme": POINTER(swe_scheme), "kind": ct.c_char_p}),
    "swe_scheme_set_parameter": (Status, {"scheme": POINTER(swe_scheme), "parameter": ct.c_char_p,
        "value": ct.c_double}),
    "swe_scheme_get_parameter": (Status, {"scheme": POINTER(swe_scheme), "parameter": ct.c_char_p,
        "value": POINTER(ct.c_double)}),
    "swe_scheme_parameter_name": (ct.c_char_p, {"index": ct.c_size_t}),
    "swe_scheme_set_flux": (Status, {"scheme": POINTER(swe_scheme), "flux": POINTER(swe_flux),
        "data": ct.c_void_p}),
    "swe_scheme_set_reconstruction": (Status, {"scheme": POINTER(swe_scheme),
        "reconstruction": POINTER(swe_reconstruction), "data": ct.c_void_p}),
    "swe_scheme_set_limiter": (Status, {"scheme": POINTER(swe_scheme),
        "limiter": POINTER(swe_limiter), "data": ct.c_void_p}),
    "swe_scheme_set_bed": (Status, {"scheme": POINTER(swe_scheme), "bed": POINTER(swe_bed),
        "data": ct.c_void_p}),
    "swe_scheme_set_friction": (Status, {"scheme": POINTER(swe_scheme),
        "friction": POINTER(swe_friction), "data": ct.c_void_p}),
    "swe_scheme_add_source": (Status, {"scheme": POINTER(swe_scheme),
        "source": POINTER(swe_source), "data": ct.c_void_p}),
    "swe_scheme_set_integrator": (Status, {"scheme": POINTER(swe_scheme),
        "integrator": POINTER(swe_integrator), "data": ct.c_void_p}),
    "swe_stepper_save": (Status, {"stepper": POINTER(swe_stepper), "path": ct.c_char_p}),
    "swe_stepper_save_to_memory": (Status, {"stepper": POINTER(swe_stepper),
        "bytes": POINTER(ct.c_uint8), "capacity": ct.c_size_t, "found": POINTER(ct.c_size_t)}),
    "swe_stepper_load": (Status, {"path": ct.c_char_p, "mesh": POINTER(swe_mesh),
        "stepper": POINTER(POINTER(swe_stepper))}),
    "swe_stepper_load_from_memory": (Status, {"bytes": POINTER(ct.c_uint8), "count": ct.c_size_t,
        "mesh": POINTER(swe_mesh), "stepper": POINTER(POINTER(swe_stepper))}),
    "swe_stepper_resume": (Status, {"stepper": POINTER(swe_stepper), "path": ct.c_char_p}),
    "swe_stepper_resume_from_memory": (Status, {"stepper": POINTER(swe_stepper),
        "bytes": POINTER(ct.c_uint8), "count": ct.c_size_t}),
    "swe_stepper_clone": (Status, {"stepper": POINTER(swe_stepper),
        "clone": POINTER(POINTER(swe_stepper))}),
    "swe_solver_create": (Status, {"equations": POINTER(swe_equations),
        "equations_data": ct.c_void_p, "integrator": POINTER(swe_integrator),
        "integrator_data": ct.c_void_p, "solver": POINTER(POINTER(swe_solver))}),
    "swe_solver_release": (None, {"solver": POINTER(swe_solver)}),
    "swe_solver_set_option": (Status, {"solver": POINTER(swe_solver), "option": ct.c_char_p,
        "value": ct.c_double}),
    "swe_solver_get": (Status, {"solver": POINTER(swe_solver), "quantity": ct.c_char_p,
        "value": POINTER(ct.c_double)}),
    "swe_solver_advance": (Status, {"solver": POINTER(swe_solver), "time": POINTER(ct.c_double),
        "target": ct.c_double, "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_bed_find": (POINTER(swe_bed), {"name": ct.c_char_p}),
    "swe_friction_find": (POINTER(swe_friction), {"name": ct.c_char_p}),
    "swe_source_find": (POINTER(swe_source), {"name": ct.c_char_p}),
    "swe_state_create": (Status, {"mesh": POINTER(swe_mesh), "state": POINTER(POINTER(swe_state))}),
    "swe_state_hold": (POINTER(swe_state), {"state": POINTER(swe_state)}),
    "swe_state_release": (None, {"state": POINTER(swe_state)}),
    "swe_state_mesh": (POINTER(swe_mesh), {"state": POINTER(swe_state)}),
    "swe_state_time": (ct.c_double, {"state": POINTER(swe_state)}),
    "swe_state_set_time": (Status, {"state": POINTER(swe_state), "time": ct.c_double}),
    "swe_state_set": (Status, {"state": POINTER(swe_state), "field": ct.c_char_p,
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_state_get": (Status, {"state": POINTER(swe_state), "field": ct.c_char_p,
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_state_field_name": (ct.c_char_p, {"state": POINTER(swe_state), "index": ct.c_size_t}),
    "swe_stepper_create": (Status, {"scheme": POINTER(swe_scheme), "state": POINTER(swe_state),
        "stepper": POINTER(POINTER(swe_stepper))}),
    "swe_stepper_release": (None, {"stepper": POINTER(swe_stepper)}),
    "swe_stepper_state": (POINTER(swe_state), {"stepper": POINTER(swe_stepper)}),
    "swe_stepper_prepare": (Status, {"stepper": POINTER(swe_stepper)}),
    "swe_stepper_step": (Status, {"stepper": POINTER(swe_stepper), "limit": ct.c_double}),
    "swe_stepper_advance": (Status, {"stepper": POINTER(swe_stepper), "time": ct.c_double}),
    "swe_stepper_make_steady": (Status, {"stepper": POINTER(swe_stepper)}),
    "swe_stepper_set_progress": (Status, {"stepper": POINTER(swe_stepper),
        "callback": swe_progress_callback, "data": ct.c_void_p}),
    "swe_stepper_make_steady_with_progress": (Status, {"stepper": POINTER(swe_stepper),
        "callback": swe_progress_callback, "data": ct.c_void_p}),
    "swe_stepper_rate": (Status, {"stepper": POINTER(swe_stepper), "time": ct.c_double,
        "values": POINTER(ct.c_double), "rates": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_set_option": (Status, {"stepper": POINTER(swe_stepper), "option": ct.c_char_p,
        "value": ct.c_double}),
    "swe_stepper_get_option": (Status, {"stepper": POINTER(swe_stepper), "option": ct.c_char_p,
        "value": POINTER(ct.c_double)}),
    "swe_stepper_set_parameter": (Status, {"stepper": POINTER(swe_stepper),
        "parameter": ct.c_char_p, "value": ct.c_double}),
    "swe_stepper_set_parameter_series": (Status, {"stepper": POINTER(swe_stepper),
        "parameter": ct.c_char_p, "times": POINTER(ct.c_double), "values": POINTER(ct.c_double),
        "count": ct.c_size_t}),
    "swe_stepper_option_name": (ct.c_char_p, {"stepper": POINTER(swe_stepper),
        "index": ct.c_size_t}),
    "swe_stepper_set_isa": (Status, {"stepper": POINTER(swe_stepper), "isa": ct.c_char_p}),
    "swe_stepper_isa": (ct.c_char_p, {"stepper": POINTER(swe_stepper)}),
    "swe_stepper_add_boundary": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "side": ct.c_char_p, "from": ct.c_double, "to": ct.c_double}),
    "swe_stepper_add_boundary_line": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "line": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_add_boundary_rest": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p}),
    "swe_stepper_boundary_name": (ct.c_char_p, {"stepper": POINTER(swe_stepper),
        "index": ct.c_size_t}),
    "swe_stepper_boundary_type": (ct.c_char_p, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p}),
    "swe_stepper_get_boundary": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "field": ct.c_char_p, "values": POINTER(ct.c_double), "capacity": ct.c_size_t,
        "found": POINTER(ct.c_size_t)}),
    "swe_stepper_set_boundary": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "type": ct.c_char_p, "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_set_boundary_series": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "type": ct.c_char_p, "times": POINTER(ct.c_double),
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_set_boundary_stations": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "type": ct.c_char_p, "places": POINTER(ct.c_double),
        "stations": ct.c_size_t, "times": POINTER(ct.c_double), "values": POINTER(ct.c_double),
        "count": ct.c_size_t}),
    "swe_stepper_get_boundary_values": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "values": POINTER(ct.c_double), "capacity": ct.c_size_t,
        "found": POINTER(ct.c_size_t)}),
    "swe_stepper_set_boundary_callback": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "type": ct.c_char_p, "callback": swe_boundary_callback,
        "data": ct.c_void_p}),
    "swe_boundary_type_name": (ct.c_char_p, {"index": ct.c_size_t}),
    "swe_stepper_add_inflow": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "cells": POINTER(ct.c_size_t), "count": ct.c_size_t}),
    "swe_stepper_set_inflow": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "discharge": ct.c_double}),
    "swe_stepper_set_inflow_series": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "times": POINTER(ct.c_double), "discharges": POINTER(ct.c_double),
        "count": ct.c_size_t}),
    "swe_stepper_set_rain_series": (Status, {"stepper": POINTER(swe_stepper),
        "times": POINTER(ct.c_double), "rates": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_set_region_rain": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "cells": POINTER(ct.c_size_t), "cell_count": ct.c_size_t, "times": POINTER(ct.c_double),
        "rates": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_set_rain_callback": (Status, {"stepper": POINTER(swe_stepper),
        "callback": swe_rain_callback, "data": ct.c_void_p, "release": swe_rain_release}),
    "swe_stepper_set_field": (Status, {"stepper": POINTER(swe_stepper), "field": ct.c_char_p,
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_get_field": (Status, {"stepper": POINTER(swe_stepper), "field": ct.c_char_p,
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_field_name": (ct.c_char_p, {"stepper": POINTER(swe_stepper),
        "index": ct.c_size_t}),
    "swe_stepper_sample": (Status, {"stepper": POINTER(swe_stepper), "time": ct.c_double,
        "field": ct.c_char_p, "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_sample_range": (Status, {"stepper": POINTER(swe_stepper), "time": ct.c_double,
        "field": ct.c_char_p, "first": ct.c_size_t, "values": POINTER(ct.c_double),
        "count": ct.c_size_t}),
    "swe_stepper_add_gauge": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "x": ct.c_double, "y": ct.c_double}),
    "swe_stepper_gauge_name": (ct.c_char_p, {"stepper": POINTER(swe_stepper),
        "index": ct.c_size_t}),
    "swe_stepper_get_gauge_cell": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "cell": POINTER(ct.c_size_t)}),
    "swe_stepper_get_gauge": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "field": ct.c_char_p, "values": POINTER(ct.c_double), "capacity": ct.c_size_t,
        "found": POINTER(ct.c_size_t)}),
    "swe_stepper_discard_gauge_records": (Status, {"stepper": POINTER(swe_stepper),
        "before": ct.c_double}),
    "swe_stepper_reset_records": (Status, {"stepper": POINTER(swe_stepper)}),
    "swe_stepper_add_flow_line": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "line": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_get_flow_line": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "line": POINTER(ct.c_double), "capacity": ct.c_size_t, "found": POINTER(ct.c_size_t)}),
    "swe_stepper_flow_name": (ct.c_char_p, {"stepper": POINTER(swe_stepper), "index": ct.c_size_t}),
    "swe_stepper_get_flow": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "field": ct.c_char_p, "values": POINTER(ct.c_double), "capacity": ct.c_size_t,
        "found": POINTER(ct.c_size_t)}),
    "swe_stepper_get_total": (Status, {"stepper": POINTER(swe_stepper), "total": ct.c_char_p,
        "value": POINTER(ct.c_double)}),
    "swe_stepper_total_name": (ct.c_char_p, {"stepper": POINTER(swe_stepper),
        "index": ct.c_size_t}),
    "swe_stepper_get_account": (Status, {"stepper": POINTER(swe_stepper), "title": ct.c_char_p,
        "volume_in": POINTER(ct.c_double), "volume_out": POINTER(ct.c_double)}),
    "swe_stepper_account_name": (ct.c_char_p, {"stepper": POINTER(swe_stepper),
        "index": ct.c_size_t}),
    "swe_stepper_add_structure": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "type": ct.c_char_p, "x": ct.c_double, "y": ct.c_double}),
    "swe_stepper_add_structure_line": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "type": ct.c_char_p, "line": POINTER(ct.c_double),
        "count": ct.c_size_t}),
    "swe_stepper_add_structure_law": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "law": swe_structure_law, "data": ct.c_void_p, "x": ct.c_double,
        "y": ct.c_double}),
    "swe_stepper_add_structure_law_line": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "law": swe_structure_law, "data": ct.c_void_p, "site": ct.c_char_p,
        "line": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_remove_structure": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p}),
    "swe_stepper_set_structure": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "setting": ct.c_char_p, "value": ct.c_double}),
    "swe_stepper_set_structure_series": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "setting": ct.c_char_p, "times": POINTER(ct.c_double),
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_set_crest_profile": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "crests": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_get_structure": (Status, {"stepper": POINTER(swe_stepper), "name": ct.c_char_p,
        "quantity": ct.c_char_p, "value": POINTER(ct.c_double)}),
    "swe_stepper_get_structure_line": (Status, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p, "line": POINTER(ct.c_double), "capacity": ct.c_size_t,
        "found": POINTER(ct.c_size_t)}),
    "swe_stepper_structure_type": (ct.c_char_p, {"stepper": POINTER(swe_stepper),
        "name": ct.c_char_p}),
    "swe_stepper_structure_name": (ct.c_char_p, {"stepper": POINTER(swe_stepper),
        "index": ct.c_size_t}),
    "swe_structure_type_name": (ct.c_char_p, {"index": ct.c_size_t}),
    "swe_structure_setting_name": (ct.c_char_p, {"type": ct.c_char_p, "index": ct.c_size_t}),
    "swe_mesh_create_subgrid": (Status, {"terrain": POINTER(swe_mesh),
        "cells": POINTER(swe_subgrid), "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_create_subgrid_from_source": (Status, {"source": POINTER(swe_pixel_source),
        "cells": POINTER(swe_subgrid), "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_sample_pixels": (Status, {"mesh": POINTER(swe_mesh), "field": ct.c_char_p,
        "first_row": ct.c_size_t, "rows": ct.c_size_t, "values": POINTER(ct.c_double),
        "count": ct.c_size_t}),
    "swe_state_set_pixels": (Status, {"state": POINTER(swe_state), "fill": swe_pixel_callback,
        "data": ct.c_void_p}),
    "swe_stepper_set_pixels": (Status, {"stepper": POINTER(swe_stepper),
        "fill": swe_pixel_callback, "data": ct.c_void_p}),
    "swe_stepper_sample_pixels": (Status, {"stepper": POINTER(swe_stepper), "time": ct.c_double,
        "field": ct.c_char_p, "first_row": ct.c_size_t, "rows": ct.c_size_t,
        "values": POINTER(ct.c_double), "count": ct.c_size_t}),
    "swe_stepper_write_pixels": (Status, {"stepper": POINTER(swe_stepper),
        "formats": POINTER(swe_formats), "time": ct.c_double, "field": ct.c_char_p,
        "path": ct.c_char_p}),
    "swe_team_create": (Status, {"hooks": POINTER(swe_team_hooks), "data": ct.c_void_p,
        "team": POINTER(POINTER(swe_team))}),
    "swe_team_release": (None, {"team": POINTER(swe_team)}),
    "swe_team_agree": (Status, {"team": POINTER(swe_team), "status": ct.c_int32,
        "message": ct.c_char_p}),
    "swe_team_create_raster": (Status, {"team": POINTER(swe_team), "columns": ct.c_size_t,
        "rows": ct.c_size_t, "dx": ct.c_double, "dy": ct.c_double, "west": ct.c_double,
        "south": ct.c_double, "bed": POINTER(ct.c_double), "active": POINTER(ct.c_uint8),
        "count": ct.c_size_t, "mesh": POINTER(POINTER(swe_mesh))}),
    "swe_mesh_team": (POINTER(swe_team), {"mesh": POINTER(swe_mesh)}),
    "swe_team_build_case": (Status, {"team": POINTER(swe_team), "settings": POINTER(swe_case),
        "stepper": POINTER(POINTER(swe_stepper))}),
}

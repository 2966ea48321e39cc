# The C interface. `./run bindings` writes this file from include/swe/: do not edit it.

const swe_status = Int32

const SWE_OK = 0
const SWE_INVALID = 1
const SWE_UNKNOWN_NAME = 2
const SWE_NO_MEMORY = 3
const SWE_FILE_ERROR = 4
const SWE_BAD_FILE = 5
const SWE_UNSUPPORTED = 6
const SWE_UNSTABLE = 7
const SWE_HOST_FAILED = 8
const SWE_CANCELLED = 9
const SWE_BUSY = 10
const SWE_RETRY = 11
const SWE_UNFINISHED = 12

const BMI_SUCCESS = 0
const BMI_FAILURE = 1
const BMI_MAX_COMPONENT_NAME = 2048
const BMI_MAX_VAR_NAME = 2048
const BMI_MAX_TYPE_NAME = 2048
const BMI_MAX_UNITS_NAME = 2048
const BMI_MAX_LOCATION_NAME = 2048

const SWE_NO_GEOMETRY = 0
const SWE_POINTS = 1
const SWE_LINES = 2
const SWE_POLYGONS = 3

const SWE_FLOAT64 = 0
const SWE_FLOAT32 = 1
const SWE_INT32 = 2

const SWE_VECTOR_START = 0
const SWE_VECTOR_END = 1
const SWE_VECTOR_WORK = 2

const SWE_ATTEMPT_MEMORY = 32
const SWE_MOST_BENDS = 4

const SWE_THREAD_SAFE = 1
const SWE_DRY_BEDS = 2
const SWE_WELL_BALANCED = 4
const SWE_TVD = 8
const SWE_SYMMETRIC = 16
const SWE_USES_LIMITER = 32
const SWE_LINEAR = 64
const SWE_ONE_STEP = 128
const SWE_USES_WAVES = 256
const SWE_USES_SPLITTING = 512
const SWE_RECTANGULAR = 1024
const SWE_ROE_WAVES = 2048
const SWE_ONE_SIDED = 4096
const SWE_POINT_VALUES = 8192
const SWE_ADAPTIVE = 16384
const SWE_IMPLICIT = 32768
const SWE_ALTERNATING = 65536

const SWE_ISA_BASELINE = 0
const SWE_ISA_AVX2 = 1
const SWE_ISA_AVX512 = 2

const SWE_LOSSES_CONSTANT = 0
const SWE_LOSSES_INITIAL_CONTINUING = 1
const SWE_LOSSES_CURVE_NUMBER = 2
const SWE_LOSSES_GREEN_AMPT = 3

const SWE_INLET_SQUARE_EDGE = 0
const SWE_INLET_BEVELLED = 1
const SWE_INLET_GROOVE_HEADWALL = 2
const SWE_INLET_GROOVE_PROJECTING = 3
const SWE_INLET_METAL_HEADWALL = 4
const SWE_INLET_MITRED = 5
const SWE_INLET_PROJECTING = 6
const SWE_INLET_FLARED_WINGWALLS = 7
const SWE_INLET_PARALLEL_WINGWALLS = 8

abstract type swe_case end
abstract type swe_formats end
abstract type swe_features end
abstract type swe_system end
abstract type swe_mesh end
abstract type swe_scheme end
abstract type swe_solver end
abstract type swe_state end
abstract type swe_stepper end
abstract type swe_team end

struct Bmi
    data::Ptr{Cvoid}
    initialize::Ptr{Cvoid}
    update::Ptr{Cvoid}
    update_until::Ptr{Cvoid}
    finalize::Ptr{Cvoid}
    get_component_name::Ptr{Cvoid}
    get_input_item_count::Ptr{Cvoid}
    get_output_item_count::Ptr{Cvoid}
    get_input_var_names::Ptr{Cvoid}
    get_output_var_names::Ptr{Cvoid}
    get_var_grid::Ptr{Cvoid}
    get_var_type::Ptr{Cvoid}
    get_var_units::Ptr{Cvoid}
    get_var_itemsize::Ptr{Cvoid}
    get_var_nbytes::Ptr{Cvoid}
    get_var_location::Ptr{Cvoid}
    get_current_time::Ptr{Cvoid}
    get_start_time::Ptr{Cvoid}
    get_end_time::Ptr{Cvoid}
    get_time_units::Ptr{Cvoid}
    get_time_step::Ptr{Cvoid}
    get_value::Ptr{Cvoid}
    get_value_ptr::Ptr{Cvoid}
    get_value_at_indices::Ptr{Cvoid}
    set_value::Ptr{Cvoid}
    set_value_at_indices::Ptr{Cvoid}
    get_grid_rank::Ptr{Cvoid}
    get_grid_size::Ptr{Cvoid}
    get_grid_type::Ptr{Cvoid}
    get_grid_shape::Ptr{Cvoid}
    get_grid_spacing::Ptr{Cvoid}
    get_grid_origin::Ptr{Cvoid}
    get_grid_x::Ptr{Cvoid}
    get_grid_y::Ptr{Cvoid}
    get_grid_z::Ptr{Cvoid}
    get_grid_node_count::Ptr{Cvoid}
    get_grid_edge_count::Ptr{Cvoid}
    get_grid_face_count::Ptr{Cvoid}
    get_grid_edge_nodes::Ptr{Cvoid}
    get_grid_face_edges::Ptr{Cvoid}
    get_grid_face_nodes::Ptr{Cvoid}
    get_grid_nodes_per_face::Ptr{Cvoid}
end

struct swe_face_state
    size::Csize_t
    area::Ptr{Cdouble}
    velocity::Ptr{Cdouble}
    tangential::Ptr{Cdouble}
    pressure::Ptr{Cdouble}
    celerity::Ptr{Cdouble}
end

struct swe_flux_batch
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    gravity::Cdouble
    left::Ptr{swe_face_state}
    right::Ptr{swe_face_state}
    mass::Ptr{Cdouble}
    momentum::Ptr{Cdouble}
    tangential::Ptr{Cdouble}
end

struct swe_wave_batch
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    gravity::Cdouble
    left::Ptr{swe_face_state}
    right::Ptr{swe_face_state}
    slow_speed::Ptr{Cdouble}
    fast_speed::Ptr{Cdouble}
    slow_strength::Ptr{Cdouble}
    fast_strength::Ptr{Cdouble}
end

struct swe_split_batch
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    gravity::Cdouble
    left::Ptr{swe_face_state}
    right::Ptr{swe_face_state}
    forward::Ptr{Ptr{Cdouble}}
    backward::Ptr{Ptr{Cdouble}}
end

struct swe_flux
    size::Csize_t
    name::Cstring
    summary::Cstring
    traits::UInt64
    evaluate::Ptr{Cvoid}
    waves::Ptr{Cvoid}
    split::Ptr{Cvoid}
    courant_limit::Cdouble
end

struct swe_raster_request
    size::Csize_t
    status::swe_status
    message::Cstring
    path::Cstring
    file::Ptr{Cvoid}
    columns::Csize_t
    rows::Csize_t
    transform::Ptr{Cdouble}
    crs::Cstring
    unit::Cstring
    block_rows::Csize_t
    first_column::Csize_t
    first_row::Csize_t
    window_columns::Csize_t
    window_rows::Csize_t
    values::Ptr{Cdouble}
end

struct swe_feature_request
    size::Csize_t
    status::swe_status
    message::Cstring
    path::Cstring
    layer::Cstring
    where::Cstring
    file::Ptr{Cvoid}
    crs::Cstring
    names::Ptr{Cstring}
    attribute_count::Csize_t
    has_ended::Int32
    geometry::Int32
    shape::Ptr{Cdouble}
    shape_count::Csize_t
    heights::Ptr{Cdouble}
    attributes::Ptr{Cstring}
end

struct swe_crs_request
    size::Csize_t
    status::swe_status
    message::Cstring
    crs::Cstring
    text::Cstring
    esri_text::Cstring
    is_geographic::Int32
    unit::Cdouble
    height_unit::Cdouble
    source::Cstring
    count::Csize_t
    x::Ptr{Cdouble}
    y::Ptr{Cdouble}
end

struct swe_attribute
    name::Cstring
    text::Cstring
    number::Cdouble
end

struct swe_array_request
    size::Csize_t
    status::swe_status
    message::Cstring
    path::Cstring
    writes::Int32
    file::Ptr{Cvoid}
    names::Ptr{Cstring}
    variable_count::Csize_t
    variable::Cstring
    storage::Int32
    rank::Csize_t
    dimensions::Ptr{Cstring}
    lengths::Ptr{Csize_t}
    attributes::Ptr{swe_attribute}
    attribute_count::Csize_t
    first::Ptr{Csize_t}
    counts::Ptr{Csize_t}
    values::Ptr{Cdouble}
end

struct swe_format
    size::Csize_t
    name::Cstring
    open_raster::Ptr{Cvoid}
    create_raster::Ptr{Cvoid}
    read_raster::Ptr{Cvoid}
    write_raster::Ptr{Cvoid}
    close_raster::Ptr{Cvoid}
    open_features::Ptr{Cvoid}
    read_feature::Ptr{Cvoid}
    close_features::Ptr{Cvoid}
    describe_crs::Ptr{Cvoid}
    transform::Ptr{Cvoid}
    open_arrays::Ptr{Cvoid}
    create_arrays::Ptr{Cvoid}
    describe_array::Ptr{Cvoid}
    define_array::Ptr{Cvoid}
    read_array::Ptr{Cvoid}
    write_array::Ptr{Cvoid}
    close_arrays::Ptr{Cvoid}
    release::Ptr{Cvoid}
end

struct swe_subgrid
    size::Csize_t
    cell_size::Cdouble
    is_plain::Int32
    has_roughness::Int32
    edit::Ptr{Cvoid}
    data::Ptr{Cvoid}
    release::Ptr{Cvoid}
end

struct swe_terrain
    size::Csize_t
    paths::Ptr{Cstring}
    path_count::Csize_t
    crs::Cstring
    height_unit::Cstring
    domain::Ptr{Cdouble}
    domain_count::Csize_t
    domain_crs::Cstring
    team::Ptr{swe_team}
    subgrid::Ptr{swe_subgrid}
end

struct swe_land_cover
    size::Csize_t
    path::Cstring
    attribute::Cstring
    layer::Cstring
    where::Cstring
    default_class::Cstring
    materials::Cstring
end

struct swe_attempt
    size::Csize_t
    status::swe_status
    retries::Int32
    system::Ptr{swe_system}
    time::Cdouble
    dt::Cdouble
    tolerance::Cdouble
    memory::Ptr{Cdouble}
    next_dt::Cdouble
    first_bend::Int32
    bend_count::Int32
end

struct swe_integrator
    size::Csize_t
    name::Cstring
    summary::Cstring
    traits::UInt64
    order::Int32
    work_vectors::Int32
    courant_limit::Cdouble
    attempt::Ptr{Cvoid}
end

struct swe_limiter_batch
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    upwind::Ptr{Cdouble}
    downwind::Ptr{Cdouble}
    slope::Ptr{Cdouble}
end

struct swe_limiter
    size::Csize_t
    name::Cstring
    summary::Cstring
    traits::UInt64
    limit::Ptr{Cvoid}
end

struct swe_polygon_import
    size::Csize_t
    x::Ptr{Cdouble}
    y::Ptr{Cdouble}
    z::Ptr{Cdouble}
    node_count::Csize_t
    corners::Ptr{Csize_t}
    corner_counts::Ptr{UInt8}
    cell_count::Csize_t
    edge_nodes::Ptr{Csize_t}
    edge_names::Ptr{Cstring}
    edge_count::Csize_t
    bed::Ptr{Cdouble}
    node_numbers::Ptr{Csize_t}
    cell_numbers::Ptr{Csize_t}
    surfaces::Ptr{Csize_t}
    is_lenient::Int32
    blamed_cell::Csize_t
end

struct swe_reconstruction_batch
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    differences::Ptr{Ptr{Cdouble}}
    limiter::Ptr{swe_limiter}
    limiter_data::Ptr{Cvoid}
    lower::Ptr{Cdouble}
    upper::Ptr{Cdouble}
    scale::Ptr{Cdouble}
end

struct swe_line_batch
    size::Csize_t
    status::swe_status
    periodic::Int32
    count::Csize_t
    flux::Ptr{Cdouble}
    share::Ptr{Cdouble}
    corrected::Ptr{Cdouble}
    work::Ptr{Cdouble}
end

struct swe_reconstruction
    size::Csize_t
    name::Cstring
    summary::Cstring
    traits::UInt64
    order::Int32
    radius::Int32
    reconstruct::Ptr{Cvoid}
    correct_line::Ptr{Cvoid}
end

struct swe_refinement_batch
    size::Csize_t
    status::swe_status
    refinement::Int32
    count::Csize_t
    time::Cdouble
    base_cell::Ptr{Csize_t}
    x::Ptr{Cdouble}
    y::Ptr{Cdouble}
    cell_size::Ptr{Cdouble}
    bed::Ptr{Cdouble}
    depth::Ptr{Cdouble}
    velocity_x::Ptr{Cdouble}
    velocity_y::Ptr{Cdouble}
    level_jump::Ptr{Cdouble}
    refine::Ptr{Int32}
end

struct swe_rate_batch
    size::Csize_t
    status::swe_status
    time::Cdouble
    count::Csize_t
    values::Ptr{Cdouble}
    rates::Ptr{Cdouble}
end

struct swe_equations
    size::Csize_t
    columns::Csize_t
    rows::Csize_t
    fields::Csize_t
    reach::Csize_t
    periodic_x::Int32
    periodic_y::Int32
    rate::Ptr{Cvoid}
end

struct swe_bed_batch
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    depth_left::Ptr{Cdouble}
    depth_right::Ptr{Cdouble}
    step::Ptr{Cdouble}
    over_left::Ptr{Cdouble}
    over_right::Ptr{Cdouble}
    rise_left::Ptr{Cdouble}
    rise_right::Ptr{Cdouble}
    left_share::Ptr{Cdouble}
end

struct swe_bed_correction
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    bed::Ptr{swe_bed_batch}
    waves::Ptr{swe_wave_batch}
    friction_left::Ptr{Cdouble}
    friction_right::Ptr{Cdouble}
    mass::Ptr{Cdouble}
    momentum_left::Ptr{Cdouble}
    momentum_right::Ptr{Cdouble}
    source::Ptr{Cdouble}
end

struct swe_bed_shaping
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    depth::Ptr{Cdouble}
    depth_differences::Ptr{Ptr{Cdouble}}
    level_differences::Ptr{Ptr{Cdouble}}
    depth_slopes::Ptr{Ptr{Cdouble}}
    level_slopes::Ptr{Ptr{Cdouble}}
end

struct swe_bed_step_batch
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    gravity::Cdouble
    height::Ptr{Cdouble}
    depth_low::Ptr{Cdouble}
    velocity_low::Ptr{Cdouble}
    depth_top::Ptr{Cdouble}
    velocity_top::Ptr{Cdouble}
    along_bank::Ptr{Cdouble}
    over::Ptr{Cdouble}
    velocity::Ptr{Cdouble}
    weight::Ptr{Cdouble}
end

struct swe_bed
    size::Csize_t
    name::Cstring
    summary::Cstring
    traits::UInt64
    prepare::Ptr{Cvoid}
    correct::Ptr{Cvoid}
    shape::Ptr{Cvoid}
    climb::Ptr{Cvoid}
end

struct swe_friction_batch
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    gravity::Cdouble
    radius::Ptr{Cdouble}
    roughness::Ptr{Cdouble}
    drag::Ptr{Cdouble}
end

struct swe_friction
    size::Csize_t
    name::Cstring
    summary::Cstring
    traits::UInt64
    drag::Ptr{Cvoid}
end

struct swe_source_batch
    size::Csize_t
    status::swe_status
    isa::Int32
    count::Csize_t
    gravity::Cdouble
    time::Cdouble
    cell::Ptr{Csize_t}
    depth::Ptr{Cdouble}
    velocity_x::Ptr{Cdouble}
    velocity_y::Ptr{Cdouble}
    force_x::Ptr{Cdouble}
    force_y::Ptr{Cdouble}
end

struct swe_source
    size::Csize_t
    name::Cstring
    summary::Cstring
    traits::UInt64
    add::Ptr{Cvoid}
end

struct swe_progress
    size::Csize_t
    status::swe_status
    time::Cdouble
    target::Cdouble
    dt::Cdouble
    steps::UInt64
end

struct swe_boundary_query
    size::Csize_t
    status::swe_status
    time::Cdouble
    level::Cdouble
    discharge::Cdouble
    value::Cdouble
end

struct swe_rain_query
    size::Csize_t
    status::swe_status
    time::Cdouble
    until::Cdouble
    rates::Ptr{Cdouble}
    count::Csize_t
    start_date::Cdouble
    is_known::Int32
    message::Cstring
end

struct swe_structure_flow
    size::Csize_t
    status::swe_status
    gravity::Cdouble
    time::Cdouble
    level_upstream::Cdouble
    level_downstream::Cdouble
    settings::Ptr{Cdouble}
    discharge::Cdouble
end

struct swe_pixel_window
    size::Csize_t
    status::swe_status
    message::Cstring
    first_row::Csize_t
    rows::Csize_t
    count::Csize_t
    pixels::Ptr{swe_mesh}
    bed::Ptr{Cdouble}
    roughness::Ptr{Cdouble}
    depth::Ptr{Cdouble}
end

struct swe_pixel_source
    size::Csize_t
    columns::Csize_t
    rows::Csize_t
    dx::Cdouble
    dy::Cdouble
    west::Cdouble
    south::Cdouble
    read::Ptr{Cvoid}
    data::Ptr{Cvoid}
    release::Ptr{Cvoid}
    rotation::Cdouble
    crs::Cstring
    team::Ptr{swe_team}
end

struct swe_exchange
    size::Csize_t
    status::swe_status
    to::Int32
    from::Int32
    count::Csize_t
    sent::Ptr{Cvoid}
    received::Ptr{Cvoid}
end

struct swe_reduction
    size::Csize_t
    status::swe_status
    count::Csize_t
    words::Ptr{UInt64}
end

struct swe_team_hooks
    size::Csize_t
    rank::Int32
    ranks::Int32
    ranks_on_machine::Int32
    exchange::Ptr{Cvoid}
    reduce::Ptr{Cvoid}
    release::Ptr{Cvoid}
end

@declare swe_error_message()::Cstring
@declare swe_library_version()::Cstring
@declare swe_bmi_register(model::Ptr{Bmi})::Ptr{Bmi}
@declare swe_bmi_initialize(self::Ptr{Bmi}, formats::Ptr{swe_formats}, config_file::Cstring)::Cint
@declare swe_case_read(path::Cstring, settings::Ptr{Ptr{swe_case}})::swe_status
@declare swe_case_release(settings::Ptr{swe_case})::Cvoid
@declare swe_case_set(settings::Ptr{swe_case}, key::Cstring, value::Cstring)::swe_status
@declare swe_case_get(settings::Ptr{swe_case}, key::Cstring)::Cstring
@declare swe_case_get_number(settings::Ptr{swe_case}, key::Cstring, value::Ptr{Cdouble})::swe_status
@declare swe_case_input_path(settings::Ptr{swe_case}, index::Csize_t,
    path::Ptr{Cstring})::swe_status
@declare swe_case_set_progress(settings::Ptr{swe_case}, callback::Ptr{Cvoid},
    data::Ptr{Cvoid})::swe_status
@declare swe_case_build(settings::Ptr{swe_case}, stepper::Ptr{Ptr{swe_stepper}})::swe_status
@declare swe_mesh_create_channel(x::Ptr{Cdouble}, bed::Ptr{Cdouble}, width::Ptr{Cdouble},
    side_slope::Ptr{Cdouble}, count::Csize_t, faces::Ptr{Cdouble}, cells::Csize_t,
    mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_create_sections(chainage::Ptr{Cdouble}, station::Ptr{Cdouble},
    elevation::Ptr{Cdouble}, manning::Ptr{Cdouble}, floodplain::Ptr{UInt8}, count::Csize_t,
    conveyance::Cstring, faces::Ptr{Cdouble}, cells::Csize_t, mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_create_network(reaches::Ptr{Ptr{swe_mesh}}, names::Ptr{Cstring},
    from::Ptr{Cstring}, to::Ptr{Cstring}, count::Csize_t, mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_reach_name(mesh::Ptr{swe_mesh}, index::Csize_t)::Cstring
@declare swe_mesh_get_section(mesh::Ptr{swe_mesh}, cell::Csize_t, depth::Cdouble,
    quantity::Cstring, value::Ptr{Cdouble})::swe_status
@declare swe_exact_riemann(gravity::Cdouble, depth_left::Cdouble, velocity_left::Cdouble,
    depth_right::Cdouble, velocity_right::Cdouble, time::Cdouble, x::Ptr{Cdouble}, count::Csize_t,
    depth::Ptr{Cdouble}, velocity::Ptr{Cdouble})::swe_status
@declare swe_exact_riemann_get(gravity::Cdouble, depth_left::Cdouble, velocity_left::Cdouble,
    depth_right::Cdouble, velocity_right::Cdouble, quantity::Cstring,
    value::Ptr{Cdouble})::swe_status
@declare swe_exact_small_time(gravity::Cdouble, depth::Cdouble, time::Cdouble,
    start_x::Ptr{Cdouble}, start_z::Ptr{Cdouble}, count::Csize_t, x::Ptr{Cdouble},
    z::Ptr{Cdouble})::swe_status
@declare swe_exact_oblique_jump(gravity::Cdouble, depth::Cdouble, speed::Cdouble,
    deflection::Cdouble, angle::Ptr{Cdouble}, depth_behind::Ptr{Cdouble},
    speed_behind::Ptr{Cdouble})::swe_status
@declare swe_exact_steady(gravity::Cdouble, discharge::Cdouble, level_downstream::Cdouble,
    bed::Ptr{Cdouble}, width::Ptr{Cdouble}, count::Csize_t, depth::Ptr{Cdouble})::swe_status
@declare swe_exact_macdonald(gravity::Cdouble, name::Cstring, x::Ptr{Cdouble}, count::Csize_t,
    bed::Ptr{Cdouble}, depth::Ptr{Cdouble})::swe_status
@declare swe_exact_macdonald_get(name::Cstring, quantity::Cstring, value::Ptr{Cdouble})::swe_status
@declare swe_exact_macdonald_name(index::Csize_t)::Cstring
@declare swe_exact_thacker(gravity::Cdouble, motion::Cstring, radius::Cdouble,
    depth_at_rest::Cdouble, amplitude::Cdouble, time::Cdouble, x::Ptr{Cdouble}, y::Ptr{Cdouble},
    count::Csize_t, depth::Ptr{Cdouble}, velocity_x::Ptr{Cdouble},
    velocity_y::Ptr{Cdouble})::swe_status
@declare swe_flux_find(name::Cstring)::Ptr{swe_flux}
@declare swe_flux_check(flux::Ptr{swe_flux}, data::Ptr{Cvoid})::swe_status
@declare swe_formats_create(formats::Ptr{Ptr{swe_formats}})::swe_status
@declare swe_formats_add(formats::Ptr{swe_formats}, format::Ptr{swe_format},
    data::Ptr{Cvoid})::swe_status
@declare swe_formats_release(formats::Ptr{swe_formats})::Cvoid
@declare swe_features_read(formats::Ptr{swe_formats}, path::Cstring, layer::Cstring,
    where::Cstring, crs::Cstring, features::Ptr{Ptr{swe_features}})::swe_status
@declare swe_features_release(features::Ptr{swe_features})::Cvoid
@declare swe_features_count(features::Ptr{swe_features})::Csize_t
@declare swe_features_crs(features::Ptr{swe_features})::Cstring
@declare swe_features_get_shape(features::Ptr{swe_features}, index::Csize_t, geometry::Ptr{Int32},
    shape::Ptr{Ptr{Cdouble}}, count::Ptr{Csize_t}, heights::Ptr{Ptr{Cdouble}})::swe_status
@declare swe_features_get_attribute(features::Ptr{swe_features}, index::Csize_t,
    attribute::Cstring, text::Ptr{Cstring})::swe_status
@declare swe_features_attribute_name(features::Ptr{swe_features}, index::Csize_t)::Cstring
@declare swe_terrain_read(formats::Ptr{swe_formats}, terrain::Ptr{swe_terrain},
    mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_raster_sample(formats::Ptr{swe_formats}, path::Cstring, mesh::Ptr{swe_mesh},
    sampling::Cstring, values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_field_sample(formats::Ptr{swe_formats}, path::Cstring, mesh::Ptr{swe_mesh},
    quantity::Cstring, values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_set_rain_file(stepper::Ptr{swe_stepper}, formats::Ptr{swe_formats},
    path::Cstring, variable::Cstring, unit::Cstring)::swe_status
@declare swe_case_set_formats(settings::Ptr{swe_case}, formats::Ptr{swe_formats})::swe_status
@declare swe_land_cover_read(formats::Ptr{swe_formats}, cover::Ptr{swe_land_cover},
    mesh::Ptr{swe_mesh}, column::Cstring, values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_raster_write(formats::Ptr{swe_formats}, path::Cstring, mesh::Ptr{swe_mesh},
    values::Ptr{Cdouble}, count::Csize_t, unit::Cstring)::swe_status
@declare swe_netcdf_create(formats::Ptr{swe_formats}, path::Cstring, stepper::Ptr{swe_stepper},
    times::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_netcdf_continue(formats::Ptr{swe_formats}, path::Cstring, earlier::Cstring,
    stepper::Ptr{swe_stepper}, times::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_netcdf_write_water(formats::Ptr{swe_formats}, path::Cstring,
    stepper::Ptr{swe_stepper}, time::Cdouble)::swe_status
@declare swe_netcdf_write_peaks(formats::Ptr{swe_formats}, path::Cstring,
    stepper::Ptr{swe_stepper})::swe_status
@declare swe_system_rate(system::Ptr{swe_system}, time::Cdouble, from::Int32, to::Int32)::swe_status
@declare swe_system_euler_step(system::Ptr{swe_system}, time::Cdouble, dt::Cdouble, from::Int32,
    to::Int32)::swe_status
@declare swe_system_stage(system::Ptr{swe_system}, time::Cdouble, dt::Cdouble, base::Int32,
    from::Int32, to::Int32)::swe_status
@declare swe_system_predicted_step(system::Ptr{swe_system}, time::Cdouble, dt::Cdouble,
    from::Int32, to::Int32)::swe_status
@declare swe_system_wave_step(system::Ptr{swe_system}, time::Cdouble, dt::Cdouble, from::Int32,
    to::Int32)::swe_status
@declare swe_system_split_step(system::Ptr{swe_system}, time::Cdouble, dt::Cdouble, from::Int32,
    predicted::Int32, to::Int32)::swe_status
@declare swe_system_combine(system::Ptr{swe_system}, weights::Ptr{Cdouble}, vectors::Ptr{Int32},
    count::Csize_t, to::Int32)::swe_status
@declare swe_system_norm(system::Ptr{swe_system}, error::Int32, reference::Int32,
    norm::Ptr{Cdouble})::swe_status
@declare swe_system_linearise(system::Ptr{swe_system}, time::Cdouble, at::Int32)::swe_status
@declare swe_system_solve(system::Ptr{swe_system}, gamma::Cdouble, from::Int32,
    to::Int32)::swe_status
@declare swe_system_implicit_stage(system::Ptr{swe_system}, time::Cdouble, gamma::Cdouble,
    known::Int32, to::Int32)::swe_status
@declare swe_integrator_find(name::Cstring)::Ptr{swe_integrator}
@declare swe_mesh_read(path::Cstring, mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_field_read(path::Cstring, mesh::Ptr{swe_mesh}, values::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_field_write(path::Cstring, mesh::Ptr{swe_mesh}, values::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_series_read(path::Cstring, quantity::Cstring, times::Ptr{Cdouble},
    values::Ptr{Cdouble}, capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_stepper_write_summary(stepper::Ptr{swe_stepper}, path::Cstring)::swe_status
@declare swe_stepper_write_cells(stepper::Ptr{swe_stepper}, path::Cstring)::swe_status
@declare swe_stepper_write_gauges(stepper::Ptr{swe_stepper}, path::Cstring)::swe_status
@declare swe_stepper_write_flows(stepper::Ptr{swe_stepper}, path::Cstring)::swe_status
@declare swe_stepper_write_vtk(stepper::Ptr{swe_stepper}, time::Cdouble, path::Cstring)::swe_status
@declare swe_vtk_series_write(path::Cstring, files::Ptr{Cstring}, times::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_stepper_write_hydrographs(stepper::Ptr{swe_stepper}, path::Cstring,
    title::Cstring)::swe_status
@declare swe_stepper_write_hydrographs_from(stepper::Ptr{swe_stepper}, table::Cstring,
    path::Cstring, title::Cstring)::swe_status
@declare swe_stepper_write_map(stepper::Ptr{swe_stepper}, field::Cstring, path::Cstring,
    title::Cstring)::swe_status
@declare swe_stepper_write_flow_hydrographs(stepper::Ptr{swe_stepper}, table::Cstring,
    path::Cstring, title::Cstring)::swe_status
@declare swe_stepper_write_picture(stepper::Ptr{swe_stepper}, path::Cstring,
    title::Cstring)::swe_status
@declare swe_limiter_find(name::Cstring)::Ptr{swe_limiter}
@declare swe_limiter_check(limiter::Ptr{swe_limiter}, data::Ptr{Cvoid})::swe_status
@declare swe_mesh_create_raster(columns::Csize_t, rows::Csize_t, dx::Cdouble, dy::Cdouble,
    west::Cdouble, south::Cdouble, bed::Ptr{Cdouble}, active::Ptr{UInt8}, count::Csize_t,
    mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_copy_with_bed(mesh::Ptr{swe_mesh}, bed::Ptr{Cdouble}, count::Csize_t,
    copy::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_copy_with_crs(mesh::Ptr{swe_mesh}, crs::Cstring,
    copy::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_copy_rotated(mesh::Ptr{swe_mesh}, degrees::Cdouble,
    copy::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_hold(mesh::Ptr{swe_mesh})::Ptr{swe_mesh}
@declare swe_mesh_release(mesh::Ptr{swe_mesh})::Cvoid
@declare swe_mesh_kind(mesh::Ptr{swe_mesh})::Cstring
@declare swe_mesh_crs(mesh::Ptr{swe_mesh})::Cstring
@declare swe_mesh_cell_count(mesh::Ptr{swe_mesh})::Csize_t
@declare swe_mesh_get(mesh::Ptr{swe_mesh}, field::Cstring, values::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_mesh_field_name(mesh::Ptr{swe_mesh}, index::Csize_t)::Cstring
@declare swe_mesh_get_property(mesh::Ptr{swe_mesh}, property::Cstring,
    value::Ptr{Cdouble})::swe_status
@declare swe_mesh_property_name(mesh::Ptr{swe_mesh}, index::Csize_t)::Cstring
@declare swe_mesh_boundary_name(mesh::Ptr{swe_mesh}, index::Csize_t)::Cstring
@declare swe_mesh_get_boundary(mesh::Ptr{swe_mesh}, name::Cstring, field::Cstring,
    values::Ptr{Cdouble}, capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_mesh_get_sides(mesh::Ptr{swe_mesh}, cell::Csize_t, neighbours::Ptr{Csize_t},
    x::Ptr{Cdouble}, y::Ptr{Cdouble}, capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_mesh_locate(mesh::Ptr{swe_mesh}, x::Cdouble, y::Cdouble,
    cell::Ptr{Csize_t})::swe_status
@declare swe_mesh_select(mesh::Ptr{swe_mesh}, shape::Cstring, numbers::Ptr{Cdouble},
    count::Csize_t, cells::Ptr{Csize_t}, capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_mesh_create_polygons(x::Ptr{Cdouble}, y::Ptr{Cdouble}, z::Ptr{Cdouble},
    nodes::Csize_t, corners::Ptr{Csize_t}, corner_counts::Ptr{UInt8}, cells::Csize_t,
    edge_nodes::Ptr{Csize_t}, edge_names::Ptr{Cstring}, edges::Csize_t,
    mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_import_polygons(source::Ptr{swe_polygon_import},
    mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_create_body_fitted(columns::Csize_t, rows::Csize_t, x::Ptr{Cdouble},
    y::Ptr{Cdouble}, z::Ptr{Cdouble}, nodes::Csize_t, mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_create_polar(centre_x::Cdouble, centre_y::Cdouble, inner_radius::Cdouble,
    outer_radius::Cdouble, rings::Csize_t, sectors::Csize_t, mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_get_nodes(mesh::Ptr{swe_mesh}, x::Ptr{Cdouble}, y::Ptr{Cdouble}, z::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_mesh_get_corners(mesh::Ptr{swe_mesh}, corners::Ptr{Csize_t}, capacity::Csize_t,
    found::Ptr{Csize_t}, corner_counts::Ptr{UInt8}, cells::Csize_t)::swe_status
@declare swe_reconstruction_find(name::Cstring)::Ptr{swe_reconstruction}
@declare swe_stepper_get_finest_field(stepper::Ptr{swe_stepper}, field::Cstring,
    values::Ptr{Cdouble}, capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_stepper_set_refinement_criterion(stepper::Ptr{swe_stepper}, criterion::Ptr{Cvoid},
    data::Ptr{Cvoid})::swe_status
@declare swe_catalogue_kind(index::Csize_t)::Cstring
@declare swe_catalogue_name(kind::Cstring, index::Csize_t)::Cstring
@declare swe_catalogue_summary(kind::Cstring, index::Csize_t)::Cstring
@declare swe_scheme_create(name::Cstring, scheme::Ptr{Ptr{swe_scheme}})::swe_status
@declare swe_scheme_release(scheme::Ptr{swe_scheme})::Cvoid
@declare swe_scheme_choose(scheme::Ptr{swe_scheme}, kind::Cstring, name::Cstring)::swe_status
@declare swe_scheme_choice(scheme::Ptr{swe_scheme}, kind::Cstring)::Cstring
@declare swe_scheme_set_parameter(scheme::Ptr{swe_scheme}, parameter::Cstring,
    value::Cdouble)::swe_status
@declare swe_scheme_get_parameter(scheme::Ptr{swe_scheme}, parameter::Cstring,
    value::Ptr{Cdouble})::swe_status
@declare swe_scheme_parameter_name(index::Csize_t)::Cstring
@declare swe_scheme_set_flux(scheme::Ptr{swe_scheme}, flux::Ptr{swe_flux},
    data::Ptr{Cvoid})::swe_status
@declare swe_scheme_set_reconstruction(scheme::Ptr{swe_scheme},
    reconstruction::Ptr{swe_reconstruction}, data::Ptr{Cvoid})::swe_status
@declare swe_scheme_set_limiter(scheme::Ptr{swe_scheme}, limiter::Ptr{swe_limiter},
    data::Ptr{Cvoid})::swe_status
@declare swe_scheme_set_bed(scheme::Ptr{swe_scheme}, bed::Ptr{swe_bed},
    data::Ptr{Cvoid})::swe_status
@declare swe_scheme_set_friction(scheme::Ptr{swe_scheme}, friction::Ptr{swe_friction},
    data::Ptr{Cvoid})::swe_status
@declare swe_scheme_add_source(scheme::Ptr{swe_scheme}, source::Ptr{swe_source},
    data::Ptr{Cvoid})::swe_status
@declare swe_scheme_set_integrator(scheme::Ptr{swe_scheme}, integrator::Ptr{swe_integrator},
    data::Ptr{Cvoid})::swe_status
@declare swe_stepper_save(stepper::Ptr{swe_stepper}, path::Cstring)::swe_status
@declare swe_stepper_save_to_memory(stepper::Ptr{swe_stepper}, bytes::Ptr{UInt8},
    capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_stepper_load(path::Cstring, mesh::Ptr{swe_mesh},
    stepper::Ptr{Ptr{swe_stepper}})::swe_status
@declare swe_stepper_load_from_memory(bytes::Ptr{UInt8}, count::Csize_t, mesh::Ptr{swe_mesh},
    stepper::Ptr{Ptr{swe_stepper}})::swe_status
@declare swe_stepper_resume(stepper::Ptr{swe_stepper}, path::Cstring)::swe_status
@declare swe_stepper_resume_from_memory(stepper::Ptr{swe_stepper}, bytes::Ptr{UInt8},
    count::Csize_t)::swe_status
@declare swe_stepper_clone(stepper::Ptr{swe_stepper}, clone::Ptr{Ptr{swe_stepper}})::swe_status
@declare swe_solver_create(equations::Ptr{swe_equations}, equations_data::Ptr{Cvoid},
    integrator::Ptr{swe_integrator}, integrator_data::Ptr{Cvoid},
    solver::Ptr{Ptr{swe_solver}})::swe_status
@declare swe_solver_release(solver::Ptr{swe_solver})::Cvoid
@declare swe_solver_set_option(solver::Ptr{swe_solver}, option::Cstring, value::Cdouble)::swe_status
@declare swe_solver_get(solver::Ptr{swe_solver}, quantity::Cstring, value::Ptr{Cdouble})::swe_status
@declare swe_solver_advance(solver::Ptr{swe_solver}, time::Ptr{Cdouble}, target::Cdouble,
    values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_bed_find(name::Cstring)::Ptr{swe_bed}
@declare swe_friction_find(name::Cstring)::Ptr{swe_friction}
@declare swe_source_find(name::Cstring)::Ptr{swe_source}
@declare swe_state_create(mesh::Ptr{swe_mesh}, state::Ptr{Ptr{swe_state}})::swe_status
@declare swe_state_hold(state::Ptr{swe_state})::Ptr{swe_state}
@declare swe_state_release(state::Ptr{swe_state})::Cvoid
@declare swe_state_mesh(state::Ptr{swe_state})::Ptr{swe_mesh}
@declare swe_state_time(state::Ptr{swe_state})::Cdouble
@declare swe_state_set_time(state::Ptr{swe_state}, time::Cdouble)::swe_status
@declare swe_state_set(state::Ptr{swe_state}, field::Cstring, values::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_state_get(state::Ptr{swe_state}, field::Cstring, values::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_state_field_name(state::Ptr{swe_state}, index::Csize_t)::Cstring
@declare swe_stepper_create(scheme::Ptr{swe_scheme}, state::Ptr{swe_state},
    stepper::Ptr{Ptr{swe_stepper}})::swe_status
@declare swe_stepper_release(stepper::Ptr{swe_stepper})::Cvoid
@declare swe_stepper_state(stepper::Ptr{swe_stepper})::Ptr{swe_state}
@declare swe_stepper_prepare(stepper::Ptr{swe_stepper})::swe_status
@declare swe_stepper_step(stepper::Ptr{swe_stepper}, limit::Cdouble)::swe_status
@declare swe_stepper_advance(stepper::Ptr{swe_stepper}, time::Cdouble)::swe_status
@declare swe_stepper_make_steady(stepper::Ptr{swe_stepper})::swe_status
@declare swe_stepper_set_progress(stepper::Ptr{swe_stepper}, callback::Ptr{Cvoid},
    data::Ptr{Cvoid})::swe_status
@declare swe_stepper_make_steady_with_progress(stepper::Ptr{swe_stepper}, callback::Ptr{Cvoid},
    data::Ptr{Cvoid})::swe_status
@declare swe_stepper_rate(stepper::Ptr{swe_stepper}, time::Cdouble, values::Ptr{Cdouble},
    rates::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_set_option(stepper::Ptr{swe_stepper}, option::Cstring,
    value::Cdouble)::swe_status
@declare swe_stepper_get_option(stepper::Ptr{swe_stepper}, option::Cstring,
    value::Ptr{Cdouble})::swe_status
@declare swe_stepper_set_parameter(stepper::Ptr{swe_stepper}, parameter::Cstring,
    value::Cdouble)::swe_status
@declare swe_stepper_set_parameter_series(stepper::Ptr{swe_stepper}, parameter::Cstring,
    times::Ptr{Cdouble}, values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_option_name(stepper::Ptr{swe_stepper}, index::Csize_t)::Cstring
@declare swe_stepper_set_isa(stepper::Ptr{swe_stepper}, isa::Cstring)::swe_status
@declare swe_stepper_isa(stepper::Ptr{swe_stepper})::Cstring
@declare swe_stepper_add_boundary(stepper::Ptr{swe_stepper}, name::Cstring, side::Cstring,
    from::Cdouble, to::Cdouble)::swe_status
@declare swe_stepper_add_boundary_line(stepper::Ptr{swe_stepper}, name::Cstring,
    line::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_add_boundary_rest(stepper::Ptr{swe_stepper}, name::Cstring)::swe_status
@declare swe_stepper_boundary_name(stepper::Ptr{swe_stepper}, index::Csize_t)::Cstring
@declare swe_stepper_boundary_type(stepper::Ptr{swe_stepper}, name::Cstring)::Cstring
@declare swe_stepper_get_boundary(stepper::Ptr{swe_stepper}, name::Cstring, field::Cstring,
    values::Ptr{Cdouble}, capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_stepper_set_boundary(stepper::Ptr{swe_stepper}, name::Cstring, type::Cstring,
    values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_set_boundary_series(stepper::Ptr{swe_stepper}, name::Cstring, type::Cstring,
    times::Ptr{Cdouble}, values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_set_boundary_stations(stepper::Ptr{swe_stepper}, name::Cstring, type::Cstring,
    places::Ptr{Cdouble}, stations::Csize_t, times::Ptr{Cdouble}, values::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_stepper_get_boundary_values(stepper::Ptr{swe_stepper}, name::Cstring,
    values::Ptr{Cdouble}, capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_stepper_set_boundary_callback(stepper::Ptr{swe_stepper}, name::Cstring, type::Cstring,
    callback::Ptr{Cvoid}, data::Ptr{Cvoid})::swe_status
@declare swe_boundary_type_name(index::Csize_t)::Cstring
@declare swe_stepper_add_inflow(stepper::Ptr{swe_stepper}, name::Cstring, cells::Ptr{Csize_t},
    count::Csize_t)::swe_status
@declare swe_stepper_set_inflow(stepper::Ptr{swe_stepper}, name::Cstring,
    discharge::Cdouble)::swe_status
@declare swe_stepper_set_inflow_series(stepper::Ptr{swe_stepper}, name::Cstring,
    times::Ptr{Cdouble}, discharges::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_set_rain_series(stepper::Ptr{swe_stepper}, times::Ptr{Cdouble},
    rates::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_set_region_rain(stepper::Ptr{swe_stepper}, name::Cstring, cells::Ptr{Csize_t},
    cell_count::Csize_t, times::Ptr{Cdouble}, rates::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_set_rain_callback(stepper::Ptr{swe_stepper}, callback::Ptr{Cvoid},
    data::Ptr{Cvoid}, release::Ptr{Cvoid})::swe_status
@declare swe_stepper_set_field(stepper::Ptr{swe_stepper}, field::Cstring, values::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_stepper_get_field(stepper::Ptr{swe_stepper}, field::Cstring, values::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_stepper_field_name(stepper::Ptr{swe_stepper}, index::Csize_t)::Cstring
@declare swe_stepper_sample(stepper::Ptr{swe_stepper}, time::Cdouble, field::Cstring,
    values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_sample_range(stepper::Ptr{swe_stepper}, time::Cdouble, field::Cstring,
    first::Csize_t, values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_add_gauge(stepper::Ptr{swe_stepper}, name::Cstring, x::Cdouble,
    y::Cdouble)::swe_status
@declare swe_stepper_gauge_name(stepper::Ptr{swe_stepper}, index::Csize_t)::Cstring
@declare swe_stepper_get_gauge_cell(stepper::Ptr{swe_stepper}, name::Cstring,
    cell::Ptr{Csize_t})::swe_status
@declare swe_stepper_get_gauge(stepper::Ptr{swe_stepper}, name::Cstring, field::Cstring,
    values::Ptr{Cdouble}, capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_stepper_discard_gauge_records(stepper::Ptr{swe_stepper}, before::Cdouble)::swe_status
@declare swe_stepper_reset_records(stepper::Ptr{swe_stepper})::swe_status
@declare swe_stepper_add_flow_line(stepper::Ptr{swe_stepper}, name::Cstring, line::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_stepper_get_flow_line(stepper::Ptr{swe_stepper}, name::Cstring, line::Ptr{Cdouble},
    capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_stepper_flow_name(stepper::Ptr{swe_stepper}, index::Csize_t)::Cstring
@declare swe_stepper_get_flow(stepper::Ptr{swe_stepper}, name::Cstring, field::Cstring,
    values::Ptr{Cdouble}, capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_stepper_get_total(stepper::Ptr{swe_stepper}, total::Cstring,
    value::Ptr{Cdouble})::swe_status
@declare swe_stepper_total_name(stepper::Ptr{swe_stepper}, index::Csize_t)::Cstring
@declare swe_stepper_get_account(stepper::Ptr{swe_stepper}, title::Cstring,
    volume_in::Ptr{Cdouble}, volume_out::Ptr{Cdouble})::swe_status
@declare swe_stepper_account_name(stepper::Ptr{swe_stepper}, index::Csize_t)::Cstring
@declare swe_stepper_add_structure(stepper::Ptr{swe_stepper}, name::Cstring, type::Cstring,
    x::Cdouble, y::Cdouble)::swe_status
@declare swe_stepper_add_structure_line(stepper::Ptr{swe_stepper}, name::Cstring, type::Cstring,
    line::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_add_structure_law(stepper::Ptr{swe_stepper}, name::Cstring, law::Ptr{Cvoid},
    data::Ptr{Cvoid}, x::Cdouble, y::Cdouble)::swe_status
@declare swe_stepper_add_structure_law_line(stepper::Ptr{swe_stepper}, name::Cstring,
    law::Ptr{Cvoid}, data::Ptr{Cvoid}, site::Cstring, line::Ptr{Cdouble},
    count::Csize_t)::swe_status
@declare swe_stepper_remove_structure(stepper::Ptr{swe_stepper}, name::Cstring)::swe_status
@declare swe_stepper_set_structure(stepper::Ptr{swe_stepper}, name::Cstring, setting::Cstring,
    value::Cdouble)::swe_status
@declare swe_stepper_set_structure_series(stepper::Ptr{swe_stepper}, name::Cstring,
    setting::Cstring, times::Ptr{Cdouble}, values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_set_crest_profile(stepper::Ptr{swe_stepper}, name::Cstring,
    crests::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_get_structure(stepper::Ptr{swe_stepper}, name::Cstring, quantity::Cstring,
    value::Ptr{Cdouble})::swe_status
@declare swe_stepper_get_structure_line(stepper::Ptr{swe_stepper}, name::Cstring,
    line::Ptr{Cdouble}, capacity::Csize_t, found::Ptr{Csize_t})::swe_status
@declare swe_stepper_structure_type(stepper::Ptr{swe_stepper}, name::Cstring)::Cstring
@declare swe_stepper_structure_name(stepper::Ptr{swe_stepper}, index::Csize_t)::Cstring
@declare swe_structure_type_name(index::Csize_t)::Cstring
@declare swe_structure_setting_name(type::Cstring, index::Csize_t)::Cstring
@declare swe_mesh_create_subgrid(terrain::Ptr{swe_mesh}, cells::Ptr{swe_subgrid},
    mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_create_subgrid_from_source(source::Ptr{swe_pixel_source},
    cells::Ptr{swe_subgrid}, mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_sample_pixels(mesh::Ptr{swe_mesh}, field::Cstring, first_row::Csize_t,
    rows::Csize_t, values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_state_set_pixels(state::Ptr{swe_state}, fill::Ptr{Cvoid}, data::Ptr{Cvoid})::swe_status
@declare swe_stepper_set_pixels(stepper::Ptr{swe_stepper}, fill::Ptr{Cvoid},
    data::Ptr{Cvoid})::swe_status
@declare swe_stepper_sample_pixels(stepper::Ptr{swe_stepper}, time::Cdouble, field::Cstring,
    first_row::Csize_t, rows::Csize_t, values::Ptr{Cdouble}, count::Csize_t)::swe_status
@declare swe_stepper_write_pixels(stepper::Ptr{swe_stepper}, formats::Ptr{swe_formats},
    time::Cdouble, field::Cstring, path::Cstring)::swe_status
@declare swe_team_create(hooks::Ptr{swe_team_hooks}, data::Ptr{Cvoid},
    team::Ptr{Ptr{swe_team}})::swe_status
@declare swe_team_release(team::Ptr{swe_team})::Cvoid
@declare swe_team_agree(team::Ptr{swe_team}, status::swe_status, message::Cstring)::swe_status
@declare swe_team_create_raster(team::Ptr{swe_team}, columns::Csize_t, rows::Csize_t, dx::Cdouble,
    dy::Cdouble, west::Cdouble, south::Cdouble, bed::Ptr{Cdouble}, active::Ptr{UInt8},
    count::Csize_t, mesh::Ptr{Ptr{swe_mesh}})::swe_status
@declare swe_mesh_team(mesh::Ptr{swe_mesh})::Ptr{swe_team}
@declare swe_team_build_case(team::Ptr{swe_team}, settings::Ptr{swe_case},
    stepper::Ptr{Ptr{swe_stepper}})::swe_status

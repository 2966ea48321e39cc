#include "formats/case/build.h"

#include "core/fpmode.h"
#include "core/memory.h"

static swe_status build(case_builder *builder) {
    /* What needs no file comes first, so that a slip is reported before a large grid is read. */
    TRY(swi_case_check_times(builder));
    TRY(swi_case_check_files(builder));
    TRY(swi_case_check_layers(builder->settings));
    TRY(swi_case_make_scheme(builder));

    TRY(swi_case_make_mesh(builder));
    TRY(swi_case_expand(builder->settings, swe_mesh_crs(builder->mesh), &builder->expanded));
    if (builder->expanded) builder->settings = builder->expanded;
    TRY(swi_case_find_regions(builder));
    if (!builder->pixels) TRY(swi_case_raise_bed(builder));
    TRY(swe_state_create(builder->mesh, &builder->state));
    if (!builder->pixels) TRY(swi_case_fill_state(builder));

    TRY(for_case(builder->settings,
                 swe_stepper_create(builder->scheme, builder->state, &builder->stepper)));
    TRY(swi_case_set_options(builder));
    TRY(swi_case_keep_peaks(builder));
    TRY(swi_case_set_roughness(builder));
    TRY(swi_case_set_losses(builder));
    TRY(swi_case_set_rain(builder));
    TRY(swi_case_add_inflows(builder));
    TRY(swi_case_set_boundaries(builder));
    TRY(swi_case_set_wind(builder));
    TRY(swi_case_add_structures(builder));
    if (builder->pixels) TRY(swi_case_fill_state(builder)); /* each side of a levee has its own */
    TRY(swi_case_add_gauges(builder));
    TRY(swi_case_add_flow_lines(builder));
    if (builder->start_entry)
        TRY(swe_stepper_set_option(builder->stepper, "start_date",
                                   seconds_between((instant){0}, builder->start)));
    TRY(swi_case_prepare(builder));
    return swi_case_make_steady(builder);
}

void swi_case_end_builder(case_builder *builder) {
    for (size_t k = 0; k < builder->region_count; k++) free(builder->regions[k].cells);
    free(builder->regions);
    swi_name_table_free(&builder->reach_names);
    swi_series_rows_release(&builder->series);
    free(builder->field);
    free(builder->layer);
    free(builder->shared);
    swe_state_release(builder->state);
    swe_mesh_release(builder->mesh);
    swe_scheme_release(builder->scheme);
    swe_case_release(builder->expanded);
}

swe_status swe_team_build_case(swe_team *team, const swe_case *settings, swe_stepper **stepper) {
    STANDARD_FP_MODE;
    REQUIRE(settings);
    REQUIRE(stepper);
    case_builder builder = {.settings = settings, .team = size_of_team(team) > 1 ? team : NULL};
    swe_status status = build(&builder);
    if (status == SWE_OK) *stepper = builder.stepper;
    else swe_stepper_release(builder.stepper);
    swi_case_end_builder(&builder);
    return status;
}

swe_status swe_case_build(const swe_case *settings, swe_stepper **stepper) {
    REQUIRE(settings);
    REQUIRE(stepper);
    return swe_team_build_case(NULL, settings, stepper);
}

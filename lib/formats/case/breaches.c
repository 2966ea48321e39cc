/* Cuts the terrain's embankments where a case's levees are to breach. */
#include "formats/case/structure_values.h"

static swe_status cut_bank(case_builder *builder, const case_section *block) {
    const case_entry *place = swi_section_entry(block, "breach_at"),
                     *width = swi_section_entry(block, "breach_width"),
                     *lowest = swi_section_entry(block, "breach_crest"),
                     *drawn = swi_section_entry(block, "line");
    if (!place || !width || !lowest || !drawn) return SWE_OK;
    double xy[2];
    TRY(swi_entry_numbers(place, "x y", xy, 2));
    breach_site site = {.place = {xy[0], xy[1]}};
    TRY(swi_case_read_measure(builder, width, &site.width));
    TRY(swi_case_read_measure(builder, lowest, &site.floor));
    SCOPED_SHAPE(shape);
    TRY(swi_case_shape(builder, drawn, &shape));
    site.line = shape.numbers;
    site.count = shape.count;

    const size_t before = builder->cuts.toes.count;
    TRY(for_entry(place, swi_cut_bank(builder->mesh, site, builder->field, &builder->cuts)));
    const case_entry *crest = swi_section_entry(block, "crest");
    if (builder->cuts.toes.count == before || !crest || !same_word(crest->text, "terrain"))
        return SWE_OK;
    APPEND(builder->banks, ((surveyed_bank){.levee = block}));
    return swi_survey_crest(builder->mesh, site,
                            &builder->banks.items[builder->banks.count - 1].line);
}

swe_status swi_case_cut_banks(case_builder *builder) {
    const case_section *block = swi_case_first(builder->settings, "levee");
    if (!block || has_channel(builder)) return SWE_OK;
    TRY(swe_mesh_get(builder->mesh, "bed", builder->field, builder->cell_count));
    for (; block; block = swi_case_next(block)) TRY(cut_bank(builder, block));
    if (builder->cuts.toes.count == 0) return SWE_OK;
    swe_mesh *cut = NULL;
    TRY(swe_mesh_copy_with_bed(builder->mesh, builder->field, builder->cell_count, &cut));
    swe_mesh_release(builder->mesh);
    builder->mesh = cut;
    return SWE_OK;
}

swe_status swi_case_level_cuts(case_builder *builder) {
    if (builder->cuts.toes.count == 0) return SWE_OK;
    TRY(swe_state_get(builder->state, "depth", builder->field, builder->cell_count));
    TRY(swi_level_cuts(builder->mesh, &builder->cuts, builder->field));
    return swe_state_set(builder->state, "depth", builder->field, builder->cell_count);
}

const crest_line *swi_case_bank_of(const case_builder *builder, const case_section *levee) {
    for (size_t k = 0; k < builder->banks.count; k++)
        if (builder->banks.items[k].levee == levee) return &builder->banks.items[k].line;
    return NULL;
}

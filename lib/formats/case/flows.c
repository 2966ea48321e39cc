/* A case's [flow NAME] sections. */
#include "formats/case/shapes.h"

static swe_status add_line(const case_builder *builder, const case_section *block) {
    const case_entry *line = swi_section_entry(block, "line");
    if (has_channel(builder))
        return BAD_SECTION(block, "a flow line needs a mesh in 2D; in a channel, a gauge records "
                                  "the discharge");
    if (!line) return BAD_SECTION(block, "it needs a 'line'");
    SCOPED_SHAPE(shape);
    TRY(swi_case_shape(builder, line, &shape));
    return for_entry(
        line, swe_stepper_add_flow_line(builder->stepper, block->name, shape.numbers, shape.count));
}

swe_status swi_case_add_flow_lines(case_builder *builder) {
    const case_section *block = swi_case_first(builder->settings, "flow");
    for (; block; block = swi_case_next(block)) TRY(add_line(builder, block));
    return SWE_OK;
}

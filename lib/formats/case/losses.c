/* A case's losses to the soil. [physics] and then each region lays its keys and its materials over
 * what came before, and so each cell has a model and that model's values. */
#include "formats/case/shapes.h"
#include "formats/read/land_cover.h"

typedef enum { RATE, INITIAL, CURVE, SUCTION, DEFICIT, VALUES, MODEL = VALUES, KEYS } loss_key;
static const char *const keys[KEYS] = {"infiltration", "initial_loss",     "curve_number",
                                       "suction",      "moisture_deficit", "losses"};

/* In the order of swe_losses, and then ground that takes nothing. */
enum { NONE = SWE_LOSSES_GREEN_AMPT + 1, MODELS };
static const char *const models[MODELS + 1] = {"constant", "initial-continuing", "curve-number",
                                               "green-ampt", "none"};
static const unsigned takes[MODELS] = {1 << RATE, 1 << INITIAL | 1 << RATE, 1 << CURVE,
                                       1 << SUCTION | 1 << DEFICIT | 1 << RATE, 0};

typedef struct {
    uint8_t model;
    bool is_chosen;         /* by 'losses', and not by the keys that were given */
    uint8_t given;          /* a bit for each key, by the section in hand */
    const case_section *by; /* the last to set the model */
} cell_choice;

typedef struct {
    case_builder *builder;
    cover_reader reader;
    double *of[KEYS]; /* in SI units, and NaN where there is none; each NULL until it is needed */
    double *groups, *active;
    cell_choice *cells;
    const char *surveyed; /* the last table of materials, */
    unsigned columns;     /* and a bit for each key that it has */
} loss_layers;

static void free_layers(loss_layers *l) {
    swi_cover_reader_free(&l->reader);
    for (loss_key k = 0; k < KEYS; k++) free(l->of[k]);
    free(l->groups);
    free(l->active);
    free(l->cells);
}

static swe_status start_layers(loss_layers *l) {
    MAKE_ARRAY(l->cells, l->builder->cell_count);
    for (size_t cell = 0; cell < l->builder->cell_count; cell++) l->cells[cell].model = NONE;
    l->active = swi_view_field(l->builder->mesh, "active");
    return l->active ? SWE_OK : SWE_NO_MEMORY;
}

/* A section's cells. That of [physics] has no list, and stands for them all. */
static size_t cell_of(const case_region *area, size_t k) {
    return area->cells ? area->cells[k] : k;
}

static unsigned columns_of(const char *path) {
    unsigned columns = 0;
    for (loss_key k = 0; k < KEYS; k++) columns |= (unsigned)swi_materials_have(path, keys[k]) << k;
    return columns;
}

/* A table of curve numbers by class and soil group: a section's own, or else that of [physics]. */
static const case_entry *curve_table(const case_builder *builder, const case_section *section) {
    const case_entry *entry = swi_section_entry(section, "curve_number");
    if (!entry &&
        (swi_section_entry(section, "soil_group") || swi_section_entry(section, "land_cover")))
        entry = swi_case_entry(builder->settings, "physics", "curve_number");
    return entry && !has_channel(builder) &&
                   is_any(extension_of(entry->path), WORDS(".csv", ".tsv"))
               ? entry
               : NULL;
}

bool swi_case_cover_gives_only_losses(const case_builder *builder, const case_section *section) {
    const case_entry *materials = swi_case_materials(builder, section);
    if (!materials) return curve_table(builder, section);
    return !swi_materials_have(materials->path, "roughness") && columns_of(materials->path);
}

static const case_entry *own_or_common(const case_builder *builder, const case_section *section,
                                       const char *key) {
    const case_entry *own = swi_section_entry(section, key);
    return own ? own : swi_case_entry(builder->settings, "physics", key);
}

/* These three lay values in the builder's `field`. */
static swe_status lay_column(loss_layers *l, const case_region *area, const case_entry *table,
                             loss_key key, const char *group) {
    const case_entry *file = own_or_common(l->builder, area->section, "land_cover");
    if (!file) return BAD_ENTRY(table, "a table of curve numbers needs a 'land_cover'");
    const swe_land_cover cover = swi_case_cover(file, table);
    choose_column(&l->reader, keys[key]);
    l->reader.words_held = key == MODEL ? models : NULL;
    l->reader.soil_group = group;
    l->reader.takes_blanks = !group;
    return for_entry(table, swi_land_cover_lay(&l->reader, &cover, area->cells, area->cell_count,
                                               l->builder->field));
}

static swe_status lay_by_soil_group(loss_layers *l, const case_region *area,
                                    const case_entry *table) {
    const case_builder *builder = l->builder;
    const case_entry *group = own_or_common(builder, area->section, "soil_group");
    if (!group && swi_materials_have(table->path, "curve_number"))
        return lay_column(l, area, table, CURVE, NULL);
    if (!group)
        return BAD_ENTRY(table,
                         "it has no column 'curve_number'. If it has one for each soil group, give "
                         "'soil_group': the heading of one, or a raster of their numbers");
    if (!strchr(group->text, '.')) return lay_column(l, area, table, CURVE, group->text);
    if (!l->groups) MAKE_ARRAY(l->groups, builder->cell_count);
    TRY(for_entry(group, swe_raster_sample(builder->settings->formats, group->path, builder->mesh,
                                           "class", l->groups, builder->cell_count)));
    SCRATCH(size_t, cells, area->cell_count + 1);
    for (;;) { /* Each group in turn, from the highest, and in step with the rest of a team. */
        double above = 0;
        for (size_t k = 0; k < area->cell_count; k++)
            above = fmax(above, l->groups[cell_of(area, k)] + 1);
        TRY(swi_team_reduce_max(builder->team, SWE_OK, &above));
        if (above == 0) return SWE_OK;
        case_region part = {area->section, .cells = cells};
        for (size_t k = 0; k < area->cell_count; k++)
            if (l->groups[cell_of(area, k)] + 1 == above)
                l->groups[cells[part.cell_count++] = cell_of(area, k)] = NAN;
        TRY(lay_column(l, &part, table, CURVE, swi_format_number(above - 1).text));
    }
}

static swe_status lay_entry(loss_layers *l, const case_region *area, const case_entry *entry,
                            loss_key key) {
    case_builder *builder = l->builder;
    size_t model = 0;
    if (key == MODEL) TRY(for_entry(entry, swi_find_word("losses", entry->text, models, &model)));
    else TRY(swi_case_lay_over(builder, entry, area->cells ? area : NULL));
    const unit_scale unit = swi_default_unit(swi_named_quantity(keys[key])->kind);
    for (size_t k = 0; k < area->cell_count; k++) {
        double *value = &builder->field[cell_of(area, k)];
        *value = key == MODEL ? (double)model : to_si(*value, unit);
    }
    return SWE_OK;
}

static swe_status check_value(const loss_layers *l, const case_entry *source, loss_key key,
                              size_t cell) {
    const double value = l->builder->field[cell];
    const char *range = key == CURVE && (value <= 0 || value > 100)
                            ? "above 0 and at most 100, which is that of water"
                        : key == DEFICIT && value > 1 ? "a fraction from 0 to 1, and no percentage"
                                                      : NULL;
    if (!range) return SWE_OK;
    const bool varies = swi_entry_names_file(source);
    return BAD_ENTRY(source, "the %s is %g%s%s, but must be %s", keys[key], value,
                     varies ? " in " : "",
                     varies ? swi_view_cell_name(l->builder->mesh, cell).text : "", range);
}

/* Moves what has been laid in `field` to the key's own layer, and leaves NaN. */
static swe_status take_field(loss_layers *l, const case_region *area, const case_entry *source,
                             loss_key key) {
    const size_t count = l->builder->cell_count;
    if (!l->of[key]) {
        MAKE_ARRAY(l->of[key], count);
        for (size_t cell = 0; cell < count; cell++) l->of[key][cell] = NAN;
    }
    for (size_t k = 0; k < area->cell_count; k++) {
        const size_t cell = cell_of(area, k);
        if (l->active[cell] != 0 && !isnan(l->builder->field[cell])) {
            TRY(check_value(l, source, key, cell));
            l->of[key][cell] = l->builder->field[cell];
            l->cells[cell].given |= 1U << key;
        }
        l->builder->field[cell] = NAN;
    }
    return SWE_OK;
}

/* Without 'losses', a cell keeps its model if that takes the keys, and else gets the first that
 * does. */
static swe_status choose_model(loss_layers *l, const case_section *section, size_t cell) {
    cell_choice *c = &l->cells[cell];
    const unsigned given = c->given;
    c->given = 0;
    if (given >> MODEL) *c = (cell_choice){(uint8_t)l->of[MODEL][cell], true, .by = section};
    if (c->is_chosen || !(given & ~takes[c->model])) return SWE_OK;
    c->by = section;
    for (c->model = 0; c->model < MODELS; c->model++)
        if (!(given & ~takes[c->model])) return SWE_OK;
    return BAD_SECTION(section, "its keys and materials give the values of several models of "
                                "losses; choose one by 'losses'");
}

/* As with roughness, a key fills the gaps of the section's land cover. */
static swe_status lay_section(loss_layers *l, const case_region *area) {
    const case_section *section = area->section;
    const case_entry *table = curve_table(l->builder, section),
                     *group = swi_section_entry(section, "soil_group");
    const case_entry *materials =
        swi_section_entry(section, "land_cover") ? swi_case_materials(l->builder, section) : NULL;
    if (group && !table)
        return BAD_ENTRY(group,
                         "there is no table of curve numbers for it; give one as 'curve_number'");
    if (materials && !is_same_text(materials->path, l->surveyed))
        l->columns = columns_of(l->surveyed = materials->path);
    for (loss_key key = 0; key < KEYS; key++) {
        const case_entry *entry =
            key == CURVE && table ? table : swi_section_entry(section, keys[key]);
        const bool has_column = materials && l->columns >> key & 1;
        if (!entry && !has_column) continue;
        if (!l->cells) TRY(start_layers(l));
        for (size_t k = 0; k < area->cell_count; k++) l->builder->field[cell_of(area, k)] = NAN;
        if (entry)
            TRY(entry == table ? lay_by_soil_group(l, area, table)
                               : lay_entry(l, area, entry, key));
        if (entry) TRY(take_field(l, area, entry, key));
        if (has_column) TRY(lay_column(l, area, materials, key, NULL));
        if (has_column) TRY(take_field(l, area, materials, key));
    }
    for (size_t k = 0; l->cells && k < area->cell_count; k++)
        TRY(choose_model(l, section, cell_of(area, k)));
    return SWE_OK;
}

/* A bit for each key that the model of some cell of the section now takes. */
static swe_status note_taken(const loss_layers *l, const case_region *area, unsigned *taken) {
    unsigned own = 0;
    for (size_t k = 0; l->cells && k < area->cell_count; k++)
        own |= takes[l->cells[cell_of(area, k)].model];
    for (loss_key key = 0; key < VALUES; key++) {
        uint64_t count = own >> key & 1;
        if (swi_section_entry(area->section, keys[key]))
            TRY(swi_team_count(l->builder->team, &count));
        *taken |= (unsigned)(count > 0) << key;
    }
    return SWE_OK;
}

static swe_status check_keys_count(const case_region *area, unsigned taken) {
    for (loss_key key = 0; key < VALUES; key++) {
        const case_entry *entry = swi_section_entry(area->section, keys[key]);
        if (entry && !(taken >> key & 1))
            return BAD_ENTRY(entry, "the model of losses here would ignore it; take it out, or "
                                    "choose another by 'losses'");
    }
    return SWE_OK;
}

static swe_status check_complete(const loss_layers *l, size_t cell) {
    const cell_choice *c = &l->cells[cell];
    for (loss_key key = 0; key < VALUES; key++)
        if (takes[c->model] >> key & 1 && (!l->of[key] || isnan(l->of[key][cell])))
            return BAD_SECTION(c->by,
                               "the losses '%s' need '%s'%s, which %s lacks; give it as a key, or "
                               "in a column of the materials",
                               models[c->model], keys[key],
                               key != RATE || c->model == SWE_LOSSES_CONSTANT ? ""
                               : c->model == SWE_LOSSES_GREEN_AMPT ? " (the saturated conductivity)"
                                                                   : " (the continuing loss, or 0)",
                               swi_view_cell_name(l->builder->mesh, cell).text);
    return SWE_OK;
}

static swe_status set_fields(const loss_layers *l) {
    const case_builder *builder = l->builder;
    double *field = builder->field;
    for (size_t cell = 0; cell < builder->cell_count; cell++)
        if (l->active[cell] != 0) TRY(check_complete(l, cell));
    for (loss_key key = 0; key < KEYS; key++) {
        if (key == MODEL ? !l->of[INITIAL] && !l->of[CURVE] && !l->of[SUCTION] : !l->of[key])
            continue;
        for (size_t cell = 0; cell < builder->cell_count; cell++) {
            const int model = l->cells[cell].model;
            field[cell] = key == MODEL              ? model % NONE
                          : takes[model] >> key & 1 ? l->of[key][cell]
                                                    : 0;
        }
        TRY(for_case(builder->settings, swe_stepper_set_field(builder->stepper, keys[key], field,
                                                              builder->cell_count)));
    }
    return SWE_OK;
}

/* A key counts if a model takes it when its section is laid, or in the end. */
swe_status swi_case_set_losses(case_builder *builder) {
    SCOPED_BY(free_layers)
    loss_layers l = {builder,
                     .reader = {.formats = builder->settings->formats, .mesh = builder->mesh}};
    const case_region whole = {swi_case_first(builder->settings, "physics"),
                               .cell_count = builder->cell_count};
    SCRATCH(unsigned, taken, builder->region_count + 1);
    for (int pass = 0; pass < 2; pass++)
        for (size_t r = 0; r <= builder->region_count; r++) {
            const case_region *area = r ? &builder->regions[r - 1] : &whole;
            if (!area->section || area->is_empty) continue;
            if (pass == 0) TRY(lay_section(&l, area));
            TRY(note_taken(&l, area, &taken[r]));
            if (pass == 1) TRY(check_keys_count(area, taken[r]));
        }
    return l.cells ? set_fields(&l) : SWE_OK;
}

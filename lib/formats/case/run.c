/* How a case is run: its times, its scheme and the stepper's options. */
#include "core/memory.h"
#include "core/names.h"
#include "formats/case/build.h"

static swe_status read_start(case_builder *builder, const case_entry *start) {
    if (!parse_plain_date(start->text, &builder->start))
        return BAD_ENTRY(start, "'%.60s' is not a date and time such as 2024-01-31 23:59:00",
                         start->text);
    builder->start_entry = start;
    return SWE_OK;
}

/* The host reads the end and the times between files, and can rely on them once it is built. */
swe_status swi_case_check_times(case_builder *builder) {
    const swe_case *settings = builder->settings;
    const case_entry *start = swi_case_entry(settings, "run", "start");
    const case_entry *end = swi_case_entry(settings, "run", "end");
    if (!end)
        return BAD_FILE(settings->path, "run.end is missing; give 'end', in seconds, under [run]");
    double seconds = 0;
    TRY(swi_entry_number(end, NOT_NEGATIVE, &seconds));
    static const char *const intervals[] = {"fields_every", "checkpoint_every"};
    for (size_t k = 0; k < COUNT_OF(intervals); k++) {
        const case_entry *every = swi_case_entry(settings, "output", intervals[k]);
        if (every) TRY(swi_entry_number(every, ABOVE_ZERO, &seconds));
    }
    return start ? read_start(builder, start) : SWE_OK;
}

static swe_status set_parameter(const case_builder *builder, const case_entry *entry) {
    bool flag = false;
    double value = 0;
    if (same_word(entry->key, "entropy_fix") || same_word(entry->key, "bank_links")) {
        TRY(swi_entry_flag(entry, &flag));
        value = flag;
    } else TRY(swi_entry_number(entry, ANY_SIGN, &value));
    return for_entry(entry, swe_scheme_set_parameter(builder->scheme, entry->key, value));
}

/* Giving a force's parameter turns that force on. Any other must belong to a chosen method. */
static swe_status set_parameters(const case_builder *builder) {
    static const struct {
        const char *key, *kind, *method;
    } parameters[] = {{"theta", "limiter", "generalized-minmod"},
                      {"entropy_fix", "flux", "roe"},
                      {"bank_links", "bed", "bernoulli"},
                      {"wind_x", "source", "wind"},
                      {"wind_y", "source", "wind"},
                      {"wind_drag", "source", "wind"},
                      {"latitude", "source", "coriolis"}};
    const char *last_force = "";
    for (size_t k = 0; k < COUNT_OF(parameters); k++) {
        const char *kind = parameters[k].kind, *method = parameters[k].method;
        const bool is_force = same_word(kind, "source");
        const case_entry *entry =
            swi_case_entry(builder->settings, is_force ? "physics" : "scheme", parameters[k].key);
        if (!entry) continue;
        if (!is_force && !same_word(swe_scheme_choice(builder->scheme, kind), method))
            return BAD_ENTRY(entry, "it belongs to the %s '%s', but the scheme has '%s'", kind,
                             method, swe_scheme_choice(builder->scheme, kind));
        if (is_force && !same_word(method, last_force))
            TRY(for_entry(entry, swe_scheme_choose(builder->scheme, kind, last_force = method)));
        const bool is_series =
            is_any(entry->key, WORDS("wind_x", "wind_y")) && swi_entry_names_file(entry);
        if (!is_series) TRY(set_parameter(builder, entry));
    }
    return SWE_OK;
}

swe_status swi_case_make_scheme(case_builder *builder) {
    const case_entry *preset = swi_case_entry(builder->settings, "scheme", "preset");
    if (preset)
        TRY(for_entry(preset, swe_scheme_create(entry_word(preset).text, &builder->scheme)));
    else TRY(swe_scheme_create("default", &builder->scheme));

    for (size_t k = 0; swe_catalogue_kind(k); k++) {
        const char *kind = swe_catalogue_kind(k);
        const char *section = same_word(kind, "friction") ? "physics" : "scheme";
        const case_entry *part = swi_case_entry(builder->settings, section, kind);
        if (part && part != preset)
            TRY(for_entry(part, swe_scheme_choose(builder->scheme, kind, entry_word(part).text)));
    }
    return set_parameters(builder);
}

swe_status swi_case_set_options(case_builder *builder) {
    static const struct {
        const char *section, *key, *option;
        sign_rule rule;
    } options[] = {
        {"physics", "gravity", "gravity", ABOVE_ZERO},
        {"run", "cfl", "cfl", ABOVE_ZERO},
        {"run", "dt", "dt", ABOVE_ZERO},
        {"run", "max_step", "max_step", ABOVE_ZERO},
        {"run", "absorbing_time", "absorbing_time", ABOVE_ZERO},
        {"run", "tolerance", "tolerance", ABOVE_ZERO},
        {"run", "threads", "threads", NOT_NEGATIVE},
        {"output", "gauge_every", "gauge_every", NOT_NEGATIVE},
        {"output", "arrival_depth", "arrival_depth", NOT_NEGATIVE},
        {"adapt", "levels", "refinement_levels", ABOVE_ZERO},
        {"adapt", "tolerance", "refinement_tolerance", ABOVE_ZERO},
    };
    for (size_t k = 0; k < COUNT_OF(options); k++) {
        const case_entry *entry =
            swi_case_entry(builder->settings, options[k].section, options[k].key);
        if (!entry) continue;
        double value = 0;
        TRY(swi_entry_number(entry, options[k].rule, &value));
        TRY(for_entry(entry, swe_stepper_set_option(builder->stepper, options[k].option, value)));
    }
    const case_entry *isa = swi_case_entry(builder->settings, "run", "isa");
    if (!isa) return SWE_OK;
    return for_entry(isa, swe_stepper_set_isa(builder->stepper, entry_word(isa).text));
}

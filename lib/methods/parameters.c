/* The parameters of the stock methods, by name. */
#include "core/error.h"
#include "core/memory.h"
#include "core/names.h"
#include "methods/scheme.h"
#include "methods/source/coriolis.h"

#include <stdbool.h>

typedef struct {
    const char *name;
    size_t offset;
    choice_kind kind;
    const char *method;
    double least, most;
    bool is_switch;
} parameter_rule;

#define PARAMETER(name) #name, offsetof(stock_parameters, name)

static const parameter_rule rules[] = {
    {PARAMETER(theta), LIMITER, "generalized-minmod", 1, 2, false},
    {PARAMETER(entropy_fix), FLUX, "roe", 0, 1, true},
    {PARAMETER(wind_x), SOURCE_TERM, "wind", -200, 200, false},
    {PARAMETER(wind_y), SOURCE_TERM, "wind", -200, 200, false},
    {PARAMETER(wind_drag), SOURCE_TERM, "wind", 0, 0.1, false},
    {PARAMETER(latitude), SOURCE_TERM, "coriolis", -90, 90, false},
    {PARAMETER(bank_links), BED, "bernoulli", 0, 1, true},
};

const char *swe_scheme_parameter_name(size_t index) {
    return index < COUNT_OF(rules) ? rules[index].name : NULL;
}

swe_status swe_scheme_set_parameter(swe_scheme *scheme, const char *parameter, double value) {
    REQUIRE(scheme);
    size_t index = 0;
    TRY(FIND_ROW("parameter", parameter, rules, &index));
    const parameter_rule *rule = &rules[index];
    if (rule->is_switch && value != 0 && value != 1)
        return FAIL(SWE_INVALID, "'%s' must be 0 or 1, not %g", rule->name, value);
    if (isnan(value) || value < rule->least || value > rule->most)
        return FAIL(SWE_INVALID, "'%s' must be from %g to %g, not %g", rule->name, rule->least,
                    rule->most, value);
    memcpy((char *)&scheme->parameters + rule->offset, &value, sizeof value);
    scheme->set_parameters |= 1U << index;
    return SWE_OK;
}

swe_status swe_scheme_get_parameter(const swe_scheme *scheme, const char *parameter,
                                    double *value) {
    REQUIRE(scheme);
    REQUIRE(value);
    size_t index = 0;
    TRY(FIND_ROW("parameter", parameter, rules, &index));
    memcpy(value, (const char *)&scheme->parameters + rules[index].offset, sizeof *value);
    return SWE_OK;
}

static swe_status check_method(const swe_scheme *scheme, const parameter_rule *rule) {
    if (rule->kind == SOURCE_TERM ? swi_scheme_has_stock_source(scheme, rule->method)
                                  : swi_scheme_has_stock(scheme, rule->kind, rule->method))
        return SWE_OK;
    return FAIL(SWE_UNSUPPORTED,
                "the parameter '%s' belongs to the stock %s '%s', which the scheme lacks; choose "
                "that, or leave the parameter unset",
                rule->name, swe_catalogue_kind(rule->kind), rule->method);
}

swe_status swi_scheme_check_parameters(const swe_scheme *scheme) {
    for (size_t k = 0; k < COUNT_OF(rules); k++)
        if (scheme->set_parameters & (1U << k)) TRY(check_method(scheme, &rules[k]));
    return SWE_OK;
}

swe_status swi_scheme_retune(swe_scheme *scheme, const char *parameter, double value) {
    size_t index = 0;
    TRY(FIND_ROW("parameter", parameter, rules, &index));
    TRY(check_method(scheme, &rules[index]));
    return swe_scheme_set_parameter(scheme, parameter, value);
}

/* An explicit step that turns a current by θ = f Δt also speeds it up: in each inertial period by
 * π θ³ / 4 at second order, which is here 0.01%. */
double swi_scheme_longest_step(const swe_scheme *scheme) {
    const double greatest_turn = 0.05, latitude = scheme->parameters.latitude;
    return latitude == 0 ? INFINITY : greatest_turn / fabs(coriolis_parameter(latitude));
}

/* Every pair of stock choices, on each kind of mesh, is either sound or refused with a reason. */
#include "pairs.h"
#include "support/model.h"

#include <stdio.h>

typedef struct {
    int mesh;
    choices chosen;
    char name[256];
    bool is_monotone, takes_dry_beds, is_balanced, is_adaptive, is_implicit;
    int order;
    double roughness;
} trial;

static int failures;

static void judge(const trial *t, bool passed, const char *check, double found) {
    if (passed) return;
    (void)fprintf(stderr, "%s: %s (%g)\n", t->name, check, found);
    failures++;
}

/* A roughness that is felt, but leaves the exact solutions nearly as they are. */
static double slight_roughness(const swe_friction *law) {
    for (int power = -40; power < 40; power++) {
        double roughness = ldexp(1, power), drag = 0;
        swe_friction_batch batch = {sizeof batch, SWE_UNFINISHED, 0,    1, G,
                                    &(double){1}, &roughness,     &drag};
        law->drag(NULL, &batch);
        if (drag > 1e-5 && drag < 1e-4) return roughness;
    }
    ck_abort_msg("'%s' has no slight roughness", law->name);
    return 0;
}

static void read_declarations(trial *t, const swe_scheme *scheme) {
    const swe_flux *flux = swe_flux_find(swe_scheme_choice(scheme, "flux"));
    const swe_reconstruction *reconstruction =
        swe_reconstruction_find(swe_scheme_choice(scheme, "reconstruction"));
    const swe_limiter *limiter = swe_limiter_find(swe_scheme_choice(scheme, "limiter"));
    const swe_bed *bed = swe_bed_find(swe_scheme_choice(scheme, "bed"));
    const swe_integrator *integrator = swe_integrator_find(swe_scheme_choice(scheme, "integrator"));
    const char *friction = swe_scheme_choice(scheme, "friction");
    const swe_friction *law = swe_friction_find(*friction ? friction : "manning");

    const bool corrects = integrator->traits & (SWE_USES_WAVES | SWE_USES_SPLITTING);
    const int in_space = corrects ? integrator->order : reconstruction->order;
    t->is_monotone =
        (limiter->traits & SWE_TVD) || !(corrects || (reconstruction->traits & SWE_USES_LIMITER));
    t->takes_dry_beds =
        t->is_monotone && (flux->traits & bed->traits & integrator->traits & SWE_DRY_BEDS);
    t->is_adaptive = integrator->traits & SWE_ADAPTIVE;
    t->is_implicit = integrator->traits & SWE_IMPLICIT;
    t->is_balanced = bed->traits & SWE_WELL_BALANCED;
    t->order = in_space < integrator->order ? in_space : integrator->order;
    t->roughness = law ? slight_roughness(law) : 0;
    int length = snprintf(t->name, sizeof t->name, "%s with", mesh_names[t->mesh]);
    for (size_t k = 0; part_kind(k); k++)
        if (t->chosen.of[k])
            length += snprintf(t->name + length, sizeof t->name - (size_t)length, " %s=%s",
                               part_kind(k), t->chosen.of[k]);
}

#define RIPPLE 3e-8

static double ripple(double x, double y) { return 1 + RIPPLE * sin(PI / 2 * x) + zero(x, y); }

static model run(const trial *t, size_t columns, surface bed, surface level, double end) {
    swe_mesh *mesh = make_reach(t->mesh, columns);
    if (bed && t->mesh == SUBGRID) {
        const double dx = 1 / (double)columns;
        const model over_pixels =
            make_model((plan){2 * columns, 4, dx, .west = -1, .bed = bed, .cell_size = 2 * dx});
        swe_mesh_release(mesh);
        mesh = swe_mesh_hold(swe_state_mesh(over_pixels.state));
    } else if (bed) {
        const model flat = make_model((plan){.mesh = mesh});
        double *elevation = make_array(flat.cells);
        for (size_t k = 0; k < flat.cells; k++) elevation[k] = bed(flat.x[k], flat.y[k]);
        OK(swe_mesh_copy_with_bed(swe_state_mesh(flat.state), elevation, flat.cells, &mesh));
    }
    swe_scheme *scheme = NULL;
    OK(make_chosen_scheme(&t->chosen, &scheme));
    const model m = make_model(
        (plan){.mesh = mesh, .scheme = scheme, .level = level, .roughness = t->roughness});
    OK(swe_stepper_set_option(m.stepper, "skip_still_water", 0)); /* a lake must be swept */
    swe_scheme_release(scheme);
    /* Steps of these kinds would not shrink in proportion to the cells. */
    if (t->is_adaptive || t->is_implicit) OK(swe_stepper_set_option(m.stepper, "cfl", 0.5));
    if (t->is_adaptive && level == ripple)
        OK(swe_stepper_set_option(m.stepper, "tolerance", 1e-2 * RIPPLE));
    for (int steps = 0; swe_state_time(m.state) < end; steps++)
        if (steps == 1000 || swe_stepper_step(m.stepper, end) != SWE_OK) {
            judge(t, false, steps == 1000 ? "too many steps" : swe_error_message(), steps);
            break;
        }
    const double lost = total(&m, "volume_error") / total(&m, "volume_start");
    judge(t, fabs(lost) < 1e-13, "water is not conserved", lost);
    return m;
}

static double asymmetry(const model *m) {
    const double *depth = field(m, "depth"), *flow = field(m, "discharge_x");
    double worst = 0;
    for (size_t k = 0, image = 0; k < m->cells; k++) {
        OK(swe_mesh_locate(swe_state_mesh(m->state), -m->x[k], m->y[k], &image));
        worst = fmax(worst, fabs(depth[k] - depth[image]) + fabs(flow[k] + flow[image]));
    }
    return worst;
}

static double wet_dams(double x, double y) { return (fabs(x) < 0.5 ? 1 : 0.4) + zero(x, y); }

static double dry_dams(double x, double y) { return (fabs(x) < 0.5) + zero(x, y); }

/* Two dams break away from each other. The error is a share of that of leaving them standing. */
static void break_dams(const trial *t, surface dams, const char *check) {
    const double end = 0.05, outside = dams(1, 0);
    const model m = run(t, 64, NULL, dams, end);
    const double *depth = field(&m, "depth");
    double error = 0, change = 0, least = INFINITY;
    for (size_t k = 0; k < m.cells; k++) {
        double exact = 0;
        OK(swe_exact_riemann(G, 1, 0, outside, 0, end, &(double){fabs(m.x[k]) - 0.5}, 1, &exact,
                             NULL));
        error += m.size[k] * fabs(depth[k] - exact);
        change += m.size[k] * fabs(dams(m.x[k], 0) - exact);
        least = fmin(least, depth[k]);
    }
    const double allowed = t->order > 1 && t->is_monotone ? 0.25 : 0.4;
    judge(t, error < allowed * change, check, error / change);
    judge(t, least >= 0, "a depth is negative", least);
    judge(t, largest(field(&m, "speed"), m.cells) < 2 * sqrt(G), "water outruns the exact front",
          largest(field(&m, "speed"), m.cells));
    /* A front magnifies rounding: it is made from cells that have almost no water. A Jacobian
     * is made of one-sided differences, so an implicit step is symmetric only within its error. */
    judge(t,
          asymmetry(&m) < (t->is_implicit ? 5e-3
                           : outside > 0  ? 1e-10
                                          : 1e-7),
          "the mirror image differs", asymmetry(&m));
}

static double shoals(double x, double y) { return 0.4 * sin(7 * x + 5 * y) + 0.4 * noise(x, y); }

static double islands(double x, double y) { return 2 * shoals(x, y); }

static void rest(const trial *t) {
    const model m = run(t, 16, t->takes_dry_beds ? islands : shoals, one, 0.1);
    const double flow = largest(field(&m, "discharge_x"), m.cells);
    judge(t, flow < 1e-13, "a lake does not stay at rest", flow);
}

/* Its nonlinear part and the rounding of the level are both about 1e-8 of it. */
/* The basin's lowest mode, which at this height is linear. */
static double ripple_error(const trial *t, size_t columns) {
    const double end = t->order > 2 ? 0.5 : 0.1;
    const model m = run(t, columns, NULL, ripple, end);
    double area = 1, width = 1;
    if (t->mesh == TRAPEZOID) {
        OK(swe_mesh_get_section(swe_state_mesh(m.state), 0, 1, "area", &area));
        OK(swe_mesh_get_section(swe_state_mesh(m.state), 0, 1, "width", &width));
    }
    const double *level = field(&m, "level"), left = cos(PI / 2 * sqrt(G * area / width) * end);
    double error = 0;
    for (size_t k = 0; k < m.cells; k++)
        error += fabs(level[k] - 1 - left * RIPPLE * sin(PI / 2 * m.x[k])) / (double)m.cells;
    return error;
}

/* A TVD limiter is of first order at a crest, which on so few cells costs up to half an order. A
 * high order needs coarser grids to stay clear of rounding, and even they show no more than four.
 */
static void converge(const trial *t) {
    const size_t columns = t->order > 2 ? 8 : 12;
    const double order = log2(ripple_error(t, columns) / ripple_error(t, 4 * columns)) / 2;
    const double slack = t->is_monotone && t->order <= 2 ? 0.6 : 0.4;
    judge(t, order > fmin(t->order, 4) - slack, "the order is too low", order);
}

enum { MOST_SCHEMES = 2048 };

static choices tried[MOST_SCHEMES];
static size_t tried_count;

/* Many pairs are completed to the same scheme, which need run only once. */
static bool is_new(const choices *chosen, const swe_scheme *scheme) {
    choices whole = *chosen;
    for (size_t k = 0; part_kind(k); k++)
        for (size_t n = 0; !whole.of[k] && swe_catalogue_name(part_kind(k), n); n++) {
            const char *name = swe_catalogue_name(part_kind(k), n),
                       *own = swe_scheme_choice(scheme, part_kind(k));
            if (own && strcmp(own, name) == 0) whole.of[k] = name;
        }
    for (size_t k = 0; k < tried_count; k++)
        if (memcmp(&tried[k], &whole, sizeof whole) == 0) return false;
    if (tried_count < MOST_SCHEMES) tried[tried_count++] = whole;
    return true;
}

static void check(trial *t, swe_state *state) {
    const swe_status status = complete(&t->chosen, state);
    if (status != SWE_OK) {
        REFUSED(status, SWE_UNSUPPORTED, "; use ");
        return;
    }
    swe_scheme *scheme = NULL;
    OK(make_chosen_scheme(&t->chosen, &scheme));
    read_declarations(t, scheme);
    const bool must_run = is_new(&t->chosen, scheme);
    swe_scheme_release(scheme);
    if (!must_run) return;
    break_dams(t, wet_dams, "the dam break is wrong");
    if (t->takes_dry_beds) break_dams(t, dry_dams, "the dam break on a dry bed is wrong");
    if (t->is_balanced) rest(t);
    converge(t);
    free_models();
}

START_TEST(every_pair_of_choices_is_sound_or_refused_with_a_reason) {
    swe_mesh *mesh = make_reach(_i, 4);
    swe_state *state = NULL;
    OK(swe_state_create(mesh, &state));
    failures = 0;
    tried_count = 0;
    for (size_t a = 0; part_kind(a); a++)
        for (size_t b = a + 1; part_kind(b); b++)
            for (size_t i = 0; swe_catalogue_name(part_kind(a), i); i++)
                for (size_t j = 0; swe_catalogue_name(part_kind(b), j); j++) {
                    trial t = {.mesh = _i};
                    t.chosen.of[a] = swe_catalogue_name(part_kind(a), i);
                    t.chosen.of[b] = swe_catalogue_name(part_kind(b), j);
                    check(&t, state);
                }
    swe_state_release(state);
    swe_mesh_release(mesh);
    ck_assert_int_eq(failures, 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_pair_of_choices_is_sound_or_refused_with_a_reason, 0,
                        MESH_KINDS);
}

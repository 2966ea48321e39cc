/* A gate that holds a canal's level. The supply rises and falls, and once a minute a controller
 * reads the level above the gate and moves it. */
#include <swe/swe.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { CELLS = 60, MINUTE = 60, HOUR = 3600 };

static const double gate_chainage = 1000; /* m */
static const double target_level = 12;    /* m */
static const double greatest_opening = 2; /* m */
static const double greatest_move = 0.05; /* m in a minute */

static void check(swe_status status) {
    if (status == SWE_OK) return;
    (void)fprintf(stderr, "canal: %s\n", swe_error_message());
    exit(EXIT_FAILURE);
}

static swe_stepper *dig_canal(void) {
    const double x[] = {0, 1500}, bed[] = {10.5, 9.75}, width[] = {5, 5}, side_slope[] = {1.5, 1.5};
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    check(swe_mesh_create_channel(x, bed, width, side_slope, 2, NULL, CELLS, &mesh));
    check(swe_state_create(mesh, &state));
    check(swe_scheme_create("default", &scheme));
    check(swe_stepper_create(scheme, state, &stepper));
    check(swe_stepper_set_field(stepper, "roughness", &(double){0.015}, 1));

    /* The stepper holds what it needs. */
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    return stepper;
}

static void add_supply_and_gate(swe_stepper *stepper) {
    const double times[] = {0, 2.0 * HOUR, 2.5 * HOUR, 5.0 * HOUR, 5.5 * HOUR};
    const double supply[] = {4, 4, 7, 7, 3};
    check(swe_stepper_set_boundary_series(stepper, "upstream", "discharge", times, supply, 5));
    check(swe_stepper_set_boundary(stepper, "downstream", "normal-depth", &(double){0.0005}, 1));

    check(swe_stepper_add_structure(stepper, "gate", "gate", gate_chainage, 0));
    check(swe_stepper_set_structure(stepper, "gate", "sill", 10));
    check(swe_stepper_set_structure(stepper, "gate", "width", 4));
    check(swe_stepper_set_structure(stepper, "gate", "opening", 0.3));
}

static double level_above_gate(const swe_state *state) {
    double levels[CELLS];
    size_t cell = 0;
    check(swe_mesh_locate(swe_state_mesh(state), gate_chainage - 1, 0, &cell));
    check(swe_state_get(state, "level", levels, CELLS));
    return levels[cell];
}

static double of_gate(const swe_stepper *stepper, const char *quantity) {
    double value = 0;
    check(swe_stepper_get_structure(stepper, "gate", quantity, &value));
    return value;
}

/* A proportional and integral controller, which gives the change in the opening. */
static void move_gate(swe_stepper *stepper, double error, double last_error) {
    const double proportional = 1, integral = 0.06;
    double move = proportional * (error - last_error) + integral * error;
    double opening = of_gate(stepper, "opening") + fmin(fmax(move, -greatest_move), greatest_move);
    check(swe_stepper_set_structure(stepper, "gate", "opening",
                                    fmin(fmax(opening, 0), greatest_opening)));
}

int main(void) {
    swe_stepper *stepper = dig_canal();
    const swe_state *state = swe_stepper_state(stepper);
    add_supply_and_gate(stepper);
    check(swe_stepper_make_steady(stepper));

    printf("hour  level (m)  opening (m)  flow (m3/s)\n");
    double last_error = level_above_gate(state) - target_level;
    for (int time = 0; time <= 8 * HOUR; time += MINUTE) {
        check(swe_stepper_advance(stepper, time));
        double level = level_above_gate(state);
        if (time % (HOUR / 2) == 0)
            printf("%4.1f %10.3f %12.3f %12.3f\n", (double)time / HOUR, level,
                   of_gate(stepper, "opening"), of_gate(stepper, "flow"));
        move_gate(stepper, level - target_level, last_error);
        last_error = level - target_level;
    }
    swe_stepper_release(stepper);
    return EXIT_SUCCESS;
}

/* Runs one of the papers' cases, or without an argument lists them. */
#include "driver.h"
#include "papers.h"
#include "runs.h"

static const bench_case cases[] = {
    {"lin-dam-break", "Lin §4.1: dam break on 100 cells", lin_dam_break},
    {"lin-finer", "Lin §4.1: dam break on 400 cells", lin_finer_dam_break},
    {"lin-dry-bed", "Lin §4.1: dry bed", lin_dry_bed},
    {"lin-oblique-jump", "Lin §4.2: oblique jump", lin_oblique_jump},
    {"lin-partial", "Lin §4.3: partial dam break", lin_partial_dam_break},
    {"lin-circular", "Lin §4.4: circular dam break", lin_circular_dam_break},
    {"lin-flume", "Lin §4.5: the WES flume", lin_flume},
    {"chamsri-wet-bed", "Chamsri §5.1: wet bed", chamsri_wet_bed},
    {"chamsri-grids", "Chamsri, tables 5.2 and 5.3: uniform grids", chamsri_uniform_grids},
    {"chamsri-friction", "Chamsri §5.1: friction by fractional steps", chamsri_friction},
    {"chamsri-dry-bed", "Chamsri §5.2: dry bed", chamsri_dry_bed},
    {"chamsri-entropy-fix", "Chamsri §3.7: the entropy fix", chamsri_entropy_fix},
    {"chamsri-small-time", "Chamsri §2.7: the small-time free surface", chamsri_small_time},
    {"crossley-steady", "Crossley §6.1: steady flows", crossley_steady},
    {"crossley-unsteady", "Crossley §6.2: unsteady flows", crossley_unsteady},
    {"crossley-sources", "Crossley §6.3: upwind and pointwise sources", crossley_sources},
    {"dissanayake-tinnelva", "Dissanayake: the River Tinnelva", dissanayake_tinnelva},
    {"dissanayake-times", "Dissanayake, table 2: run times", dissanayake_times},
    {"dissanayake-jump", "Dissanayake: a hydraulic jump", dissanayake_jump},
    {"chen-sine", "Chen, table 5-1: an advected sine", chen_sine},
    {"chen-lag", "Chen §5.1: the sine with crank-nicolson", chen_sine_lag},
    {"chen-square", "Chen §5.1: a square wave", chen_square_wave},
    {"chen-compound", "Chen §5.1: a compound wave", chen_compound_wave},
    {"chen-burgers", "Chen, table 5-2: Burgers' equation", chen_burgers},
    {"chen-wet-bed", "Chen, table 5-3: wet bed", chen_wet_bed},
    {"chen-long-steps", "Chen §5.3.1: wet bed in steps of 1 s", chen_long_steps},
    {"chen-dry-bed", "Chen §5.3.2: nearly dry bed", chen_dry_bed},
    {"chen-flume", "Chen §5.4: the WES flume", chen_flume},
    {"chen-rough-wet", "Chen, table 7-1: rough, wet bed", chen_rough_wet_bed},
    {"chen-rough-dry", "Chen, table 7-2: rough, nearly dry bed", chen_rough_dry_bed},
    {"chen-rotation", "Chen §7.2: a rotating hill", chen_rotation},
    {"chen-quadrants", "Chen §7.3: Burgers' equation in 2D", chen_quadrants},
    {"chen-partial", "Chen §7.4: partial dam break", chen_partial_dam_break},
    {"chen-grids", "Chen, table 7-3: partial dam break", chen_partial_grids},
    {"chen-tank", "Chen §7.5: Fraccarollo and Toro's tank", chen_tank},
};

int main(int argc, char **argv) { return drive(cases, COUNT_OF(cases), argc > 1 ? argv[1] : NULL); }

/* The cases of each paper. A case runs, reports its figures, and draws its charts. */
#ifndef BENCH_PAPERS_PAPERS_H
#define BENCH_PAPERS_PAPERS_H

/* Lin, Lai and Guo (2003). */
void lin_dam_break(void);
void lin_finer_dam_break(void);
void lin_dry_bed(void);
void lin_oblique_jump(void);
void lin_partial_dam_break(void);
void lin_circular_dam_break(void);
void lin_flume(void);

/* Chamsri (2004). */
void chamsri_wet_bed(void);
void chamsri_uniform_grids(void);
void chamsri_friction(void);
void chamsri_dry_bed(void);
void chamsri_entropy_fix(void);
void chamsri_small_time(void);
void chamsri_refinement(void);
void chamsri_refinement_time(void);
void chamsri_refined_fronts(void);

/* Crossley (1999). */
void crossley_steady(void);
void crossley_unsteady(void);
void crossley_sources(void);
void crossley_local_steps(void);
void crossley_local_times(void);
void crossley_steady_ratios(void);
void crossley_unsteady_ratios(void);

/* Dissanayake and others (2017). */
void dissanayake_tinnelva(void);
void dissanayake_times(void);
void dissanayake_jump(void);

/* Chen (2006). */
void chen_sine(void);
void chen_sine_lag(void);
void chen_square_wave(void);
void chen_compound_wave(void);
void chen_burgers(void);
void chen_wet_bed(void);
void chen_long_steps(void);
void chen_dry_bed(void);
void chen_flume(void);
void chen_rough_wet_bed(void);
void chen_rough_dry_bed(void);
void chen_rotation(void);
void chen_quadrants(void);
void chen_partial_dam_break(void);
void chen_partial_grids(void);
void chen_tank(void);

#endif

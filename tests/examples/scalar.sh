#!/bin/sh
# Usage: scalar.sh PATH-TO-SCALAR-LAW
set -u
# shellcheck source=../cli/harness.sh
. "$(dirname "$0")/../cli/harness.sh"
scalar=$(realpath "$1")

# mean EXPRESSION: over the cells, of x, u and exact.
mean() {
    awk -F, "NR > 1 { x = \$1; u = \$3; exact = \$4; sum += $1 } END { print sum / (NR - 1) }" stdout
}

a_sine_comes_round_five_times_with_an_adaptive_step() {
    exits 0 "$scalar" sine weno7 dormand-prince 50 0
    near "$(mean 'sqrt((u - sin(3.14159265359 * x)) ^ 2)')" 0 0.01
}

# Chen's Table 5-2 has 0.0019.
burgers_wave_keeps_its_mean_with_implicit_steps() {
    exits 0 "$scalar" burgers weno-pade crank-nicolson 80 0.005
    near "$(mean u)" 0.25 1e-6
    near "$(mean 'sqrt((u - exact) ^ 2)')" 0 0.0019
}

limited_slopes_serve_too_and_keep_within_the_first_states() {
    exits 0 "$scalar" quadrants muscl ssp-rk2 20 0.02
    equal "$(grep -c , stdout)" 401
    equal "$(mean '(u < -1 || u > 0.8)')" 0
    near "$(mean 'sqrt((u - exact) ^ 2)')" 0 0.05
}

bad_arguments_are_refused() {
    for arguments in '' 'tide weno5 rk4 9 1' 'sine weno5 rk4 0 1' 'sine weno5 rk4 9 soon'; do
        # shellcheck disable=SC2086
        exits 1 "$scalar" $arguments
        holds stderr '^Usage'
    done
    exits 1 "$scalar" sine weno4 rk4 9 0.1
    holds stderr weno4
    exits 1 "$scalar" sine weno5 rk4 9 0
    holds stderr dt
    is_empty stdout
}

run_tests a_sine_comes_round_five_times_with_an_adaptive_step \
    burgers_wave_keeps_its_mean_with_implicit_steps \
    limited_slopes_serve_too_and_keep_within_the_first_states bad_arguments_are_refused

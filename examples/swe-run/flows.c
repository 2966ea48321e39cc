#include "flows.h"

#include "report.h"

#include <math.h>

/* Lets 3 × 0.1 count as 0.3. */
#define SLACK 1e-9

bool start_flow_log(flow_log *log, const swe_stepper *stepper, const char *folder,
                    bool is_resumed) {
    static const char name[] = "structures.csv";
    if (!swe_stepper_structure_name(stepper, 0)) return true;
    if (!succeeded(swe_stepper_get_option(stepper, "gauge_every", &log->every))) return false;
    const double now = swe_state_time(swe_stepper_state(stepper));
    if (log->every > 0) log->next = floor(now / log->every + SLACK) + 1;
    bool has_header = false;
    if (is_resumed ? !reopen_table(&log->out, folder, name, now + SLACK * log->every, &has_header)
                   : !open_table(&log->out, folder, name))
        return false;
    if (has_header) return true;
    put_text(&log->out, "time");
    put_text(&log->out, "name");
    put_text(&log->out, "discharge");
    end_row(&log->out);
    return true;
}

static bool write_rows(table *out, const swe_stepper *stepper, double time) {
    for (size_t k = 0; swe_stepper_structure_name(stepper, k); k++) {
        const char *name = swe_stepper_structure_name(stepper, k);
        double flow = 0;
        if (!succeeded(swe_stepper_get_structure(stepper, name, "flow", &flow))) return false;
        put_number(out, time);
        put_text(out, name);
        put_number(out, flow);
        end_row(out);
    }
    return true;
}

/* Dividing by 20 gives 0.15, where multiplying by 0.05 gives 0.15000000000000002. */
static double next_time(const flow_log *log) {
    double frequency = 1 / log->every;
    return frequency == floor(frequency) ? log->next / frequency : log->next * log->every;
}

bool log_flows(flow_log *log, const swe_stepper *stepper) {
    const double now = swe_state_time(swe_stepper_state(stepper));
    if (!log->out.file) return true;
    if (log->every == 0) return write_rows(&log->out, stepper, now);
    while (log->next <= now / log->every + SLACK) {
        if (!write_rows(&log->out, stepper, next_time(log))) return false;
        log->next++;
    }
    return true;
}

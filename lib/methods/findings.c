#include "methods/findings.h"

#include <stdio.h>

void swi_findings_keep_message(findings *found, size_t property) {
    (void)snprintf(found->examples[property], EXAMPLE_CAPACITY, "%s", swe_error_message());
}

swe_status swi_findings_verdict(const findings *found, const char *kind, const char *name) {
    swe_status status = SWE_OK;
    for (size_t k = 0; k < MOST_PROPERTIES; k++) {
        if (!found->examples[k][0]) continue;
        if (status == SWE_OK) swi_set_message("the %s '%s' fails its check", kind, name);
        status = FAIL(SWE_INVALID, "%s\n  %s: %s", swe_error_message(), found->properties[k],
                      found->examples[k]);
    }
    return status;
}

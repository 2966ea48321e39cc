#include "formats/reproject.h"

#include "core/memory.h"

#include <math.h>

swe_status swi_crs_describe(const swe_formats *formats, const char *subject,
                            swe_crs_request *request) {
    const provider *by = NULL;
    swe_status status = SWE_OK;
    ASK_EACH(status, by, formats, describe_crs, request, subject);
    if (status == SWE_OK && !request->text) request->text = request->crs;
    return status;
}

swe_status swi_crs_text(const swe_formats *formats, const swe_mesh *mesh, bool is_esri,
                        char **text) {
    swe_crs_request request = {.crs = swe_mesh_crs(mesh)};
    *text = NULL;
    if (!request.crs) return SWE_OK;
    const swe_status status = swi_crs_describe(formats, "the model's coordinate system", &request);
    if (status != SWE_UNSUPPORTED) TRY(status);
    const char *described = status != SWE_OK ? NULL : is_esri ? request.esri_text : request.text;
    *text = swi_duplicate_text(described && *described ? described : swe_mesh_crs(mesh));
    return *text ? SWE_OK : SWE_NO_MEMORY;
}

/* A provider is given no NaN. */
swe_status swi_reproject(const swe_formats *formats, const char *subject, const char *from,
                         const char *to, plane_xy *points, size_t count) {
    if (!from || !to || strcmp(from, to) == 0) return SWE_OK;
    SCRATCH(double, x, count);
    SCRATCH(double, y, count);
    swe_crs_request request = {.crs = to, .source = from, .x = x, .y = y};
    for (size_t k = 0; k < count; k++)
        if (!isnan(points[k].x)) {
            x[request.count] = points[k].x;
            y[request.count++] = points[k].y;
        }
    const provider *by = NULL;
    swe_status status = SWE_OK;
    ASK_EACH(status, by, formats, transform, &request, subject);
    for (size_t k = 0, moved = 0; k < count && status == SWE_OK; k++)
        if (!isnan(points[k].x)) {
            const bool is_placed = isfinite(x[moved] + y[moved]);
            points[k] = is_placed ? (plane_xy){x[moved], y[moved]} : (plane_xy){NAN, NAN};
            moved++;
        }
    return status;
}

swe_status swi_reproject_all(const swe_formats *formats, const char *subject, const char *from,
                             const char *to, plane_xy *points, size_t count, size_t *failed) {
    SCOPED plane_xy *moved = swi_duplicate(points, count, sizeof *moved);
    TRY(moved ? swi_reproject(formats, subject, from, to, moved, count) : SWE_NO_MEMORY);
    for (*failed = 0; *failed < count; ++*failed)
        if (isnan(moved[*failed].x) && !isnan(points[*failed].x)) return SWE_OK;
    if (count > 0) memcpy(points, moved, count * sizeof *points);
    return SWE_OK;
}

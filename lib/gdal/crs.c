/* Coordinate systems, with the easting or longitude first whatever their own order of axes. */
#include "slots.h"

swe_status swi_gdal_parse_crs(const char *text, OGRSpatialReferenceH *system) {
    if (!text) return REFUSE(SWE_INVALID, "the coordinate system is null");
    text += strspn(text, " \t\r\n");
    SYSTEM parsed = OSRNewSpatialReference(NULL);
    OGRErr error = OGRERR_NONE;
    if (STARTS_WITH_CI(text, "Projection")) { /* ArcInfo's older form */
        NAMES lines = CSLTokenizeString2(text, "\r\n", 0);
        error = OSRImportFromESRI(parsed, lines);
    } else {
        error = OSRSetFromUserInput(parsed, text);
    }
    if (error != OGRERR_NONE)
        return CHECKED(false, SWE_INVALID, "it is no coordinate system that GDAL knows");
    swi_gdal_clear_error();
    OSRSetAxisMappingStrategy(parsed, OAMS_TRADITIONAL_GIS_ORDER);
    *system = take_over(&parsed);
    return SWE_OK;
}

static char *export_as(OGRSpatialReferenceH system, const char *format) {
    const char *const options[] = {format, "MULTILINE=NO", NULL};
    SCOPED char *text = NULL;
    return OSRExportToWktEx(system, &text, options) == OGRERR_NONE ? take_over(&text) : NULL;
}

char *swi_gdal_text_of(OGRSpatialReferenceH system) {
    const char *name = system ? OSRGetName(system) : NULL;
    if (!name) return NULL;
    /* A GeoPackage and a GeoTIFF have these where they have no system. */
    const bool is_placeholder =
        STARTS_WITH_CI(name, "Undefined ") ||
        (OSRIsLocal(system) && OSRGetLinearUnits(system, NULL) == 1 &&
         (!*name || EQUAL(name, "unnamed") || EQUAL(name, "unknown") || EQUAL(name, "Nonearth")));
    return is_placeholder ? NULL : export_as(system, "FORMAT=WKT2_2018");
}

/* The C API gives only a compound system's, and not that of a system in 3D. Both end as in
 * AXIS["height",up,LENGTHUNIT["foot",0.3048]]. */
static double height_unit_of(OGRSpatialReferenceH system) {
    SCOPED char *text = export_as(system, "FORMAT=WKT2_2018");
    const char *at = text ? strstr(text, "\",up") : NULL;
    if (text && !at) at = strstr(text, "\",down");
    if (at) at = strstr(at, "LENGTHUNIT[");
    if (at) at = strstr(at, "\",");
    return at ? CPLAtof(at + 2) : 0;
}

static swe_status parse_horizontal(const char *text, OGRSpatialReferenceH *system,
                                   double *height_unit) {
    TRY(swi_gdal_parse_crs(text, system));
    if (height_unit) *height_unit = height_unit_of(*system);
    if (OSRIsCompound(*system)) OSRStripVertical(*system);
    if (!OSRIsGeographic(*system) && !OSRIsProjected(*system) && !OSRIsLocal(*system))
        return REFUSE(SWE_INVALID, "it is not the coordinate system of a map");
    if (OSRGetAxesCount(*system) > 2) OSRDemoteTo2D(*system, NULL);
    OSRSetAxisMappingStrategy(*system, OAMS_TRADITIONAL_GIS_ORDER);
    return SWE_OK;
}

swe_status swi_gdal_describe_crs(swe_crs_request *request) {
    SYSTEM system = NULL;
    TRY(parse_horizontal(request->crs, &system, &request->height_unit));
    request->is_geographic = OSRIsGeographic(system);
    request->unit = OSRGetLinearUnits(system, NULL);
    SCOPED char *text = export_as(system, "FORMAT=WKT2_2018");
    SCOPED char *esri_text = export_as(system, "FORMAT=WKT1_ESRI"); /* which lacks a few methods */
    reply *out = swi_gdal_reply();
    if (!text || CPLStrlcpy(out->text, text, sizeof out->text) >= sizeof out->text)
        return REFUSE(SWE_INVALID, "its well-known text is too long");
    const bool has_esri_text =
        esri_text &&
        CPLStrlcpy(out->esri_text, esri_text, sizeof out->esri_text) < sizeof out->esri_text;
    request->text = out->text;
    request->esri_text = has_esri_text ? out->esri_text : out->text;
    return SWE_OK;
}

static void move_points(OGRCoordinateTransformationH transformation, size_t count, double *x,
                        double *y) {
    enum { BATCH = 4096 };
    int has_moved[BATCH];
    for (size_t first = 0; first < count; first += BATCH) {
        const size_t length = count - first < BATCH ? count - first : BATCH;
        memset(has_moved, 0, length * sizeof *has_moved);
        OCTTransformEx(transformation, (int)length, x + first, y + first, NULL, has_moved);
        for (size_t k = first; k < first + length; k++)
            if (!has_moved[k - first] || !isfinite(x[k]) || !isfinite(y[k])) x[k] = y[k] = NAN;
    }
}

swe_status swi_gdal_transform(swe_crs_request *request) {
    SYSTEM source = NULL;
    SYSTEM target = NULL;
    TRY(parse_horizontal(request->source, &source, NULL));
    TRY(parse_horizontal(request->crs, &target, NULL));
    if (OSRIsSame(source, target) ||
        (OSRIsLocal(source) && OSRIsLocal(target) &&
         OSRGetLinearUnits(source, NULL) == OSRGetLinearUnits(target, NULL)))
        return SWE_OK;
    OGRCoordinateTransformationH transformation = OCTNewCoordinateTransformation(source, target);
    if (!transformation)
        return REFUSE(SWE_INVALID, "GDAL knows no way from '%.100s' to '%.100s'",
                      OSRGetName(source), OSRGetName(target));
    move_points(transformation, request->count, request->x, request->y);
    OCTDestroyCoordinateTransformation(transformation);
    return SWE_OK;
}

#include "formats/read/projection.h"

#include "core/memory.h"
#include "core/portable.h"
#include "formats/read/crs.h"
#include "formats/read/text.h"
#include "formats/read/unit.h"

#include <stdio.h>

#define RESCALE "gdal_translate -ot Float32 -scale 0 1 0 0.3048 does for feet"
#define DEGREES_ON_WGS_84 "EPSG:4326"

/* Errors of scale. With more than the first, a UTM zone replaces a file's own system. With more
 * than the second, which national grids come near, a model is refused. */
#define TRUE_ENOUGH 0.01
#define MOST_STRETCH 0.02

/* What can be told without a provider. */
static swe_status check_text(const map_source *s, bool heights_too) {
    const map_crs crs = swi_crs_parse(s->crs ? s->crs : "");
    const char *teller = s->is_text ? ".prj file" : "coordinate system";
    if (crs.across == DEGREES)
        return BAD_FILE(s->path, "the %s is in degrees, as its %s says; %s", s->noun, teller,
                        s->cure);
    if (crs.across == OTHER_UNIT) {
        const bool is_feet = strstr(crs.unit.text, "foot") || strstr(crs.unit.text, "ft");
        return BAD_FILE(s->path,
                        "the %s is in %.60s, as its %s says; %s. That leaves the heights as they "
                        "are, so unless they are in metres convert them too, as " RESCALE,
                        s->noun, is_feet ? "feet" : crs.unit.text, teller, s->cure);
    }
    if (crs.across == STRETCHED_METRES && !swi_crs_is_true_at(&crs, s->extent.south))
        return BAD_FILE(s->path,
                        "the %s has the projection '%.60s', as its %s says, whose metres are not "
                        "those on the ground; %s",
                        s->noun, crs.projection.text, teller, s->cure);
    if (!crs.has_other_heights || !heights_too) return SWE_OK;
    return BAD_FILE(s->path,
                    "the heights of the %s are in '%.60s', as its %s says; convert them to "
                    "metres, as " RESCALE ", and take that unit out of the %s",
                    s->noun, crs.height_unit.text, teller, teller);
}

swe_status swi_source_check_in_metres(const map_source *source) {
    return check_text(source, false);
}

static bool is_in_metres(const swe_crs_request *described) {
    return !described->is_geographic && fabs(described->unit - 1) < 1e-3;
}

enum { PROBES = 5 };

static plane_xy probe(bounds extent, size_t k) {
    if (k == 4) return middle_of(extent);
    return (plane_xy){k % 2 ? extent.east : extent.west, k / 2 ? extent.north : extent.south};
}

/* Earth-centred coordinates (m) on the ellipsoid of WGS 84. */
static void place_in_space(plane_xy degrees, double space[3]) {
    const double radius = 6378137, eccentricity_squared = 6.69437999014e-3;
    const grid_frame east = swi_frame(degrees.x, 0, 0), north = swi_frame(degrees.y, 0, 0);
    const double normal = radius / sqrt(1 - eccentricity_squared * north.sine * north.sine);
    space[0] = normal * north.cosine * east.cosine;
    space[1] = normal * north.cosine * east.sine;
    space[2] = normal * (1 - eccentricity_squared) * north.sine;
}

/* How far the scale of a map in metres is from 1, in any direction, at the extent's corners and its
 * middle. The axes of Tissot's ellipse are the roots of the eigenvalues of the metric (E, F, G). */
static swe_status find_stretch(const swe_formats *formats, const char *path, const char *crs,
                               bounds extent, double *stretch) {
    const double step = 1000;
    plane_xy places[3 * PROBES];
    for (size_t k = 0; k < COUNT_OF(places); k++) {
        const plane_xy at = probe(extent, k / 3);
        places[k] = (plane_xy){at.x + step * (k % 3 == 1), at.y + step * (k % 3 == 2)};
    }
    TRY(swi_reproject(formats, path, crs, DEGREES_ON_WGS_84, places, COUNT_OF(places)));
    *stretch = 0;
    for (const plane_xy *at = places; at < places + COUNT_OF(places); at += 3) {
        if (isnan(at[0].x + at[1].x + at[2].x)) continue;
        double space[3][3], e = 0, f = 0, g = 0;
        for (size_t k = 0; k < 3; k++) place_in_space(at[k], space[k]);
        for (size_t k = 0; k < 3; k++) {
            const double along_x = space[1][k] - space[0][k], along_y = space[2][k] - space[0][k];
            e += along_x * along_x;
            f += along_x * along_y;
            g += along_y * along_y;
        }
        const double spread = sqrt((e - g) * (e - g) / 4 + f * f);
        *stretch = fmax(*stretch, step / sqrt((e + g) / 2 - spread) - 1);
        *stretch = fmax(*stretch, 1 - step / sqrt((e + g) / 2 + spread));
    }
    return SWE_OK;
}

/* Whether a call failed only because no provider knows a system, or a way from it. */
static bool is_beyond_providers(swe_status status) {
    return status != SWE_OK && status != SWE_NO_MEMORY && status != SWE_HOST_FAILED;
}

/* Where no provider can help, the file is judged by its text. */
static swe_status fall_back(map_source *s, swe_status failure, bool heights_too) {
    if (!is_beyond_providers(failure)) return failure;
    char cause[MESSAGE_CAPACITY];
    (void)snprintf(cause, sizeof cause, "%s", swe_error_message());
    s->has_true_scale = check_text(s, heights_too) == SWE_OK;
    if (s->has_true_scale) return SWE_OK;
    return FAIL(SWE_BAD_FILE, "%s. libswe could not convert %s", swe_error_message(), cause);
}

swe_status swi_source_examine(const swe_formats *formats, map_source *s) {
    const map_crs parsed = swi_crs_parse(s->crs ? s->crs : "");
    s->height = swi_metres_in(s->unit.text);
    if (s->height == 0 && parsed.has_heights && !parsed.has_other_heights) s->height = 1;
    s->has_true_scale = !s->crs || (s->is_text && check_text(s, true) == SWE_OK);
    if (s->has_true_scale) return SWE_OK;

    swe_crs_request described = {.crs = s->crs};
    swe_status status = swi_crs_describe(formats, s->path, &described);
    if (status != SWE_OK) return fall_back(s, status, s->height == 0);
    s->plane_crs = swi_duplicate_text(described.text);
    if (!s->plane_crs) return SWE_NO_MEMORY;
    if (s->height == 0) s->height = described.height_unit;
    if (s->height == 0 && parsed.has_other_heights) {
        s->height = swi_metres_in(parsed.height_unit.text);
        if (s->height == 0) return check_text(s, true);
    }
    s->is_in_feet = !described.is_geographic && !is_in_metres(&described);

    double stretch = 0;
    status = find_stretch(formats, s->path, s->crs, s->extent, &stretch);
    if (status != SWE_OK) { /* as for a local grid */
        TRY(fall_back(s, status, false));
        return is_in_metres(&described) ? SWE_OK : status;
    }
    s->has_true_scale = is_in_metres(&described) && stretch <= TRUE_ENOUGH;
    return SWE_OK;
}

swe_status swi_source_needs_warping(const swe_formats *formats, const map_source *s,
                                    const char *crs, bool *is_warped) {
    *is_warped = false;
    if (!s->crs || !crs) return SWE_OK;
    plane_xy places[PROBES];
    for (size_t k = 0; k < PROBES; k++) places[k] = probe(s->extent, k);
    const swe_status status = swi_reproject(formats, s->path, s->crs, crs, places, PROBES);
    /* Two maps in metres that no provider can compare are taken to be one. */
    if (status != SWE_OK) return s->has_true_scale && is_beyond_providers(status) ? SWE_OK : status;
    for (size_t k = 0; k < PROBES; k++) {
        const plane_xy was = probe(s->extent, k);
        *is_warped |= !(fabs(places[k].x - was.x) + fabs(places[k].y - was.y) < 1e-3);
    }
    return SWE_OK;
}

swe_status swi_crs_named(const swe_formats *formats, const char *asked, char **crs) {
    char subject[128];
    (void)snprintf(subject, sizeof subject, "the system '%.100s'", asked);
    swe_crs_request described = {.crs = asked};
    TRY(swi_crs_describe(formats, subject, &described));
    if (!is_in_metres(&described))
        return FAIL(SWE_INVALID,
                    "%s is in %s, but a model's must be in metres, as a UTM zone is. To say "
                    "that a terrain is in it, put it in a .prj file beside the terrain",
                    subject, described.is_geographic ? "degrees" : "feet or the like");
    *crs = swi_duplicate_text(described.text);
    return *crs ? SWE_OK : SWE_NO_MEMORY;
}

/* The UTM zone, or near a pole the Universal Polar Stereographic system. */
static swe_status find_zone(const swe_formats *formats, const map_source *sources, size_t count,
                            char **crs) {
    bounds middles = NO_BOUNDS;
    georeference globe = {MAP_GRID, .crs = DEGREES_ON_WGS_84, .is_in_degrees = true};
    for (const map_source *s = sources; s < sources + count; s++) {
        if (!s->crs) continue;
        plane_xy at = middle_of(s->extent);
        TRY(swi_transform_points(formats, s->path, ON_MAP(s->crs), &globe, &at, 1));
        if (!(fabs(at.y) <= 90))
            return BAD_FILE(s->path,
                            "its middle, (%.10g, %.10g), is no place in the coordinate system "
                            "that it states; correct that system",
                            middle_of(s->extent).x, middle_of(s->extent).y);
        extend_bounds(&middles, at);
        globe.longitude = at.x;
    }
    const plane_xy at = middle_of(middles);
    const int zone = at.y > 84 || at.y < -80 ? 61 : (int)floor((at.x + 540) / 6) % 60 + 1;
    char code[24];
    (void)snprintf(code, sizeof code, "EPSG:%d", (at.y < 0 ? 32700 : 32600) + zone);
    return swi_crs_named(formats, code, crs);
}

static swe_status check_stretch(const swe_formats *formats, const map_source *s, const char *crs,
                                bool is_asked) {
    bounds extent = s->extent;
    double stretch = 0;
    swe_status status =
        swi_transform_bounds(formats, s->path, ON_MAP(s->crs), ON_MAP(crs), &extent);
    if (status == SWE_OK) status = find_stretch(formats, s->path, crs, extent, &stretch);
    if (!is_beyond_providers(status)) TRY(status);
    if (stretch <= MOST_STRETCH) return SWE_OK;
    return BAD_FILE(s->path, "%s stretches the ground there by %.0f%%; %s",
                    is_asked ? "the 'crs' that is given" : "the model's coordinate system",
                    100 * stretch,
                    is_asked ? "give one that is made for the place, such as its UTM zone"
                             : "give a smaller 'domain', or a 'crs' that suits so wide a model");
}

swe_status swi_choose_crs(const swe_formats *formats, const char *asked, const map_source *sources,
                          size_t count, char **crs) {
    const map_source *end = sources + count, *own = sources, *any = sources;
    while (own < end && !(own->crs && own->has_true_scale)) own++;
    while (any < end && !any->crs) any++;
    if (asked) {
        TRY(swi_crs_named(formats, asked, crs));
    } else if (own < end) {
        const bool is_converted = own->plane_crs && swi_crs_parse(own->crs).has_other_heights;
        *crs = swi_duplicate_text(is_converted ? own->plane_crs : own->crs);
        if (!*crs) return SWE_NO_MEMORY;
    } else if (any < end) {
        TRY(find_zone(formats, sources, count, crs));
    }
    for (const map_source *s = sources; s < end; s++)
        if (asked || !s->has_true_scale) TRY(check_stretch(formats, s, *crs, asked));
    return SWE_OK;
}

swe_status swi_height_unit_named(const char *asked, double *metres) {
    *metres = swi_metres_in(asked);
    if (*metres > 0) return SWE_OK;
    return FAIL(SWE_INVALID, "'%.60s' is no unit of height; give m, ft or us-ft", asked);
}

/* Files often call the survey foot a foot. */
static bool is_same_length(double a, double b) { return fabs(a - b) <= 1e-5 * b; }

swe_status swi_choose_heights(const char *asked, map_source *sources, size_t count,
                              unstated_heights *in_fields) {
    double given = 0;
    if (asked) TRY(swi_height_unit_named(asked, &given));
    bool is_needed = false, is_used = !asked;
    for (size_t k = 0; k < count; k++) is_needed |= sources[k].is_in_feet && sources[k].height == 0;
    *in_fields = (unstated_heights){given, 1};
    for (map_source *s = sources; s < sources + count; s++) {
        if (s->height == 0 && s->is_in_feet && !asked)
            return BAD_FILE(s->path,
                            "the %s is in feet, and does not state the unit of its heights; give "
                            "that as 'height_unit': m, ft or us-ft",
                            s->noun);
        /* Beside a file that needs the unit, one in metres or degrees has heights in metres. */
        if (s->height == 0) s->height = s->is_in_feet || (asked && !is_needed) ? given : 1;
        if (asked && is_same_length(s->height, given)) s->height = given;
        is_used |= s->height == given;
        if (s->is_in_feet && in_fields->on_feet == 0) in_fields->on_feet = s->height;
        if (!s->is_in_feet && s->height != 1) in_fields->elsewhere = 0;
    }
    if (is_used) return SWE_OK;
    return BAD_FILE(sources->path,
                    "it states that its heights are in units of %.7g m, but 'height_unit' is "
                    "'%.20s'; leave that out, or correct the file, as gdal_edit.py -units does",
                    sources->height, asked);
}

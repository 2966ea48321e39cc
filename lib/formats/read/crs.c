#include "formats/read/crs.h"

#include "core/memory.h"
#include "core/platform.h"
#include "core/portable.h"
#include "formats/number.h"
#include "formats/read/text.h"

#include <math.h>
#include <string.h>

static bool exists_with(char *path, size_t stem, const char extension[sizeof ".prj"]) {
    memcpy(path + stem, extension, sizeof ".prj");
    return swi_file_facts(path).kind != NO_FILE;
}

swe_status swi_prj_path(const char *path, char **prj_path) {
    const size_t stem = (size_t)(extension_of(path) - path);
    char *beside = *prj_path = swi_allocate(stem + sizeof ".prj", 1);
    if (!beside) return SWE_NO_MEMORY;
    for (size_t k = 0; k < stem; k++) beside[k] = path[k];
    if (!exists_with(beside, stem, ".prj") && !exists_with(beside, stem, ".PRJ"))
        memcpy(beside + stem, ".prj", sizeof ".prj");
    return SWE_OK;
}

swe_status swi_prj_load(const char *path, char **text) {
    SCOPED char *beside = NULL;
    *text = NULL;
    TRY(swi_prj_path(path, &beside));
    return swi_file_facts(beside).size ? swi_text_load(beside, text) : SWE_OK;
}

static bool mentions(const char *text, const char *word) {
    for (; *text; text++)
        if (after_prefix(text, word)) return true;
    return false;
}

static bool mentions_any(const char *text, const char *const *words) {
    while (*words && !mentions(text, *words)) words++;
    return *words;
}

/* Mercator's transverse and oblique forms are true along a line through their own region. */
static bool is_normal_mercator(const char *name) {
    if (mentions(name, "mercator")) return !mentions_any(name, WORDS("transv", "obli", "hotine"));
    return is_any(name, WORDS("merc", "webmerc"));
}

static bool is_for_the_world(const char *name) {
    return is_normal_mercator(name) ||
           mentions_any(name, WORDS("plate", "equirectangular", "equidistant cylindrical",
                                    "cylindrical equal area", "behrmann", "miller", "gall ",
                                    "sinusoidal", "mollweide", "robinson", "eckert", "winkel",
                                    "equal earth", "natural earth", "grinten", "homolosine")) ||
           is_any(name, WORDS("eqc", "cea", "mill", "sinu", "moll", "robin", "eqearth"));
}

static short_word name_of(const char *text, size_t length) {
    short_word name = lower_word(text, length);
    for (char *at = name.text; *at; at++)
        if (*at == '_') *at = ' ';
    return name;
}

/* A node of well-known text, KEYWORD["name", number, ...], with the keyword of the one round it. */
typedef struct {
    const char *keyword, *parent;
    short_word name;
    double number; /* NaN if there is none */
} wkt_node;

static wkt_node read_node(const char *keyword, const char *parent, const char *inside) {
    wkt_node node = {keyword, parent, {""}, NAN};
    inside += strspn(inside, " \t\n");
    if (*inside != '"') return node;
    const size_t length = strcspn(++inside, "\"");
    node.name = name_of(inside, length);
    inside += length + strspn(inside + length, "\", \t\n");
    (void)swi_parse_number(inside, strspn(inside, "0123456789.+-eE"), &node.number);
    return node;
}

#define PLANAR "projcs", "projcrs", "projectedcrs", "local_cs", "engcrs", "engineeringcrs"
#define VERTICAL "vert_cs", "vertcs", "vertcrs", "verticalcrs"

typedef struct {
    map_crs crs;
    short_word title;
    bool is_planar, is_geographic, in_heights, has_method;
} wkt_facts;

static void note_unit(wkt_facts *facts, const wkt_node *node) {
    /* Germany's legal metre is longer by 14 parts in a million. */
    const bool is_metre =
        isnan(node->number) ? mentions(node->name.text, "met") : fabs(node->number - 1) < 1e-3;
    if (facts->in_heights) {
        facts->crs.has_heights = true;
        facts->crs.has_other_heights |= !is_metre;
        facts->crs.height_unit = node->name;
    } else if (facts->crs.across != OTHER_UNIT) {
        facts->crs.across = is_metre ? METRES : OTHER_UNIT;
        facts->crs.unit = node->name;
    }
}

static void note_parameter(map_crs *crs, const wkt_node *node) {
    const char *name = node->name.text;
    if (mentions(name, "standard parallel") && fabs(node->number) < 90)
        crs->equator_scale *= swi_cosine(node->number * HALF_TURN / 180);
    if (mentions(name, "scale factor")) crs->equator_scale *= node->number;
    if (mentions(name, "false northing")) crs->false_northing = node->number;
}

static void note_node(wkt_facts *facts, const wkt_node *node) {
    const char *keyword = node->keyword;
    if (is_any(keyword, WORDS(PLANAR))) {
        facts->is_planar = true;
        facts->in_heights = false;
        facts->title = node->name;
    }
    facts->is_geographic |= after_prefix(keyword, "geo") != NULL;
    facts->in_heights |= is_any(keyword, WORDS(VERTICAL));
    if (is_any(keyword, WORDS("unit", "lengthunit")) &&
        is_any(node->parent, WORDS(PLANAR, VERTICAL, "axis")))
        note_unit(facts, node);
    if (!is_any(node->parent, WORDS("projcs", "conversion"))) return;
    if (is_any(keyword, WORDS("projection", "method"))) {
        facts->crs.projection = node->name;
        facts->has_method = true;
    }
    if (same_word(keyword, "parameter")) note_parameter(&facts->crs, node);
}

static void walk_nodes(const char *text, wkt_facts *facts) {
    enum { DEEPEST = 12 };
    short_word open[DEEPEST] = {{""}}, word = {""};
    size_t depth = 0, ignored = 0;
    for (const char *at = text; *at; at++) {
        size_t length = 0;
        while (is_letter(at[length]) || at[length] == '_') length++;
        if (length > 0) {
            word = lower_word(at, length);
            at += length - 1;
        } else if (*at == '"') {
            at += strcspn(at + 1, "\"") + 1;
            if (!*at) return;
        } else if (is_one_of(*at, "[(")) {
            /* A BOUNDCRS ends with its target system, which is not the map's own. */
            if (same_word(word.text, "targetcrs")) ignored = ignored ? ignored : depth + 1;
            const wkt_node node =
                read_node(word.text, depth < DEEPEST ? open[depth].text : "", at + 1);
            if (!ignored) note_node(facts, &node);
            if (++depth < DEEPEST) open[depth] = word;
        } else if (is_one_of(*at, "])") && depth > 0) {
            if (depth-- == ignored) ignored = 0;
        }
    }
}

/* A text without a method or a unit may still tell them in its title. */
static map_crs crs_of_wkt(wkt_facts facts) {
    map_crs crs = facts.crs;
    if (!facts.is_planar) crs.across = DEGREES;
    if (!facts.has_method && mentions(facts.title.text, "mercator")) crs.projection = facts.title;
    if (crs.across != UNSTATED) return crs;
    crs.unit = facts.title;
    const bool is_other = mentions_any(crs.unit.text, WORDS("foot", "feet", "ftus", "yards"));
    crs.across = is_other ? OTHER_UNIT : METRES;
    return crs;
}

static void note_setting(map_crs *crs, const char *key, short_word value) {
    double number = NAN;
    (void)swi_parse_number(value.text, strlen(value.text), &number);
    const bool is_metre =
        fabs(number - 1) < 1e-3 || is_any(value.text, WORDS("m", "meters", "metres", "meter"));
    const bool is_angle = is_any(value.text, WORDS("geographic", "longlat", "latlong", "dd", "ds"));
    if (is_any(key, WORDS("projection", "+proj", "units", "+units", "+to_meter")) && is_angle)
        crs->across = DEGREES;
    if (is_any(key, WORDS("projection", "+proj"))) crs->projection = value;
    if (is_any(key, WORDS("units", "+units", "+to_meter")) && crs->across != DEGREES) {
        crs->across = is_metre ? METRES : OTHER_UNIT;
        crs->unit = value;
    }
    if (is_any(key, WORDS("zunits", "+vunits")) && !same_word(value.text, "no")) {
        crs->has_heights = true;
        crs->has_other_heights |= !is_metre;
        crs->height_unit = value;
    }
    if (is_any(key, WORDS("epsg", "esri"))) {
        if (number == 4326) crs->across = DEGREES;
        if (number == 3857 || number == 3395 || number == 900913 || number == 102100)
            crs->projection = (short_word){"mercator"};
    }
}

/* Lines such as "Units FEET", or words such as "+proj=merc" and "EPSG:3857". */
static map_crs read_settings(const char *text, map_crs crs) {
    static const char parting[] = " \t\n=:\",{}";
    short_word key = {""};
    for (const char *at = text + strspn(text, parting); *at; at += strspn(at, parting)) {
        const size_t length = strcspn(at, parting);
        note_setting(&crs, key.text, name_of(at, length));
        key = lower_word(at, length);
        at += length;
    }
    return crs;
}

map_crs swi_crs_parse(const char *text) {
    wkt_facts facts = {.crs.equator_scale = 1};
    walk_nodes(text, &facts);
    map_crs crs =
        facts.is_planar || facts.is_geographic ? crs_of_wkt(facts) : read_settings(text, facts.crs);
    if (crs.across <= METRES && is_for_the_world(crs.projection.text))
        crs.across = STRETCHED_METRES;
    return crs;
}

/* On a sphere of radius R, Mercator's scale is k = k₀ cosh(y / (k₀ R)). */
bool swi_crs_is_true_at(const map_crs *crs, double y) {
    const double radius = 6371000, k0 = crs->equator_scale;
    if (!is_normal_mercator(crs->projection.text) || !(k0 > 0 && k0 < 1)) return false;
    return fabs(k0 * cosh((y - crs->false_northing) / (k0 * radius)) - 1) < 0.01;
}

/* The 2dm format of SMS: a card on each line. Cards that hold no geometry are passed over. */
#include "core/letters.h"
#include "formats/mesh/draft.h"

typedef struct {
    scanner in;
    mesh_draft draft;
    size_t strings;          /* the node strings that have ended */
    size_t open_string_line; /* of one that has not, or zero */
    size_t line_without_bed; /* of the first element that has no elevation, or zero */
} sms_reader;

/* Second-order elements list corners and mid-side nodes alternately. */
static const struct {
    const char *card;
    size_t nodes, corners;
} shapes[] = {{"E3T", 3, 3}, {"E4Q", 4, 4}, {"E6T", 6, 3}, {"E8Q", 8, 4}, {"E9Q", 9, 4}};

static swe_status read_node(sms_reader *reader) {
    file_node node = {0};
    TRY(swi_scan_count(&reader->in, "the node's number", 0, &node.number));
    TRY(swi_scan_place(&reader->in, &node));
    APPEND(reader->draft.nodes, node);
    return SWE_OK;
}

/* After the material, BASEMENT gives the element's elevation, and SMS may give a second material.
 * Only an elevation has a decimal mark. */
static swe_status scan_elevation(sms_reader *reader, file_cell *cell) {
    scanner *in = &reader->in;
    const token material = swi_scan_word(in);
    scanner ahead = *in;
    const token word = swi_scan_word(&ahead);
    if (*material.text == '#' || !word.length || *word.text == '#') {
        if (!reader->line_without_bed) reader->line_without_bed = in->line;
        return SWE_OK;
    }
    reader->draft.has_cell_beds |= strcspn(word.text, ".,\n") < word.length;
    return swi_scan_real(in, "the element's elevation", &cell->bed);
}

static swe_status read_element(sms_reader *reader, size_t shape) {
    scanner *in = &reader->in;
    file_cell cell = {.line = in->line, .count = shapes[shape].corners};
    TRY(swi_scan_count(in, "the element's number", 0, &cell.number));
    const size_t stride = shapes[shape].nodes / cell.count;
    for (size_t k = 0, node = 0; k < shapes[shape].nodes; k++) {
        TRY(swi_scan_count(in, "a node of the element", 0, &node));
        if (k % stride == 0 && k / stride < cell.count) cell.corner[k / stride] = node;
    }
    TRY(scan_elevation(reader, &cell));
    APPEND(reader->draft.cells, cell);
    return SWE_OK;
}

static bool line_is_over(const scanner *in) {
    const char next = *skip_blanks(in->at);
    return !next || next == '\n' || next == '#';
}

/* A string may have a number, a name, or a number and then a name. */
static token scan_string_name(scanner *in) {
    if (line_is_over(in)) return (token){"", 0};
    scanner ahead = *in;
    const token first = swi_scan_word(&ahead);
    if (strspn(first.text, "0123456789") == first.length && !line_is_over(&ahead)) *in = ahead;
    if (*skip_blanks(in->at) == '"') return swi_scan_name(in);
    token name = swi_scan_word(in);
    while (!line_is_over(in)) {
        (void)swi_scan_word(in);
        name.length = (size_t)(in->at - name.text);
    }
    return name;
}

/* A string runs on over cards, until a node with a minus sign. */
static swe_status read_node_string(sms_reader *reader) {
    scanner *in = &reader->in;
    while (!line_is_over(in)) {
        int64_t node = 0;
        TRY(swi_scan_integer(in, "a node of the string, up to the last with its minus sign,", 0,
                             &node));
        APPEND(reader->draft.links, ((chain_link){(size_t)llabs(node), in->line,
                                                  reader->strings + 1, !reader->open_string_line}));
        reader->open_string_line = node < 0 ? 0 : in->line;
        if (node < 0)
            return swi_draft_name_group(&reader->draft, ++reader->strings, scan_string_name(in));
    }
    return SWE_OK;
}

static swe_status read_card(sms_reader *reader, token card) {
    if (swi_word_is(card, "ND")) return read_node(reader);
    if (swi_word_is(card, "NS")) return read_node_string(reader);
    for (size_t k = 0; k < COUNT_OF(shapes); k++)
        if (swi_word_is(card, shapes[k].card)) return read_element(reader, k);
    /* To pass over a damaged element would leave a hole in the mesh. */
    const bool is_line = swi_word_is(card, "E2L") || swi_word_is(card, "E3L");
    if (to_lower(card.text[0]) == 'e' && is_digit(card.text[1]) && !is_line)
        return BAD_HERE(&reader->in, "'%.*s' is no element; there are E3T, E4Q, E6T, E8Q and E9Q",
                        SHOWN(card));
    return SWE_OK;
}

static swe_status read_cards(sms_reader *reader) {
    scanner *in = &reader->in;
    for (swi_scan_space(in); in->at < in->end; swi_scan_space(in)) {
        TRY(read_card(reader, swi_scan_word(in)));
        in->at += strcspn(in->at, "\n");
    }
    if (reader->open_string_line)
        return BAD_LINE(in->path, reader->open_string_line,
                        "the node string does not end: its last node needs a minus sign");
    if (reader->draft.has_cell_beds && reader->line_without_bed)
        return BAD_LINE(in->path, reader->line_without_bed,
                        "this element has no elevation after its material, though others have");
    if (reader->draft.cells.count > 0) return SWE_OK;
    return BAD_FILE(in->path, "there is no triangle (E3T) or quadrilateral (E4Q)");
}

swe_status swi_sms_read(const char *path, mesh_draft *draft) {
    char *text = NULL;
    TRY(swi_text_load(path, &text));
    sms_reader reader = {.in = {.path = path, .at = text, .end = text + strlen(text), .line = 1}};
    swe_status status = read_cards(&reader);
    free(text);
    *draft = reader.draft;
    return status;
}

/* A stream of little-endian words of eight bytes, in named sections.
 *
 * The first failure is kept. After it nothing is written or stored, and all that is read is zero,
 * so a caller need check only where it acts on what it has read. */
#ifndef SWI_CORE_ARCHIVE_H
#define SWI_CORE_ARCHIVE_H

#include "core/team.h"

#include <stdio.h>

enum { WORD = 8 };

/* CHECKING reads all that LOADING will, and stores nothing, so that LOADING cannot fail. */
typedef enum { MEASURING, SAVING, CHECKING, LOADING } archive_pass;

/* A text or an array that has been read stays valid until this many more have been. */
enum { TAKEN_AT_ONCE = 4 };

typedef struct {
    archive_pass pass;
    swe_status status;
    uint64_t position, end; /* in bytes. The latter is that of the section being read */
    const char *section;
    uint64_t version; /* of the format that is being read */

    byte_sink sink;       /* for SAVING */
    const uint8_t *bytes; /* to read; or if that is NULL, */
    FILE *stream;

    struct {
        void *items;
        size_t capacity;
    } taken[TAKEN_AT_ONCE];
    size_t taken_count;
} archive;

#define SAVING_TO(into) (&(archive){.pass = SAVING, .sink = (into)})

static inline bool is_reading(const archive *a) { return a->pass >= CHECKING; }
static inline bool is_sound(const archive *a) { return a->status == SWE_OK; }
static inline bool is_storing(const archive *a) { return a->pass == LOADING && is_sound(a); }

void swi_archive_free(archive *a);

/* Goes back to the first byte. */
void swi_archive_rewind(archive *a, archive_pass pass, uint64_t end);

/* Makes the call unless the archive has failed, and keeps its status. */
#define ATTEMPT(a, call) ((void)(is_sound(a) && ((a)->status = (call))))

/* Fails, and calls the snapshot invalid, unless the condition holds. */
void swi_expect(archive *a, bool holds);

/* Passes a section, of which the body may leave the rest unread. Its name has up to 8 letters. */
typedef void (*section_body)(archive *a, void *context);
void swi_pass_section(archive *a, const char *name, section_body body, void *context);

void swi_put_word(archive *a, uint64_t word);
void swi_put_number(archive *a, double number);
void swi_put_numbers(archive *a, const double *numbers, size_t count);
void swi_put_text(archive *a, const char *text);

void swi_take_bytes(archive *a, void *bytes, size_t count);
void swi_skip(archive *a, uint64_t bytes);
uint64_t swi_take_word(archive *a);
double swi_take_number(archive *a);
void swi_take_numbers(archive *a, double *numbers, size_t count);
const char *swi_take_text(archive *a);

/* A count of items of at least so many words each, which the section must have room for. */
size_t swi_take_count(archive *a, size_t words_each);

/* Room for items that are about to be taken, or NULL after a failure. */
void *swi_room_to_take(archive *a, size_t count, size_t size);

/* The rest write or read, according to the pass. */

/* These return what was written or read. */
uint64_t swi_pass_word(archive *a, uint64_t word, uint64_t most);
double swi_pass_number(archive *a, double number);
const char *swi_pass_text(archive *a, const char *text);

/* Whether what was written is this word. */
bool swi_agrees(archive *a, uint64_t word);

typedef enum { ANY_NUMBERS, FINITE_NUMBERS, FINITE_AMOUNTS /* not negative */ } number_rule;

static inline bool obeys(number_rule rule, double x) {
    return rule == ANY_NUMBERS || (x - x == 0 && (rule == FINITE_NUMBERS || x >= 0));
}

/* These store what they read only in the pass LOADING. */
void swi_keep_numbers(archive *a, double *numbers, size_t count, number_rule rule);
void swi_keep_count(archive *a, uint64_t *count);
void swi_keep_flag(archive *a, bool *flag);

#endif

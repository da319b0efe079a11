/* Pieces of text that need no terminating NUL, and what parsers ask of them. */
#ifndef CMBSIM_BASE_TEXT_H
#define CMBSIM_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct text {
    const char *start;
    size_t length;
};

/* The arguments of a "%.*s", cut short so that a message stays readable. */
#define TEXT_ARG(text) (int)((text).length < 200 ? (text).length : 200), (text).start

struct text text_of(const char *string);
bool text_equals(struct text text, const char *string);
bool text_equals_nocase(struct text text, const char *string);

/* Takes the next blank-separated word off the front of `rest`; it is empty when none is left. */
struct text text_next_word(struct text *rest);

/* Decimal digits only. False if there is anything else, or the number overflows. */
bool text_to_number(struct text text, uint64_t *number);

/* `*` matches any run of characters and `?` any one. Brackets are literal, as in `bus[3]`. */
bool text_matches_glob(const char *string, const char *glob);

/* Finds the word that was probably meant: start with {.typed = ...}, offer every candidate, and
 * read `best`, which stays NULL if none is close. */
struct spelling {
    struct text typed;
    const char *best;
    size_t distance;
};

void spelling_consider(struct spelling *spelling, const char *candidate);

#endif

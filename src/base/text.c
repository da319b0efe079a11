#include "base/text.h"

#include "base/compiler.h"

#include <ctype.h>
#include <string.h>

struct text text_of(const char *string)
{
    return (struct text){string, strlen(string)};
}

static int fold_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool text_equals(struct text text, const char *string)
{
    for (size_t i = 0; i < text.length; i++)
        if (!string[i] || string[i] != text.start[i])
            return false;
    return !string[text.length];
}

bool text_equals_nocase(struct text text, const char *string)
{
    for (size_t i = 0; i < text.length; i++)
        if (!string[i] || fold_case(string[i]) != fold_case(text.start[i]))
            return false;
    return !string[text.length];
}

struct text text_next_word(struct text *rest)
{
    const char *at = rest->start;
    const char *end = at + rest->length;
    while (at < end && isspace((unsigned char)*at))
        at++;
    const char *start = at;
    while (at < end && !isspace((unsigned char)*at))
        at++;
    *rest = (struct text){at, (size_t)(end - at)};
    return (struct text){start, (size_t)(at - start)};
}

bool text_to_number(struct text text, uint64_t *number)
{
    *number = 0;
    for (size_t i = 0; i < text.length; i++) {
        unsigned digit = (unsigned)(text.start[i] - '0');
        if (digit > 9 || *number > (UINT64_MAX - digit) / 10)
            return false;
        *number = *number * 10 + digit;
    }
    return text.length > 0;
}

bool text_matches_glob(const char *string, const char *glob)
{
    const char *after_star = NULL;
    const char *retry = NULL;
    while (*string) {
        if (*glob == '*') {
            after_star = ++glob;
            retry = string;
        } else if (*glob == '?' || *glob == *string) {
            glob++;
            string++;
        } else if (after_star) {
            glob = after_star;
            string = ++retry;
        } else {
            return false;
        }
    }
    return glob[strspn(glob, "*")] == '\0';
}

enum {
    LONGEST_SPELLING = 64
};

/* Levenshtein distance, ignoring letter case. */
static size_t edit_distance(struct text a, struct text b)
{
    size_t row[LONGEST_SPELLING + 1];
    for (size_t j = 0; j <= b.length; j++)
        row[j] = j;
    for (size_t i = 0; i < a.length; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b.length; j++) {
            bool differ = fold_case(a.start[i]) != fold_case(b.start[j]);
            size_t cost = MIN(diagonal + differ, MIN(row[j], row[j + 1]) + 1);
            diagonal = row[j + 1];
            row[j + 1] = cost;
        }
    }
    return row[b.length];
}

void spelling_consider(struct spelling *spelling, const char *candidate)
{
    struct text typed = spelling->typed;
    struct text other = text_of(candidate);
    size_t too_far = spelling->best ? spelling->distance : MIN(typed.length, 2 + typed.length / 4);
    size_t longer = MAX(typed.length, other.length);
    if (longer > LONGEST_SPELLING || longer - MIN(typed.length, other.length) >= too_far)
        return;
    size_t distance = edit_distance(typed, other);
    if (distance < too_far) {
        spelling->best = candidate;
        spelling->distance = distance;
    }
}

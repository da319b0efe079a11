/* Vector files: one vector per line, one character per input. */
#include "circuit/logic.h"
#include "stimulus/stimulus.h"

#include <string.h>

/* Nearly every line is just its bits, and this loop vectorizes. */
static bool parse_plain_line(struct text line, uint8_t *restrict values)
{
    const char *restrict digits = line.start;
    uint8_t all = 0;
    for (size_t i = 0; i < line.length; i++) {
        values[i] = (uint8_t)(digits[i] ^ '0');
        all |= values[i];
    }
    return all <= 1;
}

static bool starts_comment(const char *at, const char *end)
{
    return *at == '#' || *at == '*' || (*at == '/' && at + 1 < end && at[1] == '/');
}

/* Sets `count` to the number of values on the line: none, or a whole vector. */
static bool parse_line(struct stimulus *stimulus, struct text line, uint8_t *values, size_t *count)
{
    const char *end = line.start + line.length;
    const char *culprit = line.start;
    *count = 0;
    for (const char *at = line.start; at < end && !starts_comment(at, end); at++) {
        if (strchr(" \t,;_", *at))
            continue;
        if (!strchr("01xXzZ", *at)) {
            struct place place = text_input_place(stimulus->file, at);
            return fail_at(stimulus->diagnostics, &place, "expected a logic value: 0, 1, x or z");
        }
        if (*count < stimulus->width)
            values[*count] = *at == '0' ? LOGIC_0 : *at == '1' ? LOGIC_1 : LOGIC_X;
        if (*count <= stimulus->width)
            culprit = *count < stimulus->width ? at + 1 : at;
        ++*count;
    }
    if (*count == 0 || *count == stimulus->width)
        return true;
    struct place place = text_input_place(stimulus->file, culprit);
    return fail_at(stimulus->diagnostics, &place,
                   "this vector has %zu values, but the circuit has %u inputs", *count,
                   stimulus->width);
}

static bool next_from_file(struct stimulus *stimulus, uint8_t *values)
{
    struct text line;
    while (text_input_line(stimulus->file, &line)) {
        size_t count = line.length;
        if (count != stimulus->width || !parse_plain_line(line, values))
            stimulus->failed = !parse_line(stimulus, line, values, &count);
        if (stimulus->failed)
            return false;
        /* A circuit without inputs takes one empty line per cycle. */
        if (count || (!line.length && !stimulus->width))
            return true;
    }
    stimulus->failed = text_input_failed(stimulus->file);
    if (!stimulus->failed && stimulus->produced == 0)
        stimulus->failed = !fail_input(stimulus->diagnostics, "%s holds no vectors",
                                       text_input_name(stimulus->file));
    return false;
}

bool stimulus_from_file(struct stimulus *stimulus, uint32_t width, const char *path,
                        struct diagnostics *diagnostics)
{
    *stimulus = (struct stimulus){.next = next_from_file,
                                  .width = width,
                                  .limit = UINT64_MAX,
                                  .diagnostics = diagnostics,
                                  .file = text_input_open(path, diagnostics)};
    return stimulus->file != NULL;
}

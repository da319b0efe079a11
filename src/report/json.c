#include "report/json.h"

#include <stdlib.h>
#include <string.h>

json_t *json_count(uint64_t count)
{
    return count <= INT64_MAX ? json_integer((json_int_t)count) : json_real((double)count);
}

json_t *json_text(const char *text)
{
    json_t *string = json_string(text);
    char *recoded = string ? NULL : malloc(2 * strlen(text) + 1);
    if (recoded) {
        size_t length = 0;
        for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
            if (*at >= 0x80)
                recoded[length++] = (char)(0xc0 | *at >> 6);
            recoded[length++] = (char)(*at >= 0x80 ? *at & 0xbf : *at);
        }
        string = json_stringn(recoded, length);
        free(recoded);
    }
    return string;
}

json_t *json_unless(int failed, json_t *value)
{
    if (failed)
        json_decref(value);
    return failed ? NULL : value;
}

static int write_piece(const char *piece, size_t length, void *file)
{
    output_write(file, piece, length);
    return 0;
}

bool json_write(struct output_file *file, json_t *value, struct diagnostics *diagnostics)
{
    bool ok = value && json_dump_callback(value, write_piece, file,
                                          JSON_INDENT(2) | JSON_REAL_PRECISION(9)) == 0;
    json_decref(value);
    output_string(file, "\n");
    return ok || fail_memory(diagnostics);
}

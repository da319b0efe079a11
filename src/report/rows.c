#include "report/rows.h"

#include "circuit/logic.h"

/* Arithmetic instead of a table, so that the loop vectorizes. */
static void spell(char *restrict text, const uint8_t *restrict values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        text[i] = (char)(values[i] == LOGIC_X ? 'x' : '0' + values[i]);
}

bool rows_write(struct output_file *file, const uint8_t *rows, size_t count, size_t width)
{
    for (size_t row = 0; row < count; row++) {
        size_t done = 0;
        do {
            size_t piece = MIN(width - done, OUTPUT_MAX_RESERVE - 1);
            char *text = output_reserve(file, piece + 1);
            spell(text, rows + row * width + done, piece);
            done += piece;
            text[piece] = '\n';
            output_advance(file, text + piece + (done == width));
        } while (done < width);
    }
    return output_ok(file);
}

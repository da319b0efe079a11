#include "report/expectation.h"

#include <inttypes.h>
#include <stdlib.h>

#define MISMATCHES_LISTED 100

struct origin {
    uint64_t vector, line;
};

bool expectation_add(struct expectation *expectation, uint64_t number,
                     const struct vector_file *source)
{
    const struct circuit *circuit = expectation->circuit;
    struct origin origin = {number, text_input_line_number(source->input)};
    return (byte_queue_add(&expectation->waiting, &origin, sizeof origin) &&
            byte_queue_add(&expectation->waiting, source->values + circuit->input_count,
                           circuit->output_count)) ||
           fail_memory(expectation->diagnostics);
}

static bool matches(struct expectation *expectation, const uint8_t *row, const uint8_t *expected,
                    uint64_t line)
{
    const struct circuit *circuit = expectation->circuit;
    uint64_t before = expectation->mismatches;
    for (uint32_t i = 0; i < circuit->output_count; i++)
        if (expected[i] != LOGIC_X && expected[i] != row[i] &&
            expectation->mismatches++ < MISMATCHES_LISTED)
            diagnose_mismatch(
                expectation->diagnostics,
                "vector %" PRIu64 " (line %" PRIu64 "): output '%.200s' is %c, expected %c",
                expectation->rows, line, circuit_net_name(circuit, circuit->outputs[i]),
                LOGIC_CHARACTERS[row[i]], LOGIC_CHARACTERS[expected[i]]);
    return expectation->mismatches == before;
}

static bool check_row(struct expectation *expectation, const uint8_t *row)
{
    const struct circuit *circuit = expectation->circuit;
    struct byte_queue *waiting = &expectation->waiting;
    struct vector_file *file = &expectation->file;
    struct origin origin = {UINT64_MAX, 0};
    bool is_right = true;
    if (byte_queue_size(waiting))
        memcpy(&origin, waiting->bytes.items + waiting->taken, sizeof origin);
    if (origin.vector == expectation->rows)
        is_right =
            matches(expectation, row,
                    byte_queue_take(waiting, sizeof origin + circuit->output_count) + sizeof origin,
                    origin.line);
    if (file->input && !vector_file_next(file))
        return !file->failed &&
               fail_input(expectation->diagnostics,
                          "%s ends after %" PRIu64 " lines of outputs, but there are more vectors",
                          text_input_name(file->input), expectation->rows);
    if (file->input)
        is_right &= matches(expectation, row, file->values + circuit->input_count,
                            text_input_line_number(file->input));
    expectation->rows_checked += file->input || origin.vector == expectation->rows;
    expectation->rows_wrong += !is_right;
    return true;
}

bool expectation_check(struct expectation *expectation, const uint8_t *rows, size_t count)
{
    bool has_any = expectation->file.input || byte_queue_size(&expectation->waiting);
    for (size_t i = 0; has_any && i < count; i++, expectation->rows++)
        if (!check_row(expectation, rows + i * expectation->circuit->output_count))
            return false;
    expectation->rows += has_any ? 0 : count;
    return true;
}

bool expectation_finish(struct expectation *expectation, bool was_interrupted)
{
    struct vector_file *file = &expectation->file;
    if (file->input && !was_interrupted && vector_file_next(file))
        return fail_input(expectation->diagnostics,
                          "%s has more lines of outputs than the %" PRIu64 " vectors",
                          text_input_name(file->input), expectation->rows);
    return !file->failed;
}

bool expectation_was_met(const struct expectation *expectation)
{
    if (expectation->mismatches)
        diagnose_mismatch(
            expectation->diagnostics,
            "%" PRIu64 " of the %" PRIu64 " vectors checked differ, in %" PRIu64 " outputs%s",
            expectation->rows_wrong, expectation->rows_checked, expectation->mismatches,
            expectation->mismatches > MISMATCHES_LISTED ? "; the first are listed above" : "");
    return expectation->mismatches == 0;
}

void expectation_release(struct expectation *expectation)
{
    vector_file_close(&expectation->file);
    free(expectation->waiting.bytes.items);
}

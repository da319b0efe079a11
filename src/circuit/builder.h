/* Collects declarations in any order, checks them, and makes the circuit. Parsers call nothing
 * else. Every struct text given to the builder points into the source, which is how an error
 * finds its place. Errors are reported as they are found; builder_finish then fails. */
#ifndef CMBSIM_CIRCUIT_BUILDER_H
#define CMBSIM_CIRCUIT_BUILDER_H

#include "base/diagnostics.h"
#include "base/name_table.h"
#include "circuit/circuit.h"

/* A net as declared, under the number of its name. */
struct declared_net {
    uint32_t source_offset; /* of its driver, or else of its first mention */
    uint32_t first_pin, pin_count;
    uint8_t type;
    bool is_read;
};

struct builder {
    const char *file;
    struct text source;
    struct diagnostics *diagnostics;
    unsigned errors_before;

    struct name_table names;
    LIST(struct declared_net) nets;
    u32_list inputs, outputs, gates; /* each in the order of declaration */
    u32_list pins;
    size_t claimed_pins; /* the pins after these belong to the next gate */
};

void builder_init(struct builder *builder, const char *file, struct text source,
                  struct diagnostics *diagnostics);

void builder_input(struct builder *builder, struct text name);
void builder_output(struct builder *builder, struct text name);

/* A gate takes the pins that were added since the last gate, or since builder_drop_pins. */
void builder_pin(struct builder *builder, struct text name);
void builder_gate(struct builder *builder, struct text name, struct text type_name);
void builder_drop_pins(struct builder *builder);

void builder_error(struct builder *builder, const char *at, const char *format, ...) PRINTF_LIKE(3);

/* True when reading on is pointless: too many errors, or no memory. */
bool builder_gave_up(const struct builder *builder);

bool builder_finish(struct builder *builder, struct circuit *circuit);
void builder_release(struct builder *builder);

#endif

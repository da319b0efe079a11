/* Writes example circuits of any size as .bench text, without holding them in memory.
 * Buses are declared most significant bit first, so vectors and outputs read as binary numbers. */
#ifndef CMBSIM_GENERATE_GENERATE_H
#define CMBSIM_GENERATE_GENERATE_H

#include "base/output_file.h"

#define GENERATE_DEFAULT UINT32_MAX

struct recipe {
    uint32_t size;
    /* For random logic. The counts may be GENERATE_DEFAULT. */
    uint32_t inputs, outputs, registers, depth;
    uint64_t seed;
};

void generate_adder(struct output_file *file, const struct recipe *recipe);
void generate_multiplier(struct output_file *file, const struct recipe *recipe);
void generate_counter(struct output_file *file, const struct recipe *recipe);
void generate_lfsr(struct output_file *file, const struct recipe *recipe);
void generate_chain(struct output_file *file, const struct recipe *recipe);
void generate_random_logic(struct output_file *file, const struct recipe *recipe);

/* Writes `KEYWORD(name<width - 1>)` down to `KEYWORD(name0)`. */
void generate_ports(struct output_file *file, const char *keyword, const char *name,
                    uint32_t width);

#endif

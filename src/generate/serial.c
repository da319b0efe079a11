/* Circuits that repeat one stage in a line: the counter, the LFSR and the inverter chain. */
#include "generate/generate.h"

void generate_counter(struct output_file *file, const struct recipe *recipe)
{
    output_format(file,
                  "# A %u-bit binary counter. At a clock edge q becomes 0 if `reset` is 1, and\n"
                  "# otherwise goes up by one if `enable` is 1.\n\n"
                  "INPUT(reset)\nINPUT(enable)\n",
                  recipe->size);
    generate_ports(file, "OUTPUT", "q", recipe->size);
    output_string(file, "\nkeep = NOT(reset)\n");
    for (uint32_t bit = 0; bit < recipe->size && output_ok(file); bit++) {
        output_format(file, "\n# Bit %u\n", bit);
        if (bit == 0)
            output_string(file, "flip0 = BUF(enable)\n");
        else
            output_format(file, "flip%u = AND(flip%u, q%u)\n", bit, bit - 1, bit - 1);
        output_format(file, "next%u = XOR(q%u, flip%u)\nd%u = AND(next%u, keep)\nq%u = DFF(d%u)\n",
                      bit, bit, bit, bit, bit, bit, bit);
    }
}

/* For each length, the stages that feed back besides the last, counted from 1. Each set is a
 * primitive polynomial. */
static const uint8_t lfsr_taps[33][3] = {
    [2] = {1},         [3] = {2},        [4] = {3},           [5] = {3},        [6] = {5},
    [7] = {6},         [8] = {6, 5, 4},  [9] = {5},           [10] = {7},       [11] = {9},
    [12] = {6, 4, 1},  [13] = {4, 3, 1}, [14] = {5, 3, 1},    [15] = {14},      [16] = {15, 13, 4},
    [17] = {14},       [18] = {11},      [19] = {6, 2, 1},    [20] = {17},      [21] = {19},
    [22] = {21},       [23] = {18},      [24] = {23, 22, 17}, [25] = {22},      [26] = {6, 2, 1},
    [27] = {5, 2, 1},  [28] = {25},      [29] = {27},         [30] = {6, 4, 1}, [31] = {28},
    [32] = {22, 2, 1},
};

void generate_lfsr(struct output_file *file, const struct recipe *recipe)
{
    uint32_t bits = recipe->size;
    bool is_maximal = bits < COUNT_OF(lfsr_taps);
    output_format(file,
                  "# A %u-bit linear-feedback shift register. The feedback is an XNOR, so it runs\n"
                  "# from all zeros. `in` is mixed into the feedback; while it is 0, the register\n"
                  "# %s\n\nINPUT(in)\n",
                  bits,
                  is_maximal ? "goes through every state but all ones."
                             : "repeats, though not after the longest possible time.");
    generate_ports(file, "OUTPUT", "q", bits);
    output_format(file, "\nfeedback = XNOR(in, q%u", bits - 1);
    for (size_t i = 0; is_maximal && i < COUNT_OF(lfsr_taps[0]) && lfsr_taps[bits][i]; i++)
        output_format(file, ", q%d", lfsr_taps[bits][i] - 1);
    if (!is_maximal)
        output_format(file, ", q%u", bits - 2);
    output_string(file, ")\nq0 = DFF(feedback)\n");
    for (uint32_t bit = 1; bit < bits && output_ok(file); bit++)
        output_format(file, "q%u = DFF(q%u)\n", bit, bit - 1);
}

void generate_chain(struct output_file *file, const struct recipe *recipe)
{
    output_format(file, "# A chain of %u inverters.\n\nINPUT(n0)\nOUTPUT(n%u)\n\n", recipe->size,
                  recipe->size);
    for (uint32_t gate = 0; gate < recipe->size && output_ok(file); gate++)
        output_format(file, "n%u = NOT(n%u)\n", gate + 1, gate);
}

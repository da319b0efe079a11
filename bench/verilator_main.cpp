// Drives a Verilated circuit from a plain vector file, and prints rows as cmbsim does.
// INPUTS and OUTPUTS are the widths of its buses, which this handles as little-endian bytes.
#include "Circuit.h"

#include <cstdio>
#include <cstring>

int main(int argc, char **argv)
{
    std::FILE *vectors = argc == 2 ? std::fopen(argv[1], "r") : nullptr;
    if (!vectors)
        return 2;
    Circuit circuit;
    auto *in = reinterpret_cast<unsigned char *>(&circuit.in);
    const auto *out = reinterpret_cast<const unsigned char *>(&circuit.out);
    static char line[INPUTS + 2], row[OUTPUTS + 1];
    row[OUTPUTS] = '\n';
    while (std::fgets(line, sizeof line, vectors)) {
        std::memset(in, 0, (INPUTS + 7) / 8);
        for (int bit = 0; bit < INPUTS; bit++)
            in[bit / 8] |= (line[INPUTS - 1 - bit] & 1) << bit % 8;
        circuit.clock = 0;
        circuit.eval();
        for (int bit = 0; bit < OUTPUTS; bit++)
            row[OUTPUTS - 1 - bit] = '0' + (out[bit / 8] >> bit % 8 & 1);
        std::fwrite(row, 1, sizeof row, stdout);
        if (IS_CLOCKED) {
            circuit.clock = 1;
            circuit.eval();
        }
    }
    return 0;
}

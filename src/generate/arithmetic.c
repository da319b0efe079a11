/* The adder and the multiplier. */
#include "generate/generate.h"

#include <stdio.h>

/* An empty name stands for the constant 0. */
struct net_name {
    char text[32];
};

static struct net_name bus_bit(const char *bus, uint32_t bit)
{
    struct net_name name;
    snprintf(name.text, sizeof name.text, "%s%u", bus, bit);
    return name;
}

static struct net_name array_bit(const char *array, uint32_t row, uint32_t column)
{
    struct net_name name;
    snprintf(name.text, sizeof name.text, "%s%u_%u", array, row, column);
    return name;
}

void generate_ports(struct output_file *file, const char *keyword, const char *name, uint32_t width)
{
    for (uint32_t bit = width; bit-- > 0;)
        output_format(file, "%s(%s%u)\n", keyword, name, bit);
}

/* A full adder, or a half adder if `b` or `c` is 0. */
static void add_bits(struct output_file *file, const char *a, const char *b, const char *c,
                     const char *sum, const char *carry)
{
    if (!*b || !*c) {
        const char *other = *b ? b : c;
        output_format(file, "%s = XOR(%s, %s)\n%s = AND(%s, %s)\n", sum, a, other, carry, a, other);
        return;
    }
    output_format(file, "%s_x = XOR(%s, %s)\n%s = XOR(%s_x, %s)\n", sum, a, b, sum, sum, c);
    output_format(file, "%s_g = NAND(%s, %s)\n%s_p = NAND(%s_x, %s)\n", sum, a, b, sum, sum, c);
    output_format(file, "%s = NAND(%s_g, %s_p)\n", carry, sum, sum);
}

void generate_adder(struct output_file *file, const struct recipe *recipe)
{
    uint32_t bits = recipe->size;
    output_format(file,
                  "# A %u-bit ripple-carry adder: s = a + b + c0, with the carry c%u on top.\n"
                  "# A vector is a, b and c0, each with its most significant bit first.\n\n",
                  bits, bits);
    generate_ports(file, "INPUT", "a", bits);
    generate_ports(file, "INPUT", "b", bits);
    output_format(file, "INPUT(c0)\nOUTPUT(c%u)\n", bits);
    generate_ports(file, "OUTPUT", "s", bits);
    for (uint32_t bit = 0; bit < bits && output_ok(file); bit++) {
        output_format(file, "\n# Bit %u\n", bit);
        add_bits(file, bus_bit("a", bit).text, bus_bit("b", bit).text, bus_bit("c", bit).text,
                 bus_bit("s", bit).text, bus_bit("c", bit + 1).text);
    }
}

/* Bit `column` of the running sum after `row`, counted from that row's own lowest bit. A bit that
 * no later row adds to is a bit of the product. */
static struct net_name running_sum(uint32_t bits, uint32_t row, uint32_t column)
{
    if (column == 0 || row == bits - 1)
        return bus_bit("p", row + column);
    if (row == 0)
        return column < bits ? array_bit("t", 0, column) : (struct net_name){""};
    return array_bit("s", row, column);
}

static void add_partial_product(struct output_file *file, uint32_t bits, uint32_t row)
{
    output_format(file, "\n# Row %u: a times b%u\n", row, row);
    struct net_name carry = {""};
    for (uint32_t column = 0; column < bits; column++) {
        struct net_name term = row ? array_bit("t", row, column) : running_sum(bits, 0, column);
        output_format(file, "%s = AND(a%u, b%u)\n", term.text, column, row);
        if (row == 0)
            continue;
        struct net_name carry_out =
            column + 1 < bits ? array_bit("c", row, column) : running_sum(bits, row, bits);
        add_bits(file, term.text, running_sum(bits, row - 1, column + 1).text, carry.text,
                 running_sum(bits, row, column).text, carry_out.text);
        carry = carry_out;
    }
}

void generate_multiplier(struct output_file *file, const struct recipe *recipe)
{
    uint32_t bits = recipe->size;
    output_format(file,
                  "# A %u x %u array multiplier: p = a * b, unsigned.\n"
                  "# A vector is a, then b, each with its most significant bit first.\n"
                  "# Row r adds the terms tr_* = a AND br to the running sum s, with carries c.\n"
                  "# Paths of very different lengths meet in every row, so it glitches a lot.\n\n",
                  bits, bits);
    generate_ports(file, "INPUT", "a", bits);
    generate_ports(file, "INPUT", "b", bits);
    generate_ports(file, "OUTPUT", "p", 2 * bits);
    for (uint32_t row = 0; row < bits && output_ok(file); row++)
        add_partial_product(file, bits, row);
}

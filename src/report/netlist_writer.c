#include "report/netlist_writer.h"

#include "circuit/timing.h"
#include "report/markup.h"

#include <ctype.h>
#include <string.h>

struct writer {
    struct output_file *file;
    const struct circuit *circuit;
    const char *forbidden; /* characters that the format's names cannot have */
    struct own_names own;
};

void own_names_choose(struct own_names *names, const struct circuit *circuit)
{
    size_t underscores = 0;
    for (uint32_t net = 0; net < circuit->net_count; net++) {
        size_t leading = strspn(circuit_net_name(circuit, net), "_");
        underscores = MAX(underscores, leading);
    }
    memset(names->prefix, '_', underscores + 1);
    names->prefix[underscores + 1] = '\0';
}

static void write_net(const struct writer *writer, const char *before, uint32_t net)
{
    const char *name = circuit_net_name(writer->circuit, net);
    if (strpbrk(name, writer->forbidden) || name[strlen(name) - 1] == '\\')
        output_format(writer->file, "%s%snet%u", before, writer->own.prefix, net);
    else
        output_format(writer->file, "%s%s", before, name);
}

static void write_helper(const struct writer *writer, const char *before, uint32_t net, char kind,
                         size_t number)
{
    output_format(writer->file, "%s%snet%u_%c%zu", before, writer->own.prefix, net, kind, number);
}

static void write_pins(const struct writer *writer, uint32_t net, const char *first,
                       const char *between)
{
    FOR_EACH_FANIN (source, writer->circuit, net) {
        write_net(writer, first, *source);
        first = between;
    }
}

static uint8_t initial_value(const struct circuit *circuit, uint32_t net, uint8_t initial_state)
{
    return timing_initial_value(&(struct timing){.initial_state = initial_state}, circuit, net);
}

static void tabulate_parity(size_t pin_count, bool inverts, char function[FUNCTION_SMALL_SIZE])
{
    *function++ = 'T';
    for (unsigned row = 0; row < 1U << pin_count; row++)
        *function++ = __builtin_parity(row) != inverts ? '1' : '0';
    *function = '\0';
}

/* .bench */

/* The format has no covers, so a wide one becomes three levels of gates. */
static void write_bench_cover(const struct writer *writer, uint32_t net)
{
    const uint32_t *pins = writer->circuit->fanin + writer->circuit->fanin_start[net];
    const char *cover = circuit_function(writer->circuit, net);
    size_t pin_count = circuit_fanin_count(writer->circuit, net);
    size_t cubes = strlen(cover + 1) / pin_count;
    write_net(writer, "", net);
    for (size_t cube = 0; cube < cubes; cube++)
        write_helper(writer, cube ? ", " : cover[0] == '1' ? " = OR(" : " = NOR(", net, 'c', cube);
    for (size_t pin = 0; pin < pin_count; pin++) {
        write_helper(writer, ")\n", net, 'n', pin);
        write_net(writer, " = NOT(", pins[pin]);
    }
    for (size_t cube = 0; cube < cubes; cube++) {
        const char *before = " = AND(";
        write_helper(writer, ")\n", net, 'c', cube);
        for (size_t pin = 0; pin < pin_count; pin++) {
            char literal = cover[1 + cube * pin_count + pin];
            if (literal == '1')
                write_net(writer, before, pins[pin]);
            else if (literal == '0')
                write_helper(writer, before, net, 'n', pin);
            before = literal == '-' ? before : ", ";
        }
    }
    output_string(writer->file, ")\n");
}

static void write_hex_table(struct output_file *file, const char *digits)
{
    size_t rows = strlen(digits);
    output_string(file, " = LUT 0x");
    for (size_t end = (rows + 3) / 4 * 4; end > 0; end -= 4) {
        unsigned nibble = 0;
        for (size_t row = end - 4; row < MIN(end, rows); row++)
            nibble |= (unsigned)(digits[row] == '1') << row % 4;
        output_format(file, "%x", nibble);
    }
    output_string(file, " ");
}

static void write_bench_net(const struct writer *writer, uint32_t net, uint8_t initial_state)
{
    enum gate_type type = writer->circuit->type[net];
    uint8_t initial = initial_value(writer->circuit, net, initial_state);
    const char *function = type == GATE_LUT   ? circuit_function(writer->circuit, net)
                           : type == GATE_MUX ? LOGIC_MUX_FUNCTION
                                              : NULL;
    char parity[FUNCTION_SMALL_SIZE];
    uint32_t pin_count = circuit_fanin_count(writer->circuit, net);
    /* ABC's XOR has exactly two inputs. */
    if ((type == GATE_XOR || type == GATE_XNOR) && pin_count != 2 &&
        pin_count <= FUNCTION_TABULATED_PINS) {
        tabulate_parity(pin_count, type == GATE_XNOR, parity);
        function = parity;
    }
    if (function && function[0] != 'T') {
        write_bench_cover(writer, net);
        return;
    }
    write_net(writer, "", net);
    if (type == GATE_ZERO || type == GATE_ONE) {
        output_string(writer->file, type == GATE_ONE ? " = vdd\n" : " = gnd\n");
        return;
    }
    /* A MUX is written as a LUT, whose pins no tool takes in another order. */
    if (function)
        write_hex_table(writer->file, function + 1);
    else
        output_format(writer->file, " = %s%s",
                      type == GATE_BUF || type == GATE_UNKNOWN ? "BUFF" : gate_type_name(type),
                      initial == LOGIC_X ? ""
                      : initial          ? "1"
                                         : "0");
    if (type == GATE_UNKNOWN) /* a net that nothing drives is the format's only x */
        write_helper(writer, "(", net, 'x', 0);
    write_pins(writer, net, "(", ", ");
    output_string(writer->file, ")\n");
}

void bench_write(struct output_file *file, const struct circuit *circuit, uint8_t initial_state)
{
    struct writer writer = {.file = file, .circuit = circuit, .forbidden = "(),=#"};
    own_names_choose(&writer.own, circuit);
    for (uint32_t net = 0; net < circuit->input_count; net++) {
        write_net(&writer, "INPUT(", net);
        output_string(file, ")\n");
    }
    for (uint32_t column = 0; column < circuit->output_count; column++) {
        write_net(&writer, "OUTPUT(", circuit->outputs[column]);
        output_string(file, ")\n");
    }
    output_string(file, "\n");
    for (uint32_t net = circuit->input_count; net < circuit->net_count; net++)
        if (circuit->type[net] != GATE_UNDRIVEN)
            write_bench_net(&writer, net, initial_state);
}

/* BLIF */

static void write_blif_rows(struct output_file *file, const char *function, size_t pin_count)
{
    for (const char *cube = function + 1; function[0] != 'T' && *cube; cube += pin_count) {
        output_write(file, cube, pin_count);
        output_format(file, " %c\n", function[0]);
    }
    for (size_t row = 0; function[0] == 'T' && function[1 + row]; row++) {
        for (size_t pin = 0; function[1 + row] == '1' && pin < pin_count; pin++)
            output_format(file, "%zu%s", (row >> pin) & 1, pin + 1 < pin_count ? "" : " 1\n");
    }
}

/* A cover of n inputs' parity has 2^(n - 1) rows, so a wide one becomes a chain. */
static void write_blif_parity(const struct writer *writer, uint32_t net)
{
    const uint32_t *pins = writer->circuit->fanin + writer->circuit->fanin_start[net];
    size_t pin_count = circuit_fanin_count(writer->circuit, net);
    for (size_t first = 0, end; first < pin_count; first = end) {
        char function[FUNCTION_SMALL_SIZE];
        size_t carried = first > 0;
        end = MIN(first + FUNCTION_TABULATED_PINS - carried, pin_count);
        bool inverts = end == pin_count && writer->circuit->type[net] == GATE_XNOR;
        tabulate_parity(end - first + carried, inverts, function);
        output_string(writer->file, ".names");
        if (carried)
            write_helper(writer, " ", net, 'p', first);
        for (size_t pin = first; pin < end; pin++)
            write_net(writer, " ", pins[pin]);
        if (end == pin_count)
            write_net(writer, " ", net);
        else
            write_helper(writer, " ", net, 'p', end);
        output_string(writer->file, "\n");
        write_blif_rows(writer->file, function, end - first + carried);
    }
}

static void write_blif_gate(const struct writer *writer, uint32_t net)
{
    enum gate_type type = writer->circuit->type[net];
    size_t pin_count = circuit_fanin_count(writer->circuit, net);
    output_string(writer->file, ".names");
    if (type == GATE_UNKNOWN)
        write_helper(writer, " ", net, 'x', 0);
    write_pins(writer, net, " ", " ");
    write_net(writer, " ", net);
    output_string(writer->file, type == GATE_UNKNOWN ? "\n1 1\n"
                                : type == GATE_ONE   ? "\n1\n"
                                                     : "\n");
    if (type >= GATE_MUX) {
        write_blif_rows(writer->file,
                        type == GATE_MUX ? "111-0-1" : circuit_function(writer->circuit, net),
                        pin_count);
    } else if (type > GATE_DFF) {
        for (size_t pin = 0; pin < pin_count; pin++)
            output_string(writer->file,
                          type == GATE_OR || type == GATE_NOR || type == GATE_NOT ? "0" : "1");
        output_string(writer->file, type == GATE_NAND || type == GATE_OR ? " 0\n" : " 1\n");
    }
}

void blif_write(struct output_file *file, const struct circuit *circuit, uint8_t initial_state,
                struct text name)
{
    struct writer writer = {.file = file, .circuit = circuit, .forbidden = "#"};
    own_names_choose(&writer.own, circuit);
    output_string(file, name.length ? ".model " : ".model top");
    for (size_t i = 0; i < name.length; i++)
        output_write(file, isalnum((unsigned char)name.start[i]) ? &name.start[i] : "_", 1);
    for (uint32_t net = 0; net < circuit->input_count; net++)
        write_net(&writer, net == 0 ? "\n.inputs " : net % 8 ? " " : " \\\n  ", net);
    for (uint32_t column = 0; column < circuit->output_count; column++)
        write_net(&writer,
                  column == 0  ? "\n.outputs "
                  : column % 8 ? " "
                               : " \\\n  ",
                  circuit->outputs[column]);
    output_string(file, "\n");
    for (uint32_t net = circuit->input_count; net < circuit->net_count; net++) {
        enum gate_type type = circuit->type[net];
        if (type == GATE_DFF) {
            write_pins(&writer, net, ".latch ", "");
            write_net(&writer, " ", net);
            output_format(file, " %d\n",
                          initial_value(circuit, net, initial_state)); /* x is 2, "don't care" */
        } else if (type == GATE_XOR || type == GATE_XNOR) {
            write_blif_parity(&writer, net);
        } else if (type != GATE_UNDRIVEN) {
            write_blif_gate(&writer, net);
        }
    }
    output_string(file, ".end\n");
}

/* Graphviz, with HTML-like labels, in which a backslash is still an escape. */

void dot_write(struct output_file *file, const struct circuit *circuit)
{
    output_string(file, "digraph circuit {\n  rankdir=LR;\n  node [shape=box, style=rounded, "
                        "fontname=\"sans-serif\"];\n");
    for (uint32_t net = 0; net < circuit->net_count; net++) {
        enum gate_type type = circuit->type[net];
        output_format(file, "  n%u [label=<", net);
        for (const char *rest = circuit_net_name(circuit, net); *rest;) {
            struct text piece = {rest, strcspn(rest, "\\")};
            markup_write_text(file, piece);
            output_string(file, rest[piece.length] ? "\\\\" : "");
            rest += piece.length + (rest[piece.length] != 0);
        }
        output_format(file, "%s%s>%s];\n", type == GATE_INPUT ? "" : "<br/>",
                      type == GATE_INPUT ? "" : gate_type_name(type),
                      type == GATE_INPUT ? ", shape=cds"
                      : type == GATE_DFF ? ", style=bold"
                                         : "");
        for (uint32_t pin = 0; pin < circuit_fanin_count(circuit, net); pin++) {
            output_format(file, "  n%u -> n%u", circuit->fanin[circuit->fanin_start[net] + pin],
                          net);
            if (type >= GATE_MUX) /* their pins differ */
                output_format(file, " [headlabel=\"%u\"]", pin);
            output_string(file, ";\n");
        }
    }
    for (uint32_t column = 0; column < circuit->output_count; column++)
        output_format(file, "  out%u [label=\"output %u\", shape=cds];\n  n%u -> out%u;\n", column,
                      column, circuit->outputs[column], column);
    output_string(file, "}\n");
}

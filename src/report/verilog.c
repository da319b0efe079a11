/* For the test bench, one tick is 1 ns, and the clock rises half a tick before each cycle, so that
 * it races with nothing. Without it, the netlist is the plain kind that other tools read. */
#include "report/verilog.h"

#include "report/netlist_writer.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct writer {
    struct output_file *file;
    const struct circuit *circuit;
    const struct timing *timing;
    char module[80];
    struct own_names own;
    bool is_exact;         /* for the test bench */
    uint32_t *port_of_net; /* one more than the first output column that it can be */
};

static const struct {
    const char *primitive, *opening, *between;
} gate_forms[GATE_TYPE_COUNT] = {
    [GATE_BUF] = {"buf", "(", ""},    [GATE_NOT] = {"not", "~(", ""},
    [GATE_AND] = {"and", "(", " & "}, [GATE_NAND] = {"nand", "~(", " & "},
    [GATE_OR] = {"or", "(", " | "},   [GATE_NOR] = {"nor", "~(", " | "},
    [GATE_XOR] = {"xor", "(", " ^ "}, [GATE_XNOR] = {"xnor", "~(", " ^ "},
};

/* No keyword has a capital, is one letter long, or has a digit in its first three characters. */
static bool needs_no_escape(const char *name)
{
    bool cannot_be_keyword = !name[1];
    for (size_t i = 0; name[i]; i++) {
        unsigned char c = (unsigned char)name[i];
        if (!(isalpha(c) || c == '_' || (i > 0 && isdigit(c))))
            return false;
        cannot_be_keyword |= isupper(c) || (i < 3 && isdigit(c));
    }
    return cannot_be_keyword;
}

/* Even an escaped identifier holds only printable ASCII, and preprocessors trip over some of it. */
static bool can_be_escaped(const char *name)
{
    for (const char *at = name; *at; at++)
        if (!isgraph((unsigned char)*at) || *at == '`' || *at == '"')
            return false;
    return !strstr(name, "//") && !strstr(name, "/*");
}

static void write_net(const struct writer *writer, const char *before, uint32_t net)
{
    const char *name = circuit_net_name(writer->circuit, net);
    if (!can_be_escaped(name))
        output_format(writer->file, "%s%snet%u", before, writer->own.prefix, net);
    else
        output_format(writer->file, needs_no_escape(name) ? "%s%s" : "%s\\%s ", before, name);
}

static void write_pins(const struct writer *writer, uint32_t net, const char *first,
                       const char *between)
{
    FOR_EACH_FANIN (source, writer->circuit, net) {
        write_net(writer, first, *source);
        first = between;
    }
}

static bool is_procedural(const struct writer *writer, uint32_t net)
{
    return writer->circuit->type[net] == GATE_DFF ||
           (writer->timing->model == DELAY_TRANSPORT && writer->timing->delay[net] > 1);
}

/* An output that is an input, or is declared twice, needs a port with another name. */
static bool is_own_port(const struct writer *writer, uint32_t column)
{
    return writer->port_of_net[writer->circuit->outputs[column]] == column + 1;
}

/* The names alone, for the header; or else each in a declaration. */
static void write_ports(const struct writer *writer, bool as_declarations)
{
    const struct circuit *circuit = writer->circuit;
    struct output_file *file = writer->file;
    const char *before = "\n  ";
    const char *between = as_declarations ? ";\n  " : ",\n  ";
    if (circuit_register_count(circuit)) {
        output_format(file, "%s%s%sclock", before, as_declarations ? "input " : "",
                      writer->own.prefix);
        before = between;
    }
    for (uint32_t net = 0; net < circuit->input_count; net++, before = between) {
        output_string(file, before);
        write_net(writer, as_declarations ? "input " : "", net);
    }
    for (uint32_t column = 0; column < circuit->output_count; column++, before = between) {
        output_format(file, "%s%s", before, as_declarations ? "output " : "");
        if (is_own_port(writer, column))
            write_net(writer, "", circuit->outputs[column]);
        else
            output_format(file, "%soutput%u", writer->own.prefix, column);
    }
    output_string(file, !as_declarations ? ");" : before == between ? ";\n" : "\n");
}

static void write_declarations(const struct writer *writer)
{
    const struct circuit *circuit = writer->circuit;
    output_format(writer->file, "%smodule %s (",
                  writer->is_exact ? "`timescale 1ns / 100ps\n\n" : "", writer->module);
    write_ports(writer, false);
    write_ports(writer, true);
    for (uint32_t net = circuit->input_count; net < circuit->net_count; net++) {
        if (!writer->port_of_net[net] || is_procedural(writer, net)) {
            write_net(writer, is_procedural(writer, net) ? "  reg " : "  wire ", net);
            output_string(writer->file, ";\n");
        }
    }
}

static void write_register(const struct writer *writer, uint32_t net)
{
    struct output_file *file = writer->file;
    uint8_t initial = timing_initial_value(writer->timing, writer->circuit, net);
    if (initial != LOGIC_X) {
        write_net(writer, "  initial ", net);
        output_format(file, " = 1'b%d;\n", initial);
    }
    output_format(file, "  always @(posedge %sclock)", writer->own.prefix);
    write_net(writer, " ", net);
    output_string(file, " <=");
    if (writer->is_exact || writer->timing->greatest_delay > 1)
        output_format(file, " #%u%s", writer->timing->delay[net], writer->is_exact ? ".5" : "");
    write_pins(writer, net, " ", "");
    output_string(file, ";\n");
}

/* Shannon's expansion by the last pin. Like a table, ?: gives x only if the unknown matters. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void write_table(const struct writer *writer, const uint32_t *pins, size_t pin_count,
                        const char *digits)
{
    size_t half = ((size_t)1 << pin_count) / 2;
    if (pin_count == 0) {
        output_format(writer->file, "1'b%c", digits[0]);
    } else if (memcmp(digits, digits + half, half) == 0) {
        write_table(writer, pins, pin_count - 1, digits);
    } else {
        write_net(writer, "(", pins[pin_count - 1]);
        output_string(writer->file, " ? ");
        write_table(writer, pins, pin_count - 1, digits + half);
        output_string(writer->file, " : ");
        write_table(writer, pins, pin_count - 1, digits);
        output_string(writer->file, ")");
    }
}

static void write_cover(const struct writer *writer, const uint32_t *pins, size_t pin_count,
                        const char *cover)
{
    output_string(writer->file, cover[0] == '1' ? "(" : "~(");
    for (const char *cube = cover + 1; *cube; cube += pin_count) {
        const char *before = cube == cover + 1 ? "(" : ") | (";
        for (size_t pin = 0; pin < pin_count; pin++) {
            if (cube[pin] == '-')
                continue;
            output_string(writer->file, before);
            write_net(writer, cube[pin] == '0' ? "~" : "", pins[pin]);
            before = " & ";
        }
    }
    output_string(writer->file, "))");
}

static void write_expression(const struct writer *writer, uint32_t net)
{
    const struct circuit *circuit = writer->circuit;
    const uint32_t *pins = circuit->fanin + circuit->fanin_start[net];
    enum gate_type type = circuit->type[net];
    if (type == GATE_MUX) {
        write_net(writer, "", pins[0]);
        write_net(writer, " ? ", pins[1]);
        write_net(writer, " : ", pins[2]);
    } else if (type != GATE_LUT) {
        write_pins(writer, net, gate_forms[type].opening, gate_forms[type].between);
        output_string(writer->file, ")");
    } else if (circuit_function(circuit, net)[0] == 'T') {
        write_table(writer, pins, circuit_fanin_count(circuit, net),
                    circuit_function(circuit, net) + 1);
    } else {
        write_cover(writer, pins, circuit_fanin_count(circuit, net),
                    circuit_function(circuit, net));
    }
}

/* An exact inertial gate has a short first stage, so that changes that cancel within a tick do not
 * restart its delay. */
static void write_gate(const struct writer *writer, uint32_t net)
{
    struct output_file *file = writer->file;
    uint32_t delay = writer->timing->delay[net];
    const char *primitive = gate_forms[writer->circuit->type[net]].primitive;
    if (is_procedural(writer, net)) {
        write_pins(writer, net, "  always @(", " or ");
        write_net(writer, ") ", net);
        output_format(file, " <= #%u ", delay);
        write_expression(writer, net);
        output_string(file, ";\n");
        return;
    }
    bool has_stages = writer->is_exact && delay > 1;
    if (has_stages) {
        output_format(file, "  wire %searly%u;\n  buf #%u.8 (", writer->own.prefix, net, delay - 1);
        write_net(writer, "", net);
        output_format(file, ", %searly%u);\n", writer->own.prefix, net);
    }
    output_format(file, "  %s %s", primitive ? primitive : "assign", has_stages ? "#0.2 " : "");
    if (!has_stages && (writer->is_exact || writer->timing->greatest_delay > 1))
        output_format(file, "#%u ", delay);
    output_string(file, primitive ? "(" : "");
    if (has_stages)
        output_format(file, "%searly%u", writer->own.prefix, net);
    else
        write_net(writer, "", net);
    if (primitive) {
        write_pins(writer, net, ", ", ", ");
    } else {
        output_string(file, " = ");
        write_expression(writer, net);
    }
    output_string(file, primitive ? ");\n" : ";\n");
}

static void write_body(const struct writer *writer)
{
    const struct circuit *circuit = writer->circuit;
    for (uint32_t net = circuit->input_count; net < circuit->first_register; net++) {
        write_net(writer, "  assign ", net);
        output_format(writer->file, " = 1'b%c;\n",
                      LOGIC_CHARACTERS[timing_initial_value(writer->timing, circuit, net)]);
    }
    for (uint32_t net = circuit->first_register; net < circuit->first_gate; net++)
        write_register(writer, net);
    for (uint32_t net = circuit->first_gate; net < circuit->net_count; net++)
        write_gate(writer, net);
    for (uint32_t column = 0; column < circuit->output_count; column++) {
        if (!is_own_port(writer, column)) {
            output_format(writer->file, "  assign %soutput%u", writer->own.prefix, column);
            write_net(writer, " = ", circuit->outputs[column]);
            output_string(writer->file, ";\n");
        }
    }
    output_string(writer->file, "endmodule\n");
}

static void write_wrapper(const struct writer *writer)
{
    const struct circuit *circuit = writer->circuit;
    output_format(
        writer->file,
        "\n// The same with buses; the first input and the first output are the top bits.\n"
        "module %s_buses (input clock, input [%u:0] in, output [%u:0] out);\n  %s circuit (",
        writer->module, MAX(circuit->input_count, 1) - 1, MAX(circuit->output_count, 1) - 1,
        writer->module);
    const char *separator = circuit_register_count(circuit) ? "clock,\n" : "\n";
    for (uint32_t bit = circuit->input_count; bit-- > 0; separator = ",\n")
        output_format(writer->file, "%s    in[%u]", separator, bit);
    for (uint32_t bit = circuit->output_count; bit-- > 0; separator = ",\n")
        output_format(writer->file, "%s    out[%u]", separator, bit);
    output_format(writer->file, "%s);\nendmodule\n", separator[0] == 'c' ? "clock" : "");
}

static void write_testbench(const struct writer *writer)
{
    const struct circuit *circuit = writer->circuit;
    output_format(
        writer->file,
        "\n`ifndef VERILATOR\n"
        "// Run with +vectors=FILE, which holds nothing but vectors, and +vcd=FILE if wanted.\n"
        "module %s_testbench;\n"
        "  reg clock = 0;\n  reg [%u:0] in, next;\n  wire [%u:0] out;\n"
        "  reg [8*1024:1] path;\n  integer file = 0, more;\n"
        "  %s_buses buses (clock, in, out);\n"
        "  initial begin\n"
        "    if ($value$plusargs(\"vcd=%%s\", path)) begin\n"
        "      $dumpfile(path);\n      $dumpvars(1, buses.circuit);\n    end\n"
        "    if ($value$plusargs(\"vectors=%%s\", path)) file = $fopen(path, \"r\");\n"
        "    if (file == 0) $display(\"Give +vectors=FILE, a file that can be read.\");\n"
        "    #0 more = file == 0 ? 0 : $fscanf(file, \"%%b\", next) == 1;\n"
        "    while (more) begin\n"
        "      in = next;\n      clock = 0;\n      #(64'd%" PRIu64 ") #0.4 $display(%s);\n"
        "      more = $fscanf(file, \"%%b\", next) == 1;\n"
        "      if (more) begin\n        #0.1 clock = 1;\n        #0.5;\n      end\n"
        "    end\n    $finish(0);\n  end\nendmodule\n`endif\n",
        writer->module, MAX(circuit->input_count, 1) - 1, MAX(circuit->output_count, 1) - 1,
        writer->module, writer->timing->period - 1, circuit->output_count ? "\"%b\", out" : "\"\"");
}

static void choose_names(struct writer *writer, struct text name)
{
    size_t length = MIN(name.length, sizeof writer->module - 16);
    for (size_t i = 0; i < length; i++)
        writer->module[i] = isalnum((unsigned char)name.start[i]) ? name.start[i] : '_';
    if (length == 0 || !needs_no_escape(writer->module)) {
        memmove(writer->module + strlen("top_"), writer->module, length);
        memcpy(writer->module, "top_", strlen("top_"));
    }
    own_names_choose(&writer->own, writer->circuit);
}

bool verilog_write(struct output_file *file, const struct circuit *circuit,
                   const struct timing *timing, struct text name, bool with_testbench)
{
    struct writer writer = {
        .file = file, .circuit = circuit, .timing = timing, .is_exact = with_testbench};
    if (!(writer.port_of_net = calloc(circuit->net_count, sizeof *writer.port_of_net)))
        return false;
    for (uint32_t column = circuit->output_count; column-- > 0;)
        if (circuit->outputs[column] >= circuit->input_count)
            writer.port_of_net[circuit->outputs[column]] = column + 1;
    choose_names(&writer, name);
    write_declarations(&writer);
    write_body(&writer);
    if (with_testbench) {
        write_wrapper(&writer);
        write_testbench(&writer);
    }
    free(writer.port_of_net);
    return true;
}

/* One tick is 1 ns. The clock rises half a tick before each cycle, so it races with nothing. */
#include "report/verilog.h"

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
    char own[CIRCUIT_MAX_NAME + 2]; /* underscores: more than any net's name starts with */
    uint32_t *port_of_net;          /* one more than the first output column that it can be */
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
        output_format(writer->file, "%s%snet%u", before, writer->own, net);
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

static void write_declarations(const struct writer *writer)
{
    const struct circuit *circuit = writer->circuit;
    struct output_file *file = writer->file;
    output_format(file, "`timescale 1ns / 100ps\n\nmodule %s (", writer->module);
    const char *separator = "\n";
    if (circuit_register_count(circuit)) {
        output_format(file, "\n  input %sclock", writer->own);
        separator = ",\n";
    }
    for (uint32_t net = 0; net < circuit->input_count; net++, separator = ",\n") {
        output_string(file, separator);
        write_net(writer, "  input ", net);
    }
    for (uint32_t column = 0; column < circuit->output_count; column++, separator = ",\n") {
        uint32_t net = circuit->outputs[column];
        output_format(file, "%s  output ", separator);
        if (is_own_port(writer, column))
            write_net(writer, is_procedural(writer, net) ? "reg " : "", net);
        else
            output_format(file, "%soutput%u", writer->own, column);
    }
    output_string(file, "\n);\n");
    for (uint32_t net = circuit->input_count; net < circuit->net_count; net++) {
        if (!writer->port_of_net[net]) {
            write_net(writer, is_procedural(writer, net) ? "  reg " : "  wire ", net);
            output_string(file, ";\n");
        }
    }
}

static void write_register(const struct writer *writer, uint32_t net)
{
    write_net(writer, "  initial ", net);
    output_format(writer->file, " = 1'b%c;\n  always @(posedge %sclock)",
                  LOGIC_CHARACTERS[timing_initial_value(writer->timing, writer->circuit, net)],
                  writer->own);
    write_net(writer, " ", net);
    output_format(writer->file, " <= #%u.5", writer->timing->delay[net]);
    write_pins(writer, net, " ", "");
    output_string(writer->file, ";\n");
}

static void write_gate(const struct writer *writer, uint32_t net)
{
    struct output_file *file = writer->file;
    uint32_t delay = writer->timing->delay[net];
    enum gate_type type = writer->circuit->type[net];
    if (is_procedural(writer, net)) {
        write_pins(writer, net, "  always @(", " or ");
        write_net(writer, ") ", net);
        output_format(file, " <= #%u ", delay);
        write_pins(writer, net, gate_forms[type].opening, gate_forms[type].between);
    } else if (delay == 1) {
        output_format(file, "  %s #1 (", gate_forms[type].primitive);
        write_net(writer, "", net);
        write_pins(writer, net, ", ", ", ");
    } else {
        /* A short first stage, so that changes that cancel within a tick do not restart the delay.
         */
        output_format(file, "  wire %searly%u;\n  %s #0.2 (%searly%u", writer->own, net,
                      gate_forms[type].primitive, writer->own, net);
        write_pins(writer, net, ", ", ", ");
        output_format(file, ");\n  buf #%u.8 (", delay - 1);
        write_net(writer, "", net);
        output_format(file, ", %searly%u", writer->own, net);
    }
    output_string(file, ");\n");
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
            output_format(writer->file, "  assign %soutput%u", writer->own, column);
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
    size_t underscores = 0;
    for (uint32_t net = 0; net < writer->circuit->net_count; net++) {
        size_t leading = strspn(circuit_net_name(writer->circuit, net), "_");
        underscores = MAX(underscores, leading);
    }
    memset(writer->own, '_', underscores + 1);
}

bool verilog_write(struct output_file *file, const struct circuit *circuit,
                   const struct timing *timing, struct text name, bool with_testbench)
{
    struct writer writer = {.file = file, .circuit = circuit, .timing = timing};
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

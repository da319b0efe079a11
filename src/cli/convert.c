/* cmbsim convert: writes a netlist in another format. */
#include "cli/interrupt.h"
#include "cli/workload.h"
#include "report/verilog.h"

static bool write_netlist(const struct workload *workload, const struct arguments *arguments,
                          const char *path)
{
    interrupt_catch_signals();
    struct output_file *file = output_open(path, arguments->diagnostics);
    if (!file)
        return false;
    if (verilog_write(file, &workload->circuit, &workload->timing, workload_name(workload),
                      option_text(arguments, "--testbench")))
        return output_commit(file);
    output_discard(file);
    return fail_memory(arguments->diagnostics);
}

static bool convert_netlist(const struct arguments *arguments)
{
    if (!option_text(arguments, "--to"))
        return fail_input(arguments->diagnostics, "say which format to write, with --to");
    if (option_text(arguments, "--period") && !option_text(arguments, "--testbench"))
        return fail_input(arguments->diagnostics, "--period is for --testbench only");
    const char *path =
        option_text(arguments, "--output") ? option_text(arguments, "--output") : "-";
    struct workload workload = {0};
    bool ok = workload_check_paths(arguments, &path, 1) && workload_load(&workload, arguments) &&
              write_netlist(&workload, arguments, path);
    workload_release(&workload);
    return ok;
}

static const struct option_group convert_options = {
    "Options",
    (const struct option_spec[]){
        {"--to", NULL, "the format to write", (const char *const[]){"verilog", NULL}},
        {"--testbench", NULL, "add a Verilog test bench that prints what 'cmbsim run' does", NULL},
        {"--output", "FILE", "where to write it (default: standard output)", NULL},
        {0},
    },
};

const struct command convert_command = {
    .name = "convert",
    .operands = {"NETLIST"},
    .summary = "Write a netlist in another format.",
    .groups = (const struct option_group *const[]){&convert_options, &timing_options, NULL},
    .epilogue = "Examples:\n"
                "  cmbsim convert counter4.bench --to verilog --testbench --output counter4.v\n"
                "  iverilog counter4.v && vvp -n a.out +vectors=plain.vec\n",
    .run = convert_netlist,
};

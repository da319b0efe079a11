/* cmbsim info: describes a netlist. */
#include "circuit/shape.h"
#include "cli/report_files.h"
#include "cli/workload.h"
#include "report/json.h"

#include <inttypes.h>

struct description {
    struct workload workload;
    struct shape shape;
};

static void write_degree(struct output_file *file, const char *label, const struct circuit *circuit,
                         struct degree degree)
{
    output_format(file, "%-16smean %.2f, greatest %u", label, degree.mean, degree.greatest);
    if (degree.greatest)
        output_format(file, " (%s)", circuit_net_name(circuit, degree.greatest_net));
    output_string(file, "\n");
}

static bool write_table(struct output_file *file, const void *subject,
                        struct diagnostics *diagnostics)
{
    (void)diagnostics;
    const struct workload *workload = &((const struct description *)subject)->workload;
    const struct shape *shape = &((const struct description *)subject)->shape;
    const struct circuit *circuit = &workload->circuit;
    output_format(file, "inputs          %u\noutputs         %u\nflip-flops      %u\n",
                  circuit->input_count, circuit->output_count, circuit_register_count(circuit));
    output_format(file, "gates           %u\n", circuit_gate_count(circuit));
    for (enum gate_type type = GATE_BUF; type < GATE_TYPE_COUNT; type++)
        if (shape->type_count[type])
            output_format(file, "  %-14s%u\n", gate_type_name(type), shape->type_count[type]);
    output_format(file, "nets            %u\n", circuit->net_count);
    if (shape->type_count[GATE_UNDRIVEN])
        output_format(file, "  undriven      %u\n", shape->type_count[GATE_UNDRIVEN]);
    output_format(file, "depth           %u\ndefault period  %" PRIu64 "\nloops           %zu",
                  shape->depth, workload->timing.default_period, circuit->loops.count);
    if (circuit->loops.count)
        output_format(file, " (%u gates; one passes through %s)", shape->loop_gates,
                      circuit_net_name(circuit, circuit->loops.items[0].first));
    output_string(file, "\n");
    write_degree(file, "fan-in", circuit, shape->fanin);
    write_degree(file, "fan-out", circuit, shape->fanout);
    return true;
}

static json_t *degree_to_json(struct degree degree)
{
    return json_pack("{sf so}", "mean", degree.mean, "greatest", json_count(degree.greatest));
}

static json_t *to_json(const struct workload *workload, const struct shape *shape)
{
    const struct circuit *circuit = &workload->circuit;
    json_t *types = json_object();
    int failed = 0;
    for (enum gate_type type = GATE_BUF; type < GATE_TYPE_COUNT; type++)
        if (shape->type_count[type])
            failed |= json_object_set_new(types, gate_type_name(type),
                                          json_count(shape->type_count[type]));
    const struct {
        const char *key;
        json_t *value;
    } members[] = {
        {"inputs", json_count(circuit->input_count)},
        {"outputs", json_count(circuit->output_count)},
        {"flip_flops", json_count(circuit_register_count(circuit))},
        {"gates", json_count(circuit_gate_count(circuit))},
        {"gate_types", types},
        {"nets", json_count(circuit->net_count)},
        {"undriven_nets", json_count(shape->type_count[GATE_UNDRIVEN])},
        {"depth", json_count(shape->depth)},
        {"default_period", json_count(workload->timing.default_period)},
        {"loops", json_count(circuit->loops.count)},
        {"loop_gates", json_count(shape->loop_gates)},
        {"fan_in", degree_to_json(shape->fanin)},
        {"fan_out", degree_to_json(shape->fanout)},
    };
    json_t *root = json_object();
    for (size_t i = 0; i < COUNT_OF(members); i++)
        failed |= json_object_set_new(root, members[i].key, members[i].value);
    return json_unless(failed, root);
}

static bool write_json(struct output_file *file, const void *subject,
                       struct diagnostics *diagnostics)
{
    const struct description *description = subject;
    return json_write(file, to_json(&description->workload, &description->shape), diagnostics);
}

static bool describe_netlist(const struct arguments *arguments)
{
    static const struct report_form forms[] = {{NULL, write_table}, {"--json", write_json}};
    struct description description = {0};
    bool ok = report_files_check(arguments, forms, COUNT_OF(forms)) &&
              workload_load(&description.workload, arguments) &&
              (shape_measure(&description.workload.circuit, &description.shape) ||
               fail_memory(arguments->diagnostics)) &&
              report_files_write(arguments, forms, COUNT_OF(forms), &description);
    workload_release(&description.workload);
    return ok;
}

static const struct option_group info_options = {
    "Options",
    (const struct option_spec[]){
        {"--delays", "FILE", "gate delays, for the default period (default: all 1)", NULL},
        {"--json", OPTIONAL_FILE, "the same as JSON", NULL},
        {0},
    },
};

const struct command info_command = {
    .name = "info",
    .operands = {"NETLIST"},
    .summary = "Describe a netlist: counts, depth, default period, loops, fan-in and fan-out.",
    .groups = (const struct option_group *const[]){&info_options, &netlist_flags, NULL},
    .epilogue = "Examples:\n"
                "  cmbsim info multiplier16.bench\n"
                "  cmbsim gen adder 64 | cmbsim info - --json\n",
    .run = describe_netlist,
};

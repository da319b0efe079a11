/* cmbsim gen: writes an example netlist. */
#include "cli/command.h"
#include "cli/interrupt.h"
#include "generate/generate.h"

#include <string.h>

/* The greatest sizes are about as many gates as cmbsim can read back. */
static const struct kind {
    const char *name;
    void (*generate)(struct output_file *file, const struct recipe *recipe);
    uint32_t least_size, greatest_size;
} kinds[] = {
    {"multiplier", generate_multiplier, 2, 2500}, {"adder", generate_adder, 1, 6000000},
    {"counter", generate_counter, 1, 10000000},   {"lfsr", generate_lfsr, 2, 40000000},
    {"chain", generate_chain, 1, 50000000},       {"random", generate_random_logic, 1, 40000000},
};

static const struct option_group output_options = {
    "Options",
    (const struct option_spec[]){
        {"--output", "FILE", "where to write it (default: standard output)", NULL},
        {0},
    },
};

static const struct option_group random_options = {
    "For random logic",
    (const struct option_spec[]){
        {"--inputs", "N", "primary inputs (default: up to 64)", NULL},
        {"--outputs", "N", "primary outputs (default: up to 64)", NULL},
        {"--registers", "N", "flip-flops (default: gates divided by depth)", NULL},
        {"--depth", "N", "levels of gates (default 20)", NULL},
        {"--seed", "S", "which circuit (default 1)", NULL},
        {0},
    },
};

static const struct kind *find_kind(const char *name, struct diagnostics *diagnostics)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (strcmp(name, kinds[i].name) == 0)
            return &kinds[i];
    (void)fail_input(diagnostics,
                     "KIND is multiplier, adder, counter, lfsr, chain or random, not '%s'", name);
    return NULL;
}

static bool read_count(const struct arguments *arguments, const char *name, uint32_t least,
                       uint32_t *count)
{
    uint64_t number = GENERATE_DEFAULT;
    bool ok = option_number(arguments, name, least, 10000000, &number);
    *count = (uint32_t)number;
    return ok;
}

static bool read_recipe(const struct arguments *arguments, const struct kind *kind,
                        struct recipe *recipe)
{
    const char *flag = option_from_group(arguments, &random_options);
    if (flag && kind->generate != generate_random_logic)
        return fail_input(arguments->diagnostics, "%s is for random logic only", flag);
    uint64_t size;
    if (!parse_number("SIZE", arguments->operands[1], kind->least_size, kind->greatest_size, &size,
                      arguments->diagnostics))
        return false;
    *recipe = (struct recipe){.size = (uint32_t)size, .seed = 1};
    return read_count(arguments, "--inputs", 1, &recipe->inputs) &&
           read_count(arguments, "--outputs", 1, &recipe->outputs) &&
           read_count(arguments, "--registers", 0, &recipe->registers) &&
           read_count(arguments, "--depth", 1, &recipe->depth) &&
           option_number(arguments, "--seed", 0, UINT64_MAX, &recipe->seed);
}

static bool generate_netlist(const struct arguments *arguments)
{
    const struct kind *kind = find_kind(arguments->operands[0], arguments->diagnostics);
    struct recipe recipe;
    if (!kind || !read_recipe(arguments, kind, &recipe))
        return false;
    const char *path = option_text(arguments, "--output");
    if (path)
        interrupt_catch_signals();
    struct output_file *file = output_open(path ? path : "-", arguments->diagnostics);
    if (!file)
        return false;
    kind->generate(file, &recipe);
    return output_commit(file);
}

const struct command gen_command = {
    .name = "gen",
    .operands = {"KIND", "SIZE"},
    .summary = "Write an example netlist of any size.",
    .groups = (const struct option_group *const[]){&output_options, &random_options, NULL},
    .epilogue = "Kinds:\n"
                "  multiplier N    an N x N array multiplier\n"
                "  adder N         an N-bit ripple-carry adder\n"
                "  counter N       an N-bit counter with reset and enable\n"
                "  lfsr N          an N-bit linear-feedback shift register\n"
                "  chain N         N inverters in a line\n"
                "  random N        N random gates, with flip-flops\n\n"
                "Examples:\n"
                "  cmbsim gen multiplier 32 --output multiplier32.bench\n"
                "  cmbsim gen random 1000000 | cmbsim run - --random 100\n",
    .run = generate_netlist,
};

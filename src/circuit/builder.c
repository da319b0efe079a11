#include "circuit/builder.h"

#include "circuit/rank.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MAX_UNDRIVEN_WARNINGS = 5
};

void builder_init(struct builder *builder, const char *file, struct text source,
                  struct diagnostics *diagnostics)
{
    *builder = (struct builder){.file = file,
                                .source = source,
                                .diagnostics = diagnostics,
                                .errors_before = diagnostics->error_count};
}

void builder_release(struct builder *builder)
{
    name_table_release(&builder->names);
    free(builder->nets.items);
    free(builder->inputs.items);
    free(builder->outputs.items);
    free(builder->gates.items);
    free(builder->pins.items);
}

bool builder_gave_up(const struct builder *builder)
{
    return builder->diagnostics->error_count >= DIAGNOSTICS_MAX_ERRORS ||
           builder->diagnostics->failure == FAILURE_SYSTEM;
}

void builder_error(struct builder *builder, const char *at, const char *format, ...)
{
    if (builder_gave_up(builder))
        return;
    char cause[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    struct place place = place_in(builder->file, builder->source, at);
    (void)fail_at(builder->diagnostics, &place, "%s", cause);
}

static void out_of_memory(struct builder *builder)
{
    if (!builder_gave_up(builder))
        (void)fail_memory(builder->diagnostics);
}

static struct place place_of(const struct builder *builder, const struct declared_net *net)
{
    return place_in(builder->file, builder->source, builder->source.start + net->source_offset);
}

/* The net's number, or NAME_NONE after an error. */
static uint32_t mention(struct builder *builder, struct text name)
{
    if (name.length > CIRCUIT_MAX_NAME) {
        builder_error(builder, name.start, "this name is longer than the limit of %d bytes",
                      CIRCUIT_MAX_NAME);
        return NAME_NONE;
    }
    if (builder->nets.count >= CIRCUIT_MAX_NETS || builder->pins.count >= CIRCUIT_MAX_PINS) {
        builder_error(builder, name.start, "the circuit passes the limit of %u nets or %u pins",
                      CIRCUIT_MAX_NETS, CIRCUIT_MAX_PINS);
        return NAME_NONE;
    }
    uint32_t net =
        LIST_RESERVE(&builder->nets, 1) ? name_table_intern(&builder->names, name) : NAME_NONE;
    if (net == NAME_NONE)
        out_of_memory(builder);
    else if (net == builder->nets.count)
        builder->nets.items[builder->nets.count++] = (struct declared_net){
            .source_offset = (uint32_t)(name.start - builder->source.start), .type = GATE_UNDRIVEN};
    return net;
}

static uint32_t drive(struct builder *builder, struct text name, enum gate_type type)
{
    uint32_t number = mention(builder, name);
    if (number == NAME_NONE)
        return NAME_NONE;
    struct declared_net *net = &builder->nets.items[number];
    if (net->type != GATE_UNDRIVEN) {
        builder_error(builder, name.start,
                      "net '%.*s' has two drivers: this %s, and the %s on line %" PRIu64,
                      TEXT_ARG(name), gate_type_name(type), gate_type_name(net->type),
                      place_of(builder, net).line_number);
        return NAME_NONE;
    }
    net->type = (uint8_t)type;
    net->source_offset = (uint32_t)(name.start - builder->source.start);
    return number;
}

static void append(struct builder *builder, u32_list *list, uint32_t net)
{
    if (net != NAME_NONE && !LIST_PUSH(list, net))
        out_of_memory(builder);
}

void builder_input(struct builder *builder, struct text name)
{
    append(builder, &builder->inputs, drive(builder, name, GATE_INPUT));
}

void builder_output(struct builder *builder, struct text name)
{
    append(builder, &builder->outputs, mention(builder, name));
}

void builder_pin(struct builder *builder, struct text name)
{
    uint32_t net = mention(builder, name);
    if (net != NAME_NONE)
        builder->nets.items[net].is_read = true;
    append(builder, &builder->pins, net);
}

void builder_drop_pins(struct builder *builder)
{
    builder->pins.count = builder->claimed_pins;
}

void builder_gate(struct builder *builder, struct text name, struct text type_name)
{
    size_t pin_count = builder->pins.count - builder->claimed_pins;
    enum gate_type type;
    struct spelling spelling;
    if (!gate_type_parse(type_name, &type, &spelling)) {
        builder_error(builder, type_name.start, "unknown gate type '%.*s'%s%s%s",
                      TEXT_ARG(type_name), SUGGESTION_ARG(spelling));
        type = GATE_AND;
    } else if (type < GATE_AND ? pin_count != 1 : pin_count == 0) {
        builder_error(builder, type_name.start, "%s takes %s input, but has %zu",
                      gate_type_name(type), type < GATE_AND ? "one" : "at least one", pin_count);
    }
    uint32_t net = drive(builder, name, type);
    if (net != NAME_NONE) {
        builder->nets.items[net].first_pin = (uint32_t)builder->claimed_pins;
        builder->nets.items[net].pin_count = (uint32_t)pin_count;
    }
    append(builder, &builder->gates, net);
    builder->claimed_pins = builder->pins.count;
}

static struct spelling nearest_driven_net(const struct builder *builder, const char *name)
{
    struct spelling spelling = {.typed = text_of(name)};
    for (uint32_t net = 0; net < builder->nets.count; net++)
        if (builder->nets.items[net].type != GATE_UNDRIVEN)
            spelling_consider(&spelling, name_table_name(&builder->names, net));
    return spelling;
}

/* A floating gate input is legal, and public circuits have them. An output that the rest of the
 * netlist never mentions is a typing error, or a file cut short. */
static void check_undriven_nets(struct builder *builder)
{
    unsigned floating = 0;
    for (uint32_t number = 0; number < builder->nets.count && !builder_gave_up(builder); number++) {
        const struct declared_net *net = &builder->nets.items[number];
        if (net->type != GATE_UNDRIVEN || (net->is_read && ++floating > MAX_UNDRIVEN_WARNINGS))
            continue;
        const char *name = name_table_name(&builder->names, number);
        struct spelling spelling = nearest_driven_net(builder, name);
        struct place place = place_of(builder, net);
        if (net->is_read)
            diagnose_warning(builder->diagnostics, &place,
                             "nothing drives net '%.200s', so it stays x%s%s%s", name,
                             SUGGESTION_ARG(spelling));
        else
            (void)fail_at(builder->diagnostics, &place,
                          "output '%.200s' is an unknown net: nothing drives or reads it%s%s%s",
                          name, SUGGESTION_ARG(spelling));
    }
    if (floating > MAX_UNDRIVEN_WARNINGS)
        diagnose_warning(builder->diagnostics, NULL, "%s has %u more nets that nothing drives",
                         builder->file, floating - MAX_UNDRIVEN_WARNINGS);
}

/* order[n] is the declared net that becomes net n of the circuit. */
static bool flatten(struct builder *builder, const uint32_t *order, uint32_t *renumbered,
                    struct circuit *circuit)
{
    size_t nets = circuit->net_count;
    circuit->output_count = (uint32_t)builder->outputs.count;
    circuit->outputs = ARENA_ARRAY(&circuit->arena, uint32_t, circuit->output_count);
    circuit->type = ARENA_ARRAY(&circuit->arena, uint8_t, nets);
    circuit->fanin_start = ARENA_ARRAY(&circuit->arena, uint32_t, nets + 1);
    circuit->fanin = ARENA_ARRAY(&circuit->arena, uint32_t, builder->pins.count);
    circuit->name_offset = ARENA_ARRAY(&circuit->arena, uint32_t, nets);
    if (circuit->arena.failed)
        return false;

    for (uint32_t net = 0; net < nets; net++)
        renumbered[order[net]] = net;
    for (uint32_t i = 0; i < circuit->output_count; i++)
        circuit->outputs[i] = renumbered[builder->outputs.items[i]];
    uint32_t pins = 0;
    for (uint32_t net = 0; net < nets; net++) {
        const struct declared_net *declared = &builder->nets.items[order[net]];
        circuit->type[net] = declared->type;
        circuit->name_offset[net] = builder->names.offsets.items[order[net]];
        for (uint32_t pin = 0; pin < declared->pin_count; pin++)
            circuit->fanin[pins++] = renumbered[builder->pins.items[declared->first_pin + pin]];
        circuit->fanin_start[net + 1] = pins;
    }
    circuit->name_text = builder->names.characters.items;
    builder->names.characters.items = NULL;
    return circuit_link_fanout(circuit);
}

bool builder_finish(struct builder *builder, struct circuit *circuit)
{
    *circuit = (struct circuit){0};
    /* After a syntax error, missing drivers are only its echo. */
    if (builder->diagnostics->error_count == builder->errors_before)
        check_undriven_nets(builder);
    if (builder->diagnostics->error_count > builder->errors_before)
        return false;
    if (builder->nets.count == 0)
        return fail_input(builder->diagnostics, "%s is empty: it declares no input and no gate",
                          builder->file);

    name_table_freeze(&builder->names);
    struct arena scratch = {0};
    uint32_t *order = ARENA_ARRAY(&scratch, uint32_t, builder->nets.count);
    uint32_t *renumbered = ARENA_ARRAY(&scratch, uint32_t, builder->nets.count);
    bool ok = !scratch.failed && rank_nets(builder, order, circuit) &&
              flatten(builder, order, renumbered, circuit);
    arena_release(&scratch);
    if (!ok)
        circuit_release(circuit);
    return ok || fail_memory(builder->diagnostics);
}

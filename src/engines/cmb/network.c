#include "engines/cmb/network.h"

#include "engines/cmb/layout.h"

#include <stdlib.h>

struct wiring {
    struct network *network;
    const struct circuit *circuit;
    const struct engine_options *options;
    const flag_t *flag_of_net;
};

static uint32_t band_of(const struct wiring *wiring, uint32_t net)
{
    return wiring->network->rows[wiring->flag_of_net[net] / ROW_LPS].band;
}

/* A near reader is activated with a plain store. That takes the same owner, and a sweep that is
 * sure to come: the present one, or with floors, the one that the next NULL message brings. */
static bool is_near(const struct wiring *wiring, uint32_t net, uint32_t reader)
{
    const struct engine_options *options = wiring->options;
    if (net < wiring->circuit->first_register)
        return uses_floors(&options->cmb); /* inputs are sent while all other threads wait */
    const struct band *from = &wiring->network->bands[band_of(wiring, net)];
    const struct band *to = &wiring->network->bands[band_of(wiring, reader)];
    if (!uses_floors(&options->cmb))
        return from == to && from->kind == BAND_FORWARD;
    return from == to || options->threads == 1 ||
           (options->cmb.scheduler == SCHEDULER_STATIC && from->home == to->home);
}

static void list_readers(const struct wiring *wiring, uint32_t net, struct lp *lp)
{
    flag_t *readers = wiring->network->readers + lp->first_reader;
    uint32_t far = circuit_fanout_count(wiring->circuit, net);
    FOR_EACH_FANOUT (reader, wiring->circuit, net) {
        bool near = lp->near_readers < UINT16_MAX && is_near(wiring, net, *reader);
        readers[near ? lp->near_readers++ : --far] = wiring->flag_of_net[*reader];
    }
}

static void wire_lps(const struct wiring *wiring, const struct timing *timing)
{
    struct network *network = wiring->network;
    const struct circuit *circuit = wiring->circuit;
    for (uint32_t id = 0; id < network->lp_count; id++) {
        uint32_t net = network->net_of_lp[id];
        struct lp *lp = &network->lps[id];
        lp->delay = timing->delay[net];
        lp->type = circuit->type[net];
        lp[1].first_pin = lp->first_pin + circuit_fanin_count(circuit, net);
        lp[1].first_reader = lp->first_reader + circuit_fanout_count(circuit, net);
        list_readers(wiring, net, lp);
        if (network->source_of_pin) {
            uint32_t pin = lp->first_pin;
            FOR_EACH_FANIN (source, circuit, net)
                network->source_of_pin[pin++] = network->lp_of_net[*source];
        }
    }
}

/* Lists, once each, the bands of the nets at the far ends of the given edges of one band. */
static bool list_neighbours(const struct wiring *wiring, uint32_t id, const uint32_t *edge_start,
                            const uint32_t *edges, uint32_t *listed_by, u32_list *neighbours)
{
    const struct network *network = wiring->network;
    const struct band *band = &network->bands[id];
    const struct row *last_row = &network->rows[band->end_row - 1];
    for (uint32_t lp = network->rows[band->first_row].first_lp;
         lp < last_row->first_lp + last_row->lp_count; lp++) {
        uint32_t net = network->net_of_lp[lp];
        for (uint32_t edge = edge_start[net]; edge < edge_start[net + 1]; edge++) {
            if (edges[edge] < wiring->circuit->first_register)
                continue;
            uint32_t other = band_of(wiring, edges[edge]);
            if (listed_by[other] == id + 1 || (other == id && band->kind == BAND_FORWARD))
                continue;
            listed_by[other] = id + 1;
            if (!LIST_PUSH(neighbours, other))
                return false;
        }
    }
    return true;
}

static bool wire_bands(const struct wiring *wiring, struct arena *scratch)
{
    struct network *network = wiring->network;
    const struct circuit *c = wiring->circuit;
    uint32_t *source_of = ARENA_ARRAY(scratch, uint32_t, network->band_count);
    uint32_t *target_of = ARENA_ARRAY(scratch, uint32_t, network->band_count);
    u32_list sources = {0};
    u32_list targets = {0};
    bool ok = !scratch->failed;
    for (uint32_t id = 0; ok && id < network->band_count; id++) {
        struct band *band = &network->bands[id];
        band->first_source = (uint32_t)sources.count;
        band->first_target = (uint32_t)targets.count;
        ok = list_neighbours(wiring, id, c->fanin_start, c->fanin, source_of, &sources) &&
             list_neighbours(wiring, id, c->fanout_start, c->fanout, target_of, &targets);
        band->end_source = (uint32_t)sources.count;
        band->end_target = (uint32_t)targets.count;
    }
    network->band_sources = sources.items;
    network->band_targets = targets.items;
    return ok;
}

static bool allocate(struct network *network, const struct simulation *simulation)
{
    struct arena *arena = &network->arena;
    size_t pins = simulation->circuit->fanin_start[network->lp_count];
    network->lps = ARENA_ARRAY(arena, struct lp, (size_t)network->lp_count + 1);
    network->cursors = ARENA_ARRAY(arena, cursor_t, pins);
    network->readers = ARENA_ARRAY(arena, flag_t, pins);
    network->active = ARENA_ARRAY(arena, uint64_t, network->row_count);
    network->inbox = ARENA_ARRAY(arena, _Atomic uint64_t, network->row_count);
    network->tentative = ARENA_ARRAY(arena, event_t, network->lp_count);
    if (!uses_floors(&simulation->options.cmb)) {
        network->clocks = ARENA_ARRAY(arena, _Atomic tick_t, network->lp_count);
        network->source_of_pin = ARENA_ARRAY(arena, uint32_t, pins);
    }
    return !arena->failed;
}

bool network_build(struct network *network, const struct simulation *simulation,
                   const uint32_t *part)
{
    const struct circuit *circuit = simulation->circuit;
    *network =
        (struct network){.first_gate_lp = circuit->first_register, .lp_count = circuit->net_count};
    for (enum gate_type type = GATE_DFF; type < GATE_TYPE_COUNT; type++)
        logic_fill_table(type, network->tables[type]);

    struct arena scratch = {0};
    flag_t *flag_of_net = ARENA_ARRAY(&scratch, flag_t, circuit->net_count);
    network->lp_of_net = ARENA_ARRAY(&network->arena, uint32_t, circuit->net_count);
    network->net_of_lp = ARENA_ARRAY(&network->arena, uint32_t, circuit->net_count);
    struct wiring wiring = {network, circuit, &simulation->options, flag_of_net};
    bool ok = !scratch.failed && !network->arena.failed &&
              layout_network(network, simulation, part, flag_of_net) &&
              allocate(network, simulation) &&
              (!uses_floors(&simulation->options.cmb) || wire_bands(&wiring, &scratch));
    if (ok)
        wire_lps(&wiring, simulation->timing);
    arena_release(&scratch);
    return ok;
}

void network_release(struct network *network)
{
    free(network->band_sources);
    free(network->band_targets);
    arena_release(&network->arena);
}

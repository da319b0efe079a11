#include "engines/cmb/probe.h"

#include "engines/cmb/worker.h"

#include <stdlib.h>

static bool add_probe(struct probes *probes, uint32_t net, uint32_t column)
{
    if (probes->probe_of_net[net])
        return true;
    probes->probe_of_net[net] = (uint32_t)probes->all.count + 1;
    return LIST_PUSH(&probes->all, (struct probe){.net = net, .column = column});
}

bool probes_init(struct cmb *cmb)
{
    const struct circuit *circuit = cmb->simulation->circuit;
    const bool *watched = cmb->simulation->sink.watched;
    struct probes *probes = &cmb->probes;
    probes->probe_of_net = ARENA_ARRAY(&cmb->arena, uint32_t, circuit->net_count);
    probes->rows = arena_array(&cmb->arena, cmb->window.max_vectors + 1, circuit->output_count);
    bool ok = !cmb->arena.failed;
    for (uint32_t column = 0; ok && column < circuit->output_count; column++)
        ok = add_probe(probes, circuit->outputs[column], column);
    for (uint32_t net = 0; ok && net < circuit->net_count; net++)
        if ((watched && watched[net]) || circuit_fanout_count(circuit, net) == 0)
            ok = add_probe(probes, net, NO_COLUMN);
    return ok;
}

void probes_release(struct probes *probes)
{
    free(probes->all.items);
    change_log_release(&probes->watched);
}

/* Consumes the events before `end`, stopping at the end of each cycle to sample an output. */
static bool drain(struct worker *worker, struct probe *probe, tick_t end, size_t row_count)
{
    const struct simulation *simulation = worker->cmb->simulation;
    struct probes *probes = &worker->cmb->probes;
    bool is_watched = simulation->sink.watched && simulation->sink.watched[probe->net];
    size_t width = simulation->circuit->output_count;
    tick_t period = simulation->timing->period;
    tick_t row_end = (probes->rows_reported + 1) * period;
    size_t row = probe->column == NO_COLUMN ? row_count : 0;

    cursor_t cursor = probe->cursor;
    for (;; row++, row_end += period) {
        tick_t limit = row < row_count ? row_end : end;
        for (event_t head; is_before(head = channel_head(&cursor, &worker->blocks), limit);
             cursor++)
            if (is_watched && !change_log_add(&probes->watched, event_time(head),
                                              change_make(probe->net, event_value(head))))
                return false;
        if (row >= row_count)
            break;
        probes->rows[row * width + probe->column] = (uint8_t)channel_value(cursor);
    }
    probe->cursor = cursor;
    return true;
}

static void copy_repeated_outputs(const struct probes *probes, const struct circuit *circuit,
                                  size_t row_count)
{
    size_t width = circuit->output_count;
    for (size_t column = 0; column < width; column++) {
        size_t first = probes->all.items[probes->probe_of_net[circuit->outputs[column]] - 1].column;
        for (size_t row = 0; first != column && row < row_count; row++)
            probes->rows[row * width + column] = probes->rows[row * width + first];
    }
}

bool probes_report(struct worker *worker, tick_t start, tick_t end)
{
    const struct simulation *simulation = worker->cmb->simulation;
    const struct sink *sink = &simulation->sink;
    struct probes *probes = &worker->cmb->probes;
    size_t row_count = end / simulation->timing->period - probes->rows_reported;
    for (size_t i = 0; i < probes->all.count; i++)
        if (!drain(worker, &probes->all.items[i], end, row_count))
            return fail_memory(simulation->diagnostics);
    copy_repeated_outputs(probes, simulation->circuit, row_count);
    probes->rows_reported += row_count;
    return change_log_report(&probes->watched, start, sink, simulation->diagnostics) &&
           (row_count == 0 || sink->outputs(sink->context, probes->rows, row_count));
}

static uint64_t count_unread(cursor_t *cursor, struct block_store *blocks)
{
    uint64_t count = 0;
    for (; channel_head(cursor, blocks) != END_OF_QUEUE; ++*cursor)
        count++;
    return count;
}

/* All the readers of a channel have stopped at the same place, so any one of them will do. */
uint64_t probes_count_unread(struct worker *worker)
{
    const struct circuit *circuit = worker->cmb->simulation->circuit;
    const struct network *network = &worker->cmb->network;
    struct probes *probes = &worker->cmb->probes;
    uint64_t count = 0;
    for (size_t i = 0; i < probes->all.count; i++)
        count += count_unread(&probes->all.items[i].cursor, &worker->blocks);
    for (uint32_t lp = network->first_gate_lp; lp < network->lp_count; lp++) {
        cursor_t *cursor = &network->cursors[network->lps[lp].first_pin];
        FOR_EACH_FANIN (source, circuit, network->net_of_lp[lp]) {
            if (channel_peek(*cursor) != END_OF_QUEUE && !probes->probe_of_net[*source]) {
                count += count_unread(cursor, &worker->blocks);
                probes->probe_of_net[*source] = UINT32_MAX; /* counted */
            }
            cursor++;
        }
    }
    return count;
}

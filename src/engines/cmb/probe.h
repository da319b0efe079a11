/* Probes are extra readers that collect the results: of outputs, of watched nets, and of nets that
 * no gate reads, since a channel needs a reader to free its blocks. Thread 0 drains them between
 * windows, so they need neither clocks nor activation. */
#ifndef CMBSIM_ENGINES_CMB_PROBE_H
#define CMBSIM_ENGINES_CMB_PROBE_H

#include "engines/change_log.h"
#include "engines/cmb/channel.h"

struct cmb;
struct worker;

struct probe {
    cursor_t cursor;
    uint32_t net;
    uint32_t column; /* its first among the outputs, or NO_COLUMN */
};

#define NO_COLUMN UINT32_MAX

struct probes {
    LIST(struct probe) all;
    uint32_t *probe_of_net; /* its index plus one, or 0 */
    uint8_t *rows;
    uint64_t rows_reported;
    struct change_log watched;
};

/* False when out of memory. */
bool probes_init(struct cmb *cmb);
void probes_release(struct probes *probes);

/* Gives the sink all that happened from `start` to `end` - 1. */
bool probes_report(struct worker *worker, tick_t start, tick_t end);

/* After the run: the events that were sent for times after its end, and so never happened. */
uint64_t probes_count_unread(struct worker *worker);

#endif

/* An omega network (Lawrie): 2^n terminals, and n stages of 2 x 2 switches with a perfect shuffle
 * before each. Stage s routes on bit n - 1 - s of the destination. A packet's head takes `hop`
 * ticks per wire and its flits follow one per tick, so with no other traffic the tail arrives
 *
 *     (n + 1) * hop + flits - 1
 *
 * ticks after the head left. Packets that want the same wire queue for it. */
#include "example.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    STAGES,
    HOP,
    FLITS,
    SENDERS,
    GAP
};

struct packet {
    uint64_t departure;
    uint32_t destination;
    uint32_t is_timer;
};

struct element {
    uint64_t checksum;
    uint32_t stages, hop, flits, gap;
    uint32_t stage;   /* of a switch */
    uint32_t line;    /* of a terminal */
    uint32_t next[2]; /* the process at the end of each output wire */
    uint64_t wire_free[2];
    uint64_t arrivals, total_latency, misrouted;
};

static void transmit(cmbsim_context *context, struct element *self, unsigned wire,
                     const struct packet *packet)
{
    uint64_t now = cmbsim_now(context);
    uint64_t start = now > self->wire_free[wire] ? now : self->wire_free[wire];
    self->wire_free[wire] = start + self->flits;
    cmbsim_send(context, self->next[wire], start + self->hop, packet);
}

static void run_switch(cmbsim_context *context, void *state, const void *payload)
{
    struct element *self = state;
    const struct packet *packet = payload;
    self->checksum = checksum_add(self->checksum, cmbsim_now(context) ^ packet->departure << 32);
    transmit(context, self, (packet->destination >> (self->stages - 1 - self->stage)) & 1, packet);
}

static void run_terminal(cmbsim_context *context, void *state, const void *payload)
{
    struct element *self = state;
    const struct packet *packet = payload;
    uint64_t now = cmbsim_now(context);
    if (packet->is_timer) {
        uint32_t destination = (uint32_t)(cmbsim_random(context) % (1U << self->stages));
        transmit(context, self, 0, &(struct packet){now, destination, 0});
        uint64_t pause = self->flits + cmbsim_random(context) % (2 * self->gap + 1);
        cmbsim_send(context, cmbsim_self(context), now + pause, packet);
        return;
    }
    self->checksum = checksum_add(self->checksum, now ^ packet->departure << 32);
    self->arrivals++;
    self->total_latency += now + self->flits - 1 - packet->departure;
    self->misrouted += packet->destination != self->line;
}

/* Processes go row by row: two terminals, and then the row's switch of each stage. */
static uint32_t terminal_on(uint32_t stages, uint32_t line)
{
    return line / 2 * (stages + 2) + line % 2;
}

static uint32_t end_of_wire(uint32_t stages, uint32_t line, uint32_t into_stage)
{
    uint32_t shuffled = (line << 1 | line >> (stages - 1)) & ((1U << stages) - 1);
    return into_stage == stages ? terminal_on(stages, line)
                                : shuffled / 2 * (stages + 2) + 2 + into_stage;
}

static void build(cmbsim_model *model, const uint64_t *values)
{
    uint32_t stages = (uint32_t)values[STAGES];
    uint32_t count = (1U << stages) / 2 * (stages + 2);
    for (uint32_t process = 0; process < count; process++) {
        uint32_t row = process / (stages + 2);
        uint32_t place = process % (stages + 2);
        struct element element = {.stages = stages,
                                  .hop = (uint32_t)values[HOP],
                                  .flits = (uint32_t)values[FLITS],
                                  .gap = (uint32_t)values[GAP],
                                  .stage = place - 2,
                                  .line = 2 * row + place};
        for (uint32_t wire = 0; wire < 2; wire++)
            element.next[wire] = place < 2 ? end_of_wire(stages, element.line, 0)
                                           : end_of_wire(stages, 2 * row + wire, place - 1);
        cmbsim_model_add_process(model, place < 2 ? run_terminal : run_switch, &element,
                                 sizeof element);
    }
    const struct element *element;
    for (uint32_t process = 0; (element = cmbsim_model_state(model, process)); process++)
        for (uint32_t wire = 0; wire < 2; wire++)
            cmbsim_model_link(model, process, element->next[wire], element->hop);
    for (uint32_t line = 0; line < 1U << stages && line < values[SENDERS]; line++)
        cmbsim_model_post(model, terminal_on(stages, line), 0, &(struct packet){.is_timer = 1});
}

static void report(const cmbsim_model *model, const uint64_t *values)
{
    struct element total = {0};
    for (uint32_t line = 0; line < 1U << values[STAGES]; line++) {
        const struct element *terminal =
            cmbsim_model_state(model, terminal_on((uint32_t)values[STAGES], line));
        total.arrivals += terminal->arrivals;
        total.total_latency += terminal->total_latency;
        total.misrouted += terminal->misrouted;
    }
    printf("packets %" PRIu64 "\nmisrouted %" PRIu64 "\nmean_latency %.6f\n", total.arrivals,
           total.misrouted,
           total.arrivals ? (double)total.total_latency / (double)total.arrivals : 0);
}

const struct example omega = {
    .name = "omega",
    .payload_size = sizeof(struct packet),
    .parameters =
        {
            [STAGES] = {"--stages", 8, 1, 16, "n, for 2^n terminals"},
            [HOP] = {"--hop", 2, 1, 1 << 20, "ticks per wire"},
            [FLITS] = {"--flits", 4, 1, 1 << 20, "the length of a packet"},
            [SENDERS] = {"--senders", 65536, 1, 65536, "at most this many terminals send"},
            [GAP] = {"--gap", 16, 0, 1 << 20, "mean idle ticks between a terminal's packets"},
        },
    .build = build,
    .report = report,
};

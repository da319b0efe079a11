/* A k-ary n-cube: k^n nodes on a torus. Packets go hop by hop, one dimension after another and the
 * short way round, and queue for busy links. Each node computes for a while, sends some packets,
 * and computes again once it has received as many. While it computes it knows when it will next
 * send, and tells the scheduler. */
#include "example.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    RADIX,
    DIMENSIONS,
    COMPUTE,
    PACKETS,
    HOP,
    WORK
};

enum {
    MAX_DIMENSIONS = 4,
    TICKS_PER_STEP = 4, /* of computing */
    TICKS_PER_PACKET = 4,
};

struct packet {
    uint32_t destination;
    uint32_t is_timer;
};

struct node {
    uint64_t checksum;
    uint32_t radix, nodes, compute, packets, hop, work;
    uint64_t link_free[MAX_DIMENSIONS][2];
    uint64_t compute_end; /* 0 while it waits for packets */
    uint64_t rounds, received;
};

/* `stride` is the radix to the power of the dimension. */
static uint32_t neighbour(uint32_t id, uint32_t radix, uint32_t stride, unsigned is_upward)
{
    uint32_t place = id / stride % radix;
    return id - place * stride + (place + (is_upward ? 1 : radix - 1)) % radix * stride;
}

static void route(cmbsim_context *context, struct node *self, const struct packet *packet)
{
    uint32_t id = cmbsim_self(context);
    uint32_t radix = self->radix;
    uint32_t dimension = 0;
    uint32_t stride = 1;
    for (; id / stride % radix == packet->destination / stride % radix; stride *= radix)
        dimension++;
    uint32_t way_up = (packet->destination / stride % radix + radix - id / stride % radix) % radix;
    unsigned is_upward = way_up <= radix / 2;

    uint64_t *link_free = &self->link_free[dimension][is_upward];
    uint64_t start = cmbsim_now(context) > *link_free ? cmbsim_now(context) : *link_free;
    *link_free = start + TICKS_PER_PACKET;
    cmbsim_send(context, neighbour(id, radix, stride, is_upward), start + self->hop, packet);
}

/* In a round all nodes send the same distances, so each receives as much as it sends. */
static void send_packets(cmbsim_context *context, struct node *self)
{
    for (uint32_t i = 0; i < self->packets; i++) {
        uint64_t offset = 1 + checksum_add(self->rounds, i + 1000) % (self->nodes - 1);
        route(context, self,
              &(struct packet){(uint32_t)((cmbsim_self(context) + offset) % self->nodes), 0});
    }
    self->rounds++;
    self->compute_end = 0;
}

static void run_node(cmbsim_context *context, void *state, const void *payload)
{
    struct node *self = state;
    const struct packet *packet = payload;
    uint64_t now = cmbsim_now(context);
    uint32_t id = cmbsim_self(context);
    self->checksum = checksum_add(self->checksum, now ^ (uint64_t)packet->destination << 32);
    if (packet->is_timer && now < self->compute_end) {
        self->checksum = busy_work(self->checksum, self->work);
        cmbsim_send(context, id, now + TICKS_PER_STEP, packet);
    } else if (packet->is_timer) {
        send_packets(context, self);
    } else if (packet->destination != id) {
        route(context, self, packet);
    } else {
        self->received++;
    }
    if (self->compute_end == 0 && self->received >= self->rounds * self->packets) {
        self->compute_end = now + self->compute;
        cmbsim_promise_quiet(context, self->compute_end);
        cmbsim_send(context, id, now + 1, &(struct packet){.is_timer = 1});
    }
}

static void build(cmbsim_model *model, const uint64_t *values)
{
    struct node node = {.radix = (uint32_t)values[RADIX],
                        .nodes = 1,
                        .compute = (uint32_t)values[COMPUTE],
                        .packets = (uint32_t)values[PACKETS],
                        .hop = (uint32_t)values[HOP],
                        .work = (uint32_t)values[WORK]};
    for (uint64_t dimension = 0; dimension < values[DIMENSIONS]; dimension++)
        node.nodes *= node.radix;
    for (uint32_t id = 0; id < node.nodes; id++)
        cmbsim_model_add_process(model, run_node, &node, sizeof node);
    for (uint32_t id = 0; id < node.nodes; id++) {
        for (uint32_t stride = 1; stride < node.nodes; stride *= node.radix)
            for (unsigned is_upward = 0; is_upward < 2; is_upward++)
                cmbsim_model_link(model, id, neighbour(id, node.radix, stride, is_upward),
                                  node.hop);
        cmbsim_model_post(model, id, 0, &(struct packet){.is_timer = 1});
    }
}

static void report(const cmbsim_model *model, const uint64_t *values)
{
    (void)values;
    printf("rounds %" PRIu64 "\n", ((const struct node *)cmbsim_model_state(model, 0))->rounds);
}

const struct example ncube = {
    .name = "ncube",
    .payload_size = sizeof(struct packet),
    .parameters =
        {
            [RADIX] = {"--radix", 8, 2, 64, "k"},
            [DIMENSIONS] = {"--dimensions", 2, 1, MAX_DIMENSIONS, "n"},
            [COMPUTE] = {"--compute", 100, 1, 1 << 30, "ticks per compute phase"},
            [PACKETS] = {"--packets", 4, 1, 1 << 16, "packets per node and message phase"},
            [HOP] = {"--hop", 1, 1, 1 << 20, "ticks per link"},
            [WORK] = {"--work", 10, 0, 1 << 30, "rounds of arithmetic per step of computing"},
        },
    .build = build,
    .report = report,
};

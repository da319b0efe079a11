/* Partitioning by METIS (Karypis and Kumar), on the graph of flip-flops and gates. */
#include "circuit/partition.h"

#include "config.h"

#ifndef HAVE_METIS

bool partition_has_metis(void)
{
    return false;
}

bool partition_by_metis(struct partition *partition, const struct circuit *circuit,
                        struct diagnostics *diagnostics)
{
    (void)partition;
    (void)circuit;
    return fail_input(diagnostics, "this cmbsim was built without METIS; choose another partition");
}

#else

#include <metis.h>
#include <pthread.h>
#include <signal.h>

/* A flip-flop's output is known a cycle ahead, so it is the cheap place to cut. */
enum {
    REGISTER_EDGE_WEIGHT = 1,
    GATE_EDGE_WEIGHT = 4,
};

/* METIS adds up weights in its own 32-bit type. */
#define MAX_TOTAL_WEIGHT ((uint64_t)1 << 29)

/* Vertex v is net first_register + v. Each edge is listed at both ends, once, with one weight. */
struct graph {
    idx_t *edge_start, *neighbour, *edge_weight, *vertex_weight;
    idx_t *last_edge; /* by vertex: one past the edge that was last added towards it */
    idx_t edge_count;
};

bool partition_has_metis(void)
{
    return true;
}

static void add_edge(struct graph *graph, const struct circuit *circuit, uint32_t net,
                     uint32_t other, uint32_t driver)
{
    if (other < circuit->first_register || other == net)
        return;
    uint32_t vertex = other - circuit->first_register;
    if (graph->last_edge[vertex] <= graph->edge_start[net - circuit->first_register]) {
        graph->neighbour[graph->edge_count] = (idx_t)vertex;
        graph->last_edge[vertex] = ++graph->edge_count;
    }
    idx_t *weight = &graph->edge_weight[graph->last_edge[vertex] - 1];
    *weight = MAX(*weight, driver < circuit->first_gate ? REGISTER_EDGE_WEIGHT : GATE_EDGE_WEIGHT);
}

static void build_graph(struct graph *graph, const struct partition *partition,
                        const struct circuit *circuit)
{
    uint64_t total = partition_total_weight(partition, circuit);
    for (uint32_t net = circuit->first_register; net < circuit->net_count; net++) {
        uint32_t vertex = net - circuit->first_register;
        uint64_t weight = partition_weight(partition, net) / (total / MAX_TOTAL_WEIGHT + 1);
        graph->vertex_weight[vertex] = (idx_t)MAX(weight, 1);
        FOR_EACH_FANIN (source, circuit, net)
            add_edge(graph, circuit, net, *source, *source);
        FOR_EACH_FANOUT (reader, circuit, net)
            add_edge(graph, circuit, net, *reader, net);
        graph->edge_start[vertex + 1] = graph->edge_count;
    }
}

/* METIS seeds the C library's one random generator, and swaps signal handlers while it works. */
static int call_metis(struct graph *graph, idx_t vertices, idx_t parts, idx_t *part)
{
    static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;
    struct sigaction on_termination;
    idx_t constraints = 1;
    idx_t cut;
    pthread_mutex_lock(&one_at_a_time);
    sigaction(SIGTERM, NULL, &on_termination);
    int status = METIS_PartGraphKway(&vertices, &constraints, graph->edge_start, graph->neighbour,
                                     graph->vertex_weight, NULL, graph->edge_weight, &parts, NULL,
                                     NULL, NULL, &cut, part);
    sigaction(SIGTERM, &on_termination, NULL);
    pthread_mutex_unlock(&one_at_a_time);
    return status;
}

bool partition_by_metis(struct partition *partition, const struct circuit *circuit,
                        struct diagnostics *diagnostics)
{
    /* METIS fails on one part, and prints complaints if parts are nearly empty. */
    uint32_t vertices = circuit->net_count - circuit->first_register;
    uint32_t parts = MIN(partition->parts, vertices / 4);
    size_t edges = (size_t)2 * circuit->fanin_start[circuit->net_count];
    if (parts < 2)
        return true;
    if (edges > MAX_TOTAL_WEIGHT)
        return fail_input(diagnostics, "the circuit is too large for METIS");

    struct arena scratch = {0};
    struct graph graph = {.edge_start = ARENA_ARRAY(&scratch, idx_t, (size_t)vertices + 1)};
    graph.neighbour = ARENA_ARRAY(&scratch, idx_t, edges);
    graph.edge_weight = ARENA_ARRAY(&scratch, idx_t, edges);
    graph.vertex_weight = ARENA_ARRAY(&scratch, idx_t, vertices);
    graph.last_edge = ARENA_ARRAY(&scratch, idx_t, vertices);
    idx_t *part = ARENA_ARRAY(&scratch, idx_t, vertices);
    int status = METIS_ERROR_MEMORY;
    if (!scratch.failed) {
        build_graph(&graph, partition, circuit);
        status = call_metis(&graph, (idx_t)vertices, (idx_t)parts, part);
    }
    for (uint32_t vertex = 0; status == METIS_OK && vertex < vertices; vertex++)
        partition->owner[circuit->first_register + vertex] = (uint32_t)part[vertex];
    arena_release(&scratch);
    return status == METIS_OK ||
           (status == METIS_ERROR_MEMORY ? fail_memory(diagnostics)
                                         : fail_system(diagnostics, "METIS failed (%d)", status));
}

#endif

#include "analysis/path_tree.h"

#include "base/arena.h"
#include "base/compiler.h"

#define LEAST_MERGED_NODES ((size_t)1 << 18)

uint32_t path_extend(struct path_tree *tree, uint32_t path, uint32_t gate, uint64_t cost)
{
    uint32_t node = tree->first_free;
    if (node != PATH_EMPTY) {
        tree->first_free = tree->nodes.items[node].parent;
    } else {
        if (tree->nodes.count >= UINT32_MAX || !LIST_RESERVE(&tree->nodes, 2))
            return PATH_EMPTY;
        tree->nodes.count = MAX(tree->nodes.count, PATH_EMPTY + 1);
        node = (uint32_t)tree->nodes.count++;
    }
    tree->nodes.items[node] = (struct path_node){path, 1, gate, cost};
    tree->in_use++;
    path_keep(tree, path);
    return node;
}

void path_keep(struct path_tree *tree, uint32_t path)
{
    if (path != PATH_EMPTY)
        tree->nodes.items[path].references++;
}

static void free_node(struct path_tree *tree, uint32_t node)
{
    tree->nodes.items[node] = (struct path_node){.parent = tree->first_free};
    tree->first_free = node;
    tree->in_use--;
}

void path_drop(struct path_tree *tree, uint32_t path)
{
    while (path != PATH_EMPTY && --tree->nodes.items[path].references == 0) {
        uint32_t parent = tree->nodes.items[path].parent;
        free_node(tree, path);
        path = parent;
    }
}

struct last_seen {
    uint32_t stretch, node;
};

static void merge_stretch(struct path_tree *tree, uint32_t end, const bool *is_inner,
                          struct last_seen *of_gate)
{
    struct path_node *nodes = tree->nodes.items;
    for (uint32_t kept = end;;) {
        of_gate[nodes[kept].gate] = (struct last_seen){end, kept};
        uint32_t parent;
        while (is_inner[parent = nodes[kept].parent] &&
               of_gate[nodes[parent].gate].stretch == end) {
            nodes[of_gate[nodes[parent].gate].node].cost += nodes[parent].cost;
            nodes[kept].parent = nodes[parent].parent;
            free_node(tree, parent);
        }
        if (!is_inner[parent])
            return;
        kept = parent;
    }
}

bool path_tree_merge_if_large(struct path_tree *tree, uint32_t net_count)
{
    if (tree->in_use < MAX(tree->merge_at, LEAST_MERGED_NODES))
        return true;
    struct arena scratch = {0};
    bool *is_inner =
        ARENA_ARRAY(&scratch, bool, tree->nodes.count); /* only its child refers to it */
    struct last_seen *of_gate = ARENA_ARRAY(&scratch, struct last_seen, net_count);
    const struct path_node *nodes = tree->nodes.items;
    bool ok = !scratch.failed;
    for (uint32_t node = PATH_EMPTY + 1; ok && node < tree->nodes.count; node++)
        if (nodes[node].references && nodes[node].parent != PATH_EMPTY)
            is_inner[nodes[node].parent] = nodes[nodes[node].parent].references == 1;
    for (uint32_t node = PATH_EMPTY + 1; ok && node < tree->nodes.count; node++)
        if (nodes[node].references && !is_inner[node])
            merge_stretch(tree, node, is_inner, of_gate);
    tree->merge_at = 2 * tree->in_use;
    arena_release(&scratch);
    return ok;
}

/* A set of nets that can tell a member's place in it, in two bits per net of the circuit. */
#ifndef CMBSIM_ENGINES_LOCKSTEP_NET_SET_H
#define CMBSIM_ENGINES_LOCKSTEP_NET_SET_H

#include "base/arena.h"

#include <stdint.h>

struct net_set {
    struct net_set_word {
        uint64_t members;
        uint32_t members_before;
    } * words;
};

/* Check the arena afterwards. */
static inline struct net_set net_set_new(uint32_t net_count, struct arena *arena)
{
    return (struct net_set){ARENA_ARRAY(arena, struct net_set_word, net_count / 64 + 1)};
}

static inline bool net_set_has(struct net_set set, uint32_t net)
{
    return (set.words[net / 64].members >> net % 64) & 1;
}

static inline void net_set_add(struct net_set set, uint32_t net)
{
    set.words[net / 64].members |= (uint64_t)1 << net % 64;
}

/* After the last addition, and before net_set_count_below. */
static inline void net_set_index(struct net_set set, uint32_t net_count)
{
    for (uint32_t word = 0; word < net_count / 64; word++)
        set.words[word + 1].members_before =
            set.words[word].members_before +
            (uint32_t)__builtin_popcountll(set.words[word].members);
}

static inline uint32_t net_set_count_below(struct net_set set, uint32_t net)
{
    uint64_t below = set.words[net / 64].members & (((uint64_t)1 << net % 64) - 1);
    return set.words[net / 64].members_before + (uint32_t)__builtin_popcountll(below);
}

#endif

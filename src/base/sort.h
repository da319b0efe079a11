/* Stable sorting in linear time. */
#ifndef CMBSIM_BASE_SORT_H
#define CMBSIM_BASE_SORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Orders `items` by key[item], in memory that grows with the largest key. For several keys, sort
 * by the least significant first. False when out of memory. */
bool sort_by_key(uint32_t *items, size_t count, const uint32_t *key);

#endif

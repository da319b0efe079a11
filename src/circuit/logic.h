/* Three-valued logic, and the gate types. */
#ifndef CMBSIM_CIRCUIT_LOGIC_H
#define CMBSIM_CIRCUIT_LOGIC_H

#include "base/text.h"

/* A value fits in two bits. The fourth code pads a gate's missing pins in a table index. */
enum logic_value {
    LOGIC_0,
    LOGIC_1,
    LOGIC_X,
    LOGIC_ABSENT,
};

#define LOGIC_CHARACTERS "01x"

enum gate_type {
    GATE_INPUT,
    GATE_UNDRIVEN,
    GATE_DFF,
    GATE_BUF,
    GATE_NOT,
    GATE_AND,
    GATE_NAND,
    GATE_OR,
    GATE_NOR,
    GATE_XOR,
    GATE_XNOR,
    GATE_TYPE_COUNT,
};

const char *gate_type_name(enum gate_type type);

/* Looks up the type of a gate or flip-flop, in any letter case. On failure, `spelling` has the
 * nearest name. */
bool gate_type_parse(struct text name, enum gate_type *type, struct spelling *spelling);

/* Every gate is symmetric, so its output follows from this summary of any number of pins. */
struct pin_summary {
    unsigned seen;   /* bit v is set if a pin has value v */
    unsigned parity; /* of the number of ones */
};

static inline void pin_summary_add(struct pin_summary *summary, unsigned value)
{
    summary->seen |= 1U << value;
    summary->parity ^= value == LOGIC_1;
}

uint8_t logic_evaluate(enum gate_type type, struct pin_summary pins);

/* Gates of up to four pins are evaluated by table: pin p is bits 2p and 2p+1 of the index. */
enum {
    LOGIC_TABLE_PINS = 4,
    LOGIC_TABLE_SIZE = 1 << (2 * LOGIC_TABLE_PINS),
};

void logic_fill_table(enum gate_type type, uint8_t table[LOGIC_TABLE_SIZE]);

#endif

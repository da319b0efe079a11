#include "circuit/timing.h"
#include "netlist.h"
#include "unit.h"

#include <string.h>

static bool parse(const char *text, struct circuit *circuit)
{
    struct diagnostics diagnostics = {0};
    return netlist_parse("test", text_of(text), (struct netlist_options){0}, circuit, &diagnostics);
}

static void nets_are_numbered_by_kind_and_rank(void)
{
    struct circuit circuit;
    REQUIRE(parse("y = AND(m, q)\nm = OR(b, floating)\nINPUT(b)\nq = DFF(y)\nINPUT(a)", &circuit));
    const char *const expected[] = {"b", "a", "floating", "q", "m", "y"};
    CU_ASSERT_EQUAL(circuit.net_count, COUNT_OF(expected));
    for (uint32_t net = 0; net < COUNT_OF(expected); net++)
        CU_ASSERT_STRING_EQUAL(circuit_net_name(&circuit, net), expected[net]);
    CU_ASSERT(circuit.input_count == 2 && circuit.first_register == 3 && circuit.first_gate == 4);
    CU_ASSERT_EQUAL(circuit.loops.count, 0);
    circuit_release(&circuit);
}

static void fanout_lists_a_reader_once_per_pin(void)
{
    struct circuit circuit;
    REQUIRE(parse("INPUT(a)\ny = AND(a, a)\nz = OR(y, a)", &circuit));
    CU_ASSERT_EQUAL(circuit_fanout_count(&circuit, 0), 3);
    CU_ASSERT(circuit.fanout[0] == 1 && circuit.fanout[1] == 1 && circuit.fanout[2] == 2);
    CU_ASSERT_EQUAL(circuit_fanout_count(&circuit, 2), 0);
    circuit_release(&circuit);
}

static void loops_are_found_whole(void)
{
    struct circuit circuit;
    REQUIRE(parse("INPUT(a)\nout = NOT(self)\nself = AND(self, q)\n"
                  "q = NAND(in, qn)\nqn = NAND(a, q)\nin = NOT(a)",
                  &circuit));
    CU_ASSERT_EQUAL(circuit.loops.count, 2);
    CU_ASSERT(circuit.loops.items[0].first == 2 && circuit.loops.items[0].end == 4);
    CU_ASSERT(circuit.loops.items[1].first == 4 && circuit.loops.items[1].end == 5);
    CU_ASSERT_STRING_EQUAL(circuit_net_name(&circuit, 4), "self");
    circuit_release(&circuit);
}

static void default_period_counts_a_flip_flops_delay(void)
{
    struct circuit circuit;
    struct timing timing;
    REQUIRE(parse("INPUT(a)\nq = DFF(y)\ny = AND(a, q)", &circuit));
    REQUIRE(timing_init(&timing, &circuit));
    CU_ASSERT_EQUAL(timing.period, 3);
    timing.delay[1] = TIMING_MAX_DELAY;
    timing.delay[2] = 7;
    CU_ASSERT(timing_analyze(&timing, &circuit));
    CU_ASSERT_EQUAL(timing.period, (tick_t)TIMING_MAX_DELAY + 8);
    CU_ASSERT(timing.least_delay == 7 && timing.greatest_delay == TIMING_MAX_DELAY);
    timing_release(&timing);
    circuit_release(&circuit);
}

static void tables_follow_three_valued_logic(void)
{
    static const struct {
        enum gate_type type;
        const char *outputs; /* for 00 01 0x 10 11 1x x0 x1 xx */
    } cases[] = {{GATE_AND, "00001x0xx"}, {GATE_NAND, "11110x1xx"}, {GATE_OR, "01x111x1x"},
                 {GATE_NOR, "10x000x0x"}, {GATE_XOR, "01x10xxxx"},  {GATE_XNOR, "10x01xxxx"}};
    uint8_t table[LOGIC_TABLE_SIZE];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        logic_fill_table(cases[i].type, table);
        for (unsigned row = 0; row < 9; row++)
            CU_ASSERT_EQUAL(LOGIC_CHARACTERS[table[0xf0 + row / 3 * 4 + row % 3]],
                            cases[i].outputs[row]);
    }
}

CU_TestInfo circuit_tests[] = {
    TEST(nets_are_numbered_by_kind_and_rank),
    TEST(fanout_lists_a_reader_once_per_pin),
    TEST(loops_are_found_whole),
    TEST(default_period_counts_a_flip_flops_delay),
    TEST(tables_follow_three_valued_logic),
    CU_TEST_INFO_NULL,
};

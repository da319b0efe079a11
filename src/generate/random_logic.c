/* Random logic that is shaped like real logic: a grid of gates whose depth does not grow with
 * its size, with mostly short wires, and with flip-flops that lead from its end back to its start.
 * Gate g is in column g / depth and level g % depth. */
#include "generate/generate.h"

#include "base/random.h"

enum {
    DEFAULT_DEPTH = 20,
    DEFAULT_PORTS = 64,
    NEARBY_COLUMNS = 16,
    ONE_LONG_WIRE_IN = 256,
};

struct grid {
    struct recipe recipe;
    uint32_t columns;
    struct random random;
    struct output_file *file;
};

static uint32_t scale(uint32_t index, uint32_t from, uint32_t to)
{
    return (uint32_t)((uint64_t)index * to / from);
}

static uint32_t gate_at(const struct grid *grid, uint32_t column, uint32_t level)
{
    return MIN(column * grid->recipe.depth + level, grid->recipe.size - 1);
}

static uint32_t nearby_column(struct grid *grid, uint32_t column)
{
    if (random_below(&grid->random, ONE_LONG_WIRE_IN) == 0)
        return random_below(&grid->random, grid->columns);
    uint32_t first = column - MIN(column, NEARBY_COLUMNS);
    uint32_t end = MIN(column + NEARBY_COLUMNS + 1, grid->columns);
    return first + random_below(&grid->random, end - first);
}

/* The first pin continues the column, so that few gates go unread. */
static void write_pin(struct grid *grid, uint32_t gate, bool is_first)
{
    const struct recipe *recipe = &grid->recipe;
    uint32_t level = gate % recipe->depth;
    uint32_t column = is_first ? gate / recipe->depth : nearby_column(grid, gate / recipe->depth);
    if (!is_first)
        level -= random_below(&grid->random, MIN(level, 3) + 1);
    if (level > 0)
        output_format(grid->file, "g%u", gate_at(grid, column, level - 1));
    else if (recipe->registers > 0 && random_below(&grid->random, 8) > 0)
        output_format(grid->file, "r%u", scale(column, grid->columns, recipe->registers));
    else
        output_format(grid->file, "i%u", random_below(&grid->random, recipe->inputs));
}

static void write_gate(struct grid *grid, uint32_t gate)
{
    static const struct {
        const char *type;
        unsigned pins;
    } mix[] = {{"NOT", 1}, {"NOT", 1},  {"BUF", 1}, {"NAND", 2}, {"NAND", 2}, {"NAND", 2},
               {"NOR", 2}, {"NOR", 2},  {"AND", 2}, {"OR", 2},   {"XOR", 2},  {"NAND", 3},
               {"NOR", 3}, {"XNOR", 2}, {"AND", 4}, {"OR", 3}};
    uint32_t choice = random_below(&grid->random, COUNT_OF(mix));
    output_format(grid->file, "g%u = %s(", gate, mix[choice].type);
    for (unsigned pin = 0; pin < mix[choice].pins; pin++) {
        write_pin(grid, gate, pin == 0);
        output_string(grid->file, pin + 1 < mix[choice].pins ? ", " : ")\n");
    }
}

static uint32_t or_default(uint32_t given, uint32_t fallback)
{
    return given == GENERATE_DEFAULT ? fallback : given;
}

void generate_random_logic(struct output_file *file, const struct recipe *recipe)
{
    struct grid grid = {.recipe = *recipe, .random = {recipe->seed}, .file = file};
    struct recipe *own = &grid.recipe;
    own->depth = MIN(or_default(own->depth, DEFAULT_DEPTH), own->size);
    grid.columns = (own->size + own->depth - 1) / own->depth;
    own->inputs = or_default(own->inputs, CLAMP(grid.columns, 4, DEFAULT_PORTS));
    own->outputs = or_default(own->outputs, MIN(grid.columns, DEFAULT_PORTS));
    own->registers = or_default(own->registers, grid.columns);

    output_format(file, "# Random logic: %u gates, at most %u deep, and %u flip-flops.\n\n",
                  own->size, own->depth, own->registers);
    generate_ports(file, "INPUT", "i", own->inputs);
    for (uint32_t i = 0; i < own->outputs; i++)
        output_format(file, "OUTPUT(g%u)\n",
                      gate_at(&grid, scale(i, own->outputs, grid.columns), own->depth - 1));
    output_string(file, "\n");
    for (uint32_t i = 0; i < own->registers && output_ok(file); i++)
        output_format(file, "r%u = DFF(g%u)\n", i,
                      gate_at(&grid, scale(i, own->registers, grid.columns), own->depth - 1));
    for (uint32_t gate = 0; gate < own->size && output_ok(file); gate++)
        write_gate(&grid, gate);
}

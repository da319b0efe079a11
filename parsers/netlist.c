#include "netlist.h"

#include "base/text_input.h"
#include "bench_parser.h"

bool netlist_parse(const char *name, struct text source, struct circuit *circuit,
                   struct diagnostics *diagnostics)
{
    struct builder builder;
    builder_init(&builder, name, source, diagnostics);
    bool ok =
        (bench_read(&builder) || fail_memory(diagnostics)) && builder_finish(&builder, circuit);
    builder_release(&builder);
    return ok;
}

bool netlist_load(const char *path, struct circuit *circuit, struct diagnostics *diagnostics)
{
    struct text_input *input = text_input_open(path, diagnostics);
    struct text source;
    bool ok = input && text_input_all(input, &source) &&
              netlist_parse(text_input_name(input), source, circuit, diagnostics);
    text_input_close(input);
    return ok;
}

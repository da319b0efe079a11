/* What the scanners share: they read the builder's source from memory, and give every token as
 * a piece of that source, so that names need no copy and errors know their place. */
#ifndef CMBSIM_PARSERS_SCAN_SOURCE_H
#define CMBSIM_PARSERS_SCAN_SOURCE_H

#include "base/compiler.h"
#include "base/text.h"

#include <setjmp.h>
#include <string.h>

struct scan_source {
    struct text text;
    size_t buffered; /* bytes that flex has taken */
    struct text token;
    jmp_buf out_of_memory; /* flex's own answer would be to exit */
};

static inline int scan_source_fill(struct scan_source *source, char *buffer, size_t size)
{
    size = MIN(size, source->text.length - source->buffered);
    memcpy(buffer, source->text.start + source->buffered, size);
    source->buffered += size;
    return (int)size;
}

static inline struct text scan_source_advance(struct scan_source *source, size_t length)
{
    source->token = (struct text){source->token.start + source->token.length, length};
    return source->token;
}

#endif

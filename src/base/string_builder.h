/* A string that grows, and remembers if it could not. Zeroed, it is empty; free(text.items) ends
 * it. */
#ifndef CMBSIM_BASE_STRING_BUILDER_H
#define CMBSIM_BASE_STRING_BUILDER_H

#include "base/compiler.h"
#include "base/list.h"

struct string_builder {
    LIST(char) text;
    bool failed;
};

void string_append(struct string_builder *string, const char *format, ...) PRINTF_LIKE(2);

static inline const char *string_text(const struct string_builder *string)
{
    return string->text.count ? string->text.items : "";
}

#endif

#include "base/string_builder.h"

#include <stdarg.h>
#include <stdio.h>

void string_append(struct string_builder *string, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0 || !LIST_RESERVE(&string->text, (size_t)length + 1)) {
        string->failed = true;
        return;
    }
    va_start(arguments, format);
    vsnprintf(string->text.items + string->text.count, (size_t)length + 1, format, arguments);
    va_end(arguments);
    string->text.count += (size_t)length;
}

/* The body of bison's yyreport_syntax_error, which every grammar needs its own copy of, as it
 * works on that grammar's types. It says what was expected and what was found. */
#ifndef CMBSIM_PARSERS_SYNTAX_ERROR_H
#define CMBSIM_PARSERS_SYNTAX_ERROR_H

#include <stdio.h>

#define DEFINE_SYNTAX_ERROR_REPORT(reader_type)                                                    \
    static int yyreport_syntax_error(const yypcontext_t *context, void *scanner,                   \
                                     struct builder *builder, struct scan_source *source,          \
                                     reader_type *reader)                                          \
    {                                                                                              \
        (void)scanner, (void)reader;                                                               \
        yysymbol_kind_t kinds[YYNTOKENS];                                                          \
        int count = yypcontext_expected_tokens(context, kinds, YYNTOKENS);                         \
        char expected[256] = "";                                                                   \
        for (int i = 0; i < count; i++) {                                                          \
            size_t used = strlen(expected);                                                        \
            if (kinds[i] != YYSYMBOL_YYEOF || count == 1)                                          \
                snprintf(expected + used, sizeof expected - used, "%s%s", used ? " or " : "",      \
                         yysymbol_name(kinds[i]));                                                 \
        }                                                                                          \
        builder_error(builder, source->token.start, "expected %s, but found %s",                   \
                      count > 6 ? "something else" : expected,                                     \
                      yysymbol_name(yypcontext_token(context)));                                   \
        return 0;                                                                                  \
    }

#endif

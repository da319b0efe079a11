/* Tokens of the .bench format. It has no reserved words: a net may be called `and` or `INPUT`. */
%option reentrant bison-bridge noyywrap nounput noinput nodefault never-interactive 8bit full
%option prefix="bench_" outfile="lex.yy.c" extra-type="struct scan_source *"

%top{
#include "bench_parser.h"
#include "scan_source.h"
}

%{
#define YYSTYPE BENCH_STYPE
#define YY_INPUT(buffer, result, size) result = scan_source_fill(yyextra, buffer, (size_t)(size))
#define YY_USER_ACTION *yylval = scan_source_advance(yyextra, (size_t)yyleng);
#define YY_FATAL_ERROR(message) longjmp(bench_get_extra(yyscanner)->out_of_memory, 1)
#define YY_READ_BUF_SIZE (1 << 30)
%}

blank   [ \t\f\v]|"\xc2\xa0"
comment #[^\n]*
letter  [^\x00-\x20\x7f(),=#\xc2]|\xc2[^\x00-\x7f\xa0]

%%

{blank}+|{comment}          ;
\n                          return NEWLINE;
,({blank}*{comment}?\n)*    return COMMA; /* a list of pins may go on after a comma */
"("                         return OPEN;
")"                         return CLOSE;
"="                         return EQUALS;
{letter}+                   return NAME;
.                           return STRAY;
<<EOF>>                     { *yylval = scan_source_advance(yyextra, 0); return BENCH_EOF; }

%%

bool bench_read(struct builder *builder)
{
    struct scan_source source = {.text = builder->source, .token.start = builder->source.start};
    yyscan_t scanner;
    if (yylex_init_extra(&source, &scanner) != 0)
        return false;
    volatile bool ok = false;
    if (setjmp(source.out_of_memory) == 0)
        ok = bench_parse(scanner, builder, &source) != 2;
    yylex_destroy(scanner);
    return ok;
}

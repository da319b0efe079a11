/* The .bench format: one declaration per line. After an error, parsing resumes on the next. */
%require "3.6"
%define api.pure full
%define api.prefix {bench_}
%define api.value.type {struct text}
%define parse.error custom
%define lr.type canonical-lr /* so that an error lists just the tokens that could follow */
%define lr.default-reduction consistent
%param {void *scanner}
%parse-param {struct builder *builder} {struct scan_source *source}

%code requires {
#include "circuit/builder.h"
#include "scan_source.h"
}

%code provides {
int bench_lex(BENCH_STYPE *value, void *scanner);

/* Feeds the builder from its source. False when the scanner or parser is out of memory. */
bool bench_read(struct builder *builder);
}

%code {
#include "syntax_error.h"

#define bench_error(scanner, builder, source, message) ((void)0) /* only for lack of memory */
}

%token NAME "a name" NEWLINE "the end of the line" STRAY "a character that is not text"
%token OPEN "'('" CLOSE "')'" COMMA "','" EQUALS "'='"
%token BENCH_EOF 0 "the end of the file"

%%

file: line | file NEWLINE line { if (builder_gave_up(builder)) YYABORT; } ;

line:
    %empty
  | port
  | gate
  | error { builder_drop_pins(builder); }
  ;

port: NAME OPEN NAME CLOSE {
        if (text_equals_nocase($1, "INPUT"))
            builder_input(builder, $3);
        else if (text_equals_nocase($1, "OUTPUT"))
            builder_output(builder, $3);
        else
            builder_error(builder, $1.start,
                          "expected INPUT(net), OUTPUT(net) or net = GATE(nets), not '%.*s'",
                          TEXT_ARG($1));
    } ;

gate: NAME EQUALS NAME OPEN pin_list CLOSE { builder_gate(builder, $1, $3); } ;

pin_list: %empty | pins ;
pins: pin | pins COMMA pin ;
pin: NAME { builder_pin(builder, $1); } ;

%%

DEFINE_SYNTAX_ERROR_REPORT

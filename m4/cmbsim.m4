# Sets WARNING_CFLAGS, and adds --enable-werror.
AC_DEFUN([CMBSIM_WARNINGS], [
  AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings errors])])
  WARNING_CFLAGS="-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes"
  WARNING_CFLAGS="$WARNING_CFLAGS -Wformat=2 -Wundef -Wvla"
  AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
  AC_SUBST([WARNING_CFLAGS])
])

# A release tarball holds the generated parsers; a checkout needs flex and bison to make them.
AC_DEFUN([CMBSIM_REQUIRE_PARSER_TOOLS], [
  AS_IF([test ! -f "$srcdir/parsers/bench_parser.c"], [
    AS_IF([test "$LEX" = :], [AC_MSG_ERROR([flex is needed to build from a checkout])])
    AS_IF([$YACC --version >/dev/null 2>&1], [],
          [AC_MSG_ERROR([bison is needed to build from a checkout])])
  ])
])

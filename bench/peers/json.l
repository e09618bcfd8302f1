/* The tokens of RFC 8259. json.y includes this scanner, so the compiler sees both as one unit. */
%option full 8bit batch never-interactive noyywrap noinput nounput nodefault

%{
#define YY_DECL static int yylex(void)
#define OFFSET ((uint32_t)(yytext - input))
#define LEAF(kind, token) return yylval.node = add_node(kind, OFFSET, OFFSET + (uint32_t)yyleng, 0), token
%}

TAIL    [\x80-\xbf]
TWO     [\xc2-\xdf]{TAIL}
THREE   (\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef]{TAIL}|\xed[\x80-\x9f]){TAIL}
FOUR    (\xf0[\x90-\xbf]|[\xf1-\xf3]{TAIL}|\xf4[\x80-\x8f]){TAIL}{TAIL}
PLAIN   [\x20\x21\x23-\x5b\x5d-\x7f]|{TWO}|{THREE}|{FOUR}
ESCAPE  \\(["\\/bfnrt]|u[0-9a-fA-F]{4})

%%

[ \t\r\n]+                                     ;
\"({PLAIN}|{ESCAPE})*\"                        LEAF(kJsonString, STRING);
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)? LEAF(kJsonNumber, SCALAR);
true                                           LEAF(kJsonTrue, SCALAR);
false                                          LEAF(kJsonFalse, SCALAR);
null                                           LEAF(kJsonNull, SCALAR);
[{}\[\]]                                       { yylval.offset = OFFSET; return yytext[0]; }
[,:]                                           return yytext[0];
.                                              return INVALID;

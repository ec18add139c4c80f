/*
 * A small scripting language.
 */
grammar Script;

options { caseInsensitive = true; }

@members { int depth = 0; String close = "}"; }

/** A whole file. */
program : statement* EOF ;

statement
    : 'if' expr 'then' statement ('else' statement)? # If
    | name=Name '=' expr ';' { depth++; }            # Assign
    | 'print' (expr (',' expr)*)? ';'                # Print
    | 'raw' '{' .*? '}'                              # Raw
    | expr ';'                                       # Evaluate
    ;

expr
    : expr '(' argumentList? ')'
    | <assoc = right> expr '^' expr
    | '-' expr
    | expr op=('*' | '/') expr // These bind tighter than the next.
    | expr op=('+' | '-') expr
    | '(' expr ')'
    | type
    | Name
    | Number
    | Text
    ;

argumentList : expr (',' expr)* ','? ;
type : 'int' | 'text' ;

// Reserved for later.
Goto : 'goto' ;
Name : Letter (Letter | Digit)* ;
Number : Digit+ ('.' Digit+)? ;
Text : '"' (~["\\\r\n] | '\\' .)* '"' ;

fragment Letter : [a-z_] ;
fragment Digit : '0'..'9' ; // ASCII only

BlockComment : '/*' .*? '*/' -> channel(HIDDEN) ;
LineComment : '--' ~'\n'* ('\n' | EOF) -> skip ;
Space : [ \t\r\n]+ -> skip ;

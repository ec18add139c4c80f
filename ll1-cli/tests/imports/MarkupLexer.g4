lexer grammar MarkupLexer;

OPEN : '<' -> pushMode(TAG) ;
TEXT : ~'<'+ ;

mode TAG;
CLOSE : '>' -> popMode ;
SLASH : '/' ;
EQUALS : '=' ;
NAME : [a-z]+ ;
QUOTE : '"' -> more, pushMode(QUOTED) ;
BLANK : [ \n]+ -> skip ;

mode QUOTED;
VALUE : '"' -> popMode ;
CHARACTER : . -> more ;
ESCAPE : '\\' . -> more ;

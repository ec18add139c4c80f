parser grammar MarkupParser;

options { tokenVocab = MarkupLexer; }

document : content EOF ;
content : (TEXT | element)* ;
element : '<' NAME attribute* ('/' '>' | '>' content '<' '/' NAME '>') ;
attribute : NAME '=' VALUE ;

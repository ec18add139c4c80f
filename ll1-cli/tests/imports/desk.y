/* A desk calculator. */
%{
#include <stdio.h>
%}

%union { double number; }
%token <number> NUM
%token IF THEN ELSE
%token LE "<="

%nonassoc '<' LE
%left '+' '-'
%left '*'
%right '^'
%precedence NEGATE

%%

lines : /* empty */
      | lines statement '\n'
      ;

statement : IF expr THEN statement ELSE statement
          | IF expr THEN statement
          | values { printf("}"); }
          | error
values : expr | values ',' expr

expr : expr '+' expr { $$ = $1 + $3; }
     | expr '-' expr
     | expr '*' expr
     | expr '^' expr
     | comparison
     | '-' expr %prec NEGATE
     | '(' expr ')'
     | NUM
     ;

comparison : expr '<' expr | expr "<=" expr ;

%%
int main(void) { return yyparse(); }

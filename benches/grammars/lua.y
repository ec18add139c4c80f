%start block
%%
// Lua 5.4. Precedence does not change what is accepted, so an expression is a flat chain. The only
// conflicts are those of Lua itself, at a "(" that could start a statement; as in Lua, it is shifted.

block      : statements | statements "return" results | statements "return" results ";" ;
results    : | exprs ;
statements : | statements statement ;
statement  : ";"
           | targets "=" exprs
           | call
           | "::" "NAME" "::"
           | "break"
           | "goto" "NAME"
           | "do" block "end"
           | "while" expr "do" block "end"
           | "repeat" block "until" expr
           | branches "end"
           | branches "else" block "end"
           | "for" "NAME" "=" expr "," expr step "do" block "end"
           | "for" names "in" exprs "do" block "end"
           | "function" path body
           | "function" path ":" "NAME" body
           | "local" "function" "NAME" body
           | "local" locals
           | "local" locals "=" exprs ;
branches   : "if" expr "then" block | branches "elseif" expr "then" block ;
step       : | "," expr ;
path       : "NAME" | path "." "NAME" ;
names      : "NAME" | names "," "NAME" ;
locals     : "NAME" attribute | locals "," "NAME" attribute ;
attribute  : | "<" "NAME" ">" ;
targets    : target | targets "," target ;

exprs      : expr | exprs "," expr ;
expr       : operand | expr infix operand ;
operand    : "nil" | "true" | "false" | "NUMBER" | "STRING" | "..."
           | "function" body | table | head | prefix operand ;
prefix     : "-" | "not" | "#" | "~" ;
infix      : "or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "|" | "~" | "&" | "<<" | ">>"
           | ".." | "+" | "-" | "*" | "/" | "//" | "%" | "^" ;

// Spelled out so that a call followed by "(" is a choice of shift or reduce, not of two reductions.
head       : base | call ;
base       : target | "(" expr ")" ;
target     : "NAME" | base index | call index ;
call       : base arguments | call arguments ;
index      : "[" expr "]" | "." "NAME" ;
arguments  : values | ":" "NAME" values ;
values     : "(" results ")" | table | "STRING" ;

body       : "(" parameters ")" block "end" ;
parameters : | names | "..." | names "," "..." ;
table      : "{" "}" | "{" fields "}" | "{" fields separator "}" ;
fields     : field | fields separator field ;
field      : expr | "NAME" "=" expr | "[" expr "]" "=" expr ;
separator  : "," | ";" ;

// No rule leads here. It declares the token for text that the lexer rejects, so that it can be deleted.
invalid : "INVALID" ;

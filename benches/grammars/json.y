%start value
%%
value   : "null" | "true" | "false" | "NUMBER" | "STRING"
        | "[" "]" | "[" items "]"
        | "{" "}" | "{" members "}" ;
items   : value | items "," value ;
members : member | members "," member ;
member  : "STRING" ":" value ;

// No rule leads here. It declares the token for text that the lexer rejects, so that it can be deleted.
invalid : "INVALID" ;

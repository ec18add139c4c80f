%start value
%%
value   : "null" | "true" | "false" | "NUMBER" | "STRING"
        | "[" "]" | "[" items "]"
        | "{" "}" | "{" members "}" ;
items   : value | items "," value ;
members : member | members "," member ;
member  : "STRING" ":" value ;

//! Grammars as language references print them. `#[rewrite]` must cope, whatever their actions.

use ll1_oracle::{Grammar, Rng};

use crate::compiled::{Compiled, messages};
use crate::survey::{Coverage, seeds, survey};

/// The shape must be accepted bare and with each of several decorations, and parse as it should.
fn rewrites(shorthand: &str) {
    let bare = Grammar { rewrite: true, ..Grammar::from_shorthand(shorthand) };
    let decorated = seeds(3).map(|seed| {
        let mut grammar = bare.clone();
        grammar.decorate(&mut Rng::with_seed(seed + shorthand.len() as u64));
        grammar
    });
    survey(decorated.chain([bare.clone()]), |grammar| match Compiled::new(grammar) {
        Ok(compiled) => Coverage::default().judge(grammar, &compiled, 12),
        Err(compilation) => panic!("refused: {:?}", messages(&compilation)),
    });
}

macro_rules! shapes {
    ($($name:ident: $shorthand:literal,)*) => {
        $(#[test] fn $name() { rewrites($shorthand) })*
    };
}

shapes! {
    direct_left_recursion: r#"e: e "-" t | t; t: t "*" N | N | "(" e ")""#,
    indirect_left_recursion: r#"p: f | c | X; f: p "." X; c: p "(" ")""#,
    prefix_through_rules: r#"s: stmt*; stmt: assign | call; assign: name "=" N; call: name "(" ")"; name: X"#,
    prefix_through_different_rules: r#"s: assign | call; assign: place "=" N; call: callee "(" ")"; place: X; callee: X"#,
    right_recursive_list: r#"dl: d dl | d; d: "var" X ";""#,
    right_recursive_path: r#"path: X "." X | X "." path"#,
    right_recursive_arguments: r#"args: X "," args | X "," named | X; named: X "=" N ("," named)?"#,
    right_recursive_else_if: r#"s: "if" X b | "if" X b "else" s | "if" X b "else" "if" "let" b; b: "{" s* "}""#,
    trailing_comma: r#"s: x ("," x)* ","?; x: N | "[" s "]""#,
    relative_import: r#"s: "from" ("."* name | "."+) "import"; name: X ("." X)*"#,
    last_item_differs: r#"s: (a ",")* b | a ("," a)*; a: X | "(" s ")"; b: "*" X"#,
    slice: r#"s: t | t? ":" t?; t: N | "[" s "]""#,
    recursive_prefix: r#"s: "a" s "a" | "a" t "b" "a" | "c"; t: "b" s"#,
    recursive_prefix_and_dangling_else: r#"#[greedy] s: "if" X "then" s | "if" X "then" s "else" s | X"#,
    c_declarations: r#"
        unit: external | unit external;
        external: function | declaration;
        function: specifiers declarator "{" declaration* "}";
        declaration: specifiers inits? ";";
        specifiers: specifier specifiers?;
        specifier: "int" | "const" | "struct" X "{" declaration+ "}" | "struct" X;
        inits: init | inits "," init;
        init: declarator | declarator "=" N;
        declarator: pointer? direct;
        pointer: "*" "const"* | "*" "const"* pointer;
        direct: Y | "(" declarator ")" | direct "[" N? "]" | direct "(" parameters ")" | direct "(" ")";
        parameters: parameter_list | parameter_list "," "...";
        parameter_list: parameter | parameter_list "," parameter;
        parameter: specifiers declarator | specifiers"#,
    c_assignment: r#"
        assignment: conditional | unary "=" assignment;
        conditional: sum | sum "?" assignment ":" conditional;
        sum: product | sum "+" product;
        product: unary | product "*" unary;
        unary: postfix | "-" unary | "*" unary;
        postfix: primary | postfix "[" assignment "]" | postfix "++";
        primary: X | "(" assignment ")""#,
    c_labels: r#"
        stmt: labelled | e? ";" | "{" stmt* "}";
        labelled: X ":" stmt | "case" e ":" stmt;
        e: e "+" primary | primary;
        primary: X | N | "(" e ")""#,
    c_initialisers: r#"init: N | "{" inits "}" | "{" inits "," "}"; inits: init | inits "," init"#,
    python_arguments: r#"
        e: atom | e "(" (arguments ","?)? ")";
        atom: X | N;
        arguments: positional ("," keywords)? | keywords;
        positional: e ("," e)*;
        keywords: keyword ("," keyword)*;
        keyword: X "=" e | "**" e"#,
    python_parameters: r#"
        s: "(" parameters? ")";
        parameters: parameter ("," parameter)* ("," starred?)? | starred;
        starred: "*" X? ("," parameter)* ("," ("**" X ","?)?)? | "**" X ","?;
        parameter: X (":" N)? ("=" N)?"#,
    python_slices: r#"
        e: X | e "[" slices "]";
        slices: slice ("," slice)* ","?;
        slice: e | proper;
        proper: e? ":" e? (":" e?)?"#,
    python_displays: r#"
        e: X | set | dict | "(" e ")" | "(" (e "," (e ("," e)* ","?)?)? ")";
        set: "{" (e ("," e)* ","? | e comprehension) "}";
        dict: "{" (pair ("," pair)* ","? | pair comprehension)? "}";
        pair: e ":" e;
        comprehension: "for" X "in" e"#,
    python_comparisons: r#"s: X (op X)*; op: "<" | "is" | "is" "not" | "in" | "not" "in""#,
    sql_select: r#"
        select: "select" item ("," item)* "from" table ("where" e)?;
        item: "*" | name "." "*" | e ("as"? name)?;
        table: source | table "left"? "join" source "on" e;
        source: (name ".")? name name? | "(" select ")" | "(" table ")";
        e: term | e "=" term | e "is" "not"? "null" | e "not"? "in" "(" select ")" | e "not"? "like" term;
        term: N | (name ".")? name | name "(" list<e, ","> ")" | "(" e ")" | "(" select ")";
        name: X"#,
    lua_prefix_expressions: r#"
        block: (stat ";")*;
        stat: var ("," var)* "=" exp | call;
        var: X | prefix "[" exp "]" | prefix "." X;
        prefix: var | call | "(" exp ")";
        call: prefix args | prefix ":" X args;
        args: "(" list<exp, ","> ")" | table;
        exp: N | prefix | table;
        table: "{" (field (sep field)* sep?)? "}";
        field: "[" exp "]" "=" exp | X "=" exp | exp;
        sep: "," | ";""#,
    lua_loops_and_parameters: r#"
        s: "for" X "=" N "do" | "for" names "in" N "do" | "(" (names ("," "...")? | "...")? ")";
        names: X ("," X)*"#,
    java_imports_and_locals: r#"
        s: "import" name ";" | "import" name "." "*" ";" | ty X ";" | name "=" N ";" | name "[" N "]" ";";
        ty: name | ty "[" "]";
        name: X | name "." X"#,
    rust_use_trees: r#"tree: (path? "::")? "*" | (path? "::")? "{" list_trailing<tree, ","> "}" | path ("as" X)?; path: "::"? X ("::" X)*"#,
    keyword_argument_before_operators: r#"
        s: list<argument, ",">;
        argument: X "=" e | e;
        e: #[left(1)] e "+" e | #[prefix(2)] "-" e | #[postfix(3)] e "(" s ")" | X | N"#,
    operators_with_a_common_sign: r#"
        e: #[left(1)] e "is" e | #[left(1)] e "is" "not" e | #[left(1)] e "not" "in" e | #[left(2)] e "+" e | X | X "!""#,
}

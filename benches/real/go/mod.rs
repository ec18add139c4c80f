//! Go without type parameters, with the rules of its specification.

mod token;
pub mod tree;

use token::Token;
pub use token::tokens;
use tree::{Binary::*, *};

ll1::grammar! {
    #[rewrite]
    #[max_depth(1000)]
    #[derive(Default)]
    pub struct Go;

    lexer Token<'src> {
        NAME = Token::Name(&'src str),
        INTEGER = Token::Integer(&'src str),
        FLOAT = Token::Float(&'src str),
        RUNE = Token::Rune(&'src str),
        STRING = Token::String(&'src str),
        "break" = Token::Break, "case" = Token::Case, "chan" = Token::Chan, "const" = Token::Const,
        "continue" = Token::Continue, "default" = Token::Default, "defer" = Token::Defer,
        "else" = Token::Else, "fallthrough" = Token::Fallthrough, "for" = Token::For,
        "func" = Token::Func, "go" = Token::Go, "goto" = Token::Goto, "if" = Token::If,
        "import" = Token::Import, "interface" = Token::Interface, "map" = Token::Map,
        "package" = Token::Package, "range" = Token::Range, "return" = Token::Return,
        "select" = Token::Select, "struct" = Token::Struct, "switch" = Token::Switch,
        "type" = Token::Type, "var" = Token::Var, "+" = Token::Plus, "-" = Token::Minus,
        "*" = Token::Star, "/" = Token::Slash, "%" = Token::Percent, "&" = Token::Ampersand,
        "|" = Token::Bar, "^" = Token::Caret, "<<" = Token::ShiftLeft, ">>" = Token::ShiftRight,
        "&^" = Token::Clear, "+=" = Token::PlusAssign, "-=" = Token::MinusAssign,
        "*=" = Token::StarAssign, "/=" = Token::SlashAssign, "%=" = Token::PercentAssign,
        "&=" = Token::AmpersandAssign, "|=" = Token::BarAssign, "^=" = Token::CaretAssign,
        "<<=" = Token::ShiftLeftAssign, ">>=" = Token::ShiftRightAssign, "&^=" = Token::ClearAssign,
        "&&" = Token::And, "||" = Token::Or, "<-" = Token::Arrow, "++" = Token::Increment,
        "--" = Token::Decrement, "==" = Token::Equal, "<" = Token::Less, ">" = Token::Greater,
        "=" = Token::Assign, "!" = Token::Not, "!=" = Token::NotEqual, "<=" = Token::LessEqual,
        ">=" = Token::GreaterEqual, ":=" = Token::Define, "..." = Token::Ellipsis,
        "(" = Token::OpenParen, ")" = Token::CloseParen, "[" = Token::OpenBracket,
        "]" = Token::CloseBracket, "{" = Token::OpenBrace, "}" = Token::CloseBrace,
        "," = Token::Comma, ";" = Token::Semicolon, "." = Token::Dot, ":" = Token::Colon,
    }

    pub rule file -> File<'src> {
        package:package_clause ";" imports:(import_decl ";")* declarations:(top_level_decl ";")*
            => File { package, imports: imports.into_iter().flatten().collect(), declarations },
    }

    rule package_clause -> Name<'src> { "package" name }

    rule import_decl -> Vec<Import<'src>> { "import" group<import_spec> }

    rule import_spec -> Import<'src> {
        alias:text<(NAME | ".")>? path:STRING => Import { alias, path },
    }

    rule group<Spec> -> Vec<Spec> { only:Spec => vec![only], "(" list_trailing<Spec, ";"> ")" }

    rule top_level_decl -> Decl<'src> {
        declaration,
        function:function_decl => Decl::Function(Box::new(function)),
    }

    rule declaration -> Decl<'src> {
        "const" specs:group<const_spec> => Decl::Const(specs),
        "var" specs:group<var_spec>     => Decl::Var(specs),
        "type" specs:group<type_spec>   => Decl::Type(specs),
    }

    rule const_spec -> ValueSpec<'src> {
        names:names                        => ValueSpec { names, ty: None, values: Vec::new() },
        names:names ty:ty? "=" values:exprs => ValueSpec { names, ty, values },
    }

    rule var_spec -> ValueSpec<'src> {
        names:names ty:ty values:("=" exprs)?
            => ValueSpec { names, ty: Some(ty), values: values.unwrap_or_default() },
        names:names "=" values:exprs => ValueSpec { names, ty: None, values },
    }

    rule type_spec -> TypeSpec<'src> {
        name:name equals:"="? ty:ty => TypeSpec { name, is_alias: equals.is_some(), ty },
    }

    rule function_decl -> Function<'src> {
        "func" receiver:receiver? name:name signature:signature body:block?
            => Function { receiver, name, signature, body },
    }

    rule receiver -> Parameter<'src> { "(" parameter ")" }

    #[greedy]
    rule signature -> Signature<'src> {
        parameters:parameters results:result?
            => Signature { parameters, results: results.unwrap_or_default() },
    }

    rule result -> Vec<Parameter<'src>> {
        parameters,
        ty:bare_type => vec![Parameter { name: None, is_variadic: false, ty }],
    }

    rule parameters -> Vec<Parameter<'src>> { "(" list_trailing<parameter, ","> ")" }

    // In `a, b int`, the name `a` is read as a type. Only the whole list can tell them apart.
    rule parameter -> Parameter<'src> {
        name:name? dots:"..."? ty:ty => Parameter { name, is_variadic: dots.is_some(), ty },
    }

    #[label = "a type"]
    rule ty -> Type<'src> { bare_type, "(" ty ")" }

    rule bare_type -> Type<'src> {
        type_name,
        literal_type,
        pointer_type,
        function_type,
        interface_type,
        channel_type,
        "<-" "chan" element:ty => Type::Channel(Direction::Receive, Box::new(element)),
    }

    #[greedy]
    rule type_name -> Type<'src> {
        first:name second:("." name)? => match second {
            Some(name) => Type::Named(Some(first), name),
            None => Type::Named(None, first),
        },
    }

    rule literal_type -> Type<'src> { array_type, slice_type, map_type, struct_type }

    rule array_type -> Type<'src> {
        "[" length:expr "]" element:ty => Type::Array(Some(Box::new(length)), Box::new(element)),
        "[" "..." "]" element:ty       => Type::Array(None, Box::new(element)),
    }

    rule slice_type -> Type<'src> { "[" "]" element:ty => Type::Slice(Box::new(element)) }

    rule map_type -> Type<'src> {
        "map" "[" key:ty "]" element:ty => Type::Map(Box::new([key, element])),
    }

    rule pointer_type -> Type<'src> { "*" base:ty => Type::Pointer(Box::new(base)) }

    rule function_type -> Type<'src> { "func" signature:signature => Type::Function(signature) }

    // The specification rules that `<-` belongs to the leftmost `chan`.
    rule channel_type -> Type<'src> {
        "chan" #[greedy] arrow:"<-"? element:ty => {
            let direction = if arrow.is_some() { Direction::Send } else { Direction::Both };
            Type::Channel(direction, Box::new(element))
        },
    }

    rule struct_type -> Type<'src> {
        "struct" "{" fields:list_trailing<field_decl, ";"> "}" => Type::Struct(fields),
    }

    rule field_decl -> Field<'src> {
        names:names ty:ty tag:STRING? => Field { names, ty, tag },
        ty:embedded_field tag:STRING? => Field { names: Vec::new(), ty, tag },
    }

    rule embedded_field -> Type<'src> {
        type_name,
        "*" base:type_name => Type::Pointer(Box::new(base)),
    }

    rule interface_type -> Type<'src> {
        "interface" "{" methods:list_trailing<method_spec, ";"> "}" => Type::Interface(methods),
    }

    rule method_spec -> Method<'src> {
        name:name signature:signature => Method::Declared(name, signature),
        ty:type_name                  => Method::Embedded(ty),
    }

    rule block -> Block<'src> { "{" statements "}" }

    rule statements -> Block<'src> {
        first:spanned<statement>? rest:(";" spanned<statement>?)*
            => first.into_iter().chain(rest.into_iter().flatten()).collect(),
    }

    #[label = "a statement"]
    rule statement -> Stmt<'src> {
        declaration:declaration         => Stmt::Declaration(declaration),
        label:name ":" inner:statement? => Stmt::Labeled(label, inner.map(Box::new)),
        simple:simple<expr>             => Stmt::Simple(simple),
        "go" call:expr                  => Stmt::Go(call),
        "defer" call:expr               => Stmt::Defer(call),
        "return" values:exprs?          => Stmt::Return(values.unwrap_or_default()),
        "break" label:name?             => Stmt::Break(label),
        "continue" label:name?          => Stmt::Continue(label),
        "goto" label:name               => Stmt::Goto(label),
        "fallthrough"                   => Stmt::Fallthrough,
        block_stmt,
        if_stmt,
        switch_stmt,
        select_stmt,
        for_stmt,
    }

    rule simple<E> -> Simple<'src> {
        value:E                                       => Simple::Expr(value),
        channel:E "<-" value:E                        => Simple::Send(channel, value),
        target:E "++"                                 => Simple::Increment(target),
        target:E "--"                                 => Simple::Decrement(target),
        target:E op:assign_op value:E                 => Simple::Update(target, op, value),
        targets:list1<E, ","> "=" values:list1<E, ","> => Simple::Assign(targets, values),
        names:list1<E, ","> ":=" values:list1<E, ",">  => Simple::Define(names, values),
    }

    rule assign_op -> Binary {
        "+=" => Add, "-=" => Subtract, "|=" => BitOr, "^=" => BitXor, "*=" => Multiply,
        "/=" => Divide, "%=" => Modulo, "<<=" => ShiftLeft, ">>=" => ShiftRight, "&=" => BitAnd,
        "&^=" => BitClear,
    }

    rule block_stmt -> Stmt<'src> { body:block => Stmt::Block(body) }

    rule if_stmt -> Stmt<'src> {
        "if" init:init? test:header_expr then:block otherwise:else_branch?
            => Stmt::If(Box::new(If { init: init.flatten(), test, then, otherwise })),
    }

    rule init -> Option<Simple<'src>> { simple<header_expr>? ";" }

    rule else_branch -> Stmt<'src> { "else" (if_stmt | block_stmt) }

    rule switch_stmt -> Stmt<'src> {
        "switch" init:init? subject:simple<header_expr>? "{" cases:case_clause* "}"
            => Stmt::Switch(Box::new(Switch { init: init.flatten(), subject, cases })),
    }

    rule case_clause -> (Vec<Expr<'src>>, Block<'src>) {
        "case" exprs ":" statements,
        "default" ":" body:statements => (Vec::new(), body),
    }

    rule select_stmt -> Stmt<'src> { "select" "{" cases:comm_clause* "}" => Stmt::Select(cases) }

    rule comm_clause -> (Option<Simple<'src>>, Block<'src>) {
        "case" event:simple<expr> ":" body:statements => (Some(event), body),
        "default" ":" body:statements                 => (None, body),
    }

    rule for_stmt -> Stmt<'src> {
        "for" header:for_header body:block => Stmt::For(Box::new(header), body),
    }

    rule for_header -> Loop<'src> {
        test:header_expr? => Loop::While(test),
        for_clause,
        range_clause,
    }

    rule for_clause -> Loop<'src> {
        init:init test:header_expr? ";" post:simple<header_expr>?
            => Loop::Clauses(init, test, post),
    }

    rule range_clause -> Loop<'src> {
        "range" over:header_expr => Loop::Range { targets: Vec::new(), defines: false, over },
        targets:list1<header_expr, ","> "=" "range" over:header_expr
            => Loop::Range { targets, defines: false, over },
        targets:list1<header_expr, ","> ":=" "range" over:header_expr
            => Loop::Range { targets, defines: true, over },
    }

    #[label = "an expression"]
    rule expr -> Expr<'src> { operators<primary> }

    // Before the block of `if`, `for` and `switch`, a name and `{` start no composite literal.
    #[label = "an expression"]
    rule header_expr -> Expr<'src> { operators<header_primary> }

    rule operators<P> -> Expr<'src> {
        #[left(1)]   a:operators<P> "||" b:operators<P>      => Expr::binary(a, Or, b),
        #[left(2)]   a:operators<P> "&&" b:operators<P>      => Expr::binary(a, And, b),
        #[left(3)]   a:operators<P> op:rel_op b:operators<P> => Expr::binary(a, op, b),
        #[left(4)]   a:operators<P> op:add_op b:operators<P> => Expr::binary(a, op, b),
        #[left(5)]   a:operators<P> op:mul_op b:operators<P> => Expr::binary(a, op, b),
        #[prefix(6)] op:unary_op a:operators<P>              => Expr::Unary(op, Box::new(a)),
        P,
    }

    rule rel_op -> Binary {
        "==" => Equal, "!=" => NotEqual, "<" => Less, "<=" => LessEqual, ">" => Greater,
        ">=" => GreaterEqual,
    }

    rule add_op -> Binary { "+" => Add, "-" => Subtract, "|" => BitOr, "^" => BitXor }

    rule mul_op -> Binary {
        "*" => Multiply, "/" => Divide, "%" => Modulo, "<<" => ShiftLeft, ">>" => ShiftRight,
        "&" => BitAnd, "&^" => BitClear,
    }

    rule unary_op -> Unary {
        "+" => Unary::Plus, "-" => Unary::Negate, "!" => Unary::Not, "^" => Unary::Complement,
        "*" => Unary::Dereference, "&" => Unary::Address, "<-" => Unary::Receive,
    }

    rule primary -> Expr<'src> {
        operand,
        base:primary suffix:suffix        => Expr::Suffixed(Box::new((base, suffix))),
        ty:primary elements:literal_value => Expr::Composite(Box::new(ty), elements),
    }

    rule header_primary -> Expr<'src> {
        operand,
        base:header_primary suffix:suffix => Expr::Suffixed(Box::new((base, suffix))),
    }

    rule operand -> Expr<'src> {
        name:name => Expr::Name(name),
        basic_lit,
        composite_lit,
        function_lit,
        ty:(channel_type | interface_type) => Expr::Type(ty),
        "(" expr ")",
    }

    rule basic_lit -> Expr<'src> {
        digits:INTEGER => Expr::Integer(match digits.get(..2) {
            Some("0x" | "0X") => u64::from_str_radix(&digits[2..], 16)?,
            _ => u64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 })?,
        }),
        digits:FLOAT => Expr::Float(digits.parse()?),
        text:RUNE    => Expr::Rune(text),
        text:STRING  => Expr::String(text),
    }

    // A type alone is an operand too, as in `make([]int, 3)`.
    #[greedy]
    rule composite_lit -> Expr<'src> {
        ty:literal_type elements:literal_value? => match elements {
            Some(elements) => Expr::Composite(Box::new(Expr::Type(ty)), elements),
            None => Expr::Type(ty),
        },
    }

    #[greedy]
    rule function_lit -> Expr<'src> {
        "func" signature:signature body:block? => match body {
            Some(body) => Expr::Function(signature, body),
            None => Expr::Type(Type::Function(signature)),
        },
    }

    rule literal_value -> Vec<Element<'src>> { "{" list_trailing<keyed_element, ","> "}" }

    rule keyed_element -> Element<'src> {
        key:(element ":")? value:element => Element { key, value },
    }

    rule element -> Value<'src> {
        value:expr             => Value::Expr(value),
        elements:literal_value => Value::Elements(elements),
    }

    rule suffix -> Suffix<'src> { selector, type_assertion, index, slice, arguments }

    rule selector -> Suffix<'src> { "." name:name => Suffix::Field(name) }

    rule type_assertion -> Suffix<'src> {
        "." "(" ty:ty ")"  => Suffix::Assert(Some(ty)),
        "." "(" "type" ")" => Suffix::Assert(None),
    }

    rule index -> Suffix<'src> { "[" index:expr "]" => Suffix::Index(index) }

    rule slice -> Suffix<'src> {
        "[" low:expr? ":" high:expr? "]"              => Suffix::Slice(low, high, None),
        "[" low:expr? ":" high:expr ":" max:expr "]" => Suffix::Slice(low, Some(high), Some(max)),
    }

    rule arguments -> Suffix<'src> {
        "(" list:list_trailing<argument, ","> ")" => Suffix::Call(list),
    }

    rule argument -> (Expr<'src>, bool) { value:expr dots:"..."? => (value, dots.is_some()) }

    rule exprs -> Vec<Expr<'src>> { list1<expr, ","> }

    rule names -> Vec<Name<'src>> { list1<name, ","> }

    rule name -> Name<'src> { spanned<NAME> }
}

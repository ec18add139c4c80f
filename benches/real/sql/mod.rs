//! SQL's `SELECT`, `INSERT` and `CREATE TABLE`, roughly as SQLite and PostgreSQL share them.

pub mod tree;

use tree::{Binary::*, *};

ll1::grammar! {
    #[rewrite]
    #[ignore_case]
    #[max_depth(1000)]
    #[derive(Default)]
    pub struct Sql;

    skip r"\s+";
    skip r"--[^\n]*";
    skip r"/\*", extend = |_, rest| Some(rest.find("*/")? + 2);
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token QUOTED = r#""([^"]|"")*""#;
    token STRING = r"'([^']|'')*'";
    token NUMBER = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token PARAMETER = r"\?[0-9]*|[:$][A-Za-z0-9_]+";

    soft "abort" "action" "always" "asc" "autoincrement" "bigint" "blob" "boolean" "by" "cascade"
        "char" "conflict" "current" "date" "decimal" "deferred" "desc" "do" "double" "exclude"
        "fail" "first" "following" "generated" "groups" "if" "ignore" "immediate" "initially" "int"
        "integer" "key" "last" "materialized" "no" "nothing" "nulls" "others" "preceding"
        "precision" "range" "real" "replace" "restrict" "rollback" "row" "rowid" "rows" "smallint"
        "stored" "strict" "temp" "temporary" "text" "ties" "time" "timestamp" "unbounded" "varchar"
        "virtual" "without" "zone" = NAME;

    pub rule script -> Vec<Statement<'src>> { list_trailing<statement, ";"> }

    rule statement -> Statement<'src> {
        query:query        => Statement::Query(query),
        insert:insert      => Statement::Insert(insert),
        table:create_table => Statement::CreateTable(table),
    }

    rule query -> Box<Query<'src>> {
        with:("with" "recursive"? list1<common_table, ",">)? body:compound order:order_by?
            limit:("limit" expr ("offset" expr)?)?
            => Box::new(Query {
                with: with.map_or_else(Vec::new, |(_, tables)| tables),
                body,
                order: order.unwrap_or_default(),
                limit,
            }),
    }

    rule common_table -> CommonTable<'src> {
        name:name columns:columns? "as" hint:("not"? "materialized")? "(" query:query ")"
            => CommonTable { name, columns, is_materialized: hint.map(|not| not.is_none()), query },
    }

    rule compound -> Body<'src> {
        #[left(1)] a:compound "union" all:"all"? b:compound
            => Body::Union(Box::new([a, b]), all.is_some()),
        #[left(1)] a:compound "except" b:compound    => Body::Except(Box::new([a, b])),
        #[left(2)] a:compound "intersect" b:compound => Body::Intersect(Box::new([a, b])),
        select:select                                => Body::Select(Box::new(select)),
        "values" rows:list1<("(" exprs ")"), ",">    => Body::Values(rows),
    }

    rule select -> Select<'src> {
        "select" is_distinct:distinct results:list1<result, ","> from:("from" tables)?
            filter:filter? group:("group" "by" exprs)? having:("having" expr)?
            windows:("window" list1<(name "as" window), ",">)?
            => Select {
                is_distinct,
                results,
                from,
                filter,
                group: group.unwrap_or_default(),
                having,
                windows: windows.unwrap_or_default(),
            },
    }

    rule distinct -> bool { "distinct" => true, "all"? => false }

    rule result -> Output<'src> {
        "*"                     => Output::All(None),
        table:name "." "*"      => Output::All(Some(table)),
        value:expr alias:alias? => Output::Value(value, alias),
    }

    rule alias -> Name<'src> { "as"? name:name => name }

    rule filter -> Expr<'src> { "where" expr }

    // As in SQLite, an `ON` after a join belongs to it, and not to an upsert.
    #[greedy]
    rule tables -> Table<'src> {
        left:tables "," right:table => Table::Join(Box::new([left, right]), Join::Cross, None),
        left:tables kind:join right:table on:join_condition?
            => Table::Join(Box::new([left, right]), kind, on),
        table,
    }

    rule table -> Table<'src> {
        name:qualified alias:alias?                    => Table::Named(name, alias),
        name:name "(" arguments:exprs ")" alias:alias? => Table::Function(name, arguments, alias),
        "(" query:query ")" alias:alias?               => Table::Query(query, alias),
        "(" tables ")",
    }

    rule join -> Join {
        "inner"? "join"         => Join::Inner,
        "left" "outer"? "join"  => Join::Left,
        "right" "outer"? "join" => Join::Right,
        "full" "outer"? "join"  => Join::Full,
        "cross" "join"          => Join::Cross,
        "natural" "join"        => Join::Natural,
    }

    rule join_condition -> Condition<'src> {
        "on" test:expr          => Condition::On(test),
        "using" columns:columns => Condition::Using(columns),
    }

    rule order_by -> Vec<Order<'src>> { "order" "by" list1<order, ","> }

    rule order -> Order<'src> {
        key:expr is_descending:direction nulls_first:("nulls" ("first" | "last"))? => Order {
            key,
            is_descending,
            nulls_first: nulls_first.map(|word| word.eq_ignore_ascii_case("first")),
        },
    }

    rule direction -> bool { "desc" => true, "asc"? => false }

    rule window -> Window<'src> {
        "(" partition:("partition" "by" exprs)? order:order_by? frame:frame? ")" => Window {
            partition: partition.unwrap_or_default(),
            order: order.unwrap_or_default(),
            frame,
        },
    }

    rule frame -> Frame<'src> {
        unit:("rows" | "range" | "groups") start:bound exclude:exclusion?
            => Frame { unit, start, end: Bound::Current, exclude },
        unit:("rows" | "range" | "groups") "between" start:bound "and" end:bound exclude:exclusion?
            => Frame { unit, start, end, exclude },
    }

    rule bound -> Bound {
        "current" "row"         => Bound::Current,
        "unbounded" "preceding" => Bound::Preceding(None),
        "unbounded" "following" => Bound::Following(None),
        rows:NUMBER "preceding" => Bound::Preceding(Some(rows.parse()?)),
        rows:NUMBER "following" => Bound::Following(Some(rows.parse()?)),
    }

    rule exclusion -> &'src str {
        "exclude" text<("no" "others" | "current" "row" | "group" | "ties")>,
    }

    rule insert -> Insert<'src> {
        "insert" or:("or" resolution)? "into" table:qualified columns:columns? source:source
            returning:("returning" list1<result, ",">)?
            => Insert { or, table, columns, source, returning: returning.unwrap_or_default() },
    }

    rule source -> Option<(Box<Query<'src>>, Option<Upsert<'src>>)> {
        "default" "values"         => None,
        query:query upsert:upsert? => Some((query, upsert)),
    }

    rule upsert -> Upsert<'src> {
        "on" "conflict" target:columns? "do" "nothing"
            => Upsert { target, updates: Vec::new(), filter: None },
        "on" "conflict" target:columns? "do" "update" "set" updates:list1<(name "=" expr), ",">
            filter:filter? => Upsert { target, updates, filter },
    }

    rule resolution -> Resolution {
        "abort" => Resolution::Abort, "fail" => Resolution::Fail, "ignore" => Resolution::Ignore,
        "replace" => Resolution::Replace, "rollback" => Resolution::Rollback,
    }

    rule create_table -> CreateTable<'src> {
        "create" temporary:("temp" | "temporary")? "table" guard:("if" "not" "exists")?
            name:qualified definition:definition
            => CreateTable {
                is_temporary: temporary.is_some(),
                may_exist: guard.is_some(),
                name,
                definition,
            },
    }

    rule definition -> Definition<'src> {
        "as" query:query => Definition::Query(query),
        "(" elements:list1<element, ","> ")" options:list<text<("strict" | "without" "rowid")>, ",">
            => Definition::Elements(elements, options),
    }

    rule element -> Element<'src> {
        name:name ty:data_type rules:column_rule*  => Element::Column(name, ty, rules),
        name:("constraint" name)? rule:table_rule => Element::Rule(name, rule),
    }

    rule column_rule -> ColumnRule<'src> {
        "primary" "key" is_descending:direction counts:"autoincrement"?
            => ColumnRule::PrimaryKey { is_descending, counts: counts.is_some() },
        "not" "null" on:("on" "conflict" resolution)? => ColumnRule::NotNull(on),
        "unique" on:("on" "conflict" resolution)?     => ColumnRule::Unique(on),
        "check" "(" test:expr ")"                     => ColumnRule::Check(test),
        "default" value:(literal | "(" expr ")")      => ColumnRule::Default(value),
        "collate" name:name                           => ColumnRule::Collate(name),
        target:reference                              => ColumnRule::References(target),
        ("generated" "always")? "as" "(" value:expr ")" kind:("stored" | "virtual")?
            => ColumnRule::Generated(value, kind),
    }

    rule table_rule -> TableRule<'src> {
        "primary" "key" columns:columns                  => TableRule::PrimaryKey(columns),
        "unique" columns:columns                         => TableRule::Unique(columns),
        "check" "(" test:expr ")"                        => TableRule::Check(test),
        "foreign" "key" columns:columns target:reference => TableRule::ForeignKey(columns, target),
    }

    rule reference -> Reference<'src> {
        "references" table:name columns:columns? reactions:("on" ("delete" | "update") reaction)*
            timing:("deferrable" "initially" ("deferred" | "immediate"))?
            => Reference { table, columns, reactions, timing },
    }

    rule reaction -> Reaction {
        "set" "null" => Reaction::SetNull, "set" "default" => Reaction::SetDefault,
        "cascade" => Reaction::Cascade, "restrict" => Reaction::Restrict,
        "no" "action" => Reaction::Nothing,
    }

    rule data_type -> Type {
        "smallint"                               => Type::Integer(16),
        "int" | "integer"                        => Type::Integer(32),
        "bigint"                                 => Type::Integer(64),
        "real"                                   => Type::Float(32),
        "double" "precision"                     => Type::Float(64),
        "decimal" digits:("(" size "," size ")")? => Type::Decimal(digits),
        ("char" | "varchar") "(" length:size ")" => Type::Text(Some(length)),
        "text"                                   => Type::Text(None),
        "blob"                                   => Type::Blob,
        "boolean"                                => Type::Boolean,
        "date"                                   => Type::Date,
        "time"                                   => Type::Time,
        "timestamp" zone:("with" "time" "zone")? => Type::Timestamp { has_zone: zone.is_some() },
    }

    rule size -> u32 { digits:NUMBER => digits.parse()? }

    #[label = "an expression"]
    rule expr -> Expr<'src> {
        #[left(1)]   a:expr "or" b:expr  => Expr::binary(a, Or, b),
        #[left(2)]   a:expr "and" b:expr => Expr::binary(a, And, b),
        #[prefix(3)] "not" a:expr        => a.negated_if(true),
        predicate,
    }

    rule predicate -> Expr<'src> {
        a:value op:comparison b:value => Expr::binary(a, op, b),
        a:value "is" not:"not"? b:value => Expr::binary(a, Is, b).negated_if(not.is_some()),
        a:value not:"not"? "like" b:value => Expr::binary(a, Like, b).negated_if(not.is_some()),
        a:value not:"not"? "between" low:value "and" high:value
            => Expr::Between(Box::new([a, low, high])).negated_if(not.is_some()),
        a:value not:"not"? "in" "(" items:exprs ")"
            => Expr::In(Box::new(a), items).negated_if(not.is_some()),
        a:value not:"not"? "in" "(" query:query ")"
            => Expr::InQuery(Box::new(a), query).negated_if(not.is_some()),
        value,
    }

    rule comparison -> Binary {
        "=" => Equal, "<>" | "!=" => NotEqual, "<" => Less, "<=" => LessEqual, ">" => Greater,
        ">=" => GreaterEqual,
    }

    rule value -> Expr<'src> {
        #[left(1)]    a:value "||" b:value        => Expr::binary(a, Concat, b),
        #[left(2)]    a:value "+" b:value         => Expr::binary(a, Add, b),
        #[left(2)]    a:value "-" b:value         => Expr::binary(a, Subtract, b),
        #[left(3)]    a:value "*" b:value         => Expr::binary(a, Multiply, b),
        #[left(3)]    a:value "/" b:value         => Expr::binary(a, Divide, b),
        #[left(3)]    a:value "%" b:value         => Expr::binary(a, Modulo, b),
        #[prefix(4)]  "-" a:value                 => Expr::Negate(Box::new(a)),
        #[postfix(5)] a:value "collate" name:name => Expr::Collate(Box::new(a), name),
        literal,
        parameter:PARAMETER => Expr::Parameter(parameter),
        column:qualified    => Expr::Column(column),
        name:name "(" arguments:arguments ")" filter:("filter" "(" filter ")")?
            over:("over" window)? => Expr::Call(Box::new(Call { name, arguments, filter, over })),
        "cast" "(" a:expr "as" ty:data_type ")" => Expr::Cast(Box::new(a), ty),
        "case" subject:expr? arms:("when" expr "then" expr)+ otherwise:("else" expr)? "end"
            => Expr::Case(Box::new(Case { subject, arms, otherwise })),
        "exists" "(" query:query ")" => Expr::Exists(query),
        "(" query:query ")"          => Expr::Query(query),
        "(" mut items:exprs ")"
            => if items.len() == 1 { items.remove(0) } else { Expr::Row(items) },
    }

    rule arguments -> Arguments<'src> {
        "*"                   => Arguments::Star,
        "distinct" list:exprs => Arguments::Distinct(list),
        list:exprs?           => Arguments::All(list.unwrap_or_default()),
    }

    rule literal -> Expr<'src> {
        text:NUMBER => Expr::Number(text.parse()?),
        text:STRING => Expr::String(unquote(text)),
        "true"      => Expr::Boolean(true),
        "false"     => Expr::Boolean(false),
        "null"      => Expr::Null,
    }

    rule exprs -> Vec<Expr<'src>> { list1<expr, ","> }

    rule columns -> Vec<Name<'src>> { "(" list1<name, ","> ")" }

    rule qualified -> Qualified<'src> {
        name:name                => Qualified { owner: None, name },
        owner:name "." name:name => Qualified { owner: Some(owner), name },
    }

    #[label = "a name"]
    rule name -> Name<'src> { word:NAME => word.into(), text:QUOTED => unquote(text) }
}

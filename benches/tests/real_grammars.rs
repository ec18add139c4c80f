//! The grammars whose build `compile` measures do parse their languages.

// Both warn of lost input. They must also compile with commits that lack `#[allow(lost_input)]`.
#![allow(deprecated, dead_code)]

#[allow(clippy::large_enum_variant, reason = "only its build is measured")]
#[path = "../real/go/mod.rs"]
mod go;
#[path = "../real/sql/mod.rs"]
mod sql;

#[test]
fn sql_reads_its_sample() {
    use sql::tree::*;

    let script = sql::Sql.parse_script(include_str!("../real/sql/sample.sql")).unwrap();
    let [Statement::CreateTable(table), Statement::Insert(insert), Statement::Query(query)] =
        &script[..]
    else {
        panic!("{script:#?}");
    };
    let Definition::Elements(elements, options) = &table.definition else { panic!("{table:#?}") };
    assert_eq!(elements.len(), 6);
    let Element::Column(name, ty, _) = &elements[2] else { panic!("{elements:#?}") };
    assert_eq!(format!("{name} {ty:?}"), "date Timestamp { has_zone: true }");
    assert_eq!(options, &["STRICT", "WITHOUT ROWID"]);

    let (rows, upsert) = insert.source.as_ref().unwrap();
    let Body::Values(rows) = &rows.body else { panic!("{rows:#?}") };
    assert!(matches!(&rows[0][0], Expr::String(text) if text == "it's"));
    assert_eq!(
        format!("{:?}", rows[0][1]),
        "Binary(Add, [Number(1.0), Binary(Multiply, [Number(2.0), Number(3.0)])])"
    );
    assert_eq!(upsert.as_ref().unwrap().updates[0].0, "price");

    assert_eq!(query.with[0].is_materialized, Some(false));
    assert!(matches!(query.body, Body::Union(_, true)));
    assert_eq!(query.order[0].nulls_first, Some(false));
    assert!(sql::Sql.parse_script("SELECT a FROM WHERE b").is_err());
}

#[test]
fn go_reads_its_sample() {
    use go::tree::*;

    let parse = |source: &'static str| go::Go.parse_file_tokens(source, go::tokens(source));
    let file = parse(include_str!("../real/go/sample.go")).unwrap();
    assert_eq!(
        file.imports.iter().map(|import| import.alias).collect::<Vec<_>>(),
        [None, Some(".")]
    );
    let [Decl::Const(constants), Decl::Type(_), Decl::Type(_), Decl::Function(drain)] =
        &file.declarations[..]
    else {
        panic!("{file:#?}");
    };
    assert_eq!(
        format!("{:?}", constants[0].values),
        "[Binary(Add, [Integer(1), Binary(Multiply, [Integer(2), Integer(16)])])]"
    );
    assert!(matches!(
        drain.body.as_deref().unwrap(),
        [
            (Stmt::Simple(Simple::Define(..)), _),
            (Stmt::Defer(_), _),
            (Stmt::Labeled(("outer", _), Some(_)), _),
            (Stmt::For(..), _),
            (Stmt::Return(_), _),
        ]
    ));
    assert!(parse("package p\nfunc f() { if x == T{1} {} }").is_err());
}

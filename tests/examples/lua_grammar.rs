//! The language and the trees of the Lua grammar.

use crate::lua_example::Lua;
use crate::lua_example::tree::{Attrib, Chunk, Exp, ExpId, Field, Stat};

pub const VALID: &[&[u8]] = &[
    b"",
    b";;",
    b"#!/usr/bin/lua\nreturn #a;",
    b"\xef\xbb\xbf# \r any text",
    b"::top:: goto top",
    b"while a do break end repeat until a do end",
    b"if a then elseif b then else return end",
    b"for i = 1, 2 do end for i = 1, 2, 3 do end for k, v in a, b do end for k in a do end",
    b"function a.b.c:d(e, f, ...) end local function g(...) end function h() end",
    b"local a local b <const>, c <close>, d = 1, nil",
    b"a, b.c, d[1], f().g, (h).i = ...",
    b"f() f'' f[[]] f{} a:b() a:b'' a:b{} ;(f)()()",
    b"a = {1; b, c = 2, [3] = 4, d.e, f == g, h(),}",
    b"a = - - -1 ^ -2 .. #b ~ ~c // not d",
    b"a = 1 .. 2 a = a..b a = 0xe+1 a = 1e+1+1",
    b"a = '\xe9\xff' -- \xe9\0",
    b"--[==[ ]] ]=] ]==] a = 1 --[ a line\n--[= a line",
    b"-- a line\ra = 1\x0b\x0c",
    b"a = b[ [[c]] ]",
];

pub const INVALID: &[&[u8]] = &[
    b"a",
    b"a.b",
    b"(a)",
    b"1 + 1",
    b"f() = 1",
    b"(a) = 1",
    b"a, f() = 1",
    b"a:b = 1",
    b"a = b:c",
    b"a = b (f).g() = 1",
    b"a = b (f).g = 1",
    b"a = 'b':c()",
    b"a = {}.b",
    b"a = {,}",
    b"a = {b.c = 1}",
    b"f(a,)",
    b"return return",
    b"return 1;;",
    b"return; a = 1",
    b"function f(a,) end",
    b"function f(..., a) end",
    b"function a:b.c() end",
    b"local function a.b() end",
    b"local a <other>",
    b"local a <const>= 1",
    b"for a, b = 1, 2 do end",
    b"for a = 1 do end",
    b"goto = 1",
    b"a = 1 != 2",
    b"a += 1",
    b" #!/usr/bin/lua",
    b"\n#!/usr/bin/lua",
    b"\xe9 = 1",
    b"--[[ unfinished",
    b"--[=[ ]]",
    b"a = [[ ]=]",
    b"a = [= 1",
    b"a = b[[[c]]]",
    b"a = 'b\nc'",
    b"a = 'b\rc'",
    b"a = 'b\\\n\nc'",
    b"a = 'b\"",
    b"a = 3x = 1",
    b"a = 1..2",
    b"a = 1e",
    b"a = 1_000",
    b"a = 1f",
    b"a = 0x",
    b"a = 0x.p1",
    b"a = 0x1p",
    b"a = 0x1p1.5",
    b"a = 0x1pinf",
    b"a = 0xg",
    br"a = '\q'",
    br"a = '\256'",
    br"a = '\x1'",
    br"a = '\x+1'",
    br"a = '\u{}'",
    br"a = '\u{1'",
    br"a = '\u41'",
    br"a = '\u{80000000}'",
];

/// The verdict, on which `parse_chunk` and `recover_chunk` must agree.
pub fn is_valid(source: &[u8]) -> bool {
    let parsed = Lua::default().parse_chunk(source);
    let (chunk, errors) = Lua::default().recover_chunk(source);
    let first = errors.first().map(ToString::to_string);
    assert_eq!(parsed.as_ref().err().map(ToString::to_string), first, "{}", source.escape_ascii());
    assert!(parsed.is_err() || parsed.as_ref().ok() == chunk.as_ref(), "{}", source.escape_ascii());
    parsed.is_ok()
}

#[test]
fn tells_valid_from_invalid() {
    for (sources, verdict) in [(VALID, true), (INVALID, false)] {
        for source in sources {
            assert_eq!(is_valid(source), verdict, "{}", source.escape_ascii());
        }
    }
}

#[test]
fn operators_and_suffixes_nest_as_in_the_manual() {
    for (source, nested) in [
        (
            "a or b and c < d | e ~ f & g << h .. i + j * k",
            "«a or «b and «c < «d | «e ~ «f & «g << «h .. «i + «j * k»»»»»»»»»»",
        ),
        (
            "a % b - c .. d >> e & f ~ g | h ~= i and j or k",
            "««««««««««a % b» - c» .. d» >> e» & f» ~ g» | h» ~= i» and j» or k»",
        ),
        ("a - b - c", "««a - b» - c»"),
        ("a .. b .. c", "«a .. «b .. c»»"),
        ("-a ^ -b ^ c * d", "««-«a ^ «-«b ^ c»»»» * d»"),
        ("not a == b", "««not a» == b»"),
        ("#a.b[c]:d(e.f)", "«#«««a.b»[c]»:d(«e.f»)»»"),
        ("(a) (b) 'c'", "«««(a)» (b)» 'c'»"),
    ] {
        let source = format!("return {source}");
        let chunk = parse(&source);
        let [(Stat::Return(values), _)] = &chunk.block[..] else { panic!("{chunk:?}") };
        assert_eq!(bracket(&chunk, values[0], &source), nested);
    }
}

#[test]
fn a_parenthesis_continues_the_statement() {
    let spans = |source| {
        Vec::from_iter(parse(source).block.into_iter().map(|(_, span)| (span.start, span.end)))
    };
    assert_eq!(spans("a = b\n(f)()"), [(0, 11)]);
    assert_eq!(spans("f()\n(g)()"), [(0, 9)]);
    assert_eq!(spans("a = b;(f)()"), [(0, 5), (5, 6), (6, 11)]);
    assert_eq!(spans("a = 1\n(f)()"), [(0, 5), (6, 11)]);
}

#[test]
fn statements_keep_their_parts() {
    let chunk = parse("local a <close>, b = {c, d = 1, [2] = 3} function e.f:g(h, ...) end");
    let [(Stat::Local { names, values }, _), (Stat::Function { path, method, function }, _)] =
        &chunk.block[..]
    else {
        panic!("{chunk:?}")
    };
    assert_eq!(names, &[(("a", 6..7), Some(Attrib::Close)), (("b", 17..18), None)]);
    let (Exp::Table(fields), _) = &chunk[values[0]] else { panic!("{chunk:?}") };
    let [Field::Positional(c), Field::Named(d, _), Field::Keyed(two, three)] = &fields[..] else {
        panic!("{fields:?}")
    };
    assert_eq!((&chunk[*c], d), (&(Exp::Name("c"), 22..23), &("d", 25..26)));
    assert_eq!((&chunk[*two].0, &chunk[*three].0), (&Exp::Integer(2), &Exp::Integer(3)));
    assert_eq!((&path[..], method), (&[("e", 50..51), ("f", 52..53)][..], &Some(("g", 54..55))));
    assert_eq!((&function.parameters[..], function.is_variadic), (&[("h", 56..57)][..], true));
}

#[test]
fn literals_have_their_values() {
    let string = |bytes: &'static [u8]| Exp::String(bytes.into());
    for (literal, value) in [
        ("007", Exp::Integer(7)),
        ("9223372036854775808", Exp::Float(2f64.powi(63))),
        ("0x1FFFFFFFFFFFFFFFF", Exp::Integer(-1)),
        ("5.", Exp::Float(5.0)),
        (".25E-1", Exp::Float(0.025)),
        ("0xA.8p1", Exp::Float(21.0)),
        ("0X.1", Exp::Float(0.0625)),
        ("0x0p99999", Exp::Float(0.0)),
        (r#"'\a\b\f\n\r\t\v\\\"\''"#, string(b"\x07\x08\x0c\n\r\t\x0b\\\"'")),
        (r"'\0\65\2551\xfF'", string(b"\0A\xff1\xff")),
        (r"'\u{41}\u{e9}\u{000020AC}\u{1F600}'", string("Aé€😀".as_bytes())),
        (r"'\u{D800}\u{7FFFFFFF}'", string(b"\xed\xa0\x80\xfd\xbf\xbf\xbf\xbf\xbf")),
        ("'a\\z \x0b\r\n b\\\r\nc\\z'", string(b"ab\nc")),
        ("[==[\r\na\\n]]\n\r]=]\r]==]", string(b"a\\n]]\n]=]\n")),
    ] {
        assert_eq!(parse(&format!("return {literal}")).expressions[0].0, value, "{literal}");
    }
}

#[track_caller]
fn parse(source: &str) -> Chunk<'_> {
    Lua::default().parse_chunk(source.as_bytes()).unwrap()
}

/// The source of an expression, with brackets around each part that has operands.
fn bracket(chunk: &Chunk<'_>, id: ExpId, source: &str) -> String {
    let (exp, span) = &chunk[id];
    let operands: Vec<ExpId> = match exp {
        Exp::Unary(_, a) | Exp::Parens(a) | Exp::Member { table: a, .. } => vec![*a],
        Exp::Binary(a, _, b) | Exp::Index { table: a, key: b } => vec![*a, *b],
        Exp::Call { callee, args, .. } => [&[*callee], &args[..]].concat(),
        _ => return source[span.clone()].to_owned(),
    };
    let (mut text, mut at) = (String::new(), span.start);
    for operand in operands {
        text += &source[at..chunk[operand].1.start];
        text += &bracket(chunk, operand, source);
        at = chunk[operand].1.end;
    }
    format!("«{text}{}»", &source[at..span.end])
}

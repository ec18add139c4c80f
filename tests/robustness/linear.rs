//! Work grows in proportion to the input. The runtime counts its steps on families of hostile
//! inputs, each at two sizes.

use ll1::grammar;
use ll1_runtime::steps::steps_of;

use crate::targets::examples::lua::Lua;

const SMALL: usize = 1500;
const GROWTH: usize = 4;

/// An input of about so many tokens, a few times over.
type Family = fn(usize) -> String;

grammar! {
    struct Chains;

    skip " ";
    token N = "[0-9]+";

    pub rule statements -> Vec<u32> { (sum ";" "end")* }
    pub rule sum -> u32 {
        #[left(1)] a:sum "+" b:sum => a | b,
        #[right(2)] a:sum "^" b:sum => a ^ b,
        #[prefix(3)] "-" a:sum => !a,
        digits:N => digits.parse()?,
        "(" sum ")",
        "[" items "]" => 0,
        #[recover] _ => 0,
    }
    rule items { N items, () }

    #[rewrite]
    pub rule shared -> u32 { N* "!" => 1, n:N* "?" => n.len() as u32, "(" shared ")" }

    pub rule looking { (field ";")* }
    #[lookahead(3)]
    rule field { N "=" field, N "=" "=", N "!"? }
}

grammar! {
    #[rewrite]
    #[prefer_first]
    struct Searching;

    skip " ";
    token NAME = "[a-z]";

    pub rule statements { statement* }
    rule statement { "if" statement ("else" statement)?, NAME+ ";", assignment ";", "{" statements "}" }
    rule assignment { head "=>" assignment, NAME "=" assignment, sum }
    rule head { NAME, "(" list<(NAME ("=" assignment)?), ","> ")" }
    rule sum { sum "+" sum, NAME, "(" list1<assignment, ","> ")", "(" NAME ")" sum }
}

/// Asserts that `run` takes about `GROWTH` times the steps on an input `GROWTH` times as long.
#[track_caller]
fn assert_linear(family: Family, run: impl Fn(&str)) {
    let [small, large] = [SMALL, GROWTH * SMALL].map(|size| {
        let source = family(size);
        steps_of(|| run(&source))
    });
    assert!(
        large <= (small + SMALL) * (GROWTH + 1),
        "{:?}: {small} steps, then {large}",
        family(3)
    );
}

macro_rules! assert_all_modes_linear {
    ($parser:expr, $rule:expr, $recover:ident, $as_source:path, $families:expr) => {
        for family in $families {
            assert!(steps_of(|| drop($rule.check($as_source(&family(SMALL))))) >= SMALL / 4);
            assert_linear(family, |text| drop($rule.check($as_source(text))));
            assert_linear(family, |text| drop($rule.tree($as_source(text))));
            assert_linear(family, |text| drop($rule.expected_at($as_source(text), text.len())));
            assert_linear(family, |text| drop($parser.$recover($as_source(text))));
        }
    };
}

#[test]
fn junk_around_long_chains() {
    let families: [Family; 6] = [
        |n| format!("{}1{}", ") ".repeat(n), "+1".repeat(n)),
        |n| format!("{}1{}", "$ ".repeat(n), "+1".repeat(n)),
        |n| format!("1{}{}", "+1".repeat(n), ") ".repeat(n)),
        |n| format!("{}1{}", "$".repeat(n), "^1".repeat(n)),
        |n| format!("{}{}1{}", "(".repeat(n), "; ".repeat(n), "+1)".repeat(n)),
        |n| format!("[{}{}", "1 ".repeat(n), "+ ".repeat(n)),
    ];
    assert_all_modes_linear!(Chains, Chains::SUM, recover_sum, str::trim_end, families);
}

#[test]
fn tokens_that_end_every_open_operand() {
    let families: [Family; 5] = [
        |n| format!("1{} ${}", "^1".repeat(n), ";".repeat(n)),
        |n| format!("1{} ${}", "^-1".repeat(n), "; 1 ] ) ".repeat(n)),
        |n| format!("{}1 ${}", "-".repeat(n), "+ ; ".repeat(n)),
        |n| format!("1{}{}", "^1".repeat(n), "^1^1^1 1".repeat(n / 50)),
        |n| "1^".repeat(n) + &"(1^".repeat(n),
    ];
    assert_all_modes_linear!(
        Chains,
        Chains::STATEMENTS,
        recover_statements,
        str::trim_end,
        families
    );
}

#[test]
fn long_common_prefixes_and_lookahead() {
    let prefixes: [Family; 2] = [
        |n| format!("{}{}?", "(".repeat(n), "1 ".repeat(n)),
        |n| format!("{}{}?", "1 ".repeat(n), "1 1 1 $ ".repeat(n / 50)),
    ];
    assert_all_modes_linear!(Chains, Chains::SHARED, recover_shared, str::trim_end, prefixes);
    let fields: [Family; 2] = [
        |n| format!("{}1;", "1=".repeat(n)),
        |n| format!("{}1 ${}", "1=".repeat(n), "; = ! ".repeat(n)),
    ];
    assert_all_modes_linear!(Chains, Chains::LOOKING, recover_looking, str::trim_end, fields);
}

#[test]
fn searches_on_real_shapes() {
    let valid: [Family; 8] = [
        |n| format!("{}a{};", "(".repeat(n / 4), ")".repeat(n / 4)),
        |n| format!("{}a{};", "(a=".repeat(n / 4), ")".repeat(n / 4)),
        |n| format!("{}a{};", "(a=".repeat(n / 4), ")=>a".repeat(n / 4)),
        |n| format!("({}a)=>a;", "a,".repeat(n / 4)),
        |n| format!("{}a;", "a+".repeat(n / 4)),
        |n| format!("(a={}a);", "a+".repeat(n / 4)),
        |n| format!("{}a;{}", "if ".repeat(n / 4), "else a;".repeat(n / 4)),
        |n| format!("{}a;", "if (a=(a)); else ".repeat(n / 4)),
    ];
    for family in valid {
        assert_linear(family, |text| Searching.parse_statements(text).unwrap());
    }
    let broken: [Family; 3] = [
        |n| "(a=".repeat(n / 4),
        |n| format!("{}a a{};", "(a=".repeat(n / 4), ")".repeat(n / 4)),
        |n| format!("{}a{};", "(a=".repeat(n / 4), ") $ => (".repeat(5)),
    ];
    let families = valid.into_iter().chain(broken);
    assert_all_modes_linear!(
        Searching,
        Searching::STATEMENTS,
        recover_statements,
        str::trim_end,
        families
    );
}

#[test]
fn a_real_language() {
    let families: [Family; 8] = [
        // Indentation proposes many places, and the error has nothing to do with them.
        |n| format!("do\n{}{}", "  do\n  f()\nend\n".repeat(n / 4), "  x = = 1\n".repeat(n / 50)),
        |n| format!("{}{}", "do\n  f()\n".repeat(n / 4), "f()\n".repeat(n)),
        |n| format!("{}{}", "do\n  end\n".repeat(n / 4), "  end\n  f()\n".repeat(n / 50)),
        |n| "<<<<<<< a\nf() // /* x\n=======\n".repeat(n / 8),
        |n| format!("x = a{} ${}", "..a".repeat(n / 2), ", end ".repeat(n)),
        |n| format!("{}{}", "if a then ".repeat(n / 4), ") ".repeat(n)),
        |n| format!("x = ( {}", "f(a) ".repeat(n / 2)),
        |n| format!("x = {{{}", "a = 1, ".repeat(n / 2)),
    ];
    for family in families {
        assert_linear(family, |text| drop(Lua::CHUNK.tree(text.as_bytes())));
    }
}

/// Each of the tokens that recovery tries would otherwise go through the whole stack.
#[test]
fn errors_on_a_deep_stack_cost_little_more_than_on_a_shallow_one() {
    let steps = |depth: usize, errors: usize| {
        let source = format!("1{}{}; end", "^1".repeat(depth), "^1^1^1 1".repeat(errors));
        steps_of(|| assert_eq!(Chains::STATEMENTS.check(&source).len(), errors))
    };
    let depth_with_one_error = steps(20_000, 1) - steps(100, 1);
    let depth_with_many_errors = steps(20_000, 50) - steps(100, 50);
    assert!(depth_with_many_errors <= 2 * depth_with_one_error);
}

#[test]
fn a_tree_of_valid_input_takes_one_walk() {
    let source = "1 + (2 ^ -3); end ".repeat(SMALL);
    let check = steps_of(|| assert!(Chains::STATEMENTS.check(&source).is_empty()));
    let mut nodes = 0;
    let tree = steps_of(|| nodes = Chains::STATEMENTS.tree(&source).root().descendants().count());
    // A node is counted when it is made, looked at for its parent, and adopted.
    assert!(tree <= check + 3 * nodes, "{tree} steps, against {check} and {nodes} nodes");
}

grammar! {
    struct Comments;

    skip " ";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token NAME = "[a-z]", not_before = "[a-z]*!";
    token LAZY = "<.*?>";

    pub rule file { (NAME | LAZY | "/" | "*" | "<" | "!")* }
}

grammar! {
    struct Places;

    skip r"\s+";
    token NAME = "[a-z]";
    token REGEX = "/[^/]*/|/<[^>]*>";
    #[raw] token TEXT = "[^'{]+";
    contextual REGEX "]]";
    layout NEWLINE INDENT DEDENT outside "(" ")";

    pub rule file { (value NEWLINE (INDENT file DEDENT)?)* }
    #[lookahead]
    rule value {
        #[right(1)] value "/" value,
        "(" list<NAME, ","> ")" "=>" NAME,
        "(" list1<value, ","> ")",
        "'" (TEXT | "{" value "}")* "'",
        "[" value "]",
        "<" NAME "]]",
        NAME | REGEX,
    }
}

#[test]
fn matches_that_fail_late() {
    let families: [Family; 4] =
        [|n| "/*a ".repeat(n), |n| "<a ".repeat(n), |n| "a".repeat(n), |n| "/*é <".repeat(n)];
    assert_all_modes_linear!(Comments, Comments::FILE, recover_file, str::trim_end, families);
}

#[test]
fn tokens_that_depend_on_the_place() {
    let families: [Family; 8] = [
        |n| format!("{}a{}", "'{".repeat(n / 2), "}'".repeat(n / 2)),
        |n| format!("{}a{}", "(".repeat(n / 2), ")".repeat(n / 2)),
        |n| format!("a{}", "/a".repeat(n)),
        |n| format!("a{}", "/ /x/".repeat(n)),
        |n| format!("[{}a{}", " [".repeat(n), "]".repeat(n)),
        |n| "a\n a a\n'b".repeat(n / 4),
        |n| format!("a{} {}", "/a".repeat(n), "} ] ' ".repeat(n)),
        |n| format!("({}", "a, ".repeat(n)),
    ];
    assert_all_modes_linear!(Places, Places::FILE, recover_file, str::trim_end, families);
}

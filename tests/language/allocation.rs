//! What a parse does not allocate.

use ll1::grammar;

grammar! {
    struct Frugal;

    skip " +";
    token NUM = "[0-9]+";

    pub rule sum -> u32 {
        #[left(1)] a:sum "+" b:sum => a + b,
        #[left(2)] a:sum "*" b:sum => a * b,
        digits:NUM => digits.parse()?,
        "(" sum ")",
    }
    pub rule last -> u32 { (sum ";")* "[" list<sum, ","> "]" last:sum => last }
    pub rule covered -> &'src str { text<sum+> }
}

fn allocations(parse: impl FnOnce()) -> u64 {
    allocation_counter::measure(parse).count_total
}

#[test]
fn a_small_input_needs_no_allocation() {
    assert_eq!(allocations(|| assert_eq!(Frugal.parse_sum("1 + 2 * (3 + (4))").unwrap(), 15)), 0);
}

#[test]
fn an_unbound_repetition_allocates_nothing() {
    let source = format!("{}[{}1] 7", "1;".repeat(1000), "1,".repeat(1000));
    assert_eq!(allocations(|| assert_eq!(Frugal.parse_last(&source).unwrap(), 7)), 0);
    assert_eq!(allocations(|| assert_eq!(Frugal.parse_covered("1 2 3").unwrap(), "1 2 3")), 0);
}

#[test]
fn looking_ahead_needs_no_allocation() {
    grammar! {
        struct Fields;
        token ID = "[a-z]";
        #[lookahead(2)]
        pub rule fields { list<((ID "=")? ID), ","> }
    }
    let source = "a=b,c,".repeat(1000) + "d";
    assert_eq!(allocations(|| Fields.parse_fields(&source).unwrap()), 0);
}

#[test]
fn check_and_recover_need_no_memory_for_valid_input() {
    let source = format!("{}[] 7", "(1 + 2) * 3;".repeat(1000));
    assert_eq!(allocations(|| assert!(Frugal::LAST.check(&source).is_empty())), 0);
    assert_eq!(allocations(|| assert_eq!(Frugal.recover_last(&source), (Some(7), vec![]))), 0);
}

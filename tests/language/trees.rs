//! `tree` and `expected_at`.

use std::iter::successors;
use std::panic::{RefUnwindSafe, UnwindSafe};

use ll1::{Node, NodeKind, Tree, grammar};

use crate::support::names;

grammar! {
    struct Lists;

    skip r"\s+";
    token NUM = "[0-9]+";

    pub rule value { NUM, array }
    rule array { "[" list<value, ","> "]" }
}

#[test]
fn a_dump_has_the_shape_of_the_rules() {
    let lines = [
        r#"value 0..5"#,
        r#"  skipped 0..1 " ""#,
        r#"  array 1..5"#,
        r#"    "[" 1..2 "[""#,
        r#"    value 2..3"#,
        r#"      NUM 2..3 "1""#,
        r#"    skipped 3..4 " ""#,
        r#"    "]" 4..5 "]""#,
    ];
    assert_eq!(Lists::VALUE.tree(" [1 ]").dump().lines().collect::<Vec<_>>(), lines);
}

#[test]
fn the_leaves_of_any_input_are_its_text() {
    for source in ["", " ", "\u{feff}[1,\r\n2] ", "[1 2", "]]", "[é, @ 3]] 4", "[[[,"] {
        let tree = Lists::VALUE.tree(source);
        let leaves = tree.root().descendants().filter(|node| node.kind() != NodeKind::Rule);
        assert_eq!(leaves.map(Node::text).collect::<String>(), source);
        assert_eq!(tree.to_string(), source);
        assert_eq!(format!("{:?}", tree.errors()), format!("{:?}", Lists::VALUE.check(source)));
    }
}

#[test]
fn a_node_leads_up_and_down() {
    let tree = Lists::VALUE.tree(&String::from("[1, [22]]"));
    let leaf = tree.leaf_at(6).unwrap();
    assert_eq!((leaf.text(), leaf.span(), leaf.terminal().unwrap().name()), ("22", 5..7, "NUM"));
    let above: Vec<_> = successors(leaf.parent(), |node| node.parent()).collect();
    let rules: Vec<_> = above.iter().filter_map(|node| node.rule()).collect();
    assert_eq!(rules, ["value", "array", "value", "array", "value"]);
    assert_eq!(above[1].children().map(Node::text).collect::<Vec<_>>(), ["[", "22", "]"]);
    assert_eq!((above.last(), tree.leaf_at(9)), (Some(&tree.root()), None));
}

#[test]
fn repairs_are_leaves() {
    let tree = Lists::VALUE.tree("[1, @ 2");
    let span = |kind| tree.root().descendants().find(|node| node.kind() == kind).map(Node::span);
    assert_eq!((span(NodeKind::Error), span(NodeKind::Missing)), (Some(4..5), Some(7..7)));
}

#[test]
fn completion_reads_only_the_text_before_the_offset() {
    let expected = |source, offset| names(Lists::VALUE.expected_at(source, offset));
    let all = [0, 1, 2, 3, 6, 99].map(|offset| expected("[1, 2]", offset));
    assert_eq!(all, ["NUM [", "NUM [ ]", ", ]", "NUM [", "$", "$"]);
    assert_eq!(expected("[é", 2), "NUM [ ]");
    assert_eq!(expected("[1 2, ", 6), "NUM [");
}

#[test]
fn siblings_are_the_children_of_the_parent() {
    for source in ["", " [1, [2 3], @ [], ] 4", "[[[,"] {
        let tree = Lists::VALUE.tree(source);
        let root = tree.root();
        assert_eq!((root.parent(), root.next_sibling(), root.prev_sibling()), (None, None, None));
        for node in root.descendants() {
            let forwards = successors(node.children().next(), |child| child.next_sibling());
            let backwards = successors(node.children().next_back(), |child| child.prev_sibling());
            assert!(forwards.eq(node.children()), "{node:?} in {source:?}");
            assert!(backwards.eq(node.children().rev()), "{node:?} in {source:?}");
        }
    }
}

grammar! {
    struct Hollow;

    skip " +";
    skip COMMENT = "#[a-z]*";

    pub rule all { gap item* }
    rule item { gaps "x" gap }
    rule gaps { gap gap }
    rule gap { () }
}

#[test]
fn an_empty_rule_lies_inside_its_parent() {
    let lines = [
        r#"all 0..5"#,
        r#"  gap 0..0"#,
        r#"  skipped 0..1 " ""#,
        r##"  COMMENT 1..3 "#a""##,
        r#"  skipped 3..4 " ""#,
        r#"  item 4..5"#,
        r#"    gaps 4..4"#,
        r#"      gap 4..4"#,
        r#"      gap 4..4"#,
        r#"    "x" 4..5 "x""#,
        r#"    gap 5..5"#,
    ];
    let tree = Hollow::ALL.tree(" #a x");
    assert_eq!(tree.dump().lines().collect::<Vec<_>>(), lines);
    let leaves = [0, 1, 2, 3, 4, 5].map(|offset| tree.leaf_at(offset).map(Node::text));
    assert_eq!(leaves, [Some(" "), Some("#a"), Some("#a"), Some(" "), Some("x"), None]);
}

#[test]
fn a_tree_can_go_to_another_thread() {
    fn is_plain_data<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: T) {}
    let tree = Lists::VALUE.tree("[1]");
    is_plain_data(tree.root());
    assert_eq!(std::thread::spawn(move || tree.to_string()).join().unwrap(), "[1]");
}

#[test]
fn a_function_can_be_generic_over_the_source() {
    fn first_leaf<S: ll1::Source + ?Sized>(tree: &Tree<S>) -> &[u8] {
        tree.leaf_at(0).unwrap().text().as_ref()
    }
    let _: fn(&Tree<[u8]>) -> &[u8] = first_leaf;
    assert_eq!(first_leaf(&Lists::VALUE.tree("12 ")), b"12");
}

#[test]
fn a_clone_is_a_tree_of_its_own() {
    let tree = Lists::VALUE.tree("[1 2");
    let clone = tree.clone();
    assert_eq!((clone.dump(), clone.errors()), (tree.dump(), tree.errors()));
    assert_ne!(clone.root(), tree.root());
    drop(tree);
    assert_eq!((clone.source(), clone.leaf_at(3).unwrap().text()), ("[1 2", "2"));
}

//! How the commands show right operands and `tighter<e>`.

use crate::support::{Project, assert_has};

#[test]
fn tighter_is_shown_as_written() {
    let project = Project::sample("operands");
    assert_has(&project.output(&["explain"]), r#"e "BETWEEN" tighter<e> "AND" e"#);
    assert_has(&project.output(&["diagram"]), "above 3");
}

#[test]
fn a_trace_ends_in_the_tree_of_the_written_rules() {
    let tree = r#"
e
├─ e
│  ├─ e
│  │  └─ N `a`
│  ├─ "/"
│  └─ located
│     └─ e
│        └─ N `b`
├─ "AND"
"#;
    assert_has(&Project::sample("operands").output(&["trace", "a / b AND c"]), tree);
}

//! What `ll1 generate` claims is what the parser that the macro generates really does.

use std::collections::BTreeSet;

use crate::support::{Project, read};

include!("../grammars/recorded.rs");

impl Recorded {
    fn note(&mut self, arm: u32) {
        self.0.insert(arm);
    }
}

#[test]
fn an_arm_is_named_exactly_if_its_action_never_runs() {
    let project = Project::sample("recorded");
    let source = read("tests/grammars/recorded.rs");
    let line_of =
        |arm: u32| 1 + source.lines().position(|it| it.contains(&format!("note({arm})"))).unwrap();
    for options in [&[][..], &["--seed", "1", "--count", "1"], &["--seed", "2", "--count", "40"]] {
        let run = project.run(&[&["generate"], options].concat());
        let mut parser = Recorded(BTreeSet::new());
        run.out.lines().for_each(|text| parser.parse_program(text).unwrap());
        let missed = Vec::from_iter((0..=16).filter(|arm| !parser.0.contains(arm)));
        let is_named = |&arm: &u32| {
            let place = format!("grammar.rs:{}:", line_of(arm));
            run.err.lines().any(|it| it.contains(&place) && it.contains("the arm"))
        };
        assert_eq!(missed, [2, 6], "{run:#?}");
        assert_eq!(Vec::from_iter((0..=16).filter(is_named)), missed, "{run:#?}");
    }
}

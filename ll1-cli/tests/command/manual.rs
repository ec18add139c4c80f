use crate::support::{Project, Run, read};

#[test]
fn the_manual_shows_real_output() {
    shows_real_output(&read("../docs/command.md"));
    shows_real_output(&read("../docs/import.md"));
}

/// Each `$ ll1 ...` block is run on the latest grammar. `...` stands for lines left out.
fn shows_real_output(page: &str) {
    let mut project = Project::new("");
    let mut commands = 0;
    for block in page.split("```").skip(1).step_by(2) {
        if let Some(source) = block.strip_prefix("rust") {
            project = Project::new(source.split_once('\n').unwrap().1);
        } else if let Some(source) = block.strip_prefix("antlr\n") {
            std::fs::write(project.path("Sheet.g4"), source).unwrap();
        } else if let Some(transcript) = block.strip_prefix("text\n$ ll1 ") {
            let (arguments, shown) = transcript.split_once('\n').unwrap();
            let run =
                Run::of(project.bare_command().args(arguments.replace('"', "").split(' ')), "");
            let output = run.out + &run.err;
            let mut rest = output.as_str();
            for excerpt in shown.split("...\n") {
                let found = rest.split_once(excerpt);
                rest = found.unwrap_or_else(|| panic!("`ll1 {arguments}` prints:\n{output}")).1;
            }
            commands += 1;
        }
    }
    assert_eq!(commands, page.matches("$ ll1 ").count());
}

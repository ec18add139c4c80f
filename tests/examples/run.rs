//! Builds and runs the examples.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;
use std::{env, fs, thread};

/// Runs an example on a file with this content.
pub fn on_file(example: &str, content: impl AsRef<[u8]>) -> Outcome {
    run(example, [write("input", content)], "")
}

pub fn run(
    example: &str,
    arguments: impl IntoIterator<Item: AsRef<OsStr>>,
    input: impl AsRef<[u8]>,
) -> Outcome {
    let input = fs::File::open(write("stdin", input)).unwrap();
    Outcome::of(command(example).args(arguments).stdin(input))
}

/// `cargo test --test examples` does not build the examples, so this has to.
pub fn command(example: &str) -> Command {
    static BUILD: Once = Once::new();
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    BUILD.call_once(|| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--workspace", "--examples", "--target-dir"]).arg(target);
        let built = Outcome::of(&mut cargo);
        assert_eq!(built.code, Some(0), "{}", built.stderr);
    });
    Command::new(target.join("debug/examples").join(example))
}

/// Writes a file in a folder that belongs to the running test.
pub fn write(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let test = thread::current().name().unwrap().replace("::", "-");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("examples").join(test);
    fs::create_dir_all(&folder).unwrap();
    let path = folder.join(name);
    fs::write(&path, content).unwrap();
    path
}

/// The files with this extension under the folder that `variable` names, without symbolic links.
pub fn data(variable: &str, subfolder: &str, extension: &str) -> Vec<PathBuf> {
    let folder = env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set"));
    let entries = walkdir::WalkDir::new(Path::new(&folder).join(subfolder)).sort_by_file_name();
    let files = entries.into_iter().map(Result::unwrap).filter(|entry| entry.file_type().is_file());
    let paths = files.map(walkdir::DirEntry::into_path);
    paths.filter(|path| path.extension() == Some(extension.as_ref())).collect()
}

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Asserts success, and returns the output.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.code, &*self.stderr), (Some(0), ""));
        self.stdout
    }

    /// Asserts failure with a message that contains `phrase`.
    #[track_caller]
    pub fn fails_with(&self, phrase: &str) {
        assert_eq!(self.code, Some(1), "{}", self.stderr);
        assert!(self.stderr.contains(phrase), "no {phrase:?} in:\n{}", self.stderr);
    }

    /// Asserts failure with just these rendered errors, each a `line:column` and a part of its
    /// message.
    #[track_caller]
    pub fn fails_at(&self, errors: &[(&str, &str)]) {
        self.fails_with("error: ");
        let lines: Vec<&str> = self.stderr.lines().collect();
        let found: Vec<_> =
            lines.windows(2).filter(|pair| pair[0].starts_with("error: ")).collect();
        let agrees = found.iter().zip(errors).all(|(pair, (place, phrase))| {
            pair[0].contains(phrase) && pair[1].ends_with(&format!(":{place}"))
        });
        assert!(agrees && found.len() == errors.len(), "not {errors:?}:\n{}", self.stderr);
    }
}

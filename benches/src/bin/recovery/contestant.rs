//! The parsers that compete, and their errors in a form that all of them can give.

use std::ops::Range;

use ll1::ErrorKind;

pub struct Contestant {
    pub name: &'static str,
    pub offers: Offers,
    pub run: Run,
}

pub type Run = Box<dyn Fn(&str, Actions) -> Vec<Report>>;

/// How much a contestant says of an error. Each includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Offers {
    #[cfg_attr(not(feature = "recovery-peers"), expect(dead_code))]
    Place,
    Repair,
    Opener,
}

/// Whether the text has a mistake that a grammar may leave to its actions.
#[derive(Clone, Copy)]
pub enum Actions {
    Needed,
    NotNeeded,
}

/// One error.
#[derive(Default)]
pub struct Report {
    pub offset: usize,
    pub message: String,
    pub hint: Option<String>,
    pub edits: Vec<Edit>,
    pub opener: Option<usize>,
    /// An action refused the tokens, so they stand as they are and need no repair.
    pub is_from_action: bool,
}

#[derive(Clone)]
pub struct Edit {
    pub span: Range<usize>,
    pub text: String,
}

/// These stand in an edit for a token whose text would have to be made up. No lexer accepts them.
pub const SOME_STRING: &str = "\u{1}";
pub const SOME_OTHER_TOKEN: &str = "\u{2}";

type Errors = fn(&str) -> Vec<ll1::Error>;

impl Contestant {
    pub fn ll1(name: &'static str, check: Errors, recover: Errors) -> Contestant {
        let run = Box::new(move |source: &str, actions| {
            let errors = match actions {
                Actions::Needed => recover(source),
                Actions::NotNeeded => check(source),
            };
            errors.iter().map(Report::from).collect()
        });
        Contestant { name, offers: Offers::Opener, run }
    }
}

impl Report {
    /// Where the user is sent: to the first edit if there is a repair, else to the error.
    pub fn place(&self) -> usize {
        self.edits.first().map_or(self.offset, |edit| edit.span.start)
    }
}

impl From<&ll1::Error> for Report {
    fn from(error: &ll1::Error) -> Report {
        // An edit without text does not say which token it stands for; only the words do.
        let is_string = error.hint().unwrap_or(error.message()).contains("string");
        let made_up = if is_string { SOME_STRING } else { SOME_OTHER_TOKEN };
        let edit = |edit: &ll1::Edit| Edit {
            span: edit.span(),
            text: edit.text().unwrap_or(made_up).to_owned(),
        };
        Report {
            offset: error.span().start,
            message: error.message().to_owned(),
            hint: error.hint().map(Into::into),
            edits: error.edits().iter().map(edit).collect(),
            opener: error.opener().map(|span| span.start),
            is_from_action: error.kind() == ErrorKind::Action,
        }
    }
}

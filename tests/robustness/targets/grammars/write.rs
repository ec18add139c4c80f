//! Writes small grammars that use every construct and attribute, whether it makes sense or not.

use super::declare;
use crate::targets::dice::Dice;

const TOKENS: [&str; 12] = [
    r#""a""#, r#""b""#, r#""c""#, r#""d""#, "NAME", "NUMBER", r#""(""#, r#"")""#, r#""+""#,
    r#""-""#, r#"",""#, r#"";""#,
];
const LOOKAHEADS: [&str; 7] = [
    "#[lookahead(2)] ",
    "#[lookahead(3)] ",
    "#[lookahead(4)] ",
    "#[lookahead] ",
    "#[lookahead] ",
    "#[prefer_first] ",
    "#[prefer_first] ",
];
const LISTS: [&str; 4] = ["list", "list1", "list_trailing", "list1_trailing"];

/// What a rule's patterns can name.
#[derive(Clone, Copy)]
struct Scope<'a> {
    /// The rule's own name, with its parameter if it has one.
    own: &'static str,
    rules: &'static [&'static str],
    /// Whether the grammar has the rule `wrap<X>`.
    has_wrap: bool,
    /// The tokens that this grammar has besides [`TOKENS`].
    extras: &'a [&'static str],
}

pub fn grammar(dice: &mut Dice) -> String {
    // Few large grammars are free of conflicts.
    let rules = &["r0", "r1", "r2", "r3"][..dice.pick(&[1, 1, 1, 1, 1, 2, 2, 2, 3, 4])];
    let has_wrap = dice.one_in(4);
    let (declarations, extras) = declare::tokens(dice);
    let mut lines = vec![
        format!(
            "{}{}{}{}{}{}struct G;",
            dice.sometimes(2, "#[rewrite] "),
            dice.pick(&["", "", "", "", "", "#[lookahead] ", "#[prefer_first] "]),
            dice.sometimes(8, "#[error_type(E)] "),
            dice.sometimes(8, "#[ignore_case] "),
            dice.sometimes(8, "#[max_depth(3)] "),
            dice.sometimes(8, "#[allow(unused)] "),
        ),
        declarations,
        dice.sometimes(4, r#"soft "a" "b" = NAME;"#).to_owned(),
    ];
    for &own in rules.iter().chain(has_wrap.then_some(&"wrap<X>")) {
        lines.push(Scope { own, rules, has_wrap, extras: &extras }.rule(dice));
    }
    // A declaration may name only literals that some rule has.
    lines.push(format!("pub rule any {{ ({})* }}", TOKENS.join(" | ")));
    lines.join("\n")
}

impl Scope<'_> {
    fn is_generic(self) -> bool {
        self.own == "wrap<X>"
    }

    fn rule(self, dice: &mut Dice) -> String {
        let attributes = [
            dice.sometimes(4, "#[rewrite] "),
            dice.sometimes(3, "#[greedy] "),
            if dice.one_in(3) { dice.pick(&LOOKAHEADS) } else { "" },
            dice.sometimes(4, r#"#[label = "a thing"] "#),
            match self.own == "r0" || !self.is_generic() && dice.one_in(4) {
                true => dice.pick(&["pub ", "pub ", "pub ", "#[partial] pub "]),
                false => "",
            },
        ];
        let has_type = dice.one_in(2);
        let mut arms = dice.few(4, |dice| self.arm(dice, has_type));
        if dice.one_in(4) {
            arms.extend(dice.several(3, |dice| self.operator(dice)));
        }
        if dice.one_in(4) {
            arms.push(format!("#[recover] {}_ => f()", dice.sometimes(2, "at @ ")));
        }
        let ty = if has_type { " -> T" } else { "" };
        format!("{}rule {}{ty} {{ {} }}", attributes.concat(), self.own, arms.join(", "))
    }

    fn arm(self, dice: &mut Dice, has_type: bool) -> String {
        if !has_type && !dice.one_in(3) {
            return dice.few(2, |dice| self.sequence(dice, 2)).join(" | ");
        }
        let item = |index: usize| {
            let name = if dice.one_in(2) { format!("x{index}:") } else { String::new() };
            self.item(dice, &name, 2)
        };
        let items: Vec<String> = (0..3).map(item).collect();
        let (span, items) = (dice.sometimes(4, "at @ "), items[..=dice.below(3)].join(" "));
        format!("{span}{items} => f(){}", dice.sometimes(4, "?"))
    }

    fn operator(self, dice: &mut Dice) -> String {
        let fixity = dice.pick(&["left", "right", "nonassoc", "prefix", "postfix"]);
        let left = if fixity == "prefix" { String::new() } else { format!("a:{}", self.own) };
        let right = if fixity == "postfix" { String::new() } else { self.right_operand(dice) };
        let mut sign =
            if dice.one_in(3) { self.sequence(dice, 1) } else { dice.pick(&TOKENS).into() };
        if dice.one_in(6) {
            sign += &format!(" tighter<{}> {}", self.own, dice.pick(&TOKENS));
        }
        let (level, span) = (1 + dice.below(4), dice.sometimes(4, "at @ "));
        format!("#[{fixity}({level})] {span}{left} {sign} {right} => f()")
    }

    fn right_operand(self, dice: &mut Dice) -> String {
        let (own, token) = (self.own, dice.pick(&TOKENS));
        match dice.below(12) {
            0..7 => format!("b:{own}"),
            7 => format!("b:{own}?"),
            8 => format!("b:{}<{own}>", dice.pick(&["spanned", "text"])),
            9 => format!("b:{}<{own}, {token}>", dice.pick(&LISTS)),
            10 if self.has_wrap => format!("b:wrap<{own}>"),
            _ => format!("b:{own} {}({token} {own})?", dice.sometimes(2, "#[greedy] ")),
        }
    }

    fn sequence(self, dice: &mut Dice, depth: usize) -> String {
        dice.few(3, |dice| self.item(dice, "", depth)).join(" ")
    }

    fn item(self, dice: &mut Dice, binding: &str, depth: usize) -> String {
        let greedy = dice.sometimes(3, "#[greedy] ");
        match dice.below(if depth == 0 { 1 } else { 16 }) {
            0..12 => format!("{binding}{}", self.atom(dice, depth)),
            12..15 => {
                let repetition = dice.pick(&["?", "*", "+"]);
                format!("{greedy}{binding}{}{repetition}", self.atom(dice, depth - 1))
            }
            _ => {
                let [item, separator] = [depth - 1, 0].map(|depth| self.atom(dice, depth));
                format!("{greedy}{binding}{}<{item}, {separator}>", dice.pick(&LISTS))
            }
        }
    }

    fn atom(self, dice: &mut Dice, depth: usize) -> String {
        match dice.below(if depth == 0 { 19 } else { 24 }) {
            12 | 13 if self.is_generic() => "X".to_owned(),
            8..12 if !self.extras.is_empty() => dice.pick(self.extras).to_owned(),
            0..14 => dice.pick(&TOKENS).to_owned(),
            14..18 => dice.pick(self.rules).to_owned(),
            18 => dice.pick(&["()", "EOF"]).to_owned(),
            19 | 20 if self.has_wrap => format!("wrap<{}>", self.atom(dice, depth - 1)),
            21 => format!("{}<{}>", dice.pick(&["spanned", "text"]), self.atom(dice, depth - 1)),
            _ => {
                format!("({})", dice.few(2, |dice| self.sequence(dice, depth - 1)).join(" | "))
            }
        }
    }
}

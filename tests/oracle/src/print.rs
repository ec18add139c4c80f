//! A grammar → the inside of a `grammar!` call, with a line for each arm.
//!
//! The struct is `Parser`, and each action calls one of its methods:
//!
//! ```text
//! self.act(number, (bindings..), span)        self.try_act(number, (bindings..), span)?
//! self.recovered(number of the rule, span)
//! ```

use std::fmt::{self, Display, Formatter};

use crate::grammar::{Arm, Count, Grammar, Pattern, Repeat, Rule, Search, Type};

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rewrite = flag(self.rewrite, "#[rewrite] ");
        let depth = self.max_depth.map(|depth| format!("#[max_depth({depth})] "));
        writeln!(f, "#[allow(unused, lost_input)] {rewrite}{}", depth.unwrap_or_default())?;
        writeln!(f, "pub struct Parser(pub Log);")?;
        if self.has_own_lexer {
            let variants = self.alphabet().map(|token| {
                let payload = flag(!self.is_literal(token), "(Word)");
                format!("{} = Token::T{}{payload},", self.name(token), token.0)
            });
            writeln!(f, "lexer Token {{ {} }}", joined(variants, " "))?;
        } else {
            writeln!(f, "skip \" +\";")?;
            for token in self.alphabet().filter(|&token| !self.is_literal(token)) {
                writeln!(f, "token {0} = \"{0}[0-9]+\";", self.name(token))?;
            }
        }
        for &(keyword, name) in &self.soft {
            writeln!(f, "soft {} = {};", self.name(keyword), self.name(name))?;
        }
        self.rules.iter().enumerate().try_for_each(|(index, rule)| self.write_rule(f, index, rule))
    }
}

impl Grammar {
    /// The logos enum that the `lexer` block names, if there is one.
    pub fn token_enum(&self) -> Option<String> {
        let variants = self.alphabet().map(|token| match (self.name(token), token.0) {
            (name, index) if self.is_literal(token) => format!("#[token({name})] T{index},"),
            (name, index) => {
                format!(
                    "#[regex(\"{name}[0-9]+\", |lexer| Word::from(lexer.slice()))] T{index}(Word),"
                )
            }
        });
        let header = "#[derive(Logos)] #[logos(crate = ll1::logos, skip \" +\")] pub enum Token";
        self.has_own_lexer.then(|| format!("{header} {{ {} }}", joined(variants, " ")))
    }

    fn write_rule(&self, f: &mut Formatter<'_>, index: usize, rule: &Rule) -> fmt::Result {
        f.write_str(flag(rule.rewrite, "#[rewrite] "))?;
        f.write_str(flag(rule.greedy, "#[greedy] "))?;
        if let Some(tokens) = rule.lookahead {
            write!(f, "#[lookahead({tokens})] ")?;
        }
        f.write_str(flag(rule.search == Some(Search::Lookahead), "#[lookahead] "))?;
        f.write_str(flag(rule.search == Some(Search::PreferFirst), "#[prefer_first] "))?;
        if rule.has_label {
            write!(f, "#[label = \"some {}\"] ", rule.name)?;
        }
        write!(f, "{}rule {}", flag(rule.is_start, "pub "), rule.name)?;
        if let Type::Named(ty) = rule.ty {
            write!(f, " -> {ty}")?;
        }
        writeln!(f, " {{")?;
        let number = |arm: &Arm| arm.action.as_ref().map(|action| action.number);
        for sides in rule.arms.chunk_by(|a, b| number(a).is_some() && number(a) == number(b)) {
            writeln!(f, "    {},", self.arm_text(sides))?;
        }
        if rule.recovers {
            writeln!(f, "    #[recover] at @ _ => self.recovered({index}, at),")?;
        }
        writeln!(f, "}}")
    }

    fn arm_text(&self, sides: &[Arm]) -> String {
        let operator = sides[0].operator;
        let attribute = operator.map(|op| format!("#[{}({})] ", op.fixity.name(), op.level));
        let attribute = attribute.unwrap_or_default();
        let patterns = joined(sides.iter().map(|side| self.side_text(side)), " | ");
        let Some(action) = &sides[0].action else { return attribute + &patterns };
        let values = joined((0..action.bound.len()).map(|index| format!("v{index},")), " ");
        let (at, span) = if action.takes_span { ("at @ ", "Some(at)") } else { ("", "None") };
        let (method, sign) = if action.is_fallible { ("try_act", "?") } else { ("act", "") };
        let number = action.number;
        format!("{attribute}{at}{patterns} => self.{method}({number}, ({values}), {span}){sign}")
    }

    fn side_text(&self, arm: &Arm) -> String {
        let bound = arm.action.as_ref().map_or(&[][..], |action| &action.bound);
        let items = arm.items.iter().enumerate().map(|(position, item)| {
            let binding = bound.binary_search(&position).map(|index| format!("v{index}:"));
            binding.unwrap_or_default() + &self.item_text(item)
        });
        if arm.items.is_empty() { "()".to_owned() } else { joined(items, " ") }
    }

    fn item_text(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Token(token) => self.name(*token).to_owned(),
            Pattern::Rule(rule) => self.rules[*rule].name.clone(),
            Pattern::Sequence(items) => {
                format!("({})", joined(items.iter().map(|item| self.item_text(item)), " "))
            }
            Pattern::Choice(sides) => {
                format!("({})", joined(sides.iter().map(|side| self.item_text(side)), " | "))
            }
            Pattern::Repeat(repeat) if repeat.greedy => {
                format!("(#[greedy] {})", self.repeat_text(repeat))
            }
            Pattern::Repeat(repeat) => self.repeat_text(repeat),
            Pattern::Tighter(rule, _) => format!("tighter<{}>", self.rules[*rule].name),
            Pattern::Spanned(inner) => format!("spanned<{}>", self.item_text(inner)),
            Pattern::Text(inner) => format!("text<{}>", self.item_text(inner)),
        }
    }

    fn repeat_text(&self, repeat: &Repeat) -> String {
        let item = self.item_text(&repeat.item);
        if let Some(separator) = &repeat.separator {
            let one = flag(repeat.count == Count::Plus, "1");
            let trailing = flag(repeat.trailing, "_trailing");
            return format!("list{one}{trailing}<{item}, {}>", self.item_text(separator));
        }
        let sign = match repeat.count {
            Count::Optional => '?',
            Count::Star => '*',
            Count::Plus => '+',
        };
        match repeat.item {
            Pattern::Repeat(_) => format!("({item}){sign}"),
            _ => format!("{item}{sign}"),
        }
    }
}

fn flag(is_set: bool, text: &str) -> &str {
    if is_set { text } else { "" }
}

pub fn joined(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

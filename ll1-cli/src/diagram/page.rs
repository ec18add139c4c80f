//! One HTML page that needs no other file and no script.

use ll1_grammar::plain::NonterminalId;
use ll1_grammar::token_set::TokenSet;
use ll1_grammar::util::IndexVec;
use ll1_grammar::util::graph::{self, Graph};
use ll1_grammar::written::{Lexer, Placement, RuleId};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use railroad::svg::encode_minimal;

use super::rails;
use super::slugs::Slugs;
use crate::escape;
use crate::view::in_order;
use crate::view::predictions::Predictions;

/// A larger grid is more than a browser lays out in good time.
const CELLS: usize = 250_000;

struct Page<'a> {
    predictions: &'a Predictions<'a>,
    slugs: &'a Slugs,
    links: IndexVec<RuleId, String>,
    users: Graph<RuleId>,
    compiles: bool,
}

pub fn page(predictions: &Predictions<'_>, slugs: &Slugs, compiles: bool) -> String {
    let grammar = predictions.view.grammar;
    let links = slugs.map(|slug| format!("#rule-{slug}"));
    let page =
        Page { predictions, slugs, links, users: graph::reversed(&grammar.uses()), compiles };
    let contents: String = grammar.rules.ids().map(|rule| page.link(rule) + "\n").collect();
    let rules: String = grammar.rules.ids().map(|rule| page.rule(rule)).collect();
    format!(
        r##"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{name}</title>
<style>
{style}{rails}</style>
</head>
<body>
<nav>
<a href="#tokens"><b>Tokens</b></a>
<a href="#table"><b>Table</b></a>
{contents}</nav>
<main>
<h1>{name}</h1>
{doc}{verdict}{rules}<section id="tokens">
<h2>Tokens</h2>
{tokens}</section>
<section id="table">
<h2>Table</h2>
{table}</section>
</main>
</body>
</html>
"##,
        name = grammar.name,
        style = include_str!("page.css"),
        rails = rails::STYLE,
        doc = markdown(&grammar.doc),
        verdict = markdown(&format!("The grammar is {}.", predictions.verdict(compiles))),
        tokens = page.tokens(),
        table = page.table(),
    )
}

impl Page<'_> {
    fn rule(&self, rule: RuleId) -> String {
        let view = &self.predictions.view;
        let id = NonterminalId::from(rule);
        let written = &view.grammar.rules[rule];
        let set = |tokens: &TokenSet| code(&view.tokens(tokens).join(" "));
        let mut facts = vec![
            ("nullable", if view.is_nullable(id) { "yes" } else { "no" }.to_owned()),
            ("FIRST", set(&view.sets.first[id])),
            ("FOLLOW", set(&view.sets.follow[id])),
        ];
        if !self.users[rule].is_empty() {
            let users: Vec<String> = self.users[rule].iter().map(|&user| self.link(user)).collect();
            facts.push(("used by", format!("<code>{}</code>", users.join(", "))));
        }
        let facts: String = facts.iter().map(|(title, value)| row(title, &[value])).collect();
        let has_conflict =
            view.members[rule].iter().any(|&id| !self.predictions.rows[id].clashes.is_empty());
        let remark = match (has_conflict, self.compiles) {
            (false, _) => "",
            (true, true) => ", with conflicts that attributes settle",
            (true, false) => r#" <span class="conflict">not LL(1) as written</span>"#,
        };
        format!(
            r#"<section id="rule-{slug}">
<h2><small>{keyword}</small> {name}</h2>
{doc}<div class="picture">{picture}</div>
<table class="sets">
{facts}</table>
<details>
<summary>predict sets{remark}</summary>
<table class="sets">
{predicts}</table>
</details>
</section>
"#,
            slug = self.slugs[rule],
            keyword = if written.is_start { "pub rule" } else { "rule" },
            name = as_html(&view.names[id]),
            doc = markdown(&written.doc),
            picture = rails::diagram(view, rule, &self.links),
            predicts = view.members[rule].iter().map(|&id| self.predicts(id)).collect::<String>(),
        )
    }

    fn predicts(&self, id: NonterminalId) -> String {
        let view = &self.predictions.view;
        let choices = &self.predictions.rows[id];
        let mut html = String::new();
        let mut noun = "arm";
        if view.rule(id).is_none() {
            let text = &view.grammar.origins[view.plain.nonterminals[id].origin].text;
            html += &row(&code(&view.names[id]), &[&code(text)]);
            noun = "choice";
        }
        for (choice, predict) in choices.choices.iter().zip(&choices.predicts) {
            let tokens = in_order(predict).map(|token| {
                let name = as_html(view.grammar.terminal_name(token));
                format!("<code{}>{name}</code> ", marking(choices.is_contested(token)))
            });
            html += &row(
                &format!("{noun} {}", choice.label),
                &[&code(&choice.text), &tokens.collect::<String>()],
            );
        }
        html
    }

    fn tokens(&self) -> String {
        let grammar = self.predictions.view.grammar;
        let mut rows = String::new();
        match &grammar.lexer {
            Lexer::InPlace { regexes, .. } => {
                for regex in regexes {
                    let name = regex
                        .terminal
                        .or(regex.leaf)
                        .map_or("skip", |id| grammar.terminal_name(id));
                    let placement =
                        regex.terminal.or(regex.leaf).map(|id| grammar.terminals[id].placement);
                    let remarks = [
                        placement.and_then(remark).map(str::to_owned),
                        regex
                            .not_before
                            .as_ref()
                            .map(|(text, _)| format!("not before {}", code(text))),
                        regex.extend.as_ref().map(|_| "extended by a callback".to_owned()),
                    ];
                    let remarks: Vec<String> = remarks.into_iter().flatten().collect();
                    rows += &row(&code(name), &[&code(&regex.pattern), &remarks.join("; ")]);
                }
            }
            Lexer::Own(_) => {
                for terminal in grammar.terminals.iter().filter(|it| it.literal.is_none()) {
                    if let Some(variant) = &terminal.variant {
                        rows += &row(&code(&terminal.name), &[&code(&variant.text())]);
                    }
                }
            }
        }
        let laid_out = grammar.layout.iter().flat_map(|it| [it.newline, it.indent, it.dedent]);
        let scanned =
            grammar.scanner.iter().flat_map(|it| &it.tokens).map(|&id| (id, "from the scanner"));
        for (id, source) in laid_out.map(|id| (id, "from the layout of lines")).chain(scanned) {
            rows += &row(&code(grammar.terminal_name(id)), &[source]);
        }
        let literals = grammar.terminals.iter().filter(|terminal| terminal.literal.is_some());
        let literals: Vec<&str> = literals.map(|terminal| terminal.name.as_str()).collect();
        rows += &row("literals", &[&code(&literals.join(" "))]);
        format!("<table class=\"sets\">\n{rows}</table>\n")
    }

    fn table(&self) -> String {
        let view = &self.predictions.view;
        let ids = view.members.concat();
        let tokens = self.predictions.columns(&ids);
        if ids.len() * tokens.len() > CELLS {
            return markdown("The table is too large for a grid: see each rule's predict sets.");
        }
        let mut html = String::from(
            "<p>A cell names the arm or choice that a token predicts, attributes aside.</p>\n\
             <div class=\"grid\"><table>\n<thead><tr><th></th>",
        );
        html.extend(
            tokens
                .iter()
                .map(|&id| format!("<th>{}</th>", as_html(view.grammar.terminal_name(id)))),
        );
        html += "</tr></thead>\n<tbody>\n";
        for id in ids {
            let row = &self.predictions.rows[id];
            let link = &self.links[view.plain.nonterminals[id].rule];
            html += &format!(r#"<tr><th><a href="{link}">{}</a></th>"#, as_html(&view.names[id]));
            for token in &tokens {
                let cell = row.cells.get(token).map(|productions| row.cell(productions));
                html += &format!(
                    "<td{}>{}</td>",
                    marking(row.is_contested(*token)),
                    cell.unwrap_or_default()
                );
            }
            html += "</tr>\n";
        }
        html + "</tbody>\n</table></div>\n"
    }

    fn link(&self, rule: RuleId) -> String {
        let name = as_html(&self.predictions.view.names[rule.into()]);
        format!(r#"<a href="{}">{name}</a>"#, self.links[rule])
    }
}

fn row(title: &str, cells: &[&str]) -> String {
    let cells: String = cells.iter().map(|cell| format!("<td>{cell}</td>")).collect();
    format!("<tr><th>{title}</th>{cells}</tr>\n")
}

fn as_html(text: &str) -> String {
    encode_minimal(&escape::line(text)).into_owned()
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", as_html(text))
}

fn marking(is_conflict: bool) -> &'static str {
    if is_conflict { r#" class="conflict""# } else { "" }
}

/// A doc comment. Raw HTML, pictures and links to anything but the web become plain text, so the
/// page loads nothing and runs nothing.
fn markdown(doc: &str) -> String {
    // Links can nest, as in `[a <b:c>](d)`. This says of each open one whether it is kept.
    let mut open_links: Vec<bool> = Vec::new();
    let events = Parser::new_ext(doc, Options::ENABLE_TABLES).filter_map(|event| match event {
        Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
        Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => None,
        Event::Start(Tag::Link { ref dest_url, .. }) => {
            let is_web = dest_url.starts_with("https://") || dest_url.starts_with("http://");
            let is_kept = is_web && !open_links.contains(&true);
            open_links.push(is_kept);
            is_kept.then_some(event)
        }
        Event::End(TagEnd::Link) => open_links.pop()?.then_some(event),
        _ => Some(event),
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    // This comes last, because Markdown turns `&#27;` into the character itself.
    escape::lines(&html)
}

fn remark(placement: Placement) -> Option<&'static str> {
    match placement {
        Placement::Anywhere => None,
        Placement::Skip => Some("skipped"),
        Placement::Contextual => Some("only where it fits"),
        Placement::Raw => Some("only where it fits, and nothing is skipped there"),
    }
}

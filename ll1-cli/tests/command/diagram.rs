use crate::support::{Project, assert_has, hundred_rules};

/// The values of all attributes whose name ends in `name`.
fn attributes<'a>(markup: &'a str, name: &str) -> Vec<&'a str> {
    let opening = format!("{name}=\"");
    let values = markup.match_indices(&opening).map(|(at, _)| &markup[at + opening.len()..]);
    values.map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn every_link_leads_to_a_place_on_the_page() {
    for (project, rules) in [(Project::sample("language"), 5), (hundred_rules(), 100)] {
        let page = project.output(&["diagram"]);
        assert_eq!(page.matches("<svg").count(), rules);
        let ids = attributes(&page, " id");
        let links = attributes(&page, "href");
        assert!(attributes(&page, "xlink:href").len() >= rules);
        for link in links {
            assert!(ids.contains(&link.strip_prefix('#').unwrap()), "{link}");
        }
        assert_eq!(page, project.output(&["diagram"]));
    }
}

#[test]
fn the_page_has_docs_sets_and_the_table() {
    let project = Project::sample("language");
    assert_eq!(project.output(&["diagram", "-o", "page.html"]), "");
    let page = std::fs::read_to_string(project.path("page.html")).unwrap();
    assert_has(&page, "needs <em>every</em> way");
    assert_has(&page, "see &lt;b&gt;this&lt;/b&gt; &amp; that.");
    assert_has(&page, "<th>FIRST</th><td><code>NAME</code>");
    assert_has(&page, r#"<td class="conflict">2/3</td>"#);
    assert_has(&page, "nonassoc 1");
}

#[test]
fn nothing_in_a_grammar_becomes_markup() {
    let page = Project::of(
        r#"token T = "<script>";
        /// <script>x</script>
        ///
        /// ![a](http://example.com/a.png) [b](javascript:x)
        pub rule a { "<script>" T? "<script>"? T, b<"</svg><script>"> }
        rule b<X> { X }"#,
    )
    .output(&["diagram"]);
    for markup in ["<script", "<img", "javascript:"] {
        assert!(!page.contains(markup), "{markup}");
    }
}

#[test]
fn each_rule_gets_a_picture_of_its_own() {
    let project = Project::of(r#"pub rule a { b<"/"> b<"*"> } rule b<X> { X }"#);
    project.output(&["diagram", "--svg", "new/pictures"]);
    let read =
        |name: &str| std::fs::read_to_string(project.path("new/pictures").join(name)).unwrap();
    assert_eq!(attributes(&read("a.svg"), "href"), ["b.svg", "b-2.svg"]);
    assert_has(&read("b.svg"), "<style");
    assert_has(&read("b-2.svg"), "*");
}

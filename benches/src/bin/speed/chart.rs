//! The results as an SVG bar chart.

const WIDTH: usize = 640;
const TOP: usize = 44;
const ROW: usize = 24;
const LABELS: f64 = 140.0;
const LONGEST_BAR: f64 = 440.0;

/// One bar per name and ratio, the fastest first, with ll1's in colour.
pub fn draw(mut bars: Vec<(&str, f64)>) -> String {
    bars.sort_by(|a, b| a.1.total_cmp(&b.1));
    let scale = LONGEST_BAR / bars.iter().map(|bar| bar.1).fold(1.0, f64::max);
    let height = TOP + ROW * bars.len() + 8;
    let rows: String = bars
        .iter()
        .enumerate()
        .map(|(index, &(name, ratio))| bar(name, ratio, scale, TOP + ROW * index))
        .collect();
    // The white ground keeps the text legible on a dark page.
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13" fill="#222">
<rect width="{WIDTH}" height="{height}" fill="#fff"/>
<text x="12" y="25" font-weight="bold">Time relative to a hand-written parser (geometric mean; lower is faster)</text>
{rows}</svg>
"##
    )
}

fn bar(name: &str, ratio: f64, scale: f64, top: usize) -> String {
    let colour = if name.starts_with("ll1") { "#d9622b" } else { "#9aa5b1" };
    let length = ratio * scale;
    let name_x = LABELS - 8.0;
    let ratio_x = LABELS + length + 6.0;
    let text_y = top + 13;
    format!(
        r#"<text x="{name_x}" y="{text_y}" text-anchor="end">{name}</text>
<rect x="{LABELS}" y="{top}" width="{length:.1}" height="17" fill="{colour}"/>
<text x="{ratio_x:.1}" y="{text_y}">{ratio:.2}</text>
"#
    )
}

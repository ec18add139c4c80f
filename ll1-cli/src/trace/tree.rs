//! Draws a parse tree.

/// Past this depth a line gives its depth as a number, so that the drawing's size stays linear.
const DEEPEST: usize = 64;

/// `nodes` are depths and labels, each node before its children.
pub fn draw(nodes: &[(usize, String)]) -> String {
    // For each depth down to the current node: whether a later node hangs on the same parent.
    let (mut goes_on, mut lines) = (Vec::<bool>::new(), Vec::new());
    for &(depth, ref label) in nodes.iter().rev() {
        goes_on.resize(depth + 1, false);
        let branches =
            (1..=depth.min(DEEPEST)).map(|level| match (level == depth, goes_on[level]) {
                (true, true) => "├─ ",
                (true, false) => "└─ ",
                (false, true) => "│  ",
                (false, false) => "   ",
            });
        let number = if depth > DEEPEST { format!("[{depth}] ") } else { String::new() };
        lines.push(format!("{}{number}{label}\n", branches.collect::<String>()));
        goes_on[depth] = true;
    }
    lines.into_iter().rev().collect()
}

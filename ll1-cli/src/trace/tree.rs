//! Draws a parse tree.

/// Past this depth a line gives its depth as a number, so that the drawing's size stays linear.
const DEEPEST: usize = 64;

/// A node of the tree, which takes one line.
pub struct Line {
    /// The root has depth 0.
    pub depth: usize,
    pub label: String,
}

/// Each of `nodes` must come before its children.
pub fn draw(nodes: &[Line]) -> String {
    // For each depth down to the current node, this says whether a later node has the same parent.
    let mut goes_on = Vec::<bool>::new();
    let mut lines = Vec::new();
    for &Line { depth, ref label } in nodes.iter().rev() {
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

//! Indented lines.

const COLUMNS: usize = 120;
const INDENT: usize = 4;

#[derive(Default)]
pub struct Text(pub String);

impl Text {
    /// A line that is too long goes on, indented once more.
    pub fn line(&mut self, depth: usize, line: &str) {
        let mut column = 0;
        for (i, word) in line.split(' ').enumerate() {
            let gap = if i == 0 {
                depth * INDENT
            } else if column + 1 + word.len() > COLUMNS {
                self.0.push('\n');
                column = 0;
                (depth + 1) * INDENT
            } else {
                1
            };
            self.0 += &" ".repeat(gap);
            self.0 += word;
            column += gap + word.len();
        }
        self.0.push('\n');
    }

    /// Lines with commas between them.
    pub fn list(&mut self, depth: usize, items: &[String]) {
        for (i, item) in items.iter().enumerate() {
            self.line(depth, &format!("{item}{}", if i + 1 < items.len() { "," } else { "" }));
        }
    }

    /// Adds `other` after an empty line, unless it is empty.
    pub fn paragraph(&mut self, other: &Self) {
        if !other.0.is_empty() {
            self.0.push('\n');
            self.0 += &other.0;
        }
    }
}

/// The range of a declaration, with the space after it.
pub fn range(width: usize) -> String {
    if width == 1 { String::new() } else { format!("[{}:0] ", width - 1) }
}

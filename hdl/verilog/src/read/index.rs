//! The numbers that rust-hdl leaves as source text: array indexes and the patterns of a `match`.

/// The loop variables, outermost first.
pub type Loops = [(String, u128)];

/// An integer literal in any of Rust's forms.
pub fn number(text: &str) -> Option<u128> {
    let text = text.split(['u', 'i']).next()?.replace('_', "");
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find(|(prefix, _)| text.starts_with(prefix));
    let (prefix, radix) = prefixed.unwrap_or(("", 10));
    u128::from_str_radix(&text[prefix.len()..], radix).ok()
}

pub fn variable(name: &str, loops: &Loops) -> Option<u128> {
    loops.iter().rev().find(|(variable, _)| variable == name).map(|&(_, value)| value)
}

/// Arithmetic on literals and loop variables, with no spaces.
pub fn evaluate(text: &str, loops: &Loops) -> Option<u128> {
    for operators in ["+-", "*/%"] {
        let mut depth = 0;
        let outermost = text.rfind(|c| {
            depth += i32::from(c == ')') - i32::from(c == '(');
            depth == 0 && operators.contains(c)
        });
        if let Some(at) = outermost {
            let (a, b) = (evaluate(&text[..at], loops)?, evaluate(&text[at + 1..], loops)?);
            return match &text[at..=at] {
                "+" => a.checked_add(b),
                "-" => a.checked_sub(b),
                "*" => a.checked_mul(b),
                "/" => a.checked_div(b),
                _ => a.checked_rem(b),
            };
        }
    }
    match text.strip_prefix('(').and_then(|text| text.strip_suffix(')')) {
        Some(inner) => evaluate(inner, loops),
        None if text.chars().all(|c| c.is_alphanumeric() || c == '_') => variable(text, loops).or_else(|| number(text)),
        None => None,
    }
}

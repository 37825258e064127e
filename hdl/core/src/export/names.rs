//! Names that the exported languages accept.

/// The longest top name. Verilator shortens long identifiers, and the top name is a prefix of every module's.
const LONGEST_TOP: usize = 48;

/// Checks that `top` can name the top module, and prefix the C and SystemRDL names.
pub fn check_top(top: &str) -> Result<(), &'static str> {
    let is_identifier = top.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && top.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_port = ["aclk", "aresetn", "irq", "idle"].contains(&top)
        || ["s_axil_", "s_axis_", "m_axis_"].iter().any(|bus| top.starts_with(bus));
    let rules = [
        (is_identifier, "the top name must be a letter or `_`, followed by letters, digits and `_`"),
        (top.len() <= LONGEST_TOP, "the top name must have at most 48 characters"),
        (!harqack_verilog::is_keyword(top), "the top name must not be a Verilog or SystemVerilog keyword"),
        (!is_port, "the top name must not be that of a port, or start like those of a bus"),
    ];
    rules.into_iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, rule)| Err(rule))
}

/// `DciRecord` as `dci_record`.
pub fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for c in name.chars() {
        if c.is_ascii_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.push(c.to_ascii_lowercase());
    }
    snake
}

/// `DciRecord` as `DCI_RECORD`.
pub fn upper_case(name: &str) -> String {
    snake_case(name).to_ascii_uppercase()
}

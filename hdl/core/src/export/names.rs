//! Names that the exported languages accept.

/// The longest top name. Verilator shortens long identifiers, and the top name is a prefix of every module's.
const LONGEST_TOP: usize = 48;

/// IEEE 1800-2017 annex B, which holds those of Verilog-2005: many tools read a `.v` file as SystemVerilog. The last
/// line has the built-in names that Verilator and Icarus Verilog reserve too.
const KEYWORDS: &str = "
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins
    binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const
    constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge
    else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule
    endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect
    export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global
    highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input
    inside instance int integer interconnect interface intersect join join_any join_none large let liblist library local
    localparam logic longint macromodule matches medium modport module nand negedge nettype new nexttime nmos nor
    noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority program
    property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase
    randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0
    rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled
    signed small soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1
    sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri
    tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var
    vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor
    bool mailbox process semaphore std wone wreal";

/// Checks that `top` can name the top module, and prefix the C and SystemRDL names.
pub fn check_top(top: &str) -> Result<(), &'static str> {
    let is_identifier = top.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && top.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_port = ["aclk", "aresetn", "irq", "idle"].contains(&top)
        || ["s_axil_", "s_axis_", "m_axis_"].iter().any(|bus| top.starts_with(bus));
    let rules = [
        (is_identifier, "the top name must be a letter or `_`, followed by letters, digits and `_`"),
        (top.len() <= LONGEST_TOP, "the top name must have at most 48 characters"),
        (
            !KEYWORDS.split_whitespace().any(|keyword| keyword == top),
            "the top name must not be a Verilog or SystemVerilog keyword",
        ),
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

// 9.1.3.1 after the loops, and 9.1.3.2: a sub-codebook's length and its share of n_HARQ-ACK, for any j and DAIs.
`VIEW(Part, own, part)
`VIEW(DaiState, state, dai)
`VIEW(Fill, filled, fill)
`VIEW(Summary, slot, summary)
`VIEW(ReportRecord, asked, report)
`VIEW(Segment, out, segment)
`VIEW(Measured, measured, dut.measured__q)
`VIEW(Segment, unscaled, measured.segment)

// `dai_position` proves that the state is T_D j + V_temp. A part with no DCI has the values from before the loops.
wire used = dut.used;
wire [11:0] before_last = state.positions - 1;
wire [11:0] j = !used ? 0 : own.one_bit_dai ? before_last / 2 : before_last / 4;
wire [2:0] V_C = !used ? 0 : (own.one_bit_dai ? before_last % 2 : before_last % 4) + 1;
wire [2:0] V_last = used && state.has_total_dai ? state.total_dai + 1 : V_C;
wire [2:0] T_D = own.one_bit_dai ? 2 : 4;

wire multicast = own.uplink_dai == UplinkDai_Multicast;
wire has_uplink = multicast ? asked.has_multicast_dai : asked.has_dai;
wire [1:0] unicast_dai = own.uplink_dai == UplinkDai_Second ? asked.second_dai : asked.first_dai;
wire [2:0] V_UL = 1 + (multicast ? asked.multicast_dai : unicast_dai);

wire [2:0] V_temp = (T_D == 2 ? j % 2 * 2 : 0) + V_C;
wire [2:0] V_temp2 = has_uplink ? V_UL : T_D == 2 ? V_temp : V_last;
wire [11:0] closing_j = (T_D == 2 ? j / 2 : j) + (V_temp2 < V_temp);
// An uplink DAI of 4 with no feedback at all sends nothing.
wire other_feedback = found && (own.multicast && slot.multicast_dci || own.unicast && (slot.unicast_dci || slot.sps));
wire [11:0] positions = !used && has_uplink && V_UL == 4 && !other_feedback ? 0 : 4 * closing_j + V_temp2;

wire [4:0] width = asked.pusch ? own.pusch_width : own.pucch_width;
wire [1:0] lost = ((own.one_cell ? V_C : V_last) - (used ? state.dcis : 0)) & T_D - 1;
wire [4:0] n_harq = lost * width + (used ? filled.received : 0);

// A part's state comes two clocks after it is named, and its segment three clocks after that.
reg [1:0] named;
reg [2:0] checked;
wire in_range = own.kind == PartKind_Dai && width <= 16 && (!used || state.positions >= 1 && state.positions <= 2048);
always @(posedge clock) begin
    named <= reset ? 0 : {named, reading};
    checked <= reset ? 0 : {checked, named[1] && in_range};
end

always @(posedge clock) if (started) begin
    if (checked[1]) length_in_positions: assert ({unscaled.length, measured.width} == $past({positions, width}, 2));
    if (checked[2]) begin
        length_in_bits: assert (out.length == $past(12'(unscaled.length * measured.width)));
        sent_unless_empty: assert (has_segment == ($past(positions, 3) != 0));
        n_harq_ack: assert (dut.counted__q == $past(n_harq, 3));
        last_dci_lost: cover ($past(used && !has_uplink && V_temp2 < V_temp, 3));
        one_bit_with_uplink: cover ($past(used && has_uplink && T_D == 2 && j == 3, 3));
        four_nacks: cover ($past(!used && width == 1, 3) && out.length == 4);
    end
end

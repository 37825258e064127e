// 9.1.3.1 after the loops, and 9.1.3.2: a sub-codebook's length and its lost DCIs' share of n_HARQ-ACK, for any j and DAIs.
// A part's state comes two clocks after it is named, and its segment this many clocks after that.
localparam LATENCY = 3;

reg [1:0] named;
reg [4:0] read_number, part;
reg [LATENCY:0] checked;
always @(posedge clock) {part, read_number} <= {read_number, number};

// The SPS bits are listed before the first part is named.
wire has_sps = $anyconst;
always @* assume ((sps_first != 0) == has_sps);

// `dai_position` proves that the state is T_D j + V_temp - 1. A part with no DCI has the values from before the loops.
wire used = 1'(summary_used >> part);
wire [2:0] T_D = part_one_bit_dai ? 2 : 4;
wire [11:0] j = !used ? 0 : part_one_bit_dai ? state_position / 2 : state_position / 4;
wire [2:0] V_C = !used ? 0 : (part_one_bit_dai ? state_position % 2 : state_position % 4) + 1;
wire [2:0] V_last = used && state_has_total_dai ? state_total_dai + 1 : V_C;

wire multicast = part_uplink_dai == UplinkDai_Multicast;
wire has_uplink = multicast ? report_has_multicast_dai : report_has_dai;
wire [1:0] unicast_dai = part_uplink_dai == UplinkDai_Second ? report_second_dai : report_first_dai;
wire [2:0] V_UL = 1 + (multicast ? report_multicast_dai : unicast_dai);

wire [2:0] V_temp = (T_D == 2 ? j % 2 * 2 : 0) + V_C;
wire [2:0] V_temp2 = has_uplink ? V_UL : T_D == 2 ? V_temp : V_last;
wire [11:0] closing_j = (T_D == 2 ? j / 2 : j) + (V_temp2 < V_temp);
// An uplink DAI of 4 with no feedback at all sends nothing.
wire other_feedback = part_multicast && summary_multicast_dci || part_unicast && (summary_unicast_dci || has_sps);
wire [11:0] positions = !used && has_uplink && V_UL == 4 && !other_feedback ? 0 : 4 * closing_j + V_temp2;

wire [4:0] width = report_pusch ? part_pusch_width : part_pucch_width;
wire [1:0] lost = ((part_one_cell ? V_C : V_last) - (used ? state_dcis : 0)) & T_D - 1;
wire [4:0] n_harq = lost * width;

wire in_range = part_kind == PartKind_Dai && width <= 16 && part < $bits(summary_used);
always @(posedge clock) begin
    named <= reset ? 0 : {named, reading};
    checked <= reset ? 0 : {checked, named[1] && in_range};
end

always @(posedge clock) if (started) begin
    if (checked[LATENCY-1]) begin
        length_in_bits: assert (segment_length == 12'($past(positions, LATENCY) * $past(width, LATENCY)));
        sent_unless_empty: assert (has_segment == ($past(positions, LATENCY) != 0));
        last_dci_lost: cover ($past(used && !has_uplink && V_temp2 < V_temp, LATENCY));
        one_bit_with_uplink: cover ($past(used && has_uplink && T_D == 2 && j == 3, LATENCY));
        four_nacks: cover ($past(!used && width == 1, LATENCY) && segment_length == 4);
    end
    if (checked[LATENCY]) begin
        adds_its_length: assert (size_length == 12'($past(size_length) + $past(segment_length)));
        adds_its_lost_dcis: assert (size_n_harq == 5'($past(size_n_harq) + $past(n_harq, LATENCY + 1)));
    end

    // For the induction.
    if (named[1]) assert ((dut.bits_first != 0) == has_sps);
end

// 9.1.3.1: the bits that a PDSCH sets in its DCI's position, for 2 to 8 PDSCHs in 1, 2 or 4 groups or in none, with any
// of them overlapping uplink, and with verdicts in any order among those of other DCIs.
localparam LATENCY = 3;
`VIEW(Bundle, arriving, {sink_data_target_bundle_*})
`VIEW(Passes, stored, dut.passes.watched_word)

// The outcome in hand, and which transport blocks of one DCI have passed. Its leader comes first.
Bundle row;
Passes passed;
reg busy, stalled, known, watched, two, plain;
reg [1:0] crc;
reg [2:0] waited;
wire taken = sink_valid && sink_ready;
wire arrives = arriving.shared && sink_data_serial == dut.passes.watched;
always @(posedge clock) begin
    stalled <= source_valid && !source_ready;
    waited <= busy && !source_valid ? waited + 1 : 0;
    if (source_valid && source_ready) busy <= 0;
    if (taken) begin
        {busy, row, watched, crc} <= {1'b1, arriving, arrives, sink_data_acks_crc};
        {two, plain} <= {sink_data_target_tbs == 3, sink_data_target_cbg == 0 && sink_data_target_repeat == 0};
    end
    if (taken && arrives) begin
        passed.first <= (sink_data_leader ? 0 : passed.first) | sink_data_acks_crc[0] << arriving.entry;
        passed.second <= (sink_data_leader ? 0 : passed.second) | sink_data_acks_crc[1] << arriving.entry;
        if (sink_data_leader) known <= 1;
    end
    if (reset) {busy, stalled, known, waited} <= 0;
end

// The configuration does not change while the core runs.
wire bundle_pucch = $anyconst, bundle_pusch = $anyconst;
always @* assume (setup_settings_bundle_pucch == bundle_pucch && setup_settings_bundle_pusch == bundle_pusch);

// A row without groups has a group for each PDSCH. A PDSCH that overlaps uplink is no member, and counts as ACK.
wire [3:0] N = row.groups != 0 ? row.groups : row.pdschs;
wire [2:0] m = $anyconst;
wire [7:0] from = first_of(m, row.pdschs, N), to = first_of(m + 4'd1, row.pdschs, N);
wire [7:0] group = (1 << to) - (1 << from);
wire first_ack = &(passed.first | ~row.members | ~group);
wire second_ack = &(passed.second | ~row.members | ~group);
// It sets no bit of another group, so a group with no member stays NACK.
wire [15:0] apart = first_ack << m | (two && second_ack) << N + 5'(m);
wire [15:0] spatial = (first_ack && (second_ack || !two)) << m;

wire [15:0] lone_apart = two ? crc : crc & 1;
wire [15:0] lone_spatial = two ? crc == 3 : crc & 1;

wire shaped = row.pdschs >= 2 && row.pdschs <= 8 && row.members >> row.pdschs == 0 && $onehot0(row.groups);
wire fresh = source_valid && !stalled;

always @(posedge clock) if (started) begin
    one_at_a_time: assert (sink_ready == !busy && (busy || !source_valid));
    in_time: assert (waited < LATENCY);
    if (stalled) offer_holds: assert (source_valid && $stable({source_data_*}));
    if (fresh && plain && watched && known && shaped && group[row.entry]) begin
        on_pucch: assert (source_data_pucch == (bundle_pucch ? spatial : apart));
        on_pusch: assert (source_data_pusch == (bundle_pusch ? spatial : apart));
        overlap_counts_as_ack: cover (row.groups == 2 && first_ack && (group & ~row.members) && row.members[row.entry]);
        two_verdicts: cover (first_ack && $countones(group & row.members) == 2);
        last_bit: cover (source_data_pucch == 16'h8080);
    end
    if (fresh && plain && !row.shared) begin
        lone_on_pucch: assert (source_data_pucch == (bundle_pucch ? lone_spatial : lone_apart));
        lone_on_pusch: assert (source_data_pusch == (bundle_pusch ? lone_spatial : lone_apart));
        lone: cover (two);
    end

    // For the induction.
    assert ($onehot({dut.stage.idle, dut.stage.step1, dut.stage.step2, dut.stage.done}));
    if (known && (!busy || !watched || stalled)) assert (stored == passed);
end

// 9.1.3.1: the bits that a PDSCH sets in its DCI's position, for 2 to 8 PDSCHs in 1, 2 or 4 groups or in none, with any
// of them overlapping uplink, and with verdicts in any order among those of other DCIs.
`VIEW(Update, in, sink__data)
`VIEW(Update, job, given)
`VIEW(Target, arriving, in.target)
`VIEW(Target, row, job.target)
`VIEW(Write, out, source__data)
`VIEW(Settings, configured, settings)
`VIEW(Passes, stored, dut.passes.watched_word)
`VIEW(Passes, storing, dut.passes.write_data)

// Which transport blocks of one DCI have passed. Its leader comes first.
reg known;
Passes passed;
wire arrives = taken && arriving.bundled && 9'(arriving.bundle) == dut.passes.watched;
wire watched = busy && row.bundled && 9'(row.bundle) == dut.passes.watched;
always @(posedge clock) begin
    if (arrives) begin
        passed.first <= (in.leader ? 0 : passed.first) | (in.crc & 1) << arriving.entry;
        passed.second <= (in.leader ? 0 : passed.second) | (in.crc >> 1) << arriving.entry;
        if (in.leader) known <= 1;
    end
    if (reset) known <= 0;
end

// A row without groups has a group for each PDSCH. A PDSCH that overlaps uplink is no member, and counts as ACK.
wire [3:0] N = row.groups != 0 ? row.groups : row.pdschs;
wire [2:0] m = $anyconst;
wire [7:0] from = first_of(m, row.pdschs, N), to = first_of(m + 4'd1, row.pdschs, N);
wire [7:0] group = (1 << to) - (1 << from);
wire two = row.tbs == 3;
wire first_ack = &(passed.first | ~row.members | ~group);
wire second_ack = &(passed.second | ~row.members | ~group);
// It sets no bit of another group, so a group with no member stays NACK.
wire [15:0] apart = first_ack << m | (two && second_ack) << N + 5'(m);
wire [15:0] spatial = (first_ack && (second_ack || !two)) << m;

wire [15:0] lone_apart = two ? job.crc : job.crc & 1;
wire [15:0] lone_spatial = two ? job.crc == 3 : job.crc & 1;

wire plain = row.cbg == 0 && row.repeat_ == 0;
wire shaped = row.pdschs >= 2 && row.pdschs <= 8 && row.members >> row.pdschs == 0 && $onehot0(row.groups);

always @* if (started) begin
    if (source__valid && plain && watched && known && shaped && group[row.entry]) begin
        on_pucch: assert (out.pucch_bits == (configured.bundle_pucch ? spatial : apart));
        on_pusch: assert (out.pusch_bits == (configured.bundle_pusch ? spatial : apart));
        overlap_counts_as_ack: cover (row.groups == 2 && first_ack && (group & ~row.members) && row.members[row.entry]);
        two_verdicts: cover (first_ack && $countones(group & row.members) == 2);
        last_bit: cover (out.pucch_bits == 16'h8080);
    end
    if (source__valid && plain && !row.bundled) begin
        lone_on_pucch: assert (out.pucch_bits == (configured.bundle_pucch ? lone_spatial : lone_apart));
        lone_on_pusch: assert (out.pusch_bits == (configured.bundle_pusch ? lone_spatial : lone_apart));
        lone: cover (two);
    end

    // For the induction.
    if (known && !watched) assert (stored == passed);
    if (known && watched && source__valid) assert (storing == passed);
end

// The configuration does not change while the core runs.
wire [$bits(settings)-1:0] fixed_settings = $anyconst;
always @* assume (settings == fixed_settings);

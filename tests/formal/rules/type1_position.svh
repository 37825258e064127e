// 9.1.2.1: for any contents of the host's tables, a query gets the occasion that they give by the rules of
// hdl/regs/src/tables.rs, or `missing` if they give none. The outputs then hold.
localparam LATENCY = 12;

// Any one query. The block has no reset, so its state at power-up stands for that after any other queries.
wire [19:0] T = $anyconst, pdsch_slot = $anyconst;
wire [2:0] subslot = $anyconst, uplink_shift = $anyconst;
wire [1:0] subslot_bits = $anyconst;
wire [7:0] mask = $anyconst;
wire [6:0] sliv = $anyconst;
wire five = $anyconst, mode1 = $anyconst, bundle_pucch = $anyconst, bundle_pusch = $anyconst;
wire [5:0] cell_index = $anyconst;
wire [11:0] codebook = slot_priority ? {setup_high_*} : {setup_low_*};

always @* begin
    assume (query_time == T && query_pdsch_slot == pdsch_slot && slot_subslot == subslot && query_sliv == sliv);
    assume ({serving_cell, slot_priority, query_multicast} == cell_index && codebook == {mask, five, mode1, subslot_bits});
    assume ({setup_settings_*} == {bundle_pusch, bundle_pucch, uplink_shift} && setup_slot_mask == 15'h7fff << uplink_shift);
end

// Its cell's entry comes in two halves, each two clocks after its read.
wire [63:0] any_cell = $anyconst;
Type1Cell own;
assign own = any_cell;
reg [1:0] addressed, found;
always @(posedge clock) begin
    if (dut.cells.read) addressed <= dut.cells.index == cell_index ? 2'b01 << dut.cells.upper : 2'b00;
    found <= addressed;
end
always @* begin
    if (found[0]) begin
        assume (dut.cells.entry_distances == own.distances && dut.cells.entry_last_distance == own.last_distance);
        assume (dut.cells.entry_long_shift == own.long_shift && dut.cells.entry_short_shift == own.short_shift);
        assume (dut.cells.entry_faster_uplink == own.faster_uplink);
        assume (dut.cells.entry_five == own.five && dut.cells.entry_mask == own.mask);
    end
    if (found[1]) begin
        assume (dut.cells.entry_offsets == own.offsets && dut.cells.entry_cbg == own.cbg);
        assume (dut.cells.entry_width == own.width && dut.cells.entry_third_width == own.third_width);
    end
end

// Distances count from the start of the uplink slot that holds the PDSCH. Phases count in the shorter slot.
wire [14:0] gap = T - (pdsch_slot & 15'h7fff << uplink_shift);
wire [14:0] distance = gap >> own.long_shift;
wire [19:0] shorter = own.faster_uplink ? T : pdsch_slot;
wire [10:0] phase = $anyconst, report_phase = $anyconst;
wire [11:0] u = (12'(report_phase) << subslot_bits) + subslot;
wire [1:0] run = dut.slots.watched_run;

// `phase.svh` proves that `Phase` gives a function of a time and a period. Here it is any such function.
reg [2:0] loads;
reg [19:0] loaded, time_in;
reg [31:0] arguments;
reg [10:0] last_index;
always @(posedge clock) begin
    {loads, time_in, loaded} <= {loads[1:0], dut.phase.load, loaded, dut.phase.slot};
    arguments <= {time_in, dut.phase.shift, dut.phase.five, dut.phase.mask};
    last_index <= dut.phase.index;
end
always @* begin
    if (!loads[2]) assume (dut.phase.index == last_index);
    if (loads[2:1] == 2 && arguments == {T, uplink_shift, five, mask}) assume (dut.phase.index == report_phase);
    if (loads[2:1] == 2 && arguments == {shorter, own.short_shift, own.five, own.mask})
        assume (dut.phase.index == phase);
end

// Each table's watched entry is the one that the rules lead to.
always @* begin
    assume (subslot >> subslot_bits == 0 && (mode1 || run == 0));
    assume (dut.distances.watched == 11'(own.distances + (distance << subslot_bits) + subslot));
    assume (dut.slots.watched == 13'(dut.distances.watched_slots + phase));
    assume (dut.slivs.watched == 12'(dut.slots.watched_slivs + sliv));
    assume (dut.offsets.watched == 12'(own.offsets + (mode1 ? 2 * u + (run > 0) : u)));
end

wire exists = distance <= own.last_distance && dut.distances.watched_valid && dut.slivs.watched_valid;
wire [10:0] earlier = dut.slots.watched_first + dut.slivs.watched_occasion;
// The third run of mode 1 is multicast, which has no CBGs.
wire [4:0] width = run == 2 ? own.third_width : own.width;
// Stated on the block's own operands, so that the solver need not compare two multipliers.
reg [10:0] earlier_bits;

// Clocks since `start`.
reg begun = 0;
reg [4:0] clocks;
always @(posedge clock) begin
    begun <= 1;
    if (clocks == LATENCY - 2) earlier_bits <= 16'(dut.earlier) * 16'(occasion_width);
    clocks <= start ? 0 : clocks + (clocks <= LATENCY);
end

reg [$bits({missing, {occasion_*}})-1:0] answer;
always @(posedge clock) answer <= {missing, {occasion_*}};

always @* assume (start == !begun);

always @* if (begun) begin
    in_time: assert (known == (clocks >= LATENCY) && clocks <= LATENCY + 1);
    if (clocks > LATENCY) holds: assert ({missing, {occasion_*}} == answer);
    if (clocks < LATENCY) begin
        if (dut.distances.read) its_distance: assert (dut.distances.index == dut.distances.watched);
        if (dut.slots.read) its_slot: assert (dut.slots.index == dut.slots.watched);
        if (dut.slivs.read) its_sliv: assert (dut.slivs.index == dut.slivs.watched);
        if (dut.offsets.read) its_offset: assert (dut.offsets.index == dut.offsets.watched);
    end
    if (clocks == LATENCY - 2) its_factors: assert (dut.earlier == earlier && occasion_width == width);
    if (clocks == LATENCY) begin
        missing_is_right: assert (missing == !exists);
        if (exists) begin
            on_pucch: assert (occasion_pucch == 11'(dut.offsets.watched_pucch + (bundle_pucch ? earlier : earlier_bits)));
            on_pusch: assert (occasion_pusch == 11'(dut.offsets.watched_pusch + (bundle_pusch ? earlier : earlier_bits)));
            its_shape: assert (occasion_width == width && occasion_repeat == (run == 2 ? 0 : own.cbg));
        end
        third_run_in_a_subslot: cover (exists && run == 2 && subslot == 5 && five && phase > 8);
        channels_differ: cover (exists && earlier == 3 && occasion_pucch != occasion_pusch);
        too_far: cover (missing && dut.distances.watched_valid && dut.slivs.watched_valid);
    end

    // These let the solver take one operation at a time.
    if (clocks == 1) assert (dut.gap == gap);
    if (clocks == 3) assert (dut.distance == distance);
end

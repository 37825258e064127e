// 9.1.3.1, inside the loops: the position of each DCI of one sub-codebook, for any sequence of counter and total DAIs,
// among the jobs of any others.
`VIEW(Job, job, dut.stage.job)
`VIEW(Job, out, source__data)
`VIEW(Place, place, out.place)
`VIEW(Place, widths, dut.place__q)
`VIEW(Inspect, inspected, inspect)
`VIEW(DaiState, stored, dut.states.watched_word)
`VIEW(DaiState, storing, dut.states.write_data)

wire [$bits(dut.parts.entry)-1:0] any_part = $anyconst;
`VIEW(Part, part, any_part)

wire counted = job.fault == Cause_None && job.leader && (!job.type1 || job.kind == JobKind_SpsBit);
wire watched = !dut.stage.idle && counted && {job.context_, job.part} == dut.states.watched;

// The pseudo-code's variables, and those of the last monitoring occasion.
reg known, too_long, has_total;
reg [11:0] j;
reg [2:0] V_temp;
reg [1:0] total, dcis;
reg [20:0] occasion;
reg [3:0] last_cell;

wire [2:0] T_D = part.one_bit_dai ? 2 : 4;
function automatic [13:0] times_T_D(input [11:0] n);
    times_T_D = part.one_bit_dai ? 2 * n : 4 * n;
endfunction

// An SPS bit has no DAI, and takes the next position.
wire [2:0] V_before = job.fresh ? 0 : V_temp;
wire [2:0] V_C = ((job.dci ? job.counter_dai : V_before) & T_D - 1) + 1;
wire [11:0] next_j = (job.fresh ? 0 : j) + (V_C <= V_before);
wire [13:0] position = times_T_D(next_j) + V_C - 1;
wire same_occasion = job.dci && !job.fresh && job.instant == occasion;
wire out_of_order = same_occasion && job.cell_ < last_cell;
wire next_too_long = (!job.fresh && too_long) || position >= part.capacity;
wire keeps_total = same_occasion && !job.has_total_dai;
wire [2:0] next_total = keeps_total ? {has_total, total} : {job.has_total_dai, job.total_dai};
wire [1:0] next_dcis = job.fresh ? 1 : dcis + 1;

// What the job in the second stage must come out with.
reg checked;
reg [10:0] wanted_position;
Cause wanted_fault;

always @(posedge clock) begin
    if (source__valid && source__ready) checked <= 0;
    if (watched && dut.stage.leaving) begin
        {checked, wanted_position} <= {1'b1, position[10:0]};
        wanted_fault <= out_of_order ? Cause_OutOfOrder : next_too_long ? Cause_CodebookBits : Cause_None;
        if (!out_of_order) begin
            {known, j, V_temp, too_long, dcis} <= {1'b1, next_j, V_C, next_too_long, next_dcis};
            {has_total, total, occasion, last_cell} <= {next_total, job.instant, job.cell_};
        end
    end
    if (reset) {known, checked} <= 0;
end

always @* if (started) begin
    // A report reads the states only once the pipeline has drained. A part's first job says so.
    if (sink__valid) assume (!inspected.active);
    if (watched && !known) assume (job.fresh);
    if (watched && !dut.stage.step1) assume (dut.parts.entry == any_part);
    assume (part.capacity <= 2048);
end

always @* if (started) begin
    if (checked && source__valid) begin
        refusal: assert (out.fault == wanted_fault);
        if (wanted_fault == Cause_None) begin
            // Stated on the block's own operands, so that the solver need not compare two multipliers.
            in_position: assert (dut.factor__q == wanted_position);
            its_widths: assert (widths.pucch_width == part.pucch_width && widths.pusch_width == part.pusch_width);
            on_pucch: assert (place.pucch == 11'(32'(dut.factor__q) * widths.pucch_width));
            on_pusch: assert (place.pusch == 11'(32'(dut.factor__q) * widths.pusch_width));
        end
        wraps: cover (wanted_fault == Cause_None && j == 1 && T_D == 4 && place.pucch == 14);
        one_bit_wraps: cover (wanted_fault == Cause_None && j == 1 && T_D == 2);
        overflows: cover (wanted_fault == Cause_CodebookBits);
    end
    // What `dai_length` starts from.
    if (known && !(watched && dut.stage.done && !out_of_order)) begin
        if (!too_long) state_is_j_and_V_temp: assert (stored.positions == times_T_D(j) + V_temp);
        state_has_the_total: assert ({stored.has_total_dai, stored.total_dai} == {has_total, total});
        state_has_the_rest: assert (stored.dcis == dcis && stored.overflow == too_long);
        assert (stored.instant == occasion && stored.cell_ == last_cell);
    end
end

// For the induction.
always @* if (started) begin
    assert ($onehot({dut.stage.idle, dut.stage.step1, dut.stage.step2, dut.stage.done}));
    assert ($onehot({dut.scale.idle, dut.scale.step1, dut.scale.step2, dut.scale.done}));
    assert (!dut.stage.is_rereading__q && !dut.scale.is_rereading__q);
    if (!dut.stage.idle) assert (dut.stage.worked == counted && dut.address__q == {job.context_, job.part});
    if (known) assert (V_temp >= 1 && V_temp <= T_D && (too_long || times_T_D(j) + V_temp <= part.capacity));
    if (watched && dut.stage.done) begin
        assert (dut.out_of_order == out_of_order && storing.overflow == next_too_long);
        assert ({storing.has_total_dai, storing.total_dai, storing.dcis} == {next_total, next_dcis});
        if (!next_too_long) assert (dut.position__q == position);
    end
    if (checked) begin
        assert (!dut.scale.idle && dut.scale.worked && dut.fault__q == wanted_fault);
        assert (widths.pucch_width == part.pucch_width && widths.pusch_width == part.pusch_width);
        if (wanted_fault == Cause_None) assert (dut.factor__q == wanted_position);
    end
end

// 9.1.3.1, inside the loops: the position of each DCI of one sub-codebook, for any sequence of counter and total DAIs,
// among the jobs of any others.
`VIEW(PartState, stored, dut.states.watched_word)

// A job reads its part and takes its steps in order, with any gaps. It may be given up at any point.
localparam IDLE = 0, READING = 1, READ = 2, COUNTED = 3, SCALED = 4, LOCATED = 5;
reg [2:0] step = IDLE;
reg watched;
wire [10:0] address = {context_, index_part};

// The pseudo-code's variables, and those of the last monitoring occasion.
reg known = 0, has_total;
reg [11:0] j;
reg [2:0] V_temp;
reg [1:0] total, dcis;
reg [17:0] occasion;
reg [3:0] last_cell;

wire one_bit = dut.parts_2.watched_one_bit_dai;
wire [11:0] capacity = dut.parts_2.watched_capacity;
wire [2:0] T_D = one_bit ? 2 : 4;
function automatic [13:0] times_T_D(input [11:0] n);
    times_T_D = one_bit ? 2 * n : 4 * n;
endfunction

wire [2:0] V_before = used ? V_temp : 0;
wire [2:0] V_C = (job_dai_counter & T_D - 1) + 1;
wire [11:0] next_j = (used ? j : 0) + (V_C <= V_before);
wire [13:0] position = times_T_D(next_j) + V_C - 1;
wire same_occasion = used && job_dai_occasion == occasion;
wire behind = job_pdsch_process_cell < last_cell || job_pdsch_process_cell == last_cell && job_dai_backward;
wire [2:0] next_total = same_occasion && !job_dai_has_total ? {has_total, total} : {job_dai_has_total, job_dai_total};
wire [1:0] next_dcis = used ? dcis + 1 : 1;

// The first bit is checked for any one position on either channel, so that the solver compares few multipliers.
wire [10:0] any_position = $anyconst;
wire pusch = $anyconst;
wire [4:0] width = pusch ? dut.parts_2.watched_pusch_width : dut.parts_2.watched_pucch_width;
wire [7:0] row = pusch ? dut.parts_2.watched_pusch_row : dut.parts_2.watched_pucch_row;
wire [10:0] first_bit = any_position * width;

always @(posedge clock) begin
    if (step == READING || steps_count || steps_scale || steps_locate) step <= step + 1;
    if (steps_commit) step <= IDLE;
    if (read) {step, watched} <= {3'(READING), address == dut.states.watched};
    if (steps_commit && watched) begin
        {known, j, V_temp, dcis} <= {1'b1, next_j, V_C, next_dcis};
        {has_total, total, occasion, last_cell} <= {next_total, job_dai_occasion, job_pdsch_process_cell};
    end
end

wire checked = watched && step != IDLE;
always @(posedge clock) begin
    assume ($onehot0({read, steps_count, steps_scale, steps_locate, steps_commit}) && capacity <= 2048);
    if (steps_count) assume (step == READ);
    if (steps_scale) assume (step == COUNTED);
    if (steps_locate) assume (step == SCALED);
    // A job with a fault is not committed.
    if (steps_commit) assume (step == LOCATED && !out_of_order && !overflows && watched == (address == dut.states.watched));
    if (read && address == dut.states.watched)
        assume (index_part == dut.parts_2.watched_part && index_priority == dut.parts_2.watched_priority);
    if (checked) assume (!job_destination_type1 && (known || !used) && $stable({{job_*}, used}));
end

always @* begin
    if (checked && step >= SCALED) begin
        order_is_checked: assert (out_of_order == (same_occasion && behind));
        capacity_is_checked: assert (overflows == (position >= capacity));
        its_width: assert ((pusch ? location_pusch_width : location_pucch_width) == width);
        overflowing: cover (overflows);
    end
    if (checked && step == LOCATED && position == any_position) begin
        in_position: assert ((pusch ? location_pusch_first : location_pucch_first) == 12'(16 * row + first_bit));
        wraps: cover (next_j == 1 && T_D == 4 && first_bit == 14);
        one_bit_wraps: cover (next_j == 1 && T_D == 2);
    end
    // What `dai_length` starts from.
    if (known) begin
        state_is_j_and_V_temp: assert (stored.position + 1 == times_T_D(j) + V_temp);
        state_has_the_rest: assert ({stored.has_total_dai, stored.total_dai, stored.dcis} == {has_total, total, dcis});
    end
end

// For the induction.
always @* begin
    assert (step <= LOCATED);
    if (known) assert (V_temp >= 1 && V_temp <= T_D && stored.occasion == occasion && stored.cell_ == last_cell);
    if (checked) assert (dut.states.entry == stored && dut.parts_2.addressed);
    if (checked && step >= READ) assert (dut.states.data == stored && dut.parts_2.found);
    if (checked && step >= COUNTED) begin
        assert (dut.position == position && dut.is_used == used);
        if (used) assert (dut.same_occasion == same_occasion && dut.behind == behind);
    end
    if (checked && step >= SCALED && position == any_position) assert ((pusch ? dut.first_1 : dut.first_0) == first_bit);
end

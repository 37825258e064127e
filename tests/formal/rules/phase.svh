// A time's phase in a period of 2^a or 5 * 2^a slots, as hdl/regs/src/tables.rs defines it. It comes three clocks after
// `load`, unless the next clock loads another, and holds. The block has no reset, so the first load stands for any.

reg [2:0] loads = 0;
reg [3:0] clocks = 0;
reg [19:0] loaded, T;
// T mod 5, in two halves: a solver takes far longer over all 20 bits at once.
reg [2:0] upper, lower, upper_before, lower_before;
wire [2:0] residue = 4'(upper * (4096 % 5) + lower) % 4'd5;
reg [10:0] wanted;
reg [10:0] last_index;
reg is_period;
always @(posedge clock) begin
    {loads, clocks} <= {loads[1:0], load, clocks[2:0], 1'b1};
    {T, loaded, last_index} <= {loaded, slot, index};
    {upper_before, lower_before} <= {3'(slot[19:12] % 8'd5), 3'(slot[11:0] % 12'd5)};
    {upper, lower} <= {upper_before, lower_before};
    wanted <= (T >> shift & mask) + (five ? (mask + 11'd1) * residue : 11'd0);
    // A period's binary part is at most 256 of the shortest slots.
    is_period <= (mask & mask + 8'd1) == 0 && 16'(mask) << shift < 256;
end

always @* begin
    if (clocks == 7 && loads[2] && !loads[1] && is_period) begin
        is_the_phase: assert (index == wanted);
        last_of_the_longest: cover (index == 1279);
    end
    if (!loads[2] && clocks[2]) holds: assert (index == last_index);
    assert ((clocks & clocks + 4'd1) == 0);

    // These let the solver take one half at a time.
    if (clocks == 1 && loads[0]) assert (dut.left % 6'd5 == lower_before && dut.right % 6'd5 == upper_before);
    if (clocks == 3 && loads[1]) assert (dut.folded % 5'd5 == residue);
end

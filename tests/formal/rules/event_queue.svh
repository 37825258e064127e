// The queue behind the `Event` register. `registers` pushes only while it has room.
localparam WIDTH = $bits(word), ADDRESS = $bits(dut.memory.watched), LATENCY = 3;
wire [WIDTH-1:0] given = word;
wire [WIDTH-1:0] offered = data;
wire taken = valid && ready;
wire [ADDRESS:0] reported = (1 << ADDRESS) - room;

always @* if (started) begin
    empty_is_right: assert (empty == (reported == 0));
    // For the induction.
    assert ($onehot0(dut.progress) && !(empty && dut.progress));
    if (valid) assert (dut.memory.entry == data);
end

// A `Fifo`, whose user keeps within its depth.
localparam WIDTH = $bits(entry), ADDRESS = $bits(dut.memory.watched), LATENCY = 0;
wire [WIDTH-1:0] given = entry;
wire taken = valid && pop;
wire [ADDRESS:0] reported = level;

always @* if (started) begin
    assert (level <= 1 << ADDRESS);
    full: cover (level == 1 << ADDRESS);
end

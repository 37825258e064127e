// A `Fifo`, whose user keeps within its depth.
localparam WIDTH = $bits({entry_*}), ADDRESS = $bits(dut.memory.watched), LATENCY = 0;
wire [WIDTH-1:0] given = {entry_*}, offered = {data_*};
wire taken = valid && pop;
wire [ADDRESS:0] reported = dut.count;

always @* if (started) begin
    assert (dut.count <= 1 << ADDRESS);
    full: cover (dut.count == 1 << ADDRESS);
end

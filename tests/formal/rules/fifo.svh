// A `Fifo`, whose user keeps within its depth.
localparam WIDTH = $bits({entry_*}), ADDRESS = $bits(dut.memory.watched), LATENCY = 0;
wire [WIDTH-1:0] given = {entry_*}, offered = {data_*};
wire taken = valid && pop;
wire [ADDRESS:0] reported = dut.tail - dut.head;

always @* if (started) begin
    full: cover (reported == 1 << ADDRESS);
end

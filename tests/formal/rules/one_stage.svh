// What a block of one `Stage` was last given.
reg [$bits(sink__data)-1:0] given;
wire taken = sink__valid && sink__ready;
wire busy = !sink__ready;
always @(posedge clock) if (taken) given <= sink__data;

// For the induction.
always @* if (started) begin
    assert ($onehot({dut.stage.idle, dut.stage.step1, dut.stage.step2, dut.stage.done}));
    assert (!dut.stage.is_rereading__q);
    if (busy) assert (dut.stage.job == given);
    if (dut.stage.step1 || dut.stage.step2) assert (dut.stage.worked);
end

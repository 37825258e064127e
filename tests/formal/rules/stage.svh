// A `Stage` holds one job from when it takes it until it leaves, whatever its block and its neighbours do.
`VIEW(StageControl, asked, control)

reg holding;
reg [$bits(sink__data)-1:0] held;
wire taken = sink__valid && sink__ready;
wire passed_on = source__valid && source__ready && !asked.emit;

always @(posedge clock) begin
    if (leaving && !asked.again) holding <= 0;
    if (taken) {holding, held} <= {1'b1, sink__data};
    if (reset) holding <= 0;
end

always @(posedge clock) if (started) begin
    one_job_at_a_time: assert (sink__ready == !holding);
    if (holding) job_is_kept: assert (job == held);
    if (source__valid && !asked.emit) no_job_from_nowhere: assert (holding);
    if (source__valid) offers_the_result: assert (source__data == result);
    if (passed_on) repeats_none: assert (leaving);
    if (leaving) loses_none: assert (asked.swallow || (source__valid && source__ready));
    if (done && !asked.swallow) done_is_offered: assert (source__valid);
    drained_is_right: assert (sink__drained == (!holding && source__drained));
    one_step_at_a_time: assert ($onehot({idle, dut.is_rereading__q, step1, step2, done}));
    if (!$past(reset)) begin
        if ($past(done && !leaving)) offer_holds: assert (done);
        if ($past(taken)) starts: assert ($past(asked.skip) ? done && !worked : step1 && worked);
        if ($past(dut.is_rereading__q)) restarts: assert (step1);
        if ($past(step1)) steps: assert (step2);
        if ($past(step2)) finishes: assert ($past(asked.wait_) ? step2 : done);
    end

    stalled: cover (passed_on && worked && $past(source__valid && done && !source__ready));
    skipped: cover (passed_on && !worked);
    again: cover (step1 && $past(dut.is_rereading__q));
end

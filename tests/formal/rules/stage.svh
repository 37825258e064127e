// A `Stage` holds one record from when it takes it until it leaves, whatever its neighbours do.
wire taking = idle && start;
reg holding;
always @(posedge clock) begin
    if (done && finish) holding <= 0;
    if (taking) holding <= 1;
    if (reset) holding <= 0;
end

always @(posedge clock) if (started) begin
    one_record_at_a_time: assert (idle == !holding);
    one_step_at_a_time: assert ($onehot({idle, step1, step2, done}));
    if (!$past(reset)) begin
        steps_in_order: assert (step1 == $past(taking) && step2 == $past(step1));
        offer_holds: assert (done == $past(step2 || done && !finish));
    end

    stalled: cover (done && finish && $past(done && !finish));
    second_record: cover (taking && $past(done && !reset));
end

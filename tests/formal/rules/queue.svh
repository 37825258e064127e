// A queue neither loses, repeats nor reorders: the nth word out is the nth word in, for any n.
reg [ADDRESS:0] words_in, words_out;
reg [WIDTH-1:0] nth;
reg [2:0] waited;
wire [ADDRESS:0] inside_now = words_in - words_out;
wire [ADDRESS-1:0] ahead = dut.memory.watched - words_out;

always @(posedge clock) begin
    words_in <= words_in + push;
    words_out <= words_out + taken;
    if (push && words_in[ADDRESS-1:0] == dut.memory.watched) nth <= given;
    waited <= inside_now != 0 && !valid ? waited + 1 : 0;
    if (reset) {words_in, words_out, waited} <= 0;
end

always @* if (started) begin
    if (push) assume (inside_now < 1 << ADDRESS);

    level_is_right: assert (reported == inside_now && inside_now <= 1 << ADDRESS);
    if (valid) no_word_from_nowhere: assert (inside_now != 0);
    if (valid && ahead == 0) in_order: assert (offered == nth);
    head_is_offered: assert (waited <= LATENCY && (valid || inside_now == 0 || waited < LATENCY));

    // For the induction.
    assert (dut.head[ADDRESS-1:0] == words_out[ADDRESS-1:0] && dut.tail[ADDRESS-1:0] == words_in[ADDRESS-1:0]);
    if (ahead < inside_now) assert (dut.memory.watched_word == nth);

    second_word_out: cover (taken && push && ahead == 0 && words_out == 1 && offered != 0);
end

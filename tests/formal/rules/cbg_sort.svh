// 9.1.1: each code block counts in its own CBG and no other, for 1 to 255 code blocks in at most 2, 4, 6 or 8 groups, in
// either transport block, among other verdicts and under any stall.
VerdictRecord record;
CodeBlocks arriving;
assign record = words;
assign arriving = words[95:64];

// The record in `intake`: whether a word of code blocks has been taken, and which is next.
reg begun, second, was_verdict, was_taken, ended;
reg [3:0] word;
reg [63:0] head;
wire [7:0] blocks = second ? record.second_blocks : record.first_blocks;
wire ends_block = 16 * (word + 1) >= blocks;
always @(posedge clock) begin
    {was_verdict, was_taken, ended, head} <= {frame_verdict, taken, reset || taken && frame_last, words[63:0]};
    if (taken) {begun, second, word} <= ends_block ? {2'b11, 4'd0} : {1'b1, second, word + 4'd1};
    if (reset || !frame_verdict || taken && frame_last) {begun, second, word} <= 0;
end

// `intake` shows a record's first two words a clock before its code blocks. It finishes each record that it has begun.
always @* if (started) begin
    if (ended) assume (!frame_verdict);
    if (begun) assume (frame_verdict);
    if (was_taken) assume (!frame_whole);
    if (frame_verdict && (begun || frame_whole)) assume (was_verdict && words[63:0] == head && record.first_blocks != 0);
    if (frame_whole) assume (frame_first_blocks == !begun);
    if (frame_whole) assume (frame_last == (ends_block && (second || record.second_blocks == 0)));
end

// Group m of transport block t, in any one verdict that has C blocks there. Only an absent second one has none.
wire t = $anyconst, pick = $anyseq;
wire [2:0] m = $anyconst;
wire [1:0] half = $anyconst;
wire [7:0] C = $anyconst;
wire [3:0] N = half == 0 ? 8 : 2 * half;
// The first block of each group. It is fixed on the first clock, so that the solver divides only once.
wire [71:0] firsts = $anyconst;
wire [7:0] from = firsts >> 8 * m, to = firsts >> 8 * m + 8;
wire [6:0] q = $anyconst;
wire [2:0] r = $anyconst;
always @* if (!started) assume (q == 8'(C - 1) / N && r == 8'(C - 1) % N);
for (genvar n = 0; n <= 8; n = n + 1) always @* if (!started) assume (firsts[8*n+:8] == (C == 0 ? 0 : first_of(n, C, N)));

function automatic [15:0] below(input [7:0] block, input [3:0] in_word);
    below = block[7:4] > in_word ? 16'hffff : block[7:4] == in_word ? ~(16'hffff << block[3:0]) : 0;
endfunction

// `wanted` is {used, bad, present}. `in_block` says that the last word taken was of that transport block.
reg watching, fed, in_block;
reg [1:0] held, ahead;
reg [3:0] last_word;
reg [2:0] wanted;
wire leaves = source_valid && source_ready;
wire picked = taken && !begun && pick && !watching;
wire feeding = picked || watching && !fed;
wire [15:0] own = second == t ? below(to, word) & ~below(from, word) : 0;
wire [2:0] adds = {own != 0, (own & ~(arriving.passed & arriving.present)) != 0, (own & arriving.present) != 0};
always @(posedge clock) begin
    held <= held + (taken && frame_last) - leaves;
    ahead <= (fed && watching ? ahead : held) - leaves;
    if (taken) in_block <= feeding && second == t;
    if (taken && feeding) {watching, fed, last_word, wanted} <= {1'b1, frame_last, word, adds | (picked ? 3'd0 : wanted)};
    if (watching && (fed ? leaves && ahead == 0 : !frame_verdict) || reset) {watching, in_block} <= 0;
    if (reset) held <= 0;
end

always @* if (started && feeding && frame_verdict) begin
    assume (C == (t ? record.second_blocks : record.first_blocks));
    if (taken) assume (dut.count == half);
end

// A second transport block has at most four groups, and the block keeps no more.
always @* assume (!t || m < 4);
wire [1:0] m2 = m;
wire [2:0] sorted = t
    ? {source_data_verdict_second_used[m2], source_data_verdict_second_bad[m2], source_data_verdict_second_present[m2]}
    : {source_data_verdict_first_used[m], source_data_verdict_first_bad[m], source_data_verdict_first_present[m]};
wire offered = watching && fed && source_valid && ahead == 0;

always @* if (started) begin
    if (source_valid) no_verdict_from_nowhere: assert (held != 0);
    if (idle) none_is_lost: assert (held == 0);
    if (offered) its_own_blocks: assert (sorted == wanted);

    uneven_over_two_words: cover (offered && C == 17 && N == 2 && m == 1 && wanted == 7);
    second_transport_block: cover (offered && t && wanted == 5);
    fewer_blocks_than_groups: cover (offered && !t && C == 2 && N == 6 && m == 2);
end

// For the induction.
wire last_shared = dut.share_valid && dut.share_last;
wire splitting = watching && (!fed || dut.busy && dut.last_word && ahead == 2'(source_valid) + last_shared);
wire sharing = watching && !source_valid && (splitting || last_shared && ahead == 0);
wire [2:0] g = {|(dut.group & 8'hf0), |(dut.group & 8'hcc), |(dut.group & 8'haa)};
wire [7:0] most = C - 1, group_start = firsts >> 8 * g, group_end = firsts >> 8 * g + 8;
reg [7:0] group_last;
always @(posedge clock) begin
    if (dut.moving && dut.busy && !dut.word_done) group_last <= group_last + q + dut.larger[0];
    if (taken && word == 0) group_last <= q;
end
wire [15:0] rest = splitting && dut.busy && in_block && g <= m ? below(to, last_word) & ~below(from, last_word) : 0;
wire shared = sharing && dut.share_valid && dut.share_second_tb == t && dut.share_group[m];
wire [2:0] on_its_way = {rest != 0, (rest & dut.bad) != 0, (rest & dut.present) != 0}
    | (shared ? {1'b1, dut.share_bad, dut.share_present} : 3'd0)
    | (offered || sharing ? sorted : 3'd0);

// Facts about constants are proved on the first clock, and so hold on the others.
wire [8:0] facts;
assign facts[8] = firsts[7:0] == 0 && 11'(N) * q + r == most && r < N && from <= to;
for (genvar n = 0; n < 8; n = n + 1) begin
    wire [7:0] next = firsts[8*n+8+:8];
    assign facts[n] = next == (C != 0 && n < N ? firsts[8*n+:8] + q + 9'(n <= r) : C)
        && (n < m ? next <= from : next >= to) && next >= firsts[8*n+:8] && next <= C
        && (next == C) == (n + 1 >= N || n + 1 >= C);
end
always @* if (started) assume (&facts); else assert (&facts);

always @* if (started) begin
    assert (held == 2'(source_valid) + last_shared + (dut.busy && dut.last_word));
    assert (!(source_valid && dut.share_valid) && !(last_shared && (begun || dut.busy)));
    if (!begun) assert (!second && word == 0 && (!dut.busy || dut.last_word));
    if (!begun && held == 0) assert (!dut.share_valid && sorted == 0);
    if (begun) assert (!dut.last_word && !ended && was_verdict);
    if (frame_verdict) assert (dut.turning == (second && word == 0));
    if (frame_verdict && begun) assert (16 * word < blocks && (second || word != 0));
    if (frame_verdict && word != 0) assert (dut.tb_end == 8'(blocks - 1 - 16 * (word - 1)));
    if (watching) begin
        assert (fed ? ahead < held : begun);
        assert (on_its_way == wanted);
    end
    if (splitting) begin
        assert (in_block == (dut.second_tb == t));
        if (!fed) assert (dut.second_tb == (second && word != 0) && (word == 0 || last_word == word - 1));
        if (!fed && in_block && word == 0) assert (last_word == most[7:4]);
        if (fed && in_block) assert (last_word == most[7:4]);
    end
    if (splitting && in_block) assert (C != 0 && last_word <= most[7:4] && dut.tb_end == 8'(most - 16 * last_word));
    if (splitting && in_block && (dut.busy || last_word != most[7:4])) begin
        assert ($onehot(dut.group) && g < N && g < C);
        assert (dut.size == q && dut.larger == 7'(~(7'h7f << r)) >> g);
        assert (group_last == group_end - 8'd1 && (!dut.end_[8] || &dut.end_));
        assert (dut.end_[3:0] == group_last[3:0] && 5'(dut.end_[8:4] + last_word + !dut.busy) == group_last[7:4]);
        if (dut.busy) assert (dut.mask == below(group_end, last_word));
        if (dut.busy) assert (dut.word_done == (group_end == C || group_end[7:4] > last_word));
        assert (g < m ? group_end <= from : g > m ? group_start >= to : group_start == from && group_end == to);
        assert (group_start <= 16 * last_word + 15);
        if (dut.busy) assert (((dut.bad | dut.present) & below(group_start, last_word)) == 0);
    end
end

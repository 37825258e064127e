// 9.1.1: each code block counts in its own CBG and no other, for any sizes that `cbg_split` gives.
`VIEW(Update, in, sink__data)
`VIEW(Update, job, given)
`VIEW(Update, out, source__data)
`VIEW(CodeBlocks, word, job.code_blocks)
`VIEW(CodeBlocks, unsorted, dut.blocks__q)
`VIEW(Groups, sorted, dut.groups__q)

function automatic [6:0] size(input [7:0] m);
    size = 1'(job.larger >> m) ? job.large_ : job.small_;
endfunction

// After block k of group m comes block k + 1, or the first of the next group.
function automatic [14:0] after(input [7:0] m, input [6:0] k);
    after = 7'(k + 1) == size(m) ? {m + 8'(m < 8), 7'd0} : {m, k + 7'd1};
endfunction

// The specification takes two blocks a clock, as the block does: `at` and `at + 1` of the word.
reg coded;
reg [4:0] at;
reg [7:0] m;
reg [6:0] k;
Groups wanted, earlier;
wire working = dut.stage.step1 || dut.stage.step2;
wire more = coded && 16 * (job.word + 1) < job.blocks;
wire [14:0] second = after(m, k);
wire [1:0] present = word.present >> at, bad = ~(word.present & word.passed) >> at;
wire [7:0] even = (at < job.count) << m, odd = (at + 1 < job.count) << second[14:7];

always @(posedge clock) begin
    if (working) begin
        at <= at + 2;
        {m, k} <= after(second[14:7], second[6:0]);
        wanted.used <= wanted.used | even | odd;
        wanted.present <= wanted.present | (present[0] ? even : 0) | (present[1] ? odd : 0);
        wanted.bad <= wanted.bad | (bad[0] ? even : 0) | (bad[1] ? odd : 0);
    end
    if (taken) {coded, at} <= {in.coded, 5'd0};
    if (taken && in.word == 0) {m, k, wanted, earlier} <= {15'd0, 24'd0, wanted};
    if (reset) coded <= 0;
end

// A verdict's words come in order, with no other job between them.
always @* if (started && taken) begin
    if (more) begin
        assume (in.coded && in.word == job.word + 1 && in.second_tb == job.second_tb);
        assume (in.small_ == job.small_ && in.larger == job.larger);
    end
    if (in.coded) assume (in.large_ == 7'(in.small_ + 1) && in.count <= 16);
    if (in.coded && 16 * (in.word + 1) < in.blocks) assume (in.count == 16);
    if (in.coded && !more) assume (in.word == 0 && (coded || !in.second_tb));
end

always @* if (started && coded && dut.stage.done) begin
    every_block_counts: assert (at >= job.count);
    only_the_last_word_goes_on: assert (source__valid == job.last);
    if (job.second_tb) two_blocks: assert (out.first_groups == earlier && out.second_groups == wanted);
    else one_block: assert (out.first_groups == wanted && out.second_groups == 0);
    two_words: cover (job.word == 1 && wanted.bad == 8'h20);
    second_transport_block: cover (job.second_tb && earlier.used == 3 && wanted.used == 7);
end

// For the induction.
wire [6:0] left = size(m) - k;
always @* if (started) begin
    if (busy) assert (coded == job.coded && coded == dut.stage.worked);
    if (coded) begin
        assert (job.large_ == 7'(job.small_ + 1) && job.count <= 16 && (job.count == 16 || !more) && !at[0] && m <= 8);
        assert (sorted == wanted && (!job.second_tb || dut.first_groups__q == earlier));
        assert (dut.small_is__q == {job.small_ == 3, job.small_ == 2, job.small_ == 1});
        assert (dut.large_is__q == {job.small_ == 2, job.small_ == 1, job.small_ == 0});
        assert (dut.group__q == 8'(1 << m) && dut.larger__q == job.larger >> m + 1);
        assert (dut.left__q == left && dut.one_left__q == (left == 1) && dut.two_left__q == (left == 2));
        if (working) begin
            assert (at < 16 && dut.stage.step1 == (at == 0) && dut.valid__q == 16'((1 << job.count) - 1) >> at);
            assert (unsorted.passed == word.passed >> at && unsorted.present == word.present >> at);
        end
    end
end

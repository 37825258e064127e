// The size of each CBG, for 1 to 255 code blocks in at most 2, 4, 6 or 8 groups. Sizes count modulo 128.
`VIEW(Update, job, given)
`VIEW(Update, out, source__data)

wire [2:0] m = $anyconst;
wire [6:0] size = first_of(m + 4'd1, job.blocks, job.cbg) - first_of(m, job.blocks, job.cbg);
wire [7:0] larger = out.larger;
wire [7:0] left = job.blocks - 16 * job.word;
wire in_range = (job.cbg == 2 || job.cbg == 4 || job.cbg == 6 || job.cbg == 8) && 16 * job.word < job.blocks;

always @* if (started && source__valid && job.coded && in_range) begin
    if (m < job.cbg) group_size: assert (size == (larger[m] ? out.large_ : out.small_));
    one_apart: assert (out.large_ == 7'(out.small_ + 1));
    blocks_in_word: assert (out.count == (left > 16 ? 16 : left));
    uneven: cover (job.blocks == 152 && job.cbg == 6);
    fewer_blocks_than_groups: cover (job.blocks < job.cbg);
end

// For the induction.
always @* if (started && busy) assert (dut.stage.worked == job.coded);

// A base station that schedules at random, and a channel that loses DCIs, in front of the design and its scoreboard.
module scoreboard_tb;
  // Enough for the SFN to wrap.
  localparam int Reports = 2000;

  logic clk = 0, rst = 1;
  int sfn = 0, slot = 0, k1 = 0, compared;
  logic dci_valid = 0, verdict_valid = 0, report_valid = 0, crc, pusch, codebook_valid;
  logic [3:0] harq;
  logic [1:0] dai;
  logic [5:0] codebook_length;
  logic [31:0] codebook_bits;

  type2_codebook dut (.*);
  scoreboard scoreboard (.*, .clk(clk && !rst));

  function automatic bit chance(int unsigned percent);
    return $urandom_range(99) < percent;
  endfunction

  task automatic clock();
    #5 clk = 1;
    #5 clk = 0;
    {dci_valid, verdict_valid, report_valid} = '0;
  endtask

  task automatic next_slot();
    slot = (slot + 1) % 20;
    if (slot == 0) sfn = (sfn + 1) % 1024;
  endtask

  // Twelve downlink slots, and the uplink slot of their feedback.
  task automatic period();
    int scheduled = 0;
    int unsigned load = $urandom_range(100);
    for (int left = 12; left > 0; left--) begin
      if (chance(load)) begin
        {k1, harq, dai} = {left, 4'(left), 2'(scheduled)};
        scheduled++;
        if (chance(75)) begin
          dci_valid = 1;
          clock();
          {verdict_valid, crc} = {1'b1, chance(80)};
          clock();
        end
      end
      next_slot();
    end
    {report_valid, pusch, dai} = {1'b1, chance(50), 2'(scheduled - 1)};
    clock();
    next_slot();
  endtask

  initial begin
    clock();
    rst = 0;
    repeat (Reports) period();
    clock();
    if (compared != Reports) $fatal(1, "only %0d of %0d codebooks were compared", compared, Reports);
    $display("PASS: %0d codebooks", compared);
    $finish;
  end
endmodule

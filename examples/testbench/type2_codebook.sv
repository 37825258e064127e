// The design under test, in the place of yours: a Type-2 codebook (TS 38.213 9.1.3) for one cell, one transport block
// and one feedback slot at a time. It takes one event a clock, and answers a report on the next.
module type2_codebook (
    input logic clk,
    input logic rst,

    input logic       dci_valid,
    input logic       verdict_valid,
    input logic       report_valid,
    input logic [3:0] harq,
    input logic [1:0] dai,    // A DCI's counter DAI, or the uplink grant's DAI
    input logic       crc,
    input logic       pusch,

    output logic        codebook_valid,
    output logic [ 5:0] codebook_length,
    output logic [31:0] codebook_bits
);
  logic any;
  // The latest DCI's position: its DAI, and how often the DAI has wrapped.
  logic [1:0] latest_dai;
  logic [2:0] wraps;
  logic [4:0] position_of[16];
  logic [31:0] acks;

  wire [4:0] dci_position = {wraps + 3'(any && dai <= latest_dai), dai};
  // The grant's DAI shows DCIs that were lost after the last one detected (9.1.3.2).
  wire [4:0] last_position = pusch ? {wraps + 3'(dai < latest_dai), dai} : {wraps, latest_dai};
  wire nothing_sent = !any && (!pusch || dai == 3);

  always_ff @(posedge clk) begin
    if (dci_valid) begin
      any <= 1;
      {wraps, latest_dai} <= dci_position;
      position_of[harq] <= dci_position;
    end
    if (verdict_valid) acks[position_of[harq]] <= crc;

    codebook_valid <= report_valid && !rst;
    codebook_length <= nothing_sent ? 0 : 6'(last_position) + 1;
    codebook_bits <= acks;
    if (report_valid || rst) {any, wraps, latest_dai, acks} <= '0;
  end
endmodule

// Gives the golden model each event that the design takes, and compares their codebooks. It drives nothing.
module scoreboard (
    input logic clk,

    // What the design has no need of.
    input int sfn,
    input int slot,
    input int k1,

    input logic       dci_valid,
    input logic       verdict_valid,
    input logic       report_valid,
    input logic [3:0] harq,
    input logic [1:0] dai,
    input logic       crc,
    input logic       pusch,

    input logic        codebook_valid,
    input logic [ 5:0] codebook_length,
    input logic [31:0] codebook_bits,

    output int compared
);
  import harqack_ue_pkg::*;

  harqack_ue ue;
  // The model has a codebook that the design owes.
  logic owed = 0;

  initial begin
    string path;
    if (!$value$plusargs("config=%s", path)) path = "scoreboard.toml";
    ue = new();
    ue.configure_file(path);
    compared = 0;
  end

  final ue.free();

  always @(posedge clk) begin
    automatic int faults = 0;

    if (codebook_valid !== owed) $fatal(1, "MISMATCH: codebook_valid is %b", codebook_valid);
    if (owed) begin
      if (int'(codebook_length) !== ue.length() || codebook_bits !== ue.word(0))
        $fatal(1, "MISMATCH in codebook %0d: the design has %0d bits (%h), the model %0d bits (%h, \"%s\")", compared,
               codebook_length, codebook_bits, ue.length(), ue.word(0), ue.bits());
      compared <= compared + 1;
    end
    owed <= report_valid;

    if (dci_valid)
      faults = ue.dci(.sfn(sfn), .slot(longint'(slot)), .row(0), .k1(k1), .counter_dai(int'(dai)), .harq(int'(harq)));
    else if (verdict_valid) faults = ue.decode(.harq(int'(harq)), .crc(int'(crc)));
    else if (report_valid && pusch)
      faults = ue.report(.sfn(sfn), .slot(longint'(slot)), .channel(HARQACK_UE_CHANNEL_PUSCH), .ul_dai(int'(dai)));
    else if (report_valid) faults = ue.report(.sfn(sfn), .slot(longint'(slot)));
    if (faults != 0) $fatal(1, "the stimulus cannot happen: %s", ue.message());
  end
endmodule

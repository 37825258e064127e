// Plays the files of `harqack vectors` against the exported core, in Verilog-2005.
//
//   +vectors=DIR   the folder of the files (default harqack-vectors)
//   +stalls        pauses both streams at random
//
// It prints a line that starts with PASS or FAIL. For a core exported with --top, define HARQACK_TOP. For one
// exported with --tlast, define HARQACK_TLAST.
`ifndef HARQACK_TOP
`define HARQACK_TOP harqack
`endif

module vectors_tb;
  // Entries that each file may have.
  parameter DEPTH = 1 << 18;
  // Clocks that the core may go without moving a word.
  parameter PATIENCE = 1000000;

  localparam [7:0] SIZES = 8'h0c, OPTIONS = 8'h10, ERRORS = 8'h20;

  reg [ 31:0] counts    [0:6];
  reg [127:0] scenarios [0:DEPTH-1];  // writes, input words, output words, Errors
  reg [ 39:0] writes    [0:DEPTH-1];  // address, data
  reg [ 31:0] inputs    [0:DEPTH-1];
  reg [ 67:0] outputs   [0:DEPTH-1];  // TLAST, mask, data

  reg aclk = 0, aresetn = 0;
  reg [7:0] address = 0;
  reg [31:0] wdata = 0, in_data = 0;
  reg awvalid = 0, wvalid = 0, arvalid = 0, in_valid = 0, out_ready = 0;
  wire awready, wready, bvalid, arready, rvalid, in_ready, out_valid, out_last, idle, unused_irq;
  wire [1:0] bresp, rresp;
  wire [31:0] rdata, out_data;

`ifdef HARQACK_TLAST
  // A record's first word has its length in its low bits.
  reg  [4:0] words_left = 0;
  wire [4:0] in_left = words_left == 0 ? in_data[4:0] : words_left;
  always @(posedge aclk) if (in_valid && in_ready) words_left <= in_left - 5'd1;
`endif

  `HARQACK_TOP core (
`ifdef HARQACK_TLAST
      .s_axis_tlast(in_left == 5'd1),
`endif
      .aclk(aclk), .aresetn(aresetn),
      .s_axil_awaddr(address), .s_axil_awvalid(awvalid), .s_axil_awready(awready),
      .s_axil_wdata(wdata), .s_axil_wstrb(4'hf), .s_axil_wvalid(wvalid), .s_axil_wready(wready),
      .s_axil_bresp(bresp), .s_axil_bvalid(bvalid), .s_axil_bready(1'b1),
      .s_axil_araddr(address), .s_axil_arvalid(arvalid), .s_axil_arready(arready),
      .s_axil_rdata(rdata), .s_axil_rresp(rresp), .s_axil_rvalid(rvalid), .s_axil_rready(1'b1),
      .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready),
      .m_axis_tdata(out_data), .m_axis_tlast(out_last), .m_axis_tvalid(out_valid), .m_axis_tready(out_ready),
      .irq(unused_irq), .idle(idle)
  );

  reg [8*256-1:0] folder, path;
  reg stalls;
  // The next entry of each file, and the first entry past this scenario.
  integer scenario = 0, write = 0, sent = 0, received = 0;
  integer writes_end = 0, inputs_end = 0, outputs_end = 0;
  integer waited = 0;

  task fail;
    begin
      $display("FAIL");
`ifdef __ICARUS__
      $finish_and_return(1);
`else
      $stop;
      $finish;
`endif
      forever #1000;
    end
  endtask

  // One clock. The pins change while it is low, and no output of the core follows an input within a clock.
  task clock;
    begin
      #5 aclk = 1;
      #5 aclk = 0;
      waited = waited + 1;
      if (waited > PATIENCE) begin
        $display("scenarios.hex:%0d: timed out after %0d input and %0d output words", scenario + 1, sent, received);
        fail;
      end
    end
  endtask

  task write_register(input [7:0] offset, input [31:0] value);
    reg address_taken, data_taken;
    begin
      {address, wdata, awvalid, wvalid} = {offset, value, 2'b11};
      while (awvalid || wvalid) begin
        {address_taken, data_taken} = {awready === 1'b1, wready === 1'b1};
        clock;
        {awvalid, wvalid} = {awvalid && !address_taken, wvalid && !data_taken};
      end
      while (bvalid !== 1'b1) clock;
      if (bresp !== 2'b00) begin
        $display("writes.hex:%0d: the response is %b, not OKAY", write + 1, bresp);
        fail;
      end
      clock;
      waited = 0;
    end
  endtask

  task check_register(input [7:0] offset, input [31:0] expected, input [8*7-1:0] name);
    begin
      {address, arvalid} = {offset, 1'b1};
      while (arready !== 1'b1) clock;
      clock;
      arvalid = 0;
      while (rvalid !== 1'b1) clock;
      if ({rresp, rdata} !== {2'b00, expected}) begin
        if (offset == ERRORS) $write("scenarios.hex:%0d: ", scenario + 1);
        else $write("counts.hex: the vectors are for another build: ");
        $display("%0s is %h, expected %h", name, rdata, expected);
        fail;
      end
      clock;
    end
  endtask

  task check_word;
    reg [3:0] last;
    reg [31:0] mask, data;
    begin
      {last, mask, data} = outputs[received];
      if (received == outputs_end) begin
        $display("scenarios.hex:%0d: got %h after the last expected word", scenario + 1, out_data);
        fail;
      end else if ({3'b0, out_last, out_data & mask} !== {last, data}) begin
        $display("output.hex:%0d: got %h with TLAST %b, expected %h with TLAST %h (scenarios.hex:%0d)", received + 1,
                 out_data & mask, out_last, data, last, scenario + 1);
        fail;
      end
      received = received + 1;
      waited   = 0;
    end
  endtask

  // One clock of both streams. They run together, as the core takes no event while a codebook waits.
  task stream;
    reg taken;
    begin
      if (!in_valid && sent < inputs_end && !(stalls && $random % 2 == 0)) {in_valid, in_data} = {1'b1, inputs[sent]};
      out_ready = !(stalls && $random % 2 == 0);
      taken = in_valid && in_ready === 1'b1;
      if (out_ready && out_valid !== 1'b0) check_word;
      clock;
      if (taken) begin
        in_valid = 0;
        sent = sent + 1;
        waited = 0;
      end
    end
  endtask

  task load;
    integer file;
    begin
      if (!$value$plusargs("vectors=%s", folder)) folder = "harqack-vectors";
      counts[0] = 0;
      $sformat(path, "%0s/counts.hex", folder);
      $readmemh(path, counts, 0, 6);
      if (counts[0] !== 1) begin
        $display("%0s is missing, or not of format 1", path);
        fail;
      end
      for (file = 3; file <= 6; file = file + 1)
        if (counts[file] > DEPTH) begin
          $display("a file has %0d entries: raise the parameter DEPTH", counts[file]);
          fail;
        end
      $sformat(path, "%0s/scenarios.hex", folder);
      $readmemh(path, scenarios, 0, counts[3] - 1);
      $sformat(path, "%0s/writes.hex", folder);
      $readmemh(path, writes, 0, counts[4] - 1);
      $sformat(path, "%0s/input.hex", folder);
      if (counts[5] != 0) $readmemh(path, inputs, 0, counts[5] - 1);
      $sformat(path, "%0s/output.hex", folder);
      if (counts[6] != 0) $readmemh(path, outputs, 0, counts[6] - 1);
    end
  endtask

  initial begin
    stalls = $test$plusargs("stalls") != 0;
    load;
    repeat (2) clock;
    aresetn = 1;
    check_register(SIZES, counts[1], "Sizes");
    check_register(OPTIONS, counts[2], "Options");

    for (scenario = 0; scenario < counts[3]; scenario = scenario + 1) begin
      writes_end  = writes_end + scenarios[scenario][127:96];
      inputs_end  = inputs_end + scenarios[scenario][95:64];
      outputs_end = outputs_end + scenarios[scenario][63:32];
      while (write < writes_end) begin
        write_register(writes[write][39:32], writes[write][31:0]);
        write = write + 1;
      end
      while (sent < inputs_end || received < outputs_end) stream;
      // `idle` falls two clocks after a word is taken.
      repeat (3) stream;
      while (idle !== 1'b1 || out_valid !== 1'b0) stream;
      out_ready = 0;
      check_register(ERRORS, scenarios[scenario][31:0], "Errors");
    end

    if ({write, sent, received} !== {counts[4], counts[5], counts[6]}) begin
      $display("scenarios.hex does not add up to counts.hex");
      fail;
    end
    $display("PASS: %0d scenarios, %0d input words, %0d output words", scenario, sent, received);
    $finish;
  end
endmodule

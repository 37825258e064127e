// The AXI4-Lite port, whatever the engine does.
localparam OKAY = 0, SLVERR = 2;

function mapped(input [7:0] address);
    mapped = address <= REG_LAST && address[1:0] == 0;
endfunction

// Requests that await their response, and what it must be.
reg writing, reading, write_ok, read_ok, reads_scratch;
reg [31:0] scratch, scratch_read;
always @(posedge aclk) begin
    if (b) writing <= 0;
    if (r) reading <= 0;
    if (aw) begin
        writing <= 1;
        write_ok <= mapped(s_axil_awaddr) && &s_axil_wstrb;
        if (s_axil_awaddr == REG_SCRATCH && &s_axil_wstrb) scratch <= s_axil_wdata;
    end
    if (ar) begin
        reading <= 1;
        read_ok <= mapped(s_axil_araddr);
        reads_scratch <= s_axil_araddr == REG_SCRATCH;
        // A write on the clock before has had no response yet, and is not seen.
        scratch_read <= $past(scratch);
    end
    if (!aresetn) {writing, reading, scratch} <= 0;
end

always @(posedge aclk) if (started) begin
    if (!$past(aresetn)) quiet_after_reset: assert (!s_axil_bvalid && !s_axil_rvalid);
    else begin
        if ($past(s_axil_bvalid && !b)) b_holds: assert (s_axil_bvalid && $stable(s_axil_bresp));
        if ($past(s_axil_rvalid && !r)) r_holds: assert (s_axil_rvalid && $stable({s_axil_rresp, s_axil_rdata}));
        if (aresetn && $past(s_axil_awvalid && s_axil_wvalid && !writing && !aw)) write_is_taken: assert (aw);
        if (aresetn && $past(s_axil_arvalid && !reading && !ar)) read_is_taken: assert (ar);
        if (reading && !$past(ar)) read_is_answered: assert (s_axil_rvalid);
    end
    if (aresetn) address_with_data: assert (aw == w);
    one_at_a_time: assert (!(aw && writing) && !(ar && reading));
    one_b_for_each_write: assert (s_axil_bvalid == writing);
    if (s_axil_bvalid) b_response: assert (s_axil_bresp == (write_ok ? OKAY : SLVERR));
    if (s_axil_rvalid) begin
        no_r_without_read: assert (reading);
        r_response: assert (s_axil_rresp == (read_ok ? OKAY : SLVERR));
        if (reads_scratch) reads_what_was_written: assert (s_axil_rdata == scratch_read);
    end
    if (dut.axi_lite.write_write) refused_write_has_no_effect: assert ($past(aw) && write_ok);

    // For the induction.
    if (!$past(aw)) assert (dut.registers.scratch == scratch);

    write_stalled: cover (b && $past(s_axil_bvalid) && write_ok);
    write_refused: cover (b && !write_ok);
    scratch_read_back: cover (r && $past(s_axil_rvalid) && reads_scratch && s_axil_rdata == 32'h12345678);
    read_refused: cover (r && !read_ok);
end

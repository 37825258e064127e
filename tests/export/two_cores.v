// Resets two cores of different builds and names, and prints each address, and what each core has there.
module two_cores;
    reg clock = 0;
    reg resetn = 0;
    reg [7:0] address = 0;
    wire [1:0] valid;
    wire [31:0] first_data, second_data;

    initial forever #1 clock = !clock;
    initial #4 resetn = 1;
    initial #1000 $finish;

    always @(posedge clock) if (resetn && &valid) begin
        $display("%h %h %h", address, first_data, second_data);
        address <= address + 4;
    end

`define READ_ONLY(rdata, rvalid) ( \
        .aclk(clock), .aresetn(resetn), .irq(), .idle(), \
        .s_axil_awaddr(8'd0), .s_axil_awvalid(1'b0), .s_axil_awready(), \
        .s_axil_wdata(32'd0), .s_axil_wstrb(4'd0), .s_axil_wvalid(1'b0), .s_axil_wready(), \
        .s_axil_bresp(), .s_axil_bvalid(), .s_axil_bready(1'b1), \
        .s_axil_araddr(address), .s_axil_arvalid(resetn), .s_axil_arready(), \
        .s_axil_rdata(rdata), .s_axil_rresp(), .s_axil_rvalid(rvalid), .s_axil_rready(1'b1), \
        .s_axis_tdata(32'd0), .s_axis_tvalid(1'b0), .s_axis_tready(), \
        .m_axis_tdata(), .m_axis_tlast(), .m_axis_tvalid(), .m_axis_tready(1'b1))

    /* verilator lint_off PINCONNECTEMPTY */
    Odd_3 first `READ_ONLY(first_data, valid[0]);
    tiny second `READ_ONLY(second_data, valid[1]);
endmodule

// Puts a register on every port of the core, so that each is in the timed design, behind four pins.
module harness(input wire aclk, input wire serial_in, input wire capture, output wire serial_out);
    reg [91:0] inputs;
    reg [77:0] outputs, shifted;
    reg capturing;
    wire [77:0] ports;

    always @(posedge aclk) begin
        inputs <= {inputs[90:0], serial_in};
        outputs <= ports;
        capturing <= capture;
        shifted <= capturing ? outputs : shifted << 1;
    end
    assign serial_out = shifted[77];

    harqack core(
        .aclk(aclk), .aresetn(inputs[0]),
        .s_axil_awaddr(inputs[8:1]), .s_axil_awvalid(inputs[9]), .s_axil_awready(ports[0]),
        .s_axil_wdata(inputs[41:10]), .s_axil_wstrb(inputs[45:42]), .s_axil_wvalid(inputs[46]), .s_axil_wready(ports[1]),
        .s_axil_bresp(ports[3:2]), .s_axil_bvalid(ports[4]), .s_axil_bready(inputs[47]),
        .s_axil_araddr(inputs[55:48]), .s_axil_arvalid(inputs[56]), .s_axil_arready(ports[5]),
        .s_axil_rdata(ports[37:6]), .s_axil_rresp(ports[39:38]), .s_axil_rvalid(ports[40]), .s_axil_rready(inputs[57]),
        .s_axis_tdata(inputs[89:58]), .s_axis_tvalid(inputs[90]), .s_axis_tready(ports[41]),
        .m_axis_tdata(ports[73:42]), .m_axis_tlast(ports[74]), .m_axis_tvalid(ports[75]), .m_axis_tready(inputs[91]),
        .irq(ports[76]), .idle(ports[77])
    );
endmodule

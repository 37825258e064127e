// Every flip-flop starts with any value. Reset comes on the first two clocks, and may come again on any other.
reg [1:0] clocks = 0;
wire started = clocks[1];
always @(posedge aclk) clocks <= {clocks[0], 1'b1};
always @* if (!started) assume (!aresetn);
always @* assert (clocks != 2'b10);

wire aw = s_axil_awvalid && s_axil_awready;
wire w = s_axil_wvalid && s_axil_wready;
wire b = s_axil_bvalid && s_axil_bready;
wire ar = s_axil_arvalid && s_axil_arready;
wire r = s_axil_rvalid && s_axil_rready;

// The AXI4-Lite master holds what it offers until that is taken, and offers nothing just after reset.
always @(posedge aclk) if (clocks[0]) begin
    if (!$past(aresetn)) assume (!s_axil_awvalid && !s_axil_wvalid && !s_axil_arvalid);
    else if (aresetn) begin
        if ($past(s_axil_awvalid && !aw)) assume (s_axil_awvalid && $stable(s_axil_awaddr));
        if ($past(s_axil_wvalid && !w)) assume (s_axil_wvalid && $stable({s_axil_wdata, s_axil_wstrb}));
        if ($past(s_axil_arvalid && !ar)) assume (s_axil_arvalid && $stable(s_axil_araddr));
    end
end

# The core alone at 245.76 MHz, for tools that read SDC. Inside a design, constrain the design's clock instead.
# Not run through vendor tools: the frequency is a target, not a result.

create_clock -name aclk -period 4.069 [get_ports aclk]

# Every port is synchronous to aclk, the reset too, and no path is false or multicycle.
# The logic on the other side of a port gets 1 ns.
set_input_delay -clock aclk 1.000 [get_ports {aresetn s_axis_tdata[*] s_axis_tvalid m_axis_tready}]
set_input_delay -clock aclk 1.000 [get_ports {s_axil_awaddr[*] s_axil_awvalid s_axil_araddr[*] s_axil_arvalid}]
set_input_delay -clock aclk 1.000 [get_ports {s_axil_wdata[*] s_axil_wstrb[*] s_axil_wvalid s_axil_bready s_axil_rready}]
set_output_delay -clock aclk 1.000 [get_ports {irq idle s_axis_tready m_axis_tdata[*] m_axis_tlast m_axis_tvalid}]
set_output_delay -clock aclk 1.000 [get_ports {s_axil_awready s_axil_wready s_axil_bresp[*] s_axil_bvalid}]
set_output_delay -clock aclk 1.000 [get_ports {s_axil_arready s_axil_rdata[*] s_axil_rresp[*] s_axil_rvalid}]

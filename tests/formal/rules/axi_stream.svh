// The AXI4-Stream ports, whatever the blocks between `intake` and `packer` do.
//
// A host that stops the core or opens the register window closes both ports, even in the middle of a transfer.
`VIEW(Control, control, dut.registers.control__q)
`VIEW(Sweep, sweep, dut.registers.sweep)
`VIEW(Sweep, next_sweep, dut.registers.clearing__d)
`VIEW(Beat, head, dut.engine.packer.queue__data)

wire s = s_axis_tvalid && s_axis_tready;
wire m = m_axis_tvalid && m_axis_tready;
wire open = !control.window && !dut.registers.stopped;
wire popped = dut.engine.packer.queue__valid && dut.engine.packer.queue__pop;
wire has_word = dut.engine.intake.has_word__q;
wire framed = has_word && !dut.engine.intake.full__q;

reg [2:0] control_writes;
always @(posedge aclk) control_writes <= {control_writes, s_axil_awready && s_axil_awaddr == REG_CONTROL};

always @(posedge aclk) if (started) begin
    // The sweep may end on any clock, and starts only when the core starts it.
    if (!$past(next_sweep.active)) assume (!sweep.active);

    if (!$past(aresetn)) quiet_after_reset: assert (!m_axis_tvalid && !s_axis_tready);
    if (!open) quiet_while_closed: assert (!m_axis_tvalid && !s_axis_tready);
    if ($past(aresetn && open) && !control_writes) only_the_host_closes: assert (open);

    if ($past(aresetn && open) && open) begin
        if ($past(m_axis_tvalid && !m)) m_holds: assert (m_axis_tvalid && $stable({m_axis_tlast, m_axis_tdata}));
        // Each word of the packer's queue is offered once, without waiting for TREADY.
        if ($past(popped)) begin
            m_offers_the_head: assert (m_axis_tvalid && {m_axis_tlast, m_axis_tdata} == $past({head.last, head.data}));
            m_loses_none: assert ($past(!m_axis_tvalid || m));
        end else if ($past(!m_axis_tvalid || m)) begin
            m_repeats_none: assert (!m_axis_tvalid);
            m_does_not_wait: assert (!$past(dut.engine.packer.queue__valid));
        end

        // Each word that is taken goes to the framer once.
        if ($past(s)) begin
            s_keeps_the_word: assert (has_word && dut.engine.intake.word__q == $past(s_axis_tdata));
            s_loses_none: assert ($past(!has_word || framed));
        end else begin
            s_repeats_none: assert (has_word == $past(has_word && !framed));
            if (has_word) s_word_waits: assert ($stable(dut.engine.intake.word__q));
        end
    end

    m_stalled: cover (m && m_axis_tlast && $past(m_axis_tvalid && !m));
    m_back_to_back: cover (m && $past(m));
    s_stalled: cover (s && $past(open && s_axis_tvalid && !s));
end

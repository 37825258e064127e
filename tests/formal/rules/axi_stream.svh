// The AXI4-Stream ports while they stay open, whatever the blocks between `intake` and `packer` do. `control` has the
// rules for when they open and close.
wire s = s_axis_tvalid && s_axis_tready;
wire m = m_axis_tvalid && m_axis_tready;
wire open = dut.registers.mode_streaming;
wire queued = dut.engine.reports.packer.queue.valid;
wire popped = queued && dut.engine.reports.packer.queue.pop;
wire [32:0] head = {dut.engine.reports.packer.queue.data_last, dut.engine.reports.packer.queue.data_data};
wire has_word = dut.engine.intake.has_word;
wire framed = has_word && !dut.engine.intake.frame_whole;

always @(posedge aclk) if (started) begin
    if ($past(aresetn && open) && open) begin
        if ($past(m_axis_tvalid && !m)) m_holds: assert (m_axis_tvalid && $stable({m_axis_tlast, m_axis_tdata}));
        // Each word of the packer's queue is offered once, without waiting for TREADY.
        if ($past(popped)) begin
            m_offers_the_head: assert (m_axis_tvalid && {m_axis_tlast, m_axis_tdata} == $past(head));
            m_loses_none: assert ($past(!m_axis_tvalid || m));
        end else if ($past(!m_axis_tvalid || m)) begin
            m_repeats_none: assert (!m_axis_tvalid);
            m_does_not_wait: assert (!$past(queued));
        end

        // Each word that is taken goes to the framer once.
        if ($past(s)) begin
            s_keeps_the_word: assert (has_word && dut.engine.intake.word_data == $past(s_axis_tdata));
            s_loses_none: assert ($past(!has_word || framed));
        end else begin
            s_repeats_none: assert (has_word == $past(has_word && !framed));
            if (has_word) s_word_waits: assert ($stable(dut.engine.intake.word_data));
        end
    end

    m_stalled: cover (m && m_axis_tlast && $past(m_axis_tvalid && !m));
    m_back_to_back: cover (m && $past(m));
    s_stalled: cover (s && $past(open && s_axis_tvalid && !s));
end

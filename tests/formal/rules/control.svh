// What writes of `Control` do to the streams, whatever the blocks between `intake` and `packer` do. A write takes effect
// two clocks after its handshake. It resets the streams if it clears `run` or changes `window`.
Control written, control;
reg writing, resets;
always @(posedge aclk) begin
    writing <= aw && s_axil_awaddr == REG_CONTROL && &s_axil_wstrb;
    written <= s_axil_wdata;
    if (writing) control <= written;
    resets <= writing && (!written.run || written.window != control.window);
    if (!aresetn) {writing, control, resets} <= 1;
end

wire ready = !dut.registers.mode_stopped;
wire ports_open = dut.registers.mode_streaming, window_open = dut.registers.run.mode_windowed;
wire stalled = m_axis_tvalid && !m_axis_tready;
wire word_enters = dut.engine.events_valid && dut.engine.events_ready;
wire beat_leaves = dut.engine.codebooks_valid && dut.engine.codebooks_ready;

always @(posedge aclk) if (started) begin
    if (!control.run || control.window || !ready) quiet_while_closed: assert (!m_axis_tvalid && !s_axis_tready);
    if (!control.run || !control.window || !ready) window_is_closed: assert (!window_open);
    if (resets) reset_closes_both: assert (!m_axis_tvalid && !s_axis_tready && !window_open);
    else begin
        if ($past(stalled)) beat_holds: assert (m_axis_tvalid && $stable({m_axis_tlast, m_axis_tdata}));
        if ($past(ports_open)) only_a_reset_closes: assert (ports_open);
    end
    if (!window_open) only_handshakes_enter: assert (word_enters == (s_axis_tvalid && s_axis_tready));
    if (ports_open) only_handshakes_leave: assert (beat_leaves == (m_axis_tvalid && m_axis_tready));
    if ($rose(ports_open) || $rose(window_open)) begin
        opens_with_no_old_beat: assert (!dut.engine.codebooks_valid);
        opens_with_no_old_word: assert (dut.engine.intake.idle && dut.engine.intake.place == 1);
    end

    // For the induction.
    assert ({dut.registers.run.mode_control_window, dut.registers.run.mode_control_run} == control);
    if (control.run && ready && !dut.registers.run.mode_draining) assert (ports_open || window_open);
    if (dut.registers.run.mode_draining && !dut.registers.mode_restart)
        assert (!dut.engine.intake.has_word && dut.engine.intake.place == 1);

    beat_outlasts_a_write: cover ($past(writing && stalled) && m_axis_tvalid);
    beat_is_withdrawn: cover ($past(stalled && aresetn) && !m_axis_tvalid && control.window);
    stop_from_the_window: cover ($past(window_open && aresetn) && dut.engine.codebooks_valid && control == 0);
    ports_after_the_window: cover ($rose(ports_open) && $past(window_open, 3));
end

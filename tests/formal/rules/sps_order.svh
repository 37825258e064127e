// 9.1.2: a report's SPS bits come in order of cell, configuration and slot. The host numbers the queues by cell and
// configuration, and receptions come in slot order, so that is the order of queue, then of arrival.
//
// For any contents of the memories: a reception is stored at the end of its queue, and a report gives each that has
// feedback in its slot exactly once, in that order, with its verdict.
`VIEW(Job, job, given)
`VIEW(Job, out, source__data)
`VIEW(Settings, configured, settings)
`VIEW(SpsQueue, memory, dut.queues.memory.watched_word)
`VIEW(Reception, reception, dut.receptions.watched_word)
`VIEW(Outcome, outcome, dut.outcomes.watched_word)
`VIEW(Pointers, pointers, dut.pointers.watched_word)
`VIEW(Pointers, opened, dut.pointers.data)
`VIEW(Slot, slot, job.slot)
`VIEW(Now, now, job.now)

// Any one reception: number `n` of queue `q`.
wire [6:0] q = dut.pointers.watched;
wire [9:0] n = $anyconst;
wire [$bits(settings)-1:0] fixed_settings = $anyconst;
always @* begin
    assume (dut.queues.memory.watched == q && dut.outcomes.watched == dut.receptions.watched);
    assume (dut.receptions.watched == (memory.base | n[8:0] & memory.mask));
    // The core is running, and its configuration has SPS.
    assume (settings == fixed_settings && tables == 0 && sweep == 0 && !dut.queues.selected__q);
    assume (configured.sps_queues >= 1 && configured.sps_queues <= 128);
end

wire [3:0] state = dut.state__q;
wire working = busy && dut.stage.worked;
wire reporting = working && job.kind == JobKind_Report;
wire storing = working && job.kind == JobKind_Reception;

// Queue `q` as the job found it.
Pointers found;
wire [9:0] rank = n - found.oldest, length = found.end_ - found.oldest;
wire [19:0] time_left = {slot.time_, slot.subslot} - {now.time_, slot.priority_ ? now.high_subslot : now.low_subslot};
wire due = q < configured.sps_queues && rank < length && reception.feedback && reception.slot == slot && !time_left[19];

wire [9:0] visited_rank = dut.cursor__q - opened.oldest;
wire [16:0] visited = {dut.queue__q, visited_rank};
wire at_watched = dut.queue__q == q && dut.cursor__q == n;
wire bit_offered = reporting && source__valid && out.kind == JobKind_SpsBit;

reg sent, any_sent;
reg [16:0] last_sent;
always @(posedge clock) begin
    if (!busy) {sent, any_sent, found} <= {2'b0, pointers};
    if (bit_offered && source__ready) {sent, any_sent, last_sent} <= {sent || at_watched, 1'b1, visited};
end

always @* if (started) begin
    if (bit_offered) begin
        if (any_sent) in_order: assert (visited > last_sent);
        if (at_watched) begin
            only_if_due_and_once: assert (due && !sent);
            its_own_part: assert (out.slot == slot && out.part == reception.sps_part);
            its_own_verdict: assert (out.crc == (outcome.has_verdict && outcome.crc && !dut.after_grant__q));
        end
        two_queues: cover (at_watched && any_sent && last_sent[16:10] != q);
    end
    if (reporting && dut.stage.done) none_is_lost: assert (sent == due);
    if (storing && dut.stage.done && job.queue == q && out.fault == Cause_None) begin
        queue_grows: assert (pointers.end_ == 10'(found.end_ + 1));
        if (n == found.end_) begin
            stored_last: assert (reception.slot == slot && reception.feedback == job.feedback);
            stored_with_verdict: assert (outcome.has_verdict == job.has_verdict && outcome.crc == (job.crc == 1));
            behind_another: cover (length == 1);
        end
    end
end

// For the induction.
wire emitting = state == OrderState_EmitOccasion || state == OrderState_EmitBit;
wire judged = state == OrderState_Visit || emitting || state == OrderState_Next;
wire in_queue = state == OrderState_Read || judged;
wire closing = state == OrderState_CloseQueue, finished = state == OrderState_Finished;
wire walking = state != OrderState_Idle && !finished;
wire left_behind = state == OrderState_Next ? visited >= {q, rank} : visited > {q, rank};
wire beyond = finished || walking && (in_queue ? left_behind : closing ? dut.queue__q >= q : dut.queue__q > q);

always @* if (started) begin
    assert (state <= OrderState_Finished && (state == OrderState_Idle) == (!working || dut.stage.step1));
    if (working && dut.stage.done) assert (finished);
    if (busy) assert (dut.storing__q == (job.kind == JobKind_Reception));
    if (busy) assert (dut.searching__q == (job.kind == JobKind_SpsVerdict));
    if (working) assert (job.fault == Cause_None);
    if (state == OrderState_OpenQueue) assert (dut.delay__q <= 2);
    if (emitting) assert (!dut.storing__q && !dut.searching__q);
    if ((reporting || storing) && in_queue) begin
        assert (dut.pointers.raw == opened && visited_rank < 10'(opened.end_ - opened.oldest));
        if (dut.queue__q == q) assert ({opened, dut.queues.entry, dut.queues.memory.raw} == {found, memory, memory});
        if (judged) assert (dut.at_newest__q == (10'(dut.cursor__q + 1) == opened.end_));
    end
    if (storing && walking) assert (dut.queue__q == job.queue && pointers == found);
    if (reporting) begin
        assert (sent == (due && beyond));
        if (walking) assert (dut.queue__q < configured.sps_queues);
        if (walking && dut.queue__q <= q) assert (pointers == found);
        if (emitting && at_watched) assert (due && dut.receptions.data == reception && dut.outcomes.data == outcome);
        if (emitting) assert (dut.receptions.raw == dut.receptions.data && dut.outcomes.raw == dut.outcomes.data);
        if (any_sent && in_queue) assert (state == OrderState_Next ? visited >= last_sent : visited > last_sent);
        if (any_sent && walking && !in_queue) assert (dut.queue__q + 8'(closing) > last_sent[16:10]);
    end
end

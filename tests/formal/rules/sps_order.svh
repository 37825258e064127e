// 9.1.2: a report's SPS bits come in order of cell, configuration and slot. The host numbers the queues by cell and
// configuration, and receptions come in slot order, so that is the order of queue, then of arrival.
//
// For any contents of the memories: a reception is stored at the end of its queue; a walk opens each queue in turn and
// reads it from its oldest reception; and it lists each that is due exactly once, with its verdict.
`VIEW(Pointers, found, {queue_pointers_*})
`VIEW(Pointers, closed, {closed_*})

// The walk, the queue in hand, and the reception in hand.
WalkPass pass;
reg walking, in_queue, in_hand, listed, was_put, compared;
reg [7:0] next_queue;
reg [1:0] since_open, since_read;
wire listing = pass == WalkPass_List, storing = pass == WalkPass_Store;
wire has_queue = in_queue && since_open == 3, has_reception = in_hand && since_read == 3;

// Of that queue: the places of its oldest reception and of the next to be read; whether all that were read have been
// dropped, and whether one has; and whether the walk is past those of earlier activations.
reg [8:0] oldest, cursor;
reg at_oldest, dropped, rising;
wire [8:0] end_ = discard && pass == WalkPass_Refresh ? found.settled : found.end_;
wire [8:0] length = found.end_ - found.oldest;

always @(posedge clock) begin
    since_open <= access_open ? 1 : since_open + (since_open != 3);
    since_read <= access_read ? 1 : since_read + (since_read != 3);
    compared <= has_reception && !access_read;
    if (idle) walking <= start != WalkPass_None;
    if (idle) {pass, next_queue} <= {start, start == WalkPass_Store ? 8'(arrival_queue) : 8'd0};
    if (list_valid && list_ready) listed <= 1;
    if (put) was_put <= 1;
    if (access_open) {in_queue, was_put, next_queue} <= {2'b10, next_queue + 8'd1};
    if (since_open == 2) {oldest, cursor, at_oldest, dropped, rising} <= {found.oldest, found.oldest, 3'b100};
    if (access_read) begin
        {in_hand, listed, cursor} <= {2'b10, cursor + 9'd1};
        if (cursor == found.earlier) rising <= 1;
        if (cursor == found.settled) at_oldest <= 0;
    end
    if (has_reception && !compared) begin
        if (passed && at_oldest) {oldest, dropped} <= {oldest + 9'd1, 1'b1};
        else at_oldest <= 0;
    end
    if (close) {in_queue, in_hand} <= 0;
    if (reset) {walking, in_queue, in_hand} <= 0;
end

// The memories answer in two clocks and then hold, as do the comparisons a clock later. A queue's size is a power of two.
always @(posedge clock) if (started) begin
    if (!idle) assume ($stable({settings_sps_queues, priority_, discard, {grant_*}, {arrival_*}}));
    assume (settings_sps_queues >= 1 && settings_sps_queues <= 128 && start <= WalkPass_Flush);
    assume ((queue_places_mask & queue_places_mask + 9'd1) == 0 && length <= queue_places_mask + 1);
    if (has_queue) assume ($stable({queue_*}));
    if (has_reception) assume ($stable({{reception_*}, {fate_*}}));
    if (has_reception && compared) assume ($stable({passed, {standing_*}}));
end

// A queue has one priority, and past those of earlier activations its feedback slots only rise.
wire none_follows = reception_slot_priority != priority_ || standing_later && rising;
wire due = listing && reception_feedback && !passed && standing_same && !none_follows;
wire [20:0] to_grant = grant_instant - reception_instant;
wire after_grant = grant_valid && reception_type1 && !reception_old && to_grant[20];
// A reception that has been forecast is in its queue already.
wire moved = storing && found.settled != found.end_ && !arrival_forecast;
// Pointers have nine bits, so the longest queue keeps one place free.
wire has_room = length <= queue_places_mask && length != 511;

always @(posedge clock) if (started) begin
    if (access_open) queues_in_order: assert (walking && !in_queue && access_queue == next_queue);
    if (walking && idle && !storing) every_queue: assert (!in_queue && next_queue == $past(settings_sps_queues));
    if (access_read) begin
        oldest_first: assert (has_queue && access_address == (queue_places_base | cursor & queue_places_mask));
        none_from_nowhere: assert (cursor != end_);
    end
    if (list_valid) begin
        only_if_due_and_once: assert (has_reception && due && !listed);
        its_own_verdict: assert (list_data_ack == (fate_crc && !after_grant));
    end
    if (in_hand && (access_read || close)) none_is_skipped: assert (compared && listed == due);
    if (put) begin
        stored_last: assert (storing && !was_put && access_address == (queue_places_base | end_ & queue_places_mask));
        overwrites_none: assert ((has_room || dropped) && !moved);
    end
    if (close) begin
        if (listing) none_is_left: assert (cursor == end_ || in_hand && none_follows);
        only_the_passed_are_dropped: assert (closed.oldest == oldest);
        settled_are_kept: assert (closed.settled == 9'(found.settled + (moved || was_put && !arrival_forecast)));
        forecasts_are_kept: assert (closed.end_ == 9'(end_ + was_put));
        if (storing) stored_or_full: assert (stored == (was_put || moved) && full == !stored);
    end

    second_of_a_later_queue: cover (list_valid && next_queue == 2 && cursor == 9'(oldest + 2));
    stored_over_a_passed_one: cover (put && in_hand);
    refused: cover (full && storing);
end

// For the induction.
wire [3:0] state = dut.state;
wire emitting = state == WalkState_Ask || state == WalkState_Claim || state == WalkState_List;
wire visiting = state == WalkState_Wait || state == WalkState_Compare || state == WalkState_Visit;
wire adding = state == WalkState_Seek || state == WalkState_Put || state == WalkState_Extend;

always @(posedge clock) if (started) begin
    assert ((state <= WalkState_Close || adding) && in_queue == (!idle && !access_open) && (idle || walking) && (has_queue || !in_hand));
    if (!idle) assert (dut.pass == pass && pass != WalkPass_None && pass <= WalkPass_Flush);
    if (!idle) assert (dut.number + 8'(in_queue) == next_queue && (storing || dut.number < settings_sps_queues));
    if (in_queue) begin
        assert (dut.last_queue == (storing || next_queue == settings_sps_queues) && (!was_put || storing && has_queue));
        assert (since_open == (state == WalkState_Fetch ? 1 : state == WalkState_Load ? 2 : 3));
    end
    if (in_hand) assert (since_read == (state == WalkState_Wait ? 1 : state == WalkState_Compare ? 2 : 3));
    if (in_hand) assert (compared == !visiting);
    if (visiting || emitting) assert (in_hand && !listed);
    if (emitting) assert (listing ? due : pass == WalkPass_Flush && state == WalkState_Ask);
    if (state == WalkState_Ask && listing) assert (reception_type1);
    if (emitting || state == WalkState_Visit) assert (dut.late == after_grant);
    if (in_hand && !visiting && !emitting) assert (listed == due);
    if (has_queue && storing) assert (dut.foreseen == moved);
    if (adding) assert (storing && (moved || has_room || dropped) && !dut.is_full && closed.oldest == oldest);
    if (adding) assert (dut.cursor == 9'((arrival_forecast ? found.end_ : found.settled) + (state == WalkState_Extend)));
    if (has_queue && !close) begin
        assert (closed.settled == found.settled && closed.end_ == end_ && was_put == (state == WalkState_Extend && !moved));
        if (storing) assert (oldest == 9'(found.oldest + dropped) && (!dropped || length != 0));
    end
    if (has_queue && !close && !adding) begin
        assert (9'(dut.cursor + visiting) == cursor && dut.is_oldest == at_oldest && dut.in_order == rising);
        assert (rising || closed.earlier == found.earlier);
        if (at_oldest) assert (dut.cursor == oldest);
        if (!at_oldest || state != WalkState_Next) assert (closed.oldest == oldest);
        if (storing) assert (dut.is_full == !(has_room || dropped) && (at_oldest || visiting));
        if (storing && state != WalkState_Next) assert (dut.is_full && !moved);
    end
end

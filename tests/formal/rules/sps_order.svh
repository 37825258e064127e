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

// Of that queue: the places of its oldest reception, of the next to be read, and past its newest; how many receptions
// are settled, unread, and unread ones of earlier activations; and whether all that were read have been dropped.
reg [8:0] oldest, cursor, end_;
reg [9:0] settled, unread, earlier;
reg at_oldest, of_earlier;
wire [6:0] forecast = discard && pass == WalkPass_Refresh ? 0 : found.forecast;
wire [9:0] length = found.settled + forecast;

always @(posedge clock) begin
    since_open <= access_open ? 1 : since_open + (since_open != 3);
    since_read <= access_read ? 1 : since_read + (since_read != 3);
    compared <= has_reception && !access_read;
    if (idle) walking <= start != WalkPass_None;
    if (idle) {pass, next_queue} <= {start, start == WalkPass_Store ? 8'(arrival_queue) : 8'd0};
    if (list_valid && list_ready) listed <= 1;
    if (put) was_put <= 1;
    if (access_open) {in_queue, was_put, next_queue} <= {2'b10, next_queue + 8'd1};
    if (since_open == 2) begin
        {oldest, cursor, end_} <= {found.oldest, found.oldest, 9'(found.oldest + length)};
        {settled, unread, earlier, at_oldest} <= {found.settled, length, found.earlier, 1'b1};
    end
    if (access_read) begin
        {in_hand, listed, cursor, unread} <= {2'b10, cursor + 9'd1, unread - 10'd1};
        {of_earlier, earlier} <= {earlier != 0, earlier - 10'(earlier != 0)};
    end
    if (has_reception && !compared) begin
        if (passed && at_oldest && settled != 0) {oldest, settled} <= {oldest + 9'd1, settled - 10'd1};
        else at_oldest <= 0;
    end
    if (close) {in_queue, in_hand} <= 0;
    if (reset) {walking, in_queue, in_hand} <= 0;
end

// The memories answer in two clocks and then hold, as do the comparisons a clock later. A queue's size is a power of two.
always @(posedge clock) if (started) begin
    if (!idle) assume ($stable({settings_sps_queues, priority_, discard, {grant_*}, {arrival_*}}));
    assume (settings_sps_queues >= 1 && settings_sps_queues <= 128 && start <= WalkPass_Flush);
    assume ((queue_places_mask & queue_places_mask + 9'd1) == 0 && 11'(found.settled) + found.forecast <= 512);
    if (has_queue) assume ($stable({queue_*}));
    if (has_reception) assume ($stable({{reception_*}, {fate_*}}));
    if (has_reception && compared) assume ($stable({passed, {standing_*}}));
end

// A queue has one priority, and past those of earlier activations its feedback slots only rise.
wire none_follows = reception_slot_priority != priority_ || standing_later && !of_earlier;
wire due = listing && reception_feedback && !passed && standing_same && !none_follows;
wire [20:0] to_grant = grant_instant - reception_instant;
wire after_grant = grant_valid && reception_type1 && !reception_old && to_grant[20];
// A reception that has been forecast is in its queue already.
wire moved = storing && found.forecast != 0 && !arrival_forecast;
wire [9:0] kept = settled + forecast;

always @(posedge clock) if (started) begin
    if (access_open) queues_in_order: assert (walking && !in_queue && access_queue == next_queue);
    if (walking && idle && !storing) every_queue: assert (!in_queue && next_queue == $past(settings_sps_queues));
    if (access_read) begin
        oldest_first: assert (has_queue && access_address == (queue_places_base | cursor & queue_places_mask));
        none_from_nowhere: assert (unread != 0);
    end
    if (list_valid) begin
        only_if_due_and_once: assert (has_reception && due && !listed);
        its_own_verdict: assert (list_data_ack == (fate_crc && !after_grant));
    end
    if (in_hand && (access_read || close)) none_is_skipped: assert (compared && listed == due);
    if (put) begin
        stored_last: assert (storing && !was_put && access_address == (queue_places_base | end_ & queue_places_mask));
        overwrites_none: assert (kept <= queue_places_mask && !moved);
    end
    if (close) begin
        if (listing) none_is_left: assert (unread == 0 || in_hand && none_follows);
        only_the_passed_are_dropped: assert (closed.oldest == oldest);
        settled_are_kept: assert (closed.settled == 10'(settled + (moved || was_put && !arrival_forecast)));
        forecasts_are_kept: assert (closed.forecast == 7'(forecast + (was_put && arrival_forecast) - moved));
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
wire [9:0] visited = dut.offset + visiting;

always @(posedge clock) if (started) begin
    assert (state <= WalkState_Close && in_queue == (!idle && !access_open) && (idle || walking) && (has_queue || !in_hand));
    if (!idle) assert (dut.pass == pass && pass != WalkPass_None && pass <= WalkPass_Flush);
    if (!idle) assert (dut.number + 8'(in_queue) == next_queue && (storing || dut.number < settings_sps_queues));
    if (in_queue) begin
        assert (dut.last_queue == (storing || next_queue == settings_sps_queues) && (!was_put || close && storing));
        assert (since_open == (state == WalkState_Fetch ? 1 : state == WalkState_Load ? 2 : 3));
    end
    if (in_hand) assert (since_read == (state == WalkState_Wait ? 1 : state == WalkState_Compare ? 2 : 3));
    if (in_hand) assert (compared == !visiting);
    if (visiting || emitting) assert (in_hand && !listed);
    if (emitting) assert (listing ? due : pass == WalkPass_Flush && state == WalkState_Ask);
    if (state == WalkState_Ask && listing) assert (reception_type1);
    if (emitting || state == WalkState_Visit) assert (dut.late == after_grant);
    if (in_hand && !visiting && !emitting) assert (listed == due);
    if (visiting) assert (dut.is_oldest == (at_oldest && settled != 0) && dut.in_order == !of_earlier);
    if (has_queue) assert (dut.is_full == (close && storing && !was_put && !moved));
    if (has_queue && !close) begin
        assert (closed.oldest == oldest && closed.settled == settled && closed.forecast == forecast);
        assert (dut.total == kept && settled <= 512 && kept <= 512 && end_ == 9'(oldest + dut.total));
        assert (dut.offset <= 512 && 11'(visited) + unread == dut.total && cursor == 9'(oldest + visited));
        assert (at_oldest == (dut.offset == 0));
        assert (earlier == (closed.earlier > visited ? closed.earlier - visited : 0));
        if (visiting) assert (of_earlier == (closed.earlier > dut.offset));
        if (storing) assert (at_oldest && !(moved && (in_hand || state != WalkState_Next)));
    end
end

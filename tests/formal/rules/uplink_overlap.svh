// TS 38.214 5.1 and 9.1.3.1: of a DCI's 1 to 8 PDSCHs, which are received, their processes, and the members of its
// position. `free_symbols` and `disabled` are taken as they come.

// A job starts, is judged, and is then committed.
reg busy = 0, judged;
reg probe, shared;
reg [2:0] entry;
reg [3:0] pdschs;
reg [4:0] first_process;
reg [5:0] processes;

// The DCI so far. One of several PDSCHs comes twice: as probes, and then for good.
reg open = 0, received, member, earlier_member;
reg [3:0] earlier_received;
reg [7:0] all_received, all_members;
wire last = entry + 1 == pdschs;
wire [4:0] harq = (6'(first_process) + earlier_received) % processes;
wire clear = job_last_symbol < free_symbols;
wire acknowledged = clear && job_feedback && !disabled;
wire collects = probe || pdschs == 1;

always @(posedge clock) begin
    if (start) begin
        {busy, judged, probe, entry} <= {2'b10, job_probe, job_pdsch_bundle_entry};
        if (job_pdsch_bundle_entry == 0)
            {first_process, earlier_received, earlier_member} <= {job_pdsch_process_harq, 5'd0};
        if (!open) {pdschs, processes, shared} <= {job_pdsch_bundle_pdschs, job_processes, job_pdsch_bundle_shared};
        if (!open) {all_received, all_members} <= 0;
    end
    if (judge) {judged, received, member} <= {1'b1, clear, acknowledged};
    if (judge && collects) all_received <= all_received | 8'(clear) << entry;
    if (judge && collects) all_members <= all_members | 8'(acknowledged) << entry;
    if (commit) begin
        {busy, open} <= {1'b0, probe || !last};
        {earlier_received, earlier_member} <= {earlier_received + 4'(received), earlier_member || member};
    end
end

// A DCI's jobs come in order with no other between them, and the tables tell both passes the same.
always @* begin
    if (start) begin
        assume (!busy);
        assume (job_pdsch_bundle_entry == (open && !last ? entry + 1 : 0));
        assume (job_probe == (open ? probe && !last : job_pdsch_bundle_pdschs > 1));
        assume (job_pdsch_bundle_pdschs >= 1 && job_pdsch_bundle_pdschs <= 8);
        assume (job_pdsch_process_harq < job_processes && job_processes <= 32);
        if (open) assume (job_pdsch_bundle_pdschs == pdschs && job_processes == processes);
    end
    if (judge) assume (busy && !judged);
    if (judge && !collects) assume (clear == all_received[entry] && acknowledged == all_members[entry]);
    if (commit) assume (busy && judged);
    if (busy) assume (job_kind == JobKind_Pdsch && job_pdsch_bundle_entry == entry);
    if (busy) assume (job_processes == processes && job_pdsch_bundle_shared == shared);
end

always @* if (busy && judged) begin
    overlap: assert (reception_received == received);
    process_number: assert (reception_harq == harq);
    feedback: assert (reception_feedback == member);
    one_leader: assert (reception_leader == (member && !(shared && earlier_member)));
    if (!probe) begin
        members: assert (reception_members == all_members && reception_members >> pdschs == 0);
        all_in_uplink: assert (reception_any_received == (all_received != 0));
        any_feedback: assert (reception_any_feedback == (all_members != 0));
        first_overlaps: cover (all_members == 2);
        refused: cover (all_received == 0);
    end
    process_wraps: cover (entry == 1 && harq == 0 && first_process == 15);
end

// For the induction.
always @* if (busy || open) begin
    assert (pdschs >= 1 && pdschs <= 8 && entry < pdschs && first_process < processes && processes <= 32);
    assert (earlier_received <= entry + !busy && (pdschs > 1 || !probe && !open) && (open || entry == 0));
    assert (open || probe == (pdschs > 1));
    assert (busy || probe || !last);
    assert (reception_harq == harq && dut.led == (earlier_member || busy && judged && member));
    assert (reception_members == all_members && all_members >> pdschs == 0);
    assert (reception_any_received == (all_received != 0) && reception_any_feedback == (all_members != 0));
    if (collects) assert ((all_received | all_members) >> entry + 4'(judged || !busy) == 0);
end

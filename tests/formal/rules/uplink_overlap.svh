// TS 38.214 5.1 and 9.1.3.1: of a DCI's 1 to 8 PDSCHs, which are received, their processes, and the members of its
// position. The tables' entries are taken as they are read.
`VIEW(Job, job, dut.stage.job)
`VIEW(Job, out, source__data)
`VIEW(TddSlot, tdd, dut.slots.entry)
`VIEW(Disabled, disabled, dut.disabled.entry)

wire busy = !dut.stage.idle;
wire pdsch = busy && job.kind == JobKind_Pdsch && job.fault == Cause_None;
wire last = job.entry + 1 == job.pdschs;

// The DCI so far. One of several PDSCHs comes twice: as probes, and then for good.
reg open, probing;
reg [2:0] entry;
reg [3:0] pdschs, earlier_received;
reg [4:0] first_process;
reg [5:0] processes;
reg [7:0] all_received, all_members;
reg earlier_member;

wire [3:0] free_symbols = job.repetitions == 16 ? tdd.free_symbols_16 : tdd.free_symbols >> 4 * (job.repetitions - 1);
wire received = job.last_symbol < free_symbols;
wire [5:0] next_process = (6'(first_process) + earlier_received) % processes;
wire [4:0] harq = job.entry == 0 ? job.harq : next_process;
wire member = received && job.feedback && !1'(disabled.processes >> harq);

always @(posedge clock) begin
    if (pdsch && dut.stage.leaving) begin
        open <= job.probe || !last;
        probing <= job.probe && !last;
        entry <= last ? 0 : job.entry + 1;
        {pdschs, processes} <= {job.pdschs, job.processes};
        if (job.entry == 0) first_process <= job.harq;
        earlier_received <= (job.entry == 0 ? 0 : earlier_received) + received;
        earlier_member <= (job.entry != 0 && earlier_member) || member;
        if (job.probe) begin
            all_received <= (open ? all_received : 0) | 8'(received) << job.entry;
            all_members <= (open ? all_members : 0) | 8'(member) << job.entry;
        end
    end
    if (reset) open <= 0;
end

// A DCI's jobs come in order with no other between them, and the tables tell both passes the same.
always @* if (started) begin
    if (busy && open) assume (pdsch && job.entry == entry && job.probe == probing);
    if (busy && open) assume (job.pdschs == pdschs && job.processes == processes);
    if (pdsch && !open) assume (job.entry == 0 && job.probe == (job.pdschs > 1));
    if (pdsch) assume (job.pdschs >= 1 && job.pdschs <= 8 && job.harq < job.processes && job.processes <= 32);
    if (pdsch) assume (job.repetitions >= 1 && job.repetitions <= 8 || job.repetitions == 16);
    if (source__valid && open && !probing) assume (received == all_received[entry] && member == all_members[entry]);
end

always @* if (started && pdsch && source__valid) begin
    overlap: assert (out.received == received);
    process_number: assert (out.harq == harq);
    feedback: assert (out.feedback == member);
    if (job.pdschs == 1) begin
        alone: assert (out.members == 1 && out.leader == member);
        alone_in_uplink: assert (out.fault == (received ? Cause_None : Cause_AllInUplink));
    end else if (!job.probe) begin
        members: assert (out.members == all_members && out.members >> job.pdschs == 0);
        one_leader: assert (out.leader == (member && !(job.shared && job.entry != 0 && earlier_member)));
        all_in_uplink: assert (out.fault == (all_received != 0 ? Cause_None : Cause_AllInUplink));
        first_overlaps: cover (all_members == 2);
        refused: cover (all_received == 0);
    end
    process_wraps: cover (job.entry == 1 && harq == 0 && first_process == 15);
end

// For the induction.
always @* if (started) begin
    assert ($onehot({dut.stage.idle, dut.stage.step1, dut.stage.step2, dut.stage.done}));
    assert (!dut.stage.is_rereading__q && (!pdsch || dut.stage.worked));
    if (open) begin
        assert (pdschs > 1 && entry < pdschs && first_process < processes && processes <= 32);
        assert (dut.members__q == all_members && (entry != 0 || !probing));
        assert (dut.any_received__q == (all_received != 0));
        assert (all_members >> pdschs == 0);
        if (entry != 0) assert (earlier_received <= entry);
        if (entry != 0) assert (dut.next_harq__q == next_process && dut.led__q == earlier_member);
    end
    if (pdsch && source__valid) begin
        if (job.entry == 0) assert (!dut.led__q);
        if (job.probe && !open) assert (dut.members__q == 0 && !dut.any_received__q);
    end
end

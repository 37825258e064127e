// TS 38.214 5.1: of a slot's SPS PDSCHs, offered in order of index, the UE receives each that overlaps neither uplink nor
// one that it has received, up to its capability.
localparam LATENCY = 2;

// The received PDSCHs since `start`, and the clocks for which the offer has stood.
reg known = 0;
reg [2:0] count, settled;
reg [13:0] occupied;
reg [14:0] last_offer;
wire [14:0] offer = {pdsch_per_slot, free_symbols, first_symbol, last_symbol};
wire ripe = known && settled >= LATENCY && offer == last_offer;

wire [13:0] symbols;
for (genvar n = 0; n < 14; n = n + 1) assign symbols[n] = first_symbol <= n && n <= last_symbol;
wire in_downlink = symbols >> free_symbols == 0;
wire overlaps = (symbols & occupied) != 0;
wire wanted = in_downlink && !overlaps && count < pdsch_per_slot;

always @(posedge clock) begin
    last_offer <= offer;
    settled <= start || take ? 0 : offer != last_offer ? 1 : settled + (settled < LATENCY);
    if (take && wanted) {count, occupied} <= {count + 3'd1, occupied | symbols};
    if (start) {known, count, occupied} <= {1'b1, 17'd0};
end

always @* begin
    assume (first_symbol <= last_symbol && last_symbol < 14);
    if (take) assume (ripe);

    if (ripe) begin
        is_received: assert (received == wanted);
        in_uplink: cover (!in_downlink && count == 0 && pdsch_per_slot != 0);
        loses_to_an_earlier_one: cover (in_downlink && overlaps && count == 2 && pdsch_per_slot == 7);
        past_the_capability: cover (in_downlink && !overlaps && count == 2 && !received);
        fits_between_two: cover (received && occupied == 14'h3003);
    end

    // For the induction.
    if (known) assert (dut.used == occupied && dut.count == count);
end

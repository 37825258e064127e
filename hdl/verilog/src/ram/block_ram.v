// `data` follows two clocks after `read`, and then holds. A read that meets a write of its address may give anything.
module TOP__block_ram #(
    parameter DEPTH = 2,
    parameter ADDRESS_BITS = 1,
    parameter WIDTH = 1
) (
    input wire clock,
    input wire read,
    input wire [ADDRESS_BITS-1:0] read_address,
    input wire write,
    input wire [ADDRESS_BITS-1:0] write_address,
    input wire [WIDTH-1:0] write_data,
    output reg [WIDTH-1:0] data
);
    (* ram_style = "block", ramstyle = "no_rw_check", no_rw_check *)
    reg [WIDTH-1:0] storage [0:DEPTH-1];
    reg [WIDTH-1:0] entry;

    always @(posedge clock) begin
        if (read) entry <= storage[read_address];
`ifdef HARQACK_COLLISIONS
        if (read && write && read_address == write_address) entry <= ~storage[read_address];
`endif
        data <= entry;
        if (write) storage[write_address] <= write_data;
    end
endmodule

// Behaves as the block RAM does, for memories that are too small for one.
module TOP__lut_ram #(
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
    (* ram_style = "distributed", ramstyle = "MLAB, no_rw_check" *)
    reg [WIDTH-1:0] storage [0:DEPTH-1];
    reg [ADDRESS_BITS-1:0] address;
    reg reading;
`ifdef HARQACK_COLLISIONS
    reg collided;
`endif

    always @(posedge clock) begin
        reading <= read;
        if (read) address <= read_address;
        if (reading) data <= storage[address];
`ifdef HARQACK_COLLISIONS
        collided <= read && write && read_address == write_address;
        if (collided) data <= ~storage[address];
`endif
        if (write) storage[write_address] <= write_data;
    end
endmodule

// `data` follows `read_address` at once, and a write from the next clock on.
module TOP__async_ram #(
    parameter DEPTH = 2,
    parameter ADDRESS_BITS = 1,
    parameter WIDTH = 1
) (
    input wire clock,
    input wire [ADDRESS_BITS-1:0] read_address,
    input wire write,
    input wire [ADDRESS_BITS-1:0] write_address,
    input wire [WIDTH-1:0] write_data,
    output wire [WIDTH-1:0] data
);
    (* ram_style = "distributed", ramstyle = "MLAB, no_rw_check" *)
    reg [WIDTH-1:0] storage [0:DEPTH-1];

    assign data = storage[read_address];

    always @(posedge clock) if (write) storage[write_address] <= write_data;
endmodule

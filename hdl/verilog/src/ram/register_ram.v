// A memory of one entry, in flip-flops. It behaves as the block RAM does.
module TOP__register_ram #(
    parameter WIDTH = 1
) (
    input wire clock,
    input wire read,
    input wire write,
    input wire [WIDTH-1:0] write_data,
    output reg [WIDTH-1:0] data
);
    reg [WIDTH-1:0] entry;
    reg reading;
`ifdef HARQACK_COLLISIONS
    reg collided;
`endif

    always @(posedge clock) begin
        reading <= read;
        if (reading) data <= entry;
`ifdef HARQACK_COLLISIONS
        collided <= read && write;
        if (collided) data <= ~entry;
`endif
        if (write) entry <= write_data;
    end
endmodule

// An integrator's RAM modules for the top `single`, all made of one macro. They keep the contract and no more: the
// macro starts full of ones, and gives ones when a read meets a write.
module macro #(parameter DEPTH = 2, ADDRESS_BITS = 1, WIDTH = 1) (
    input clock, write,
    input [ADDRESS_BITS-1:0] read_address, write_address,
    input [WIDTH-1:0] write_data,
    output [WIDTH-1:0] data
);
    reg [WIDTH-1:0] inverse [0:DEPTH-1];
    integer i;
    initial for (i = 0; i < DEPTH; i = i + 1) inverse[i] = 0;
    always @(posedge clock) if (write) inverse[write_address] <= ~write_data;
    assign data = ~inverse[read_address];
endmodule

`define SHAPE #(parameter DEPTH = 2, ADDRESS_BITS = 1, WIDTH = 1)
`define PORTS \
    input clock, write, \
    input [ADDRESS_BITS-1:0] read_address, write_address, \
    input [WIDTH-1:0] write_data, \
    output [WIDTH-1:0] data
`define SYNCHRONOUS \
    wire [WIDTH-1:0] entry; \
    reg [WIDTH-1:0] first, second; \
    macro #(DEPTH, ADDRESS_BITS, WIDTH) array (clock, write, read_address, write_address, write_data, entry); \
    always @(posedge clock) if (read) first <= entry | {WIDTH{write && read_address == write_address}}; \
    always @(posedge clock) second <= first; \
    assign data = second;

module single__block_ram `SHAPE (`PORTS, input read);
    `SYNCHRONOUS
endmodule

module single__lut_ram `SHAPE (`PORTS, input read);
    `SYNCHRONOUS
endmodule

module single__async_ram `SHAPE (`PORTS);
    macro #(DEPTH, ADDRESS_BITS, WIDTH) array (clock, write, read_address, write_address, write_data, data);
endmodule

// Every flip-flop and memory starts with any value. Reset comes on the first clock, and may come again on any other.
reg started = 0;
always @(posedge clock) started <= 1;
always @* if (!started) assume (reset);

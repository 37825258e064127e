// What a `Fifo` tells the user that asks for its level.
always @* if (started) tells_its_level: assert (level == inside_now);

// Reads a signal as a packed type of hdl/. It does not compile if their widths differ.
`define VIEW(kind, name, signal) \
    kind name; \
    assign name = signal; \
    if ($bits(name) != $bits(signal)) $error("a type of hdl/ is not as wide as its signal in the export");

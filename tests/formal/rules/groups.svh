// TS 38.214 5.1.7.1: C items in at most N groups. Gives the first item of group m, or C if there is no such group.
function automatic [7:0] first_of(input [3:0] m, input [7:0] C, input [3:0] N);
    reg [7:0] M, M1, K1, K2;
    begin
        M = C < N ? C : N;
        M1 = C % M;
        K2 = C / M;
        K1 = K2 + (M1 != 0);
        first_of = m >= M ? C : m < M1 ? m * K1 : M1 * K1 + (m - M1) * K2;
    end
endfunction

// The smallest use of the library: a lost DCI leaves a NACK. Give it the path of scoreboard.toml.
#include <stdio.h>

#include "harqack_ue.h"

int main(int argc, char **argv) {
    harqack_ue *ue = harqack_ue_new();
    // Each call gives HARQACK_UE_OK, which is 0, if all is well.
    int failed = harqack_ue_configure_file(ue, argc > 1 ? argv[1] : "scoreboard.toml")
        // slot, cell, format, row, k1, counter DAI, total DAI, process
        || harqack_ue_dci(ue, 10, 0, HARQACK_UE_FORMAT_1_1, 0, 4, 0, HARQACK_UE_NONE, 0)
        || harqack_ue_decode(ue, 0, 0, 1, HARQACK_UE_NONE)
        || harqack_ue_set(ue, HARQACK_UE_RESULTS, 1)
        || harqack_ue_dci(ue, 12, 0, HARQACK_UE_FORMAT_1_1, 0, 2, 2, HARQACK_UE_NONE, 1)
        || harqack_ue_report(ue, 14);
    if (failed) {
        fprintf(stderr, "%s\n", harqack_ue_message(ue));
    } else {
        printf("%s, n_HARQ-ACK %d\n", harqack_ue_bits(ue), harqack_ue_n_harq(ue));
    }
    harqack_ue_free(ue);
    return failed;
}

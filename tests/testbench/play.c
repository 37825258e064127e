// Makes the library's calls that standard input lists, and prints what each leaves behind. See test_library.py.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harqack_ue.h"

static char line[1 << 20];
static char *rest;

static int64_t wide(void) { return strtoll(rest, &rest, 10); }
static int number(void) { return (int)wide(); }
static const char *text(void) { return *rest == ' ' ? rest + 1 : NULL; }

static int is(const char *name) {
    size_t length = strcspn(line, " ");
    rest = line + length;
    return length == strlen(name) && strncmp(line, name, length) == 0;
}

static int call(harqack_ue *ue) {
    if (is("configure")) return harqack_ue_configure(ue, text());
    if (is("configure_file")) return harqack_ue_configure_file(ue, text());
    if (is("reset")) return harqack_ue_reset(ue);
    if (is("report")) return harqack_ue_report(ue, wide());
    if (is("tick")) return harqack_ue_tick(ue, wide());
    if (is("set")) {
        int field = number();
        return harqack_ue_set(ue, field, wide());
    }
    if (is("set_code_blocks")) {
        int result = number();
        return harqack_ue_set_code_blocks(ue, result, text());
    }
    if (is("dci")) {
        int64_t slot = wide();
        int cell = number(), format = number(), row = number(), k1 = number();
        int counter_dai = number(), total_dai = number(), harq = number();
        return harqack_ue_dci(ue, slot, cell, format, row, k1, counter_dai, total_dai, harq);
    }
    if (is("decode")) {
        int cell = number(), harq = number(), crc = number(), second_crc = number();
        return harqack_ue_decode(ue, cell, harq, crc, second_crc);
    }
    if (is("decode_sps")) {
        int64_t slot = wide();
        int cell = number(), sps = number(), crc = number();
        return harqack_ue_decode_sps(ue, slot, cell, sps, crc);
    }
    fprintf(stderr, "no such call: %s\n", line);
    exit(2);
}

// With an argument, the handle is NULL.
int main(int argc, char **argv) {
    harqack_ue *ue = argc > 1 && argv[1] ? NULL : harqack_ue_new();
    printf("%s\n", harqack_ue_version());
    while (fgets(line, sizeof line, stdin)) {
        line[strcspn(line, "\n")] = '\0';
        int status = call(ue);
        printf("%d|%d|%d|%d|%s|", status, harqack_ue_faults(ue), harqack_ue_length(ue), harqack_ue_n_harq(ue),
               harqack_ue_bits(ue));
        if (harqack_ue_word(ue, -1) != HARQACK_UE_NONE) return 3;
        for (int index = 0; harqack_ue_word(ue, index) != HARQACK_UE_NONE; index++) {
            printf("%" PRId64 " ", harqack_ue_word(ue, index));
        }
        printf("|%s\n", harqack_ue_message(ue));
    }
    harqack_ue_free(ue);
    return 0;
}

// Packs and unpacks with the header of the default build. The words are those of the Rust driver and of the core
// for the last DCI and the report of a one-cell Type-2 codebook of 8 bits, at 30 kHz.

#include "harqack.h"
#include "harqack.h" // Its guard holds.
#include "single.h"  // A core of another name shares no name with it.

#include <assert.h>

static void dci(void) {
    uint32_t words[HARQACK_DCI_RECORD_WORDS] = {0};
    HARQACK_SET(words, DCI_RECORD_LENGTH, HARQACK_DCI_RECORD_WORDS);
    HARQACK_SET(words, DCI_RECORD_KIND, HARQACK_RECORD_KIND_DCI);
    HARQACK_SET(words, DCI_RECORD_TIME, 107 * 32);
    HARQACK_SET(words, DCI_RECORD_FORMAT, HARQACK_DCI_FORMAT_F1_1);
    HARQACK_SET(words, DCI_RECORD_PURPOSE, HARQACK_DCI_PURPOSE_PDSCH);
    HARQACK_SET(words, DCI_RECORD_HARQ, 7);
    HARQACK_SET(words, DCI_RECORD_K1, 1);
    HARQACK_SET(words, DCI_RECORD_COUNTER_DAI, 3);
    HARQACK_SET(words, DCI_RECORD_HAS_COUNTER_DAI, 1);
    HARQACK_SET(words, DCI_RECORD_TBS, 1);
    HARQACK_SET(words, DCI_RECORD_TOGGLE_NDI, 1);
    assert(words[0] == 0x000d6023 && words[1] == 0x009c0020 && words[2] == 0x00000447);
}

static void report(void) {
    uint32_t words[SINGLE_REPORT_RECORD_WORDS] = {0};
    SINGLE_SET(words, REPORT_RECORD_LENGTH, SINGLE_REPORT_RECORD_WORDS);
    SINGLE_SET(words, REPORT_RECORD_KIND, SINGLE_RECORD_KIND_REPORT);
    SINGLE_SET(words, REPORT_RECORD_TIME, 108 * 32);
    SINGLE_SET(words, REPORT_RECORD_TAG, 1);
    assert(words[0] == 0x000d8083 && words[1] == 1 && words[2] == 0);

    const uint32_t header = 0x01280008;
    assert(HARQACK_GET(&header, CODEBOOK_HEADER_LENGTH) == 8 && HARQACK_GET(&header, CODEBOOK_HEADER_N_HARQ) == 8);
    assert(HARQACK_GET(&header, CODEBOOK_HEADER_TAG) == 1 && !HARQACK_GET(&header, CODEBOOK_HEADER_DROPPED));
}

// Cell.classes is bits 49 to 18.
static void field_across_words(void) {
    uint32_t entry[HARQACK_CELL_WORDS] = {0xffffffff, 0xffffffff};
    HARQACK_SET(entry, CELL_CLASSES, 0x80004001);
    assert(entry[0] == 0x0007ffff && entry[1] == 0xfffe0001);
    assert(HARQACK_GET(entry, CELL_CLASSES) == 0x80004001);
}

static void value_too_wide(void) {
    uint32_t control = 0;
    HARQACK_SET(&control, CONTROL_RUN, 3);
    assert(control == 1);
}

int main(void) {
    dci();
    report();
    field_across_words();
    value_too_wide();
    assert(HARQACK_BUILD_CELLS == 16 && HARQACK_TABLE_TDRA == 6 && HARQACK_TABLE_TDRA_DEPTH == 2048);
    assert(SINGLE_BUILD_CELLS == 1 && SINGLE_TABLE_TDRA == 6 && SINGLE_TABLE_TDRA_DEPTH == 512);
    return 0;
}

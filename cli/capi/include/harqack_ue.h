// The golden model of harqack: one UE's HARQ-ACK codebooks (TS 38.213 clause 9.1), for C99 and C++.
// SPDX-License-Identifier: MIT
//
// Fields have the names, ranges and defaults of the scenario format. Later versions only add functions and constants.
// A handle is for one thread at a time; different handles share nothing.

#ifndef HARQACK_UE_H
#define HARQACK_UE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct harqack_ue harqack_ue;

// A field that is left out, or a result that there is not.
enum { HARQACK_UE_NONE = -1 };

// What a call returns, unless it says otherwise.
enum {
    HARQACK_UE_OK = 0,
    HARQACK_UE_FAULT = 1, // The event is well formed, but something was dropped. All other feedback stands.
    HARQACK_UE_ERROR = -1 // The call is refused, and the UE is as it was.
};

// Values of `format`.
enum {
    HARQACK_UE_FORMAT_1_0 = 10,
    HARQACK_UE_FORMAT_1_1 = 11,
    HARQACK_UE_FORMAT_1_2 = 12,
    HARQACK_UE_FORMAT_1_3 = 13,
    HARQACK_UE_FORMAT_4_1 = 41,
    HARQACK_UE_FORMAT_4_2 = 42
};

// The fields of harqack_ue_set. A flag is 0 or 1. A list takes one call for each element.
enum {
    // Of any event with a slot.
    HARQACK_UE_SFN = 1, // 0 to 1023. `slot` then counts within that frame, and time wraps as "SFN.slot" does.
    // Of a DCI or a report.
    HARQACK_UE_PRIORITY = 2,
    // Of a DCI.
    HARQACK_UE_SYMBOL = 3,
    HARQACK_UE_DURATION = 4,
    HARQACK_UE_PURPOSE = 5,
    HARQACK_UE_COMMON = 6, // A flag.
    HARQACK_UE_ENABLED_TBS = 7,
    HARQACK_UE_NDI = 8,     // A list.
    HARQACK_UE_RESULTS = 9, // A list of CRCs, 1 for passed.
    HARQACK_UE_SPS = 10,    // A list.
    HARQACK_UE_RNTI = 11,
    HARQACK_UE_FEEDBACK = 12, // A flag.
    HARQACK_UE_ONE_SHOT = 13, // A flag.
    HARQACK_UE_ONE_SHOT_INDEX = 14,
    // Of a report.
    HARQACK_UE_SUBSLOT = 15,
    HARQACK_UE_CHANNEL = 16,
    HARQACK_UE_UL_DAI = 17, // A list.
    HARQACK_UE_UL_DAI_MULTICAST = 18,
    HARQACK_UE_GRANT_SFN = 19,
    HARQACK_UE_GRANT_SLOT = 20,
    HARQACK_UE_GRANT_SYMBOL = 21,
    HARQACK_UE_SR_BITS = 22,
    HARQACK_UE_CSI_BITS = 23
};

// Values of HARQACK_UE_PURPOSE.
enum {
    HARQACK_UE_PURPOSE_PDSCH = 0,
    HARQACK_UE_PURPOSE_SPS_ACTIVATION = 1,
    HARQACK_UE_PURPOSE_SPS_RELEASE = 2,
    HARQACK_UE_PURPOSE_TCI_UPDATE = 3,
    HARQACK_UE_PURPOSE_SCELL_DORMANCY = 4,
    HARQACK_UE_PURPOSE_ONE_SHOT = 5
};

// Values of HARQACK_UE_ENABLED_TBS.
enum { HARQACK_UE_ENABLED_TBS_FIRST = 1, HARQACK_UE_ENABLED_TBS_SECOND = 2, HARQACK_UE_ENABLED_TBS_BOTH = 3 };

// Values of HARQACK_UE_CHANNEL.
enum { HARQACK_UE_CHANNEL_PUCCH = 0, HARQACK_UE_CHANNEL_PUSCH = 1 };

// The bits of harqack_ue_faults, which are those of the core's Errors register.
enum {
    HARQACK_UE_FAULT_STRAY_VERDICT = 2,
    HARQACK_UE_FAULT_VERDICT_SHAPE = 4,
    HARQACK_UE_FAULT_OUT_OF_ORDER = 8,
    HARQACK_UE_FAULT_SLOT_PASSED = 16,
    HARQACK_UE_FAULT_ALL_IN_UPLINK = 32,
    HARQACK_UE_FAULT_NO_OCCASION = 64,
    HARQACK_UE_FAULT_OCCASION_TAKEN = 128,
    HARQACK_UE_FAULT_RELEASE_AFTER_RECEPTION = 256,
    HARQACK_UE_FAULT_RELEASE_IN_REPETITION = 512,
    HARQACK_UE_FAULT_RELEASE_OTHER_PUCCH = 1024,
    HARQACK_UE_FAULT_SPS_SETTLED = 2048,
    HARQACK_UE_FAULT_REPETITIONS_PAST_PERIOD = 4096
};

// ---- The UE ----

// The library's version, such as "0.1.0".
const char *harqack_ue_version(void);

// A UE with no configuration. Never NULL.
harqack_ue *harqack_ue_new(void);

// Ends the handle and its strings. NULL is allowed.
void harqack_ue_free(harqack_ue *ue);

// Starts afresh with the configuration of one scenario in JSON or TOML. Its events are checked, but not applied.
int harqack_ue_configure(harqack_ue *ue, const char *text);
int harqack_ue_configure_file(harqack_ue *ue, const char *path);

// Forgets all events, and keeps the configuration.
int harqack_ue_reset(harqack_ue *ue);

// ---- Events, in time order ----

// Gives the next event a field that its call has no argument for. That call checks the value, and uses up all that was
// set, even if it fails. HARQACK_UE_NONE sets nothing.
int harqack_ue_set(harqack_ue *ue, int field, int64_t value);

// Gives result 0 or 1 of the next event its code blocks, each '1' (passed), '0' (failed) or '-' (not sent).
int harqack_ue_set_code_blocks(harqack_ue *ue, int result, const char *code_blocks);

// A detected DCI. `row`, the DAIs and `harq` may be HARQACK_UE_NONE; a `k1` of -1 is the inapplicable value.
int harqack_ue_dci(harqack_ue *ue, int64_t slot, int cell_index, int format, int row, int k1, int counter_dai,
                   int total_dai, int harq);

// The verdict on the latest PDSCH of a process: a CRC for each enabled transport block, 1 for passed. With one
// enabled, `second_crc` is HARQACK_UE_NONE.
int harqack_ue_decode(harqack_ue *ue, int cell_index, int harq, int crc, int second_crc);

// The verdict on the SPS reception that ends in `slot`.
int harqack_ue_decode_sps(harqack_ue *ue, int64_t slot, int cell_index, int sps, int crc);

// Builds the codebook of an uplink slot.
int harqack_ue_report(harqack_ue *ue, int64_t slot);

// An uplink slot has begun.
int harqack_ue_tick(harqack_ue *ue, int64_t slot);

// ---- Results. These calls change nothing. A string lasts until the handle's next call from the parts above. ----

// The latest report's number of bits: 0 if nothing is sent; HARQACK_UE_NONE if it was dropped or refused.
int harqack_ue_length(const harqack_ue *ue);

// Its bits, bit 0 first and '1' for ACK. Never NULL.
const char *harqack_ue_bits(const harqack_ue *ue);

// Its bits from 32 * `index`, the first in bit 0, as the core sends them. HARQACK_UE_NONE past the last word.
int64_t harqack_ue_word(const harqack_ue *ue, int index);

// Its n_HARQ-ACK, or HARQACK_UE_NONE: on PUSCH, if nothing is sent, or with more than 11 UCI bits.
int harqack_ue_n_harq(const harqack_ue *ue);

// The faults of the latest call, if it returned HARQACK_UE_FAULT; else 0.
int harqack_ue_faults(const harqack_ue *ue);

// The place and cause of the latest call's error or faults; else "". Never NULL.
const char *harqack_ue_message(const harqack_ue *ue);

#ifdef __cplusplus
}
#endif

#endif

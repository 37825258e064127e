// The golden model of harqack for SystemVerilog: the calls of harqack_ue.h, which describes them, and a class with
// the scenario format's defaults. Link the simulation with libharqack_ue.
// SPDX-License-Identifier: MIT

package harqack_ue_pkg;
  /* verilator lint_off UNUSEDPARAM */
  localparam int HARQACK_UE_NONE = -1;

  localparam int HARQACK_UE_OK = 0;
  localparam int HARQACK_UE_FAULT = 1;
  localparam int HARQACK_UE_ERROR = -1;

  localparam int HARQACK_UE_FORMAT_1_0 = 10;
  localparam int HARQACK_UE_FORMAT_1_1 = 11;
  localparam int HARQACK_UE_FORMAT_1_2 = 12;
  localparam int HARQACK_UE_FORMAT_1_3 = 13;
  localparam int HARQACK_UE_FORMAT_4_1 = 41;
  localparam int HARQACK_UE_FORMAT_4_2 = 42;

  localparam int HARQACK_UE_SFN = 1;
  localparam int HARQACK_UE_PRIORITY = 2;
  localparam int HARQACK_UE_SYMBOL = 3;
  localparam int HARQACK_UE_DURATION = 4;
  localparam int HARQACK_UE_PURPOSE = 5;
  localparam int HARQACK_UE_COMMON = 6;
  localparam int HARQACK_UE_ENABLED_TBS = 7;
  localparam int HARQACK_UE_NDI = 8;
  localparam int HARQACK_UE_RESULTS = 9;
  localparam int HARQACK_UE_SPS = 10;
  localparam int HARQACK_UE_RNTI = 11;
  localparam int HARQACK_UE_FEEDBACK = 12;
  localparam int HARQACK_UE_ONE_SHOT = 13;
  localparam int HARQACK_UE_ONE_SHOT_INDEX = 14;
  localparam int HARQACK_UE_SUBSLOT = 15;
  localparam int HARQACK_UE_CHANNEL = 16;
  localparam int HARQACK_UE_UL_DAI = 17;
  localparam int HARQACK_UE_UL_DAI_MULTICAST = 18;
  localparam int HARQACK_UE_GRANT_SFN = 19;
  localparam int HARQACK_UE_GRANT_SLOT = 20;
  localparam int HARQACK_UE_GRANT_SYMBOL = 21;
  localparam int HARQACK_UE_SR_BITS = 22;
  localparam int HARQACK_UE_CSI_BITS = 23;

  localparam int HARQACK_UE_PURPOSE_PDSCH = 0;
  localparam int HARQACK_UE_PURPOSE_SPS_ACTIVATION = 1;
  localparam int HARQACK_UE_PURPOSE_SPS_RELEASE = 2;
  localparam int HARQACK_UE_PURPOSE_TCI_UPDATE = 3;
  localparam int HARQACK_UE_PURPOSE_SCELL_DORMANCY = 4;
  localparam int HARQACK_UE_PURPOSE_ONE_SHOT = 5;

  localparam int HARQACK_UE_ENABLED_TBS_FIRST = 1;
  localparam int HARQACK_UE_ENABLED_TBS_SECOND = 2;
  localparam int HARQACK_UE_ENABLED_TBS_BOTH = 3;

  localparam int HARQACK_UE_CHANNEL_PUCCH = 0;
  localparam int HARQACK_UE_CHANNEL_PUSCH = 1;

  localparam int HARQACK_UE_FAULT_STRAY_VERDICT = 2;
  localparam int HARQACK_UE_FAULT_VERDICT_SHAPE = 4;
  localparam int HARQACK_UE_FAULT_OUT_OF_ORDER = 8;
  localparam int HARQACK_UE_FAULT_SLOT_PASSED = 16;
  localparam int HARQACK_UE_FAULT_ALL_IN_UPLINK = 32;
  localparam int HARQACK_UE_FAULT_NO_OCCASION = 64;
  localparam int HARQACK_UE_FAULT_OCCASION_TAKEN = 128;
  localparam int HARQACK_UE_FAULT_RELEASE_AFTER_RECEPTION = 256;
  localparam int HARQACK_UE_FAULT_RELEASE_IN_REPETITION = 512;
  localparam int HARQACK_UE_FAULT_RELEASE_OTHER_PUCCH = 1024;
  localparam int HARQACK_UE_FAULT_SPS_SETTLED = 2048;
  localparam int HARQACK_UE_FAULT_REPETITIONS_PAST_PERIOD = 4096;
  /* verilator lint_on UNUSEDPARAM */

  import "DPI-C" function string harqack_ue_version();
  import "DPI-C" function chandle harqack_ue_new();
  import "DPI-C" function void harqack_ue_free(chandle ue);
  import "DPI-C" function int harqack_ue_configure(chandle ue, string text);
  import "DPI-C" function int harqack_ue_configure_file(chandle ue, string path);
  import "DPI-C" function int harqack_ue_reset(chandle ue);
  import "DPI-C" function int harqack_ue_set(chandle ue, int field, longint value);
  import "DPI-C" function int harqack_ue_set_code_blocks(chandle ue, int result, string code_blocks);
  import "DPI-C" function int harqack_ue_dci(chandle ue, longint slot, int cell_index, int format, int row, int k1,
                                             int counter_dai, int total_dai, int harq);
  import "DPI-C" function int harqack_ue_decode(chandle ue, int cell_index, int harq, int crc, int second_crc);
  import "DPI-C" function int harqack_ue_decode_sps(chandle ue, longint slot, int cell_index, int sps, int crc);
  import "DPI-C" function int harqack_ue_report(chandle ue, longint slot);
  import "DPI-C" function int harqack_ue_tick(chandle ue, longint slot);
  import "DPI-C" function int harqack_ue_length(chandle ue);
  import "DPI-C" function string harqack_ue_bits(chandle ue);
  import "DPI-C" function longint harqack_ue_word(chandle ue, int index);
  import "DPI-C" function int harqack_ue_n_harq(chandle ue);
  import "DPI-C" function int harqack_ue_faults(chandle ue);
  import "DPI-C" function string harqack_ue_message(chandle ue);

  // One UE. Give arguments by name; `cell` and `priority` are keywords, so those two end in `_index`.
  // A refused call ends the simulation with its message. An event returns its faults, which are 0 if all is well.
  /* verilator lint_off DECLFILENAME */
  class harqack_ue;
    chandle handle;

    function new();
      handle = harqack_ue_new();
    endfunction

    // SystemVerilog has no destructor.
    function void free();
      harqack_ue_free(handle);
      handle = null;
    endfunction

    function void configure(string text);
      check(harqack_ue_configure(handle, text));
    endfunction

    function void configure_file(string path);
      check(harqack_ue_configure_file(handle, path));
    endfunction

    function void reset();
      check(harqack_ue_reset(handle));
    endfunction

    // `sps` has one bit for each configuration. `crc` is the verdict on its one PDSCH, in place of a decode.
    function int dci(longint slot, int k1, int cell_index = 0, int format = HARQACK_UE_FORMAT_1_1,
                     int row = HARQACK_UE_NONE, int counter_dai = HARQACK_UE_NONE, int total_dai = HARQACK_UE_NONE,
                     int harq = HARQACK_UE_NONE, int sfn = HARQACK_UE_NONE, int symbol = 0, int duration = 1,
                     int purpose = HARQACK_UE_PURPOSE_PDSCH, bit common = 0, int enabled_tbs = HARQACK_UE_NONE,
                     int ndi = HARQACK_UE_NONE, int second_ndi = HARQACK_UE_NONE, int crc = HARQACK_UE_NONE,
                     int second_crc = HARQACK_UE_NONE, string code_blocks = "", string second_code_blocks = "",
                     bit [7:0] sps = 0, int priority_index = 0, int rnti = HARQACK_UE_NONE,
                     int feedback = HARQACK_UE_NONE, bit one_shot = 0, int one_shot_index = HARQACK_UE_NONE);
      set(HARQACK_UE_SFN, sfn);
      set(HARQACK_UE_SYMBOL, symbol);
      set(HARQACK_UE_DURATION, duration);
      set(HARQACK_UE_PURPOSE, purpose);
      set(HARQACK_UE_COMMON, int'(common));
      set(HARQACK_UE_ENABLED_TBS, enabled_tbs);
      set_pair(HARQACK_UE_NDI, "ndi", ndi, second_ndi);
      set_pair(HARQACK_UE_RESULTS, "crc", crc, second_crc);
      set_code_blocks(code_blocks, second_code_blocks);
      for (int index = 0; index < 8; index++) if (sps[index]) set(HARQACK_UE_SPS, index);
      set(HARQACK_UE_PRIORITY, priority_index);
      set(HARQACK_UE_RNTI, rnti);
      set(HARQACK_UE_FEEDBACK, feedback);
      set(HARQACK_UE_ONE_SHOT, int'(one_shot));
      set(HARQACK_UE_ONE_SHOT_INDEX, one_shot_index);
      check(harqack_ue_dci(handle, slot, cell_index, format, row, k1, counter_dai, total_dai, harq));
      return harqack_ue_faults(handle);
    endfunction

    function int decode(int harq, int crc, int second_crc = HARQACK_UE_NONE, int cell_index = 0,
                        string code_blocks = "", string second_code_blocks = "");
      set_code_blocks(code_blocks, second_code_blocks);
      check(harqack_ue_decode(handle, cell_index, harq, crc, second_crc));
      return harqack_ue_faults(handle);
    endfunction

    function int decode_sps(longint slot, int sps, int crc, int cell_index = 0, int sfn = HARQACK_UE_NONE);
      set(HARQACK_UE_SFN, sfn);
      check(harqack_ue_decode_sps(handle, slot, cell_index, sps, crc));
      return harqack_ue_faults(handle);
    endfunction

    function int report(longint slot, int sfn = HARQACK_UE_NONE, int subslot = 0, int priority_index = 0,
                        int channel = HARQACK_UE_CHANNEL_PUCCH, int ul_dai = HARQACK_UE_NONE,
                        int second_ul_dai = HARQACK_UE_NONE, int ul_dai_multicast = HARQACK_UE_NONE,
                        longint grant_slot = longint'(HARQACK_UE_NONE), int grant_sfn = HARQACK_UE_NONE,
                        int grant_symbol = HARQACK_UE_NONE, int sr_bits = 0, int csi_bits = 0);
      set(HARQACK_UE_SFN, sfn);
      set(HARQACK_UE_SUBSLOT, subslot);
      set(HARQACK_UE_PRIORITY, priority_index);
      set(HARQACK_UE_CHANNEL, channel);
      set_pair(HARQACK_UE_UL_DAI, "ul_dai", ul_dai, second_ul_dai);
      set(HARQACK_UE_UL_DAI_MULTICAST, ul_dai_multicast);
      check(harqack_ue_set(handle, HARQACK_UE_GRANT_SLOT, grant_slot));
      set(HARQACK_UE_GRANT_SFN, grant_sfn);
      set(HARQACK_UE_GRANT_SYMBOL, grant_symbol);
      set(HARQACK_UE_SR_BITS, sr_bits);
      set(HARQACK_UE_CSI_BITS, csi_bits);
      check(harqack_ue_report(handle, slot));
      return harqack_ue_faults(handle);
    endfunction

    function int tick(longint slot, int sfn = HARQACK_UE_NONE);
      set(HARQACK_UE_SFN, sfn);
      check(harqack_ue_tick(handle, slot));
      return harqack_ue_faults(handle);
    endfunction

    function int length();
      return harqack_ue_length(handle);
    endfunction

    function string bits();
      return harqack_ue_bits(handle);
    endfunction

    // Zero past the last word.
    function bit [31:0] word(int index);
      longint value = harqack_ue_word(handle, index);
      return value < 0 ? 0 : value[31:0];
    endfunction

    function int n_harq();
      return harqack_ue_n_harq(handle);
    endfunction

    function string message();
      return harqack_ue_message(handle);
    endfunction

    local function void check(int status);
      if (status == HARQACK_UE_ERROR) $fatal(1, "harqack: %s", harqack_ue_message(handle));
    endfunction

    local function void set(int field, int value);
      check(harqack_ue_set(handle, field, longint'(value)));
    endfunction

    local function void set_pair(int field, string name, int first, int second);
      if (first == HARQACK_UE_NONE && second != HARQACK_UE_NONE) $fatal(1, "harqack: second_%s needs %s", name, name);
      set(field, first);
      set(field, second);
    endfunction

    local function void set_code_blocks(string first, string second);
      if (first != "") check(harqack_ue_set_code_blocks(handle, 0, first));
      if (second != "") check(harqack_ue_set_code_blocks(handle, 1, second));
    endfunction
  endclass
  /* verilator lint_on DECLFILENAME */
endpackage

//! The records of the event and codebook streams.

use crate::{Layout, Packed};

/// Hands the description of the stream records to a generator.
#[doc(hidden)]
#[macro_export]
macro_rules! describe_words {
    ($generate:path) => {
        $generate! {
            /// A detected DCI, in three words. The DCIs of one monitoring occasion come in order of cell, then of
            /// PDSCH start.
            DciRecord {
                /// Words in the record.
                length: 5,
                /// `Dci`.
                kind: RecordKind,
                /// Start of the slot of its monitoring occasion.
                time: 20,
                /// First symbol of the PDCCH.
                symbol: 4,
                /// `servCellIndex`.
                cell: 5,
                /// Its format.
                format: DciFormat,
                /// What it does.
                purpose: DciPurpose,
                /// Its row is in the common table.
                common: bool,
                /// Its time domain row.
                row: 6,
                /// Process of its first PDSCH; for an activation, the SPS configuration.
                harq: 5,
                /// K1, in slots or sub-slots.
                k1: 7,
                /// K1 is the inapplicable value.
                inapplicable: bool,
                /// Priority index; for an activation, that of its configuration.
                priority: bool,
                /// The counter DAI field.
                counter_dai: 2,
                /// It has a counter DAI.
                has_counter_dai: bool,
                /// The total DAI field.
                total_dai: 2,
                /// It has a total DAI.
                has_total_dai: bool,
                /// One bit per enabled transport block.
                tbs: 2,
                /// The NDI of each transport block.
                ndi: 2,
                /// Ignore `ndi`: each enabled transport block is new.
                toggle_ndi: bool,
                /// One bit per SPS configuration that it releases.
                released: 8,
                /// The entry of `Group` for a multicast DCI.
                group: 5,
                /// DCI 4_2 disables its feedback.
                no_feedback: bool,
                /// It requests a Type-3 codebook.
                one_shot: bool,
                /// The enhanced Type-3 entry, or 8 for plain Type-3.
                type3: 4,
                /// Symbols of the PDCCH, less one.
                extra_symbols: 2,
            }

            /// The verdict on the latest PDSCH of a process. It is one word without code blocks. With them it is two,
            /// followed by the `CodeBlocks` words of each transport block.
            VerdictRecord {
                /// Words in the record.
                length: 5,
                /// `Verdict`.
                kind: RecordKind,
                /// `servCellIndex`.
                cell: 5,
                /// The process.
                harq: 5,
                /// It has two transport blocks. A lone one, first or second, is in the first place.
                two_tbs: bool,
                /// The CRC of each transport block.
                crc: 2,
                /// Ignore it if the DCI before it was dropped.
                attached: bool,
                /// Zero.
                reserved: 10,
                /// Code blocks in the first place: 1 to 224.
                first_blocks: 8,
                /// Code blocks in the second place.
                second_blocks: 8,
            }

            /// Sixteen code blocks, the first in bit 0. Each transport block starts a new word.
            CodeBlocks {
                /// Its CRC passed.
                passed: 16,
                /// It was in this transmission.
                present: 16,
            }

            /// The verdict on an SPS reception, in two words.
            SpsVerdictRecord {
                /// Words in the record.
                length: 5,
                /// `SpsVerdict`.
                kind: RecordKind,
                /// Start of the slot that the reception ends in.
                time: 20,
                /// The SPS configuration.
                sps: 3,
                /// The CRC.
                crc: bool,
                /// `servCellIndex`.
                cell: 5,
                /// Ignore `time`: this is the first reception of the activation before it, unless that was dropped.
                attached: bool,
            }

            /// A request for a codebook, in three words. Each gets one `CodebookHeader`.
            ReportRecord {
                /// Words in the record.
                length: 5,
                /// `Report`.
                kind: RecordKind,
                /// Start of the uplink slot.
                time: 20,
                /// The sub-slot within it.
                subslot: 3,
                /// Priority index.
                priority: bool,
                /// Returned in the header.
                tag: 8,
                /// It goes on PUSCH.
                pusch: bool,
                /// The uplink grant has a DAI field.
                has_dai: bool,
                /// Its first DAI field.
                first_dai: 2,
                /// Its second DAI field.
                second_dai: 2,
                /// It has a multicast DAI field.
                has_multicast_dai: bool,
                /// That field.
                multicast_dai: 2,
                /// SR and CSI bits in the same PUCCH, or 15 if there are more.
                other_bits: 4,
                /// The grant's monitoring occasion is given.
                has_grant: bool,
                /// Zero.
                reserved: 10,
                /// Start of the grant's slot on the primary cell, at most 256 ms before `time`.
                grant_time: 20,
                /// The grant's first symbol.
                grant_symbol: 4,
            }

            /// A tick or a flush, in one word.
            TimeRecord {
                /// Words in the record.
                length: 5,
                /// `Tick` or `Flush`.
                kind: RecordKind,
                /// The time.
                time: 20,
            }

            /// The first word of a codebook. The bits follow, 32 to a word, bit 0 first and 1 for ACK.
            CodebookHeader {
                /// Bits in the codebook; 0 where nothing is sent.
                length: 16,
                /// n_HARQ-ACK.
                n_harq: 5,
                /// n_HARQ-ACK applies.
                has_n_harq: bool,
                /// The report was dropped, and has no bits; `Errors` says why.
                dropped: bool,
                /// `Errors` is not zero.
                flagged: bool,
                /// The report's tag.
                tag: 8,
            }
        }
    };
}

describe_words!(crate::layout::generate_layouts);

/// The layouts of the event stream.
pub const EVENT_LAYOUTS: &[Layout] = &[
    DciRecord::LAYOUT,
    VerdictRecord::LAYOUT,
    CodeBlocks::LAYOUT,
    SpsVerdictRecord::LAYOUT,
    ReportRecord::LAYOUT,
    TimeRecord::LAYOUT,
];

//! The enumerations of registers, tables and stream words.

/// Hands the description of the codes to a generator.
#[doc(hidden)]
#[macro_export]
macro_rules! describe_codes {
    ($generate:path) => {
        $generate! {
            /// The kind of an input record.
            RecordKind {
                /// Not a record.
                Invalid,
                /// A `DciRecord`.
                Dci,
                /// A `VerdictRecord`.
                Verdict,
                /// An `SpsVerdictRecord`.
                SpsVerdict,
                /// A `ReportRecord`.
                Report,
                /// A `TimeRecord`: time has reached this slot.
                Tick,
                /// A `TimeRecord`: pending SPS feedback opens its slots, so that `OpenSlot` lists them.
                Flush,
            }

            /// A DCI format.
            DciFormat {
                /// DCI 1_0.
                F1_0,
                /// DCI 1_1.
                F1_1,
                /// DCI 1_2.
                F1_2,
                /// DCI 1_3.
                F1_3,
                /// DCI 4_1.
                F4_1,
                /// DCI 4_2.
                F4_2,
            }

            /// What a DCI does.
            DciPurpose {
                /// It schedules PDSCHs.
                Pdsch,
                /// It activates SPS.
                Activation,
                /// It releases SPS.
                Release,
                /// It updates the TCI state.
                TciUpdate,
                /// It indicates SCell dormancy.
                Dormancy,
                /// It only requests a Type-3 codebook.
                OneShot,
            }

            /// What a part of a report holds.
            PartKind {
                /// A Type-2 sub-codebook.
                Dai,
                /// Type-1 occasions.
                Occasions,
                /// SPS bits that follow a Type-2 codebook.
                Sps,
                /// SPS bits that are sent in place of a Type-1 codebook.
                SpsFallback,
            }

            /// The uplink DAI field that a part follows.
            UplinkDai {
                /// The first.
                First,
                /// The second.
                Second,
                /// The multicast one.
                Multicast,
            }

            /// Why something was dropped. Its value is its bit in `Errors`.
            Cause {
                /// Nothing was dropped.
                None,
                /// A verdict matches no pending PDSCH.
                StrayVerdict,
                /// A verdict has the wrong number of transport blocks, or lacks its code blocks.
                VerdictShape,
                /// An event is earlier than one before it, or a DCI is out of order within its occasion.
                OutOfOrder,
                /// The feedback slot has passed.
                SlotPassed,
                /// Every PDSCH of a DCI overlaps uplink.
                AllInUplink,
                /// There is no Type-1 occasion for it.
                NoOccasion,
                /// Another DCI has its Type-1 occasion.
                OccasionTaken,
                /// A release ends after that slot's SPS reception.
                ReleaseAfterReception,
                /// A release or activation comes in the middle of an SPS repetition.
                ReleaseInRepetition,
                /// A release and that slot's SPS reception have feedback in different PUCCHs.
                ReleaseOtherPucch,
                /// A release or activation changes a slot that a report has settled.
                SpsSettled,
                /// An activation's repetitions outlast its period.
                RepetitionsPastPeriod,
                /// A record has a wrong kind, length or field, or names what the configuration lacks.
                Malformed,
                /// More feedback slots are open than the build holds.
                OpenSlots,
                /// A codebook, or one of its sub-codebooks, is longer than the build holds.
                CodebookBits,
                /// More receptions of one SPS configuration await their report than its queue holds.
                SpsReceptions,
                /// 248 PDSCHs of one priority already wait because of the inapplicable K1 value.
                HeldPdschs,
                /// A report's first Type-1 position after its uplink grant is not among the latest 1023.
                DcisAfterGrant,
                /// More than 511 multi-PDSCH DCIs came between one of them and its verdict.
                VerdictBacklog,
                /// `Event` was written while its queue was full or closed.
                EventQueue,
                /// A table was written while the core was running.
                TableWhileRunning,
            }
        }
    };
}

describe_codes!(crate::layout::generate_codes);

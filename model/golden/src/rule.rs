//! The rules that the model counts. Each has one `hit!` where it fires.

macro_rules! rules {
    ($($name:ident: $clause:literal, $summary:literal;)*) => {
        /// A rule of the standard that traffic can exercise.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = $summary] $name,)*
        }

        impl Rule {
            /// Every rule, with related ones together.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// Its short name.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$name => stringify!($name),)* }
            }

            /// Its clause, in TS 38.213 unless it names another document.
            pub const fn clause(self) -> &'static str {
                match self { $(Self::$name => $clause,)* }
            }

            /// What it says, in one line.
            pub const fn summary(self) -> &'static str {
                match self { $(Self::$name => $summary,)* }
            }
        }
    };
}

rules! {
    HighPriority: "9.1", "A report of priority index 1.";
    PucchSscell: "9.1.2", "Timing follows the primary cell under PUCCH cell switching.";
    ReleaseAck: "9.1", "An SPS release is one ACK.";
    TciUpdateAck: "9.1", "A TCI update is one ACK.";
    DormancyBy1_1: "9.1", "SCell dormancy by DCI 1_1 is one ACK.";
    DormancyBy1_3: "9.1", "SCell dormancy by DCI 1_3 is one ACK.";
    Aggregation: "9.1.2", "Feedback counts from the last slot of an aggregation.";
    RepetitionNumber: "9.1.2", "Feedback counts from the last repetition of a row.";
    DisabledProcess: "9.1.2, 9.1.3.1", "A disabled process gives no feedback.";
    DisabledGroup: "18", "A group, or its DCI, disables feedback.";
    UplinkTakesNoProcess: "38.214 5.1", "A PDSCH that overlaps uplink takes no process.";
    SubSlot: "9.1.2", "K1 counts sub-slots.";
    SpatialBundling: "9.1.2.1, 9.1.3.1", "Two transport blocks are ANDed.";
    CbgTwoTbs: "9.1.1", "The second transport block's CBGs follow the first's.";
    LoneSecondTb: "9.1.2.1, 9.1.3.1", "A lone second transport block takes the first place.";
    CbgUnevenSplit: "9.1.1", "The first CBGs hold one more code block.";
    CbgPadding: "9.1.1", "Fewer code blocks than CBGs leave NACKs.";
    CbgFailedCrc: "9.1.1", "All CBGs are good but the CRC fails: all NACK.";
    CbgMemory: "9.1.1", "A CBG stays ACK in a retransmission.";
    SpsInUplink: "9.1.2", "An SPS PDSCH overlaps uplink.";
    SpsOverlap: "38.214 5.1", "An SPS PDSCH overlaps one of a lower index.";
    SpsCapability: "38.214 5.1", "An SPS PDSCH is past the UE's capability.";
    SpsEarlierRepetition: "9.1.2", "An SPS reception survives in an earlier slot only.";
    SpsHighPriority: "9.1", "An SPS reception goes to the second codebook.";
    SpsMulticast: "9.1.2", "A multicast SPS reception has a bit.";
    SpsDisabled: "9.1.2", "An SPS reception has feedback disabled.";
    SpsFirstFeedback: "9.1.2", "The first SPS reception has feedback on a disabled process.";
    SpsOrderByCell: "9.1.2", "SPS bits of several cells.";
    SpsOrderByIndex: "9.1.2", "SPS bits of several configurations of a cell.";
    SpsOrderBySlot: "9.1.2", "SPS bits of several slots of a configuration.";
    SpsReactivation: "10.2", "An active configuration is activated again.";
    SpsGroupFactorV17: "9.1.2", "Release 17: multicast SPS repeats by its G-CS-RNTI's factor.";
    ReleaseInReceptionSlot: "9.1", "A release replaces its slot's reception.";
    Type1FasterUplink: "9.1.2.1", "A K1 that misses the end of a downlink slot is skipped.";
    Type1FasterDownlink: "9.1.2.1", "A K1 covers several downlink slots.";
    Type1SubSlot: "9.1.2.1", "Occasions of a sub-slot.";
    Type1SeveralPerSlot: "9.1.2.1", "A slot has several occasions.";
    Type1Pruned: "9.1.2.1", "A row that overlaps uplink is dropped.";
    Type1KeptByRepetition: "9.1.2.1", "A row stays for an earlier repetition.";
    Type1WidenedK1: "9.1.2.1", "An earlier PDSCH of a row has an occasion.";
    Type1FallbackK1: "9.1.2.1", "A cell has DCI 1_0's K1 set.";
    Type1RepetitionNumber: "9.1.2", "A repetition number makes N_repeat,max 1.";
    Type1RepeatUnicastV17: "9.1.2", "Release 17: N_repeat,max for unicast.";
    Type1RepeatMulticastV17: "9.1.2", "Release 17: N_repeat,max for multicast.";
    Type1RepeatBothV17: "9.1.2", "Release 17: N_repeat,max for both.";
    Type1UplinkDai1: "9.1.2.2", "Uplink DAI 1 asks for the whole codebook.";
    Type1UplinkDai0: "9.1.2.2", "Uplink DAI 0 leaves feedback out.";
    Type1PuschWithoutDai: "9.1.2.2", "The whole codebook on a PUSCH with no DAI.";
    Type1MulticastUnion: "9.1.2.1", "Unicast and multicast share occasions.";
    Type1MulticastMode1: "9.1.2.1", "Mode 1 splits the K1 sets.";
    Type1MulticastFdm: "9.1.2.1", "FDM gives multicast its own occasions.";
    Type1SpsOnly: "9.1.2", "SPS receptions alone are sent alone.";
    Type1Nothing: "9.1.2", "With nothing to report, nothing is sent.";
    Type1FallbackPdsch: "9.1.2", "One PDSCH by DCI 1_0 or 4_1 is sent alone.";
    Type1FallbackRelease: "9.1.2", "One release is sent alone.";
    Type1FallbackMulticast: "9.1.2", "Fallback by DCI 4_1.";
    Type1FallbackV17: "9.1.2.2", "Release 17: any lone release or TCI update on PUSCH.";
    Type1DciOverSps: "9.1.2.1", "A DCI takes an SPS reception's occasion.";
    Type1AfterGrant: "9.1.2.2", "A DCI after the grant is NACK.";
    Type1CbgOneBit: "9.1.2.1", "The only occasion of a CBG cell is one bit.";
    Type1CbgRepeat: "9.1.2.1", "A bit is repeated for each CBG.";
    Type1TimeBundling: "9.1.2.1", "A row's PDSCHs are ANDed.";
    Type1SpsAfterGrant: "9.1.2.2", "SPS activated after the grant.";
    Type2UplinkDaiNothing: "9.1.3.2", "Uplink DAI 4 with nothing received sends nothing.";
    Type2CbgSubCodebook: "9.1.3.1", "CBG-based PDSCHs in the second sub-codebook.";
    Type2MultiPdsch: "9.1.3.1", "Several PDSCHs without groups.";
    Type2OneTbg: "9.1.3.1", "One group goes in the first sub-codebook.";
    Type2Tbgs: "9.1.3.1", "Transport block groups in the second sub-codebook.";
    Type2PerRnti: "9.1.3.1", "A multicast RNTI has its own sub-codebook.";
    Type2Sps: "9.1.3.1", "An SPS bit is appended.";
    Type2Wrap: "9.1.3.1", "The counter DAI wraps.";
    Type2LostDci: "9.1.3.1", "The counter DAI shows a lost DCI.";
    Type2SharedTotalDai: "9.1.3.1", "A DCI takes its occasion's total DAI.";
    Type2TotalDai: "9.1.3.1", "The total DAI shows lost last DCIs.";
    PowerLostDcis: "9.1.3.1", "n_HARQ-ACK has a term for lost DCIs.";
    Type2OneBitDai: "9.1.3.1", "The closing arithmetic of a one-bit DAI.";
    Type2UplinkDai: "9.1.3.2", "The uplink DAI changes the length.";
    TbgPartlyUplink: "9.1.3.1", "A group leaves out PDSCHs that are not received.";
    TbgAllUplink: "9.1.3.1", "A group with no PDSCH received is NACK.";
    TbgSpatialBundling: "9.1.3.1", "Groups under spatial bundling.";
    HeldPlaced: "9.1.3", "A later DCI gives held feedback its slot.";
    HeldPastSps: "9.1.3", "Held feedback is later than an SPS reception's, and dropped.";
    Type3WithPdsch: "9.1.4", "A scheduling DCI requests Type-3.";
    Type3WithoutPdsch: "9.1.4", "A DCI only requests Type-3.";
    Type3Disabled: "9.1.4", "A disabled process is skipped.";
    Type3Enhanced: "9.1.4", "An enhanced entry leaves a process out.";
    Type3Ndi: "9.1.4", "A verdict with its NDI.";
    Type3Cbg: "9.1.4", "A verdict by CBG.";
    Type3Sps: "9.1.4", "An SPS reception's verdict.";
    Type3Reported: "9.1.4", "A verdict that was reported is NACK.";
    MixedCodebookTypes: "18", "Unicast and multicast differ in codebook type.";
    Power: "7.2.1", "n_HARQ-ACK of a PUCCH with at most 11 UCI bits.";
}

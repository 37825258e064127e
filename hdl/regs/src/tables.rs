//! The configuration tables: what the host works out from the configuration alone.
//!
//! Cells are numbered from 0 in order of `servCellIndex`. A `shift` is log2 of a slot's length. The phase of a time T
//! in a period is `x = (T >> shift) & mask`, plus `(mask + 1) * (T mod 5)` where the period has a factor of five.

use crate::{Build, Layout, Packed};

/// Hands the description of the tables' entries to a generator.
#[doc(hidden)]
#[macro_export]
macro_rules! describe_tables {
    ($generate:path) => {
        $generate! {
            /// What holds for the whole PUCCH group. One entry.
            Settings {
                /// The uplink's shift.
                uplink_shift: 3,
                /// The primary cell's shift.
                primary_shift: 3,
                /// `harq-ACK-SpatialBundlingPUCCH`.
                bundle_pucch: bool,
                /// `harq-ACK-SpatialBundlingPUSCH`.
                bundle_pusch: bool,
                /// Follow Release 17 in 9.1.2.2.
                v17: bool,
                /// `harq-FeedbackEnablingforSPSactive`.
                sps_first_feedback: bool,
                /// PDSCHs in a slot.
                pdsch_per_slot: 3,
                /// Number of cells.
                cells: 6,
                /// Number of multicast groups.
                groups: 5,
                /// Number of SPS configurations, over all cells.
                sps_queues: 8,
                /// Priority 1 has a codebook.
                two_priorities: bool,
                /// One bit per Type-3 entry that is configured.
                type3: 9,
                /// A Type-3 entry has no NDI, so reports must mark the verdicts that they carry.
                mark_reported: bool,
                /// Something depends on the HARQ process of an SPS reception.
                sps_processes: bool,
            }

            /// The codebook of a priority. Index: priority.
            Priority {
                /// Symbols in a slot or sub-slot: 14, 7 or 2.
                symbols: 4,
                /// The same in 960 kHz symbols.
                duration: 10,
                /// Bits of a sub-slot number: 0, 1 or 3.
                subslot_bits: 2,
                /// The last sub-slot's number.
                last_subslot: 3,
                /// Entries in `Part`, less one.
                last_part: 5,
                /// It has a Type-1 codebook.
                type1: bool,
                /// That codebook follows the first uplink DAI.
                type1_unicast: bool,
                /// That codebook has a part that follows the multicast DAI.
                type1_multicast: bool,
                /// It has the three runs of mode 1.
                mode1: bool,
                /// The period of its Type-1 layout has a factor of five.
                five: bool,
                /// That period's mask.
                mask: 8,
                /// Its first entry in `Length`.
                lengths: 11,
                /// Its K1 set lacks the inapplicable value.
                timed_only: bool,
            }

            /// Index: `servCellIndex`.
            CellIndex {
                /// It is configured.
                valid: bool,
                /// Its number.
                cell: 4,
            }

            /// Index: cell.
            Cell {
                /// Its shift.
                shift: 3,
                /// Its HARQ processes.
                processes: 6,
                /// It is the primary cell.
                primary: bool,
                /// One bit per SPS configuration.
                sps: 8,
                /// One bit per entry of `DciClass` that it has.
                classes: 32,
            }

            /// What a format means on a cell. Index: 32 cell + 16 priority + 2 format + common.
            DciClass {
                /// Its table's first entry in `Tdra`.
                tdra: 11,
                /// Rows in that table.
                rows: 7,
                /// log2 of the entries that each row takes.
                stride: 2,
                /// Its aggregation factor.
                aggregation: 4,
                /// An SPS configuration's own factor replaces it.
                sps_aggregation: bool,
                /// CBGs per transport block where it is CBG-based, else 0.
                cbg: 4,
                /// It can enable the second transport block.
                two_tbs: bool,
                /// Bundling groups; 1 for time bundling; 0 for one per PDSCH.
                groups: 3,
                /// The PDSCHs of a row share one position.
                shared: bool,
                /// Its codebook is Type-1.
                type1: bool,
                /// It is in the second Type-1 part of FDM multicast.
                fdm: bool,
                /// Its part; under Type-2 multicast, that of the first group.
                part: 5,
                /// Its part for a row of several PDSCHs.
                multi_part: 5,
                /// The part of its SPS bits.
                sps_part: 5,
            }

            /// A G-RNTI or G-CS-RNTI. Index: `DciRecord.group`.
            Group {
                /// Its place among the groups with feedback.
                rank: 5,
                /// It has feedback.
                feedback: bool,
                /// Its aggregation factor.
                aggregation: 4,
                /// It is a G-RNTI, so it cannot control SPS.
                not_cs: bool,
                /// DCI 4_2 cannot switch its feedback.
                fixed_feedback: bool,
            }

            /// One PDSCH of a time domain row.
            Tdra {
                /// K0, as a time.
                k0: 14,
                /// K0 of the row's last PDSCH, as a time.
                last_k0: 14,
                /// Its first symbol.
                first_symbol: 4,
                /// Its last symbol.
                last_symbol: 4,
                /// The last symbol of the row's last PDSCH.
                end_symbol: 4,
                /// `repetitionNumber`, or 0.
                repetitions: 5,
                /// PDSCHs in the row.
                pdschs: 4,
                /// The number, from 1, of the SLIV that gives its Type-1 occasion.
                sliv: 7,
            }

            /// An SPS configuration. Index: 8 cell + `sps-ConfigIndex`.
            Sps {
                /// Its period, as a time.
                period: 16,
                /// Its own aggregation factor, or 0.
                aggregation: 4,
                /// Its priority index.
                priority: bool,
                /// It is multicast.
                multicast: bool,
                /// Its HARQ processes.
                processes: 6,
                /// The first of them.
                first_process: 5,
                /// Its entry in `SpsQueue`.
                queue: 7,
            }

            /// The memory of an SPS configuration's pending receptions. Entries are in order of cell, then index.
            SpsQueue {
                /// Its first place.
                base: 11,
                /// Its size, a power of two, less one.
                mask: 9,
            }

            /// Index: cell.
            TddPeriod {
                /// Its first entry in `TddSlot`.
                base: 12,
                /// Its shift.
                shift: 3,
                /// Its period has a factor of five.
                five: bool,
                /// Its period's mask.
                mask: 8,
            }

            /// Symbols before the first uplink one, in the best of R slots from this one. Index: base + phase.
            TddSlot {
                /// Four bits each for R from 1 to 8.
                free_symbols: 32,
                /// For R = 16.
                free_symbols_16: 4,
            }

            /// `downlinkHARQ-FeedbackDisabled`. Index: cell.
            Disabled {
                /// One bit per process.
                processes: 32,
            }

            /// Where a cell's Type-1 tables are. Index: 4 cell + 2 priority + multicast.
            Type1Cell {
                /// Its first entry in `Type1Distance`.
                distances: 11,
                /// The largest distance there.
                last_distance: 9,
                /// The shift of the longer of its slot and the uplink's, in which distances count.
                long_shift: 3,
                /// The shift of the shorter, in which phases count.
                short_shift: 3,
                /// The uplink's slot is the shorter.
                faster_uplink: bool,
                /// Its period has a factor of five.
                five: bool,
                /// Its period's mask.
                mask: 8,
                /// Its first entry in `Type1Offset`.
                offsets: 12,
                /// Bits per occasion without spatial bundling.
                width: 5,
                /// The same in the third run of mode 1.
                third_width: 2,
                /// CBGs per transport block, or 0.
                cbg: 4,
            }

            /// Index: distances + (slots from PDSCH to feedback << subslot_bits) + sub-slot.
            Type1Distance {
                /// Its first entry in `Type1Slot`.
                slots: 13,
                /// A K1 leads here.
                valid: bool,
            }

            /// A downlink slot's occasions. Index: slots + phase.
            Type1Slot {
                /// Its first entry in `Type1Sliv`.
                slivs: 12,
                /// The cell's occasions before it in its run.
                first: 11,
                /// Its run.
                run: 2,
            }

            /// Index: slivs + the SLIV's number, or 0 where the row is unknown.
            Type1Sliv {
                /// Its occasion within the slot.
                occasion: 3,
                /// It has one.
                valid: bool,
            }

            /// A cell's first bit in its part. Index: offsets + u, or in mode 1 offsets + 2u + (run > 0), where u is
            /// (the feedback slot's phase << subslot_bits) + sub-slot.
            Type1Offset {
                /// On PUCCH.
                pucch: 11,
                /// On PUSCH.
                pusch: 11,
            }

            /// Bits of the Type-1 codebook. Index: lengths + u.
            Length {
                /// On PUCCH.
                pucch: 12,
                /// On PUSCH.
                pusch: 12,
                /// It is one occasion of the only cell, with CBGs.
                alone: bool,
                /// The FDM multicast part on PUCCH.
                fdm_pucch: 12,
                /// The FDM multicast part on PUSCH.
                fdm_pusch: 12,
            }

            /// The parts of a report, in order. Index: 32 priority + part.
            Part {
                /// What it holds.
                kind: PartKind,
                /// Its first 16-bit row in a slot's memory, for PUCCH.
                pucch_row: 8,
                /// The same for PUSCH; equal where both channels have the same bits.
                pusch_row: 8,
                /// Positions that it has memory for.
                capacity: 12,
                /// Bits per position on PUCCH.
                pucch_width: 5,
                /// Bits per position on PUSCH.
                pusch_width: 5,
                /// Its uplink DAI.
                uplink_dai: UplinkDai,
                /// Its counter DAI has one bit.
                one_bit_dai: bool,
                /// It has one cell, so n_HARQ-ACK follows the counter DAI.
                one_cell: bool,
                /// It is the second Type-1 part of FDM multicast.
                fdm: bool,
                /// It carries unicast feedback.
                unicast: bool,
                /// It carries multicast feedback.
                multicast: bool,
            }

            /// The processes of a Type-3 entry. Index: 16 `DciRecord.type3` + cell.
            Type3Processes {
                /// One bit per process that it holds.
                enabled: 32,
                /// Those that it holds only for a first SPS reception.
                first_sps: 32,
            }

            /// The bits of each process in a Type-3 entry. Index: as `Type3Processes`.
            Type3Shape {
                /// CBGs per transport block, or 0.
                cbg: 4,
                /// Each is followed by its NDI.
                ndi: bool,
                /// It has two transport blocks.
                two_tbs: bool,
            }
        }
    };
}

describe_tables!(crate::layout::generate_layouts);

/// The entry of a configuration table.
pub trait Entry: Packed {
    /// Its table.
    const TABLE: Table;
}

macro_rules! tables {
    ($build:ident; $($name:ident: $depth:expr,)+) => {
        /// A configuration table. Its value is its number in `TableSelect`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Table {
            $(#[doc = concat!("Entries of [`", stringify!($name), "`].")] $name,)+
        }

        impl Table {
            /// Every table, in order.
            pub const ALL: &[Self] = &[$(Self::$name),+];

            /// The layout of its entries.
            pub const fn layout(self) -> Layout {
                [$($name::LAYOUT),+][self as usize]
            }

            /// Its entries in a build.
            pub fn depth(self, $build: &Build) -> usize {
                [$($depth),+][self as usize]
            }
        }

        $(impl Entry for $name {
            const TABLE: Table = Table::$name;
        })+
    };
}

tables! {
    build;
    Settings: 1,
    Priority: 2,
    CellIndex: 32,
    Cell: build.cells,
    DciClass: build.cells * 32,
    Group: 32,
    Tdra: build.pool(build.tdra_depth, 2048),
    Sps: build.cells * 8,
    SpsQueue: (build.cells * build.sps).max(1),
    TddPeriod: build.cells,
    TddSlot: build.tdd_slot_depth.unwrap_or(2048),
    Disabled: build.cells,
    Type1Cell: build.cells * 4,
    Type1Distance: build.pool(build.type1_distance_depth, 2048),
    Type1Slot: build.pool(build.type1_slot_depth, 8192),
    Type1Sliv: build.pool(build.type1_sliv_depth, 4096),
    Type1Offset: build.pool(build.type1_offset_depth, 4096),
    Length: build.pool(build.length_depth, 2048),
    Part: 64,
    Type3Processes: 9 * 16,
    Type3Shape: 9 * 16,
}

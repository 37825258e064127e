//! The AXI4-Lite registers.

use crate::{Layout, Packed};

/// Hands the description of the registers' fields to a generator.
#[doc(hidden)]
#[macro_export]
macro_rules! describe_registers {
    ($generate:path) => {
        $generate! {
            /// The version of the register map.
            Version {
                /// Rises when something is added.
                minor: 16,
                /// Rises when something changes.
                major: 16,
            }

            /// The build's sizes.
            Sizes {
                /// Serving cells.
                cells: 6,
                /// HARQ processes per cell.
                processes: 6,
                /// SPS configurations per cell.
                sps: 4,
                /// PDSCHs per DCI.
                pdschs: 4,
                /// Feedback slots open at once.
                open_slots: 8,
                /// log2 of the longest codebook.
                log2_bits: 4,
            }

            /// The build's options.
            Options {
                /// Multicast.
                multicast: bool,
                /// The second priority.
                two_priorities: bool,
                /// Type-3.
                type3: bool,
                /// The event stream has `s_axis_tlast`.
                tlast: bool,
            }

            /// Starts and stops the core.
            Control {
                /// 1 takes events. 0 drops all pending feedback and queued words, and opens the tables for writing.
                run: bool,
                /// The streams go through `Event` and `Codebook`, and not the AXI4-Stream ports. A change resets both.
                window: bool,
            }

            /// What the core is doing.
            Status {
                /// It is running, and has cleared its memories.
                ready: bool,
                /// It has finished with every event that it was given.
                idle: bool,
                /// `Codebook` has a word.
                codebook: bool,
                /// An SPS configuration is active, or a reception awaits its report.
                sps: bool,
                /// `Errors` is not zero.
                flagged: bool,
                /// Zero.
                reserved: 11,
                /// Words that `Event` can take.
                room: 16,
            }

            /// What raises `irq`. It stays high until the cause is gone.
            InterruptEnable {
                /// `Status.codebook`.
                codebook: bool,
                /// `Status.flagged`.
                flagged: bool,
            }

            /// The entry that `TableData` writes next.
            TableSelect {
                /// Its index.
                index: 16,
                /// Its table.
                table: 5,
            }

            /// One entry of the list of open feedback slots. Write its index, then read until `valid`.
            OpenSlot {
                /// Its sub-slot.
                subslot: 3,
                /// Start of its slot, modulo 2^17.
                time: 17,
                /// Its priority index.
                priority: bool,
                /// The entry is in use.
                open: bool,
                /// The other fields are those of the index last written.
                valid: bool,
            }

            /// What the build leaves out. A version 1.0 core lacks this register, and leaves out nothing.
            Omissions {
                /// Type-1.
                type1: bool,
                /// Code block groups.
                cbg: bool,
                /// Sub-slots.
                subslots: bool,
                /// The inapplicable K1 value.
                inapplicable_k1: bool,
                /// TDD patterns.
                tdd: bool,
                /// The second codeword.
                two_codewords: bool,
                /// HARQ processes with feedback disabled.
                feedback_disabled: bool,
                /// Aggregation factors and repetition numbers.
                repetitions: bool,
                /// Subcarrier spacings below 15 kHz times 2 to this power.
                low_spacings: 3,
                /// Subcarrier spacings above 960 kHz over 2 to this power.
                high_spacings: 3,
            }

            /// Each is 1 + log2 of a memory's depth, or 0 for its usual depth. A version 1.0 core lacks this register,
            /// and has the usual depths.
            Depths {
                /// `Tdra`; usually 2048, or 512 with one cell.
                tdra: 4,
                /// `TddSlot`; usually 2048.
                tdd_slot: 4,
                /// `Type1Distance`; usually 2048, or 512 with one cell.
                type1_distance: 4,
                /// `Type1Slot`; usually 8192, or 2048 with one cell.
                type1_slot: 4,
                /// `Type1Sliv`; usually 4096, or 1024 with one cell.
                type1_sliv: 4,
                /// `Type1Offset`; usually 4096, or 1024 with one cell.
                type1_offset: 4,
                /// `Length`; usually 2048, or 512 with one cell.
                length: 4,
                /// Pending SPS receptions; usually 2048, or 512 with one cell.
                sps_receptions: 4,
            }
        }
    };
}

describe_registers!(crate::layout::generate_layouts);

/// What the bus can do with a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// Read only.
    Read,
    /// Write only; it reads as zero.
    Write,
    /// Read and write.
    ReadWrite,
    /// Read; writing 1 clears a bit.
    ReadClear,
}

/// Hands the list of registers, in order of address, to a generator.
#[doc(hidden)]
#[macro_export]
macro_rules! describe_map {
    ($generate:path) => {
        $generate! {
            /// 0x48415251, "HARQ".
            Id: Read,
            /// The version of the register map.
            Version: Read(Version),
            /// Holds what is written, to test the bus.
            Scratch: ReadWrite,
            /// The build's sizes.
            Sizes: Read(Sizes),
            /// The build's options.
            Options: Read(Options),
            /// Starts and stops the core.
            Control: ReadWrite(Control),
            /// What the core is doing.
            Status: Read(Status),
            /// What raises `irq`.
            InterruptEnable: ReadWrite(InterruptEnable),
            /// One sticky bit per `Cause`.
            Errors: ReadClear,
            /// Records taken since reset.
            EventCount: Read,
            /// Reports answered since reset.
            ReportCount: Read,
            /// Events, SPS receptions and writes dropped since reset, stray verdicts apart.
            DropCount: Read,
            /// Stray verdicts since reset.
            StrayCount: Read,
            /// The entry that `TableData` writes next.
            TableSelect: Write(TableSelect),
            /// Bits 63 to 32 of the entries that `TableData` writes.
            TableUpper: Write,
            /// Bits 31 to 0 of an entry: writes it, and moves to the next index.
            TableData: Write,
            /// Queues one word of the event stream.
            Event: Write,
            /// Takes one word of the codebook stream; zero if there is none.
            Codebook: Read,
            /// Lists the open feedback slots.
            OpenSlot: ReadWrite(OpenSlot),
            /// What the build leaves out. Since version 1.1.
            Omissions: Read(Omissions),
            /// The depths of the build's memories. Since version 1.1.
            Depths: Read(Depths),
        }
    };
}

macro_rules! generate_map {
    ($(#[doc = $doc:literal] $name:ident: $access:ident $(($layout:ident))?,)+) => {
        /// A 32-bit register.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Register {
            $(#[doc = $doc] $name,)+
        }

        impl Register {
            /// Every register, in order of address.
            pub const ALL: &[Self] = &[$(Self::$name),+];

            /// Its byte offset.
            pub const fn offset(self) -> u32 {
                self as u32 * 4
            }

            /// What it is.
            pub fn doc(self) -> &'static str {
                [$($doc),+][self as usize].trim()
            }

            /// What the bus can do with it.
            pub const fn access(self) -> Access {
                [$(Access::$access),+][self as usize]
            }

            /// Its fields; `None` where it is one number.
            pub fn layout(self) -> Option<Layout> {
                [$(None$(.or(Some($layout::LAYOUT)))?),+][self as usize]
            }
        }
    };
}

describe_map!(generate_map);

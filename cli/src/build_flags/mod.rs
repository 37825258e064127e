//! The flags that describe a build of the core.

mod fit;

use crate::console;
use harqack_regs::Build;
use std::path::PathBuf;

const HEADING: &str = "Build";
const SIZES: &str = "Sizes, in place of those of --build or above those of --for";
const OPTIONS: &str = "Options, likewise";
const DEPTHS: &str = "Depths, likewise: powers of two, by default the largest, or a quarter of it with one cell";

/// The values of `--build`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum Name {
    /// 16 cells, with every option but --tlast
    #[default]
    Default,
    /// One cell, without multicast, the second priority or Type-3
    OneCell,
}

/// A field of [`Build`], as a flag gives it.
trait Setting: Copy {
    type Given: Copy + Ord + ToString;

    fn of(given: Self::Given) -> Self;

    /// `None` where it has its usual value.
    fn given(self) -> Option<Self::Given>;
}

impl Setting for bool {
    type Given = Self;

    fn of(given: Self) -> Self {
        given
    }

    fn given(self) -> Option<Self> {
        Some(self)
    }
}

impl Setting for usize {
    type Given = Self;

    fn of(given: Self) -> Self {
        given
    }

    fn given(self) -> Option<Self> {
        Some(self)
    }
}

impl Setting for Option<usize> {
    type Given = usize;

    fn of(given: usize) -> Self {
        Some(given)
    }

    fn given(self) -> Option<usize> {
        self
    }
}

fn flag(field: &str, value: impl ToString) -> String {
    format!("--{} {}", field.replace('_', "-"), value.to_string())
}

/// Declares one flag for each field of [`Build`], with the field's name.
macro_rules! flags {
    ($(#[doc = $doc:literal] $field:ident: $kind:ty, $arg:tt;)+) => {
        /// A named build or one for some scenarios, and what differs from it.
        #[derive(Debug, clap::Args)]
        #[group(id = "sizes")]
        pub struct Args {
            /// The build to start from
            #[arg(long, value_enum, default_value_t, help_heading = HEADING)]
            build: Name,
            /// Start from the smallest build that holds these scenario files; give any other files before this flag
            #[arg(long = "for", value_name = "FILE", num_args = 1.., conflicts_with = "build", help_heading = HEADING)]
            scenarios: Vec<PathBuf>,
            $(#[doc = $doc] #[arg $arg] $field: Option<$kind>,)+
        }

        impl Args {
            fn apply(&self, mut build: Build) -> Build {
                $(build.$field = self.$field.map_or(build.$field, Setting::of);)+
                build
            }

            /// Refuses a flag that takes something away from `least`.
            fn check_headroom(&self, least: &Build) -> Result<(), String> {
                $(if let (Some(given), Some(needed)) = (self.$field, least.$field.given()) {
                    let name = stringify!($field);
                    if given != needed && (given < needed) != (name == "min_scs_khz") {
                        let (given, needed) = (flag(name, given), flag(name, needed));
                        return Err(format!("{given} does not hold the files of --for, which need {needed}"));
                    }
                })+
                Ok(())
            }
        }

        /// The flags that turn `base` into `build`, each after a space.
        fn differences(base: &Build, build: &Build) -> String {
            let mut text = String::new();
            $(if let Some(given) = build.$field.given().filter(|_| build.$field != base.$field) {
                text += &format!(" {}", flag(stringify!($field), given));
            })+
            text
        }
    };
}

/// Gives each kind of flag its attributes.
macro_rules! kinds {
    (sizes { $(#[doc = $size_doc:literal] $size:ident,)+ }
     options { $(#[doc = $option_doc:literal] $option:ident,)+ }
     depths { $(#[doc = $depth_doc:literal] $depth:ident,)+ }) => {
        flags! {
            $(#[doc = $size_doc] $size: usize, (long, value_name = "N", help_heading = SIZES);)+
            $(#[doc = $option_doc] $option: bool,
                (long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true", help_heading = OPTIONS);)+
            $(#[doc = $depth_doc] $depth: usize, (long, value_name = "N", help_heading = DEPTHS);)+
        }
    };
}

kinds! {
    sizes {
        /// Serving cells: 1 to 16
        cells,
        /// HARQ processes per cell: 2, 4, 8, 16 or 32
        processes,
        /// SPS configurations per cell: 0 to 8
        sps,
        /// PDSCHs per DCI: 1 to 8
        pdschs,
        /// Feedback slots open at once: 1 to 62
        open_slots,
        /// The longest codebook: a power of two from 32 to 2048
        codebook_bits,
        /// The smallest subcarrier spacing of a cell or the PUCCH: 15, 30, 60, 120, 480 or 960
        min_scs_khz,
        /// The largest subcarrier spacing
        max_scs_khz,
    }
    options {
        /// Support multicast
        multicast,
        /// Support the second priority
        two_priorities,
        /// Support Type-3 codebooks
        type3,
        /// Support Type-1 codebooks
        type1,
        /// Support code block groups
        cbg,
        /// Support sub-slots
        subslots,
        /// Support the inapplicable K1 value
        inapplicable_k1,
        /// Support TDD patterns
        tdd,
        /// Support the second codeword
        two_codewords,
        /// Support HARQ processes with feedback disabled
        feedback_disabled,
        /// Support aggregation factors and repetition numbers
        repetitions,
        /// Give the event stream s_axis_tlast, which finds a record of the wrong length
        tlast,
    }
    depths {
        /// Entries of the Tdra table: 1 to 2048
        tdra_depth,
        /// Entries of the TddSlot table: 1 to 2048, which is its default with one cell too
        tdd_slot_depth,
        /// Entries of the Type1Distance table: 1 to 2048
        type1_distance_depth,
        /// Entries of the Type1Slot table: 1 to 8192
        type1_slot_depth,
        /// Entries of the Type1Sliv table: 1 to 4096
        type1_sliv_depth,
        /// Entries of the Type1Offset table: 1 to 4096
        type1_offset_depth,
        /// Entries of the Length table: 1 to 2048
        length_depth,
        /// Places for SPS receptions that await their report, over all configurations: 4 to 2048
        sps_receptions,
    }
}

impl Args {
    /// The build, or what is wrong with the flags. With `--for`, it reads those files and says what it chose.
    pub fn build(&self) -> Result<Build, String> {
        if self.scenarios.is_empty() {
            let build = self.apply(if self.build == Name::OneCell { Build::ONE_CELL } else { Build::DEFAULT });
            return Ok(build.check().map(|()| build)?);
        }
        let least = fit::smallest(&self.scenarios)?;
        self.check_headroom(&least)?;
        let mut build = self.apply(least);
        build.check()?;
        // Room for more SPS configurations is of no use without room for their receptions.
        if let (None, Some(places)) = (self.sps_receptions, least.sps_receptions) {
            let growth = (build.cells * build.sps).div_ceil(least.cells * least.sps).next_power_of_two();
            build.sps_receptions = Some((places * growth).min(Build::DEFAULT.sps_receptions()));
        }
        console::note(format_args!("the build is{}", of(&build)));
        Ok(build)
    }
}

/// The flags that give a build, each after a space.
pub fn of(build: &Build) -> String {
    if *build == Build::ONE_CELL { " --build one-cell".into() } else { differences(&Build::DEFAULT, build) }
}

//! The golden model of TS 38.213 V18.7.0 clause 9.1. Clause numbers without a document refer to it.
//!
//! ```
//! use harqack_model::Ue;
//! use harqack_types::{Config, Event};
//!
//! let config: Config = serde_json::from_str(
//!     r#"{"codebook": "dynamic", "pucch_scs_khz": 30, "k1": [4],
//!         "cells": [{"index": 0, "scs_khz": 30, "tdra": [{"k0": 0, "start": 2, "length": 12}]}]}"#,
//! )?;
//! let [dci, report]: [Event; 2] = serde_json::from_str(
//!     r#"[{"type": "dci", "slot": 10, "cell": 0, "format": "1_1", "row": 0, "k1": 4,
//!          "counter_dai": 1, "harq": 0, "results": [true]},
//!         {"type": "report", "slot": 14}]"#,
//! )?;
//! let mut ue = Ue::new(config.validate()?);
//! ue.apply(&dci)?;
//! // The counter DAI shows that one DCI before it was lost.
//! assert_eq!(ue.apply(&report)?.codebook.unwrap().to_string(), "01");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// Counts a rule, perhaps under a condition. Without the `coverage` feature, neither is compiled.
macro_rules! hit {
    ($rule:ident $(if $condition:expr)?) => {
        #[cfg(feature = "coverage")]
        $crate::coverage::count($crate::coverage::Rule::$rule, true $(&& $condition)?);
    };
}

mod cbg;
#[cfg(feature = "coverage")]
#[doc(hidden)]
pub mod coverage;
#[doc(hidden)]
pub mod explain;
mod feedback;
mod notes;
mod process;
#[cfg(feature = "coverage")]
mod rule;
mod sps;
mod tbg;
mod tdd;
mod timing;
mod type1;
mod type2;
mod type3;
mod ue;
mod writer;

pub use ue::{CheckedEvent, Outcome, Ue};

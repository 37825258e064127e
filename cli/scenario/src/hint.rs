//! What to say about a word that the format does not know.

use super::problem::{Problem, excerpt};

/// A feature that is not built, and how people write it: in lower case, with only letters and digits.
struct Feature {
    name: &'static str,
    /// Found anywhere in a key or value.
    fragments: &'static [&'static str],
    /// Too short for that: these must be the whole, or stand between separators.
    words: &'static [&'static str],
}

pub const MULTI_CELL: &str = "multi-cell scheduling by DCI 1_3";

const UNSUPPORTED: [Feature; 10] = [
    Feature {
        name: "the enhanced Type-2 codebook",
        fragments: &[
            "enhanceddyn",
            "enhdyn",
            "dynamicenh",
            "enhancedtype2",
            "enhtype2",
            "type2enh",
            "pdschgroup",
            "requestedgroup",
            "newfeedbackind",
            "nfitotaldai",
            "ultotaldaiincluded",
        ],
        words: &["nfi", "etype2"],
    },
    Feature { name: "HARQ-ACK codebook retransmission", fragments: &["retx", "retransmi"], words: &[] },
    Feature { name: "SPS HARQ-ACK deferral", fragments: &["defer"], words: &[] },
    Feature {
        name: MULTI_CELL,
        fragments: &["multicell", "mcdci", "setofcells", "setsofcells", "cellset", "scheduledcell", "dci13", "tdra13"],
        words: &[],
    },
    Feature {
        name: "multi-TRP joint feedback",
        fragments: &["multitrp", "coresetpool", "acknackfeedbackmode", "jointfeedback", "multidci"],
        words: &["trp", "trps", "mtrp", "joint"],
    },
    Feature { name: "NACK-only multicast feedback", fragments: &["nackonly", "onlynack"], words: &[] },
    Feature { name: "ca-SlotOffset", fragments: &["slotoffset"], words: &[] },
    Feature { name: "BWP switching", fragments: &["bwp", "bandwidthpart"], words: &[] },
    Feature { name: "cell DTX", fragments: &["dtx"], words: &[] },
    Feature {
        name: "extended cyclic prefix",
        fragments: &["cyclicprefix", "extendedcp", "cpextended", "extcp"],
        words: &["cp", "ecp"],
    },
];

fn squeeze(text: &str) -> String {
    excerpt(text).chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

/// The refusal of the feature that a key or value names, if it names one that is not built.
pub fn unsupported(text: &str) -> Option<Problem> {
    let whole = squeeze(text);
    let has_word = |word: &&str| {
        whole == *word || text.split(|c: char| !c.is_ascii_alphanumeric()).any(|part| part.eq_ignore_ascii_case(word))
    };
    let named = |feature: &&Feature| {
        feature.fragments.iter().any(|fragment| whole.contains(fragment)) || feature.words.iter().any(has_word)
    };
    UNSUPPORTED.iter().find(named).map(|feature| refusal(feature.name))
}

pub fn refusal(feature: &str) -> Problem {
    Problem::new(format_args!("{feature} is not supported"))
}

fn nearest<'a>(text: &str, known: &[&'a str]) -> Option<&'a str> {
    let text = squeeze(text);
    let likeness = |word: &str| {
        let word = squeeze(word);
        strsim::jaro_winkler(&text, &word).max(strsim::normalized_damerau_levenshtein(&text, &word))
    };
    let best = known.iter().map(|word| (likeness(word), *word)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|(likeness, _)| *likeness >= 0.7).map(|(_, word)| word)
}

pub fn quoted(words: &[&str]) -> String {
    words.iter().map(|word| format!("{word:?}")).collect::<Vec<_>>().join(", ")
}

pub fn unknown_key(key: &str, known: &[&str]) -> Problem {
    if key == "events" {
        return Problem::new("belongs at the top level; in TOML, put `events = [...]` above the first [table]");
    }
    unsupported(key).unwrap_or_else(|| match nearest(key, known) {
        Some(word) => Problem::new(format_args!("unknown key; did you mean {word:?}?")),
        None => Problem::new(format_args!("unknown key; the keys here are {}", known.join(", "))),
    })
}

pub fn unknown_value(value: &str, known: &[&str]) -> Problem {
    unsupported(value).unwrap_or_else(|| {
        let guess = nearest(value, known).map(|word| format!("; did you mean {word:?}?")).unwrap_or_default();
        Problem::new(format_args!("{:?} is not one of {}{guess}", excerpt(value), quoted(known)))
    })
}

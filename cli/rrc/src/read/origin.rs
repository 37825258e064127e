//! Whose message it is, by the log's header before it.

/// As far as the header tells.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub ue: Option<String>,
    pub cell: Option<String>,
}

impl Origin {
    pub fn of(header: &str) -> Self {
        header.lines().rev().find_map(Self::of_line).unwrap_or_default()
    }

    fn of_line(line: &str) -> Option<Self> {
        let words: Vec<&str> = line.split_whitespace().take(16).collect();
        let value = |key| words.iter().find_map(|word| word.strip_prefix(key));
        let (ue, cell) = if let Some(&[.., ue, cell]) = words.windows(4).find(|four| four[..2] == ["[RRC]", "DL"]) {
            // Amarisoft: `10:00:00.100 [RRC] DL 0048 01 DCCH-NR: …`.
            (Some(ue).filter(|_| !line.contains("BCCH")), Some(cell))
        } else if let ["Subscription", "ID", "=", sim] = words[..] {
            // QCAT, where each SIM is a UE.
            (Some(sim), None)
        } else if ["[RRC", "Containerized", "SIB1 cell="].iter().any(|sign| line.contains(sign)) {
            // srsRAN: `… ue=4 c-rnti=0x4601: Containerized …` and `… SIB1 cell=0: {`.
            (value("ue="), value("cell="))
        } else {
            return None;
        };
        Some(Self { ue: ue.and_then(identifier), cell: cell.and_then(identifier) })
    }
}

fn identifier(word: &str) -> Option<String> {
    let id = word.trim_end_matches([':', ',']);
    ((1..=16).contains(&id.len()) && id.bytes().all(|byte| byte.is_ascii_hexdigit())).then(|| id.into())
}

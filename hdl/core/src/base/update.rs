//! The records that carry a PDSCH or its verdict from its HARQ process to the codebook memory.

use super::*;

states! {
    UpdateKind {
        Schedule,
        /// A held PDSCH gets its position.
        Rebind,
        Decode,
        /// An SPS reception takes its process.
        Receive,
        DecodeSps,
        /// A bit that is known already.
        Known,
        Erase,
    }
}

packed! {
    /// Where a PDSCH's bits go, and what shape they have.
    Target {
        /// It has a position.
        placed: bool,
        slot: Slot,
        context: 6,
        part: 5,
        place: Place,
        repeat: 4,
        tbs: 2,
        cbg: 4,
        /// Its position is shared by the PDSCHs of its row.
        bundled: bool,
        entry: 3,
        pdschs: 4,
        groups: 3,
        members: 8,
        /// The number of its multi-PDSCH DCI.
        bundle: 16,
    }

    /// The DCI or SPS reception that a process's latest PDSCH came from.
    Owner {
        has_slot: bool,
        slot: Slot,
        /// When it came, in aging ticks.
        era: 20,
        type1: bool,
        multicast: bool,
        instant: 21,
        old: bool,
        /// The last slot of an SPS reception.
        sps_slot: 17,
    }

    Update {
        // pdsch_table
        kind: UpdateKind,
        process: CellProcess,
        target: Target,
        owner: Owner,
        leader: bool,
        fresh: bool,
        ndi: 2,
        toggle_ndi: bool,
        first_sps: bool,
        has_verdict: bool,
        crc: 2,
        /// It is one word of a CBG-based verdict.
        coded: bool,
        last: bool,
        second_tb: bool,
        blocks: 8,
        word: 4,
        code_blocks: 32,
        cbg: 4,

        // cbg_split
        /// Code blocks in a smaller and in a larger group.
        small: 7,
        large: 7,
        /// One bit per larger group.
        larger: 8,
        /// Code blocks in this word.
        count: 5,

        // cbg_expand
        first_groups: Groups,
        second_groups: Groups,

        // harq_memory
        /// One bit per CBG, or the CRC, of each transport block.
        first_acks: 8,
        second_acks: 4,
        cbgs_received: 4,
    }

    /// One bit per CBG of a transport block.
    Groups {
        /// It has code blocks.
        used: 8,
        /// One of them failed or was absent.
        bad: 8,
        /// One of them was in this transmission.
        present: 8,
    }

    /// The bits of one position.
    Write {
        priority: bool,
        context: 6,
        part: 5,
        fresh: bool,
        place: Place,
        pucch_bits: 16,
        pusch_bits: 16,
        /// Its NACKs are written too.
        overwrite: bool,
        /// What it adds to n_HARQ-ACK.
        received: 4,

        // part_fill
        /// The context whose memory holds it.
        memory: 6,
        pucch_rows: Rows,
        pusch_rows: Rows,
    }

    /// A part's rows in its context's memory: where it starts, and those to clear before this write.
    Rows {
        base: 8,
        from: 8,
        to: 8,
    }
}

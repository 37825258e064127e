//! The Type-3 and enhanced Type-3 codebook (9.1.4).

use crate::notes::{Note, Notes, ProcessNote};
use crate::process::{Latest, Process};
use crate::writer::{Field, Writer};
use harqack_types::{Cell, OneShot};

/// Appends one cell's bits, and marks its verdicts as reported.
pub fn write(
    request: &OneShot,
    cell: &Cell,
    processes: &mut [Process],
    spatial_bundling: bool,
    out: &mut Writer<impl Notes>,
) {
    let indicated = request.cells.iter().find(|entry| entry.cell == cell.index);
    if indicated.is_none() && !request.cells.is_empty() {
        return;
    }
    let indicated = indicated.and_then(|entry| entry.processes.as_ref());
    let bundled = spatial_bundling && !request.ndi;
    let n_tb = if bundled { 1 } else { cell.codewords.max(cell.multicast.as_ref().map_or(1, |m| m.codewords)) };
    let n_cbg = cell.cbg.or(cell.cbg_high_priority).filter(|_| request.cbg);

    for (h, Process { latest, .. }) in (0..).zip(processes) {
        let enabled = !cell.feedback_disabled.contains(&h) || latest.first_sps;
        hit!(Type3Disabled if !enabled);
        hit!(Type3Enhanced if indicated.is_some_and(|list| !list.contains(&h)));
        if !enabled || indicated.is_some_and(|list| !list.contains(&h)) {
            continue;
        }
        let known = latest.has_verdict && (request.ndi || !latest.reported);
        hit!(Type3Ndi if known && request.ndi);
        hit!(Type3Cbg if known && n_cbg.is_some());
        hit!(Type3Sps if known && latest.sps_slot.is_some());
        hit!(Type3Reported if latest.has_verdict && !known);
        let ndi = request.ndi;
        out.note(Note::Process(ProcessNote { cell: cell.index, process: h, latest: *latest, n_cbg, ndi, bundled }));
        for t in 0..usize::from(n_tb) {
            let width = n_cbg.unwrap_or(1);
            let bits = if known { acks(latest, t, n_cbg, bundled) } else { 0 };
            // n_HARQ-ACK is the codebook's length (7.2.1).
            out.push(Field { bits, received: width.into() }, width.into());
            if ndi {
                out.push(Field::bit(latest.ndi[t]), 1);
            }
        }
        latest.reported = true;
    }
}

fn acks(latest: &Latest, t: usize, n_cbg: Option<u8>, bundled: bool) -> u16 {
    match n_cbg {
        Some(_) if latest.cbg_based => latest.acks[t].into(),
        Some(n_max) => u16::from(latest.crc[t]) * ((1 << n_max) - 1),
        None if bundled => (latest.crc[0] && (latest.crc[1] || !latest.two_tbs)).into(),
        None => latest.crc[t].into(),
    }
}

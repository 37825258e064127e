//! The bits of a DCI that schedules several PDSCHs (9.1.3.1).

use crate::cbg::groups;
use crate::feedback::Feedback;
use crate::writer::Field;

/// The PDSCHs of each group that the UE receives. Those that overlap uplink count in the split, and are then left out.
fn members(dci: &Feedback, n_max: u8) -> impl Iterator<Item = u8> {
    let mask = |pdschs: std::ops::Range<usize>| pdschs.fold(0, |mask, pdsch| mask | 1 << pdsch);
    groups(dci.pdschs.into(), n_max.into()).map(move |pdschs| mask(pdschs) & dci.received)
}

/// One bit per group: the AND of its members, and NACK where it has none.
fn bundle(dci: &Feedback, n_max: u8, acks: u8) -> u16 {
    let ack = |members: u8| members != 0 && acks & members == members;
    members(dci, n_max).enumerate().fold(0, |bits, (g, members)| bits | u16::from(ack(members)) << g)
}

/// `n_max` bits for the first transport blocks, then `n_max` for the second, or their AND under spatial bundling.
/// With `n_max` equal to the number of PDSCHs, each is its own group.
#[inline(never)]
pub fn field(dci: &Feedback, n_max: u8, spatial_bundling: bool) -> Field {
    let groups_received = members(dci, n_max).filter(|&members| members != 0).count() as u16;
    hit!(TbgPartlyUplink
        if groups(dci.pdschs.into(), n_max.into())
            .zip(members(dci, n_max))
            .any(|(all, members)| (1..all.len() as u32).contains(&members.count_ones())));
    hit!(TbgAllUplink if members(dci, n_max).any(|members| members == 0));
    hit!(TbgSpatialBundling if spatial_bundling && dci.tbs == 2);
    if spatial_bundling {
        return Field { bits: bundle(dci, n_max, dci.spatially_bundled()), received: groups_received };
    }
    let [first, second] = dci.acks.map(|acks| bundle(dci, n_max, acks));
    Field { bits: first | second << n_max, received: groups_received * u16::from(dci.tbs) }
}

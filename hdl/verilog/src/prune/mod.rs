//! Removes, across the hierarchy, what is constant and what no output depends on.

mod constants;
mod inline;
mod known;
mod live;

use crate::netlist::Netlist;
pub use known::Known;
use num_bigint::BigUint;

/// What is known of each net.
pub struct Facts {
    pub known: Vec<Option<Known>>,
    /// The bits that an output depends on.
    pub live: Vec<BigUint>,
}

pub fn prune(netlist: &mut Netlist) -> Facts {
    let size = |netlist: &Netlist| netlist.nets.iter().map(|net| net.width + net.stores.len()).sum::<usize>();
    loop {
        let before = size(netlist);
        let known = constants::find(netlist);
        constants::fold(netlist, &known);
        let facts = Facts { live: live::find(netlist), known };
        live::narrow(netlist, &facts);
        inline::temporaries(netlist);
        if size(netlist) == before {
            return facts;
        }
    }
}

//! Replaces a temporary by its value, where that copies no logic.

use crate::expr::Expr;
use crate::netlist::{Netlist, Role};

pub fn temporaries(netlist: &mut Netlist) {
    let mut bits_read = vec![0; netlist.nets.len()];
    netlist.nets.iter().for_each(|net| net.reads(&mut |id, bits| bits_read[id] += bits));
    let levels = netlist.levels();
    let mut temporaries: Vec<_> = (0..levels.len()).filter(|&id| netlist.nets[id].role == Role::Temporary).collect();
    temporaries.sort_by_key(|&id| levels[id]);
    let mut values: Vec<Option<Expr>> = vec![None; levels.len()];
    for id in temporaries {
        let value = netlist.nets[id].definition().map(|value| value.substitute(&mut |id| values[id].clone()));
        values[id] = value.filter(|value| value.is_wiring() || bits_read[id] <= value.width);
    }
    for (net, value) in netlist.nets.iter_mut().zip(&values) {
        if value.is_some() {
            (net.width, net.stores) = (0, Vec::new());
        }
        net.expressions().for_each(|expr| *expr = expr.substitute(&mut |id| values[id].clone()));
    }
}

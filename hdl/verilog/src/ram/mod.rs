//! Puts RAM modules in the place of each memory. They store only the bits that are live and not constant.

mod layout;

use crate::expr::{Expr, Op, ones, runs};
use crate::netlist::{Memory, Net, NetId, Netlist, Port, Role, Source, Store};
use crate::prune::{Facts, Known};
use num_bigint::BigUint;
use rust_hdl::prelude::clog2;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Block,
    Lut,
    /// A [`crate::LutRam`].
    Asynchronous,
    /// A [`crate::Ram`] of one entry.
    Register,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Block, Self::Lut, Self::Asynchronous, Self::Register];

    /// The name of its module, after the prefix.
    pub fn module(self) -> &'static str {
        match self {
            Self::Block => "block_ram",
            Self::Lut => "lut_ram",
            Self::Asynchronous => "async_ram",
            Self::Register => "register_ram",
        }
    }

    /// Its module, with `TOP` for the prefix.
    pub fn text(self) -> &'static str {
        match self {
            Self::Block => include_str!("block_ram.v"),
            Self::Lut => include_str!("lut_ram.v"),
            Self::Asynchronous => include_str!("async_ram.v"),
            Self::Register => include_str!("register_ram.v"),
        }
    }

    pub fn has(self, port: Port) -> bool {
        !matches!(
            (self, port),
            (Self::Asynchronous, Port::Read) | (Self::Register, Port::ReadAddress | Port::WriteAddress)
        )
    }
}

/// A line of the list at the head of the file.
pub struct Placed {
    pub path: String,
    pub depth: usize,
    pub width: usize,
    pub kind: Kind,
    pub blocks: usize,
}

pub fn place(netlist: &mut Netlist, facts: &Facts, luts_per_block: usize) -> Vec<Placed> {
    let memory = |(id, net): (NetId, &Net)| {
        if let Source::Memory(memory) = &net.source { Some((memory.clone(), id)) } else { None }
    };
    let fields: Vec<_> = netlist.nets.iter().enumerate().filter_map(memory).collect();
    let memories = fields.chunk_by(|a, b| Rc::ptr_eq(&a.0, &b.0)).flat_map(|fields| {
        let ids: Vec<_> = fields.iter().map(|field| field.1).collect();
        place_one(netlist, facts, &fields[0].0, &ids, luts_per_block)
    });
    memories.collect()
}

/// Drops the address bits that are alike in every read or in every write, and returns the depth that is left. A write
/// that no read can reach is left out. A read that no write can reach has no defined value, so any entry serves.
fn reachable(controls: &mut [Expr], depth: usize, facts: &Facts) -> usize {
    let [_, _, read_address, write, write_address] = controls else { unreachable!("a memory has five controls") };
    let [reads, writes] =
        [&read_address, &write_address].map(|address| Known::of(address, &facts.known).expect("the address is live"));
    let varying = reads.varying() & writes.varying();
    let fixed = &varying ^ ones(read_address.width);
    let pattern = &reads.least | (&writes.least & reads.varying());
    let depth = (0..depth).filter(|&address| BigUint::from(address) & &fixed == pattern).count().max(1);

    let bits = clog2(depth);
    let (packed, expected) = (write_address.gather(&varying), Expr::constant(write_address.width, pattern));
    let matches = write_address.gather(&fixed).binary(Op::Eq, &expected.gather(&fixed));
    let beyond = packed.slice(bits, packed.width - bits).reduce(Op::Or);
    *write = write.binary(Op::And, &matches).binary(Op::And, &beyond.not());
    (*read_address, *write_address) = (read_address.gather(&varying).resize(bits), packed.resize(bits));
    depth
}

fn place_one(
    netlist: &mut Netlist,
    facts: &Facts,
    memory: &Memory,
    fields: &[NetId],
    luts_per_block: usize,
) -> Vec<Placed> {
    let (scope, mut controls) = (netlist.nets[fields[0]].scope, netlist.nets[fields[0]].controls.clone());
    let depth = reachable(&mut controls, memory.addressing.depth, facts);
    let known = |id: NetId| facts.known[id].as_ref().expect("the field is live");
    let stored = |id: NetId| known(id).varying() & &facts.live[id];
    let entry = Expr::concat(fields.iter().map(|&id| netlist.nets[id].stores[0].value.gather(&stored(id))));

    // What would take a block of its own for a few bits goes to LUTs.
    let cost = |&bits: &usize| {
        layout::in_luts(depth, entry.width - bits).0 + luts_per_block * layout::in_blocks(depth, bits).0
    };
    let small = if memory.asynchronous {
        Kind::Asynchronous
    } else if depth == 1 {
        Kind::Register
    } else {
        Kind::Lut
    };
    let block_bits = if small == Kind::Lut { (0..=entry.width).min_by_key(cost).unwrap_or(0) } else { 0 };
    let ((_, in_luts), (blocks, in_blocks)) =
        (layout::in_luts(depth, entry.width - block_bits), layout::in_blocks(depth, block_bits));
    let lanes: Vec<_> =
        in_blocks.iter().map(|lane| (Kind::Block, lane)).chain(in_luts.iter().map(|lane| (small, lane))).collect();

    let (mut outputs, mut low) = (Vec::new(), 0);
    for (i, &(kind, lane)) in lanes.iter().enumerate() {
        let instance = if lanes.len() == 1 { memory.name.clone() } else { format!("{}_{i}", memory.name) };
        let mut net = Net::new(scope, format!("{instance}_word"), lane.width, Role::Named);
        net.controls = controls.iter().cloned().chain([entry.slice(low, lane.width)]).collect();
        net.source = Source::Lane { instance, kind, depth: lane.depth };
        if kind == Kind::Asynchronous && depth == 1 {
            net = one_register(netlist, net);
        }
        outputs.push(Expr::net(netlist.add(net), lane.width));
        low += lane.width;
    }

    let (word, mut low) = (Expr::concat(outputs), 0);
    for &id in fields {
        let net = &mut netlist.nets[id];
        let mut value = Expr::constant(net.width, known(id).least.clone());
        for run in runs(&stored(id)) {
            value = Expr::concat([
                value.resize(run.start),
                word.slice(low, run.len()),
                value.slice(run.end, net.width - run.end),
            ]);
            low += run.len();
        }
        (net.source, net.stores, net.controls) = (Source::Logic, vec![Store::first(value)], Vec::new());
    }
    let path = format!("{}.{}", netlist.path(scope, "."), memory.name);
    let small = if depth == 1 { Kind::Register } else { small };
    let shares = [(block_bits, Kind::Block, blocks), (entry.width - block_bits, small, 0)]
        .into_iter()
        .filter(|share| share.0 > 0);
    shares.map(|(width, kind, blocks)| Placed { path: path.clone(), depth, width, kind, blocks }).collect()
}

/// An asynchronous memory of one entry.
fn one_register(netlist: &mut Netlist, lane: Net) -> Net {
    let [clock, write, value] =
        [Port::Clock, Port::Write, Port::WriteData].map(|port| lane.controls[port as usize].clone());
    let guards = vec![netlist.guard(lane.scope, write)];
    Net {
        source: Source::Register,
        stores: vec![Store { order: usize::MAX, guards, value }],
        controls: vec![clock],
        ..lane
    }
}

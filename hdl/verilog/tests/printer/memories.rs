//! Every kind and layout of a memory keeps its contract.

use crate::bench::*;
use harqack_verilog::{LutRam, Ram, print};

type Words = Ram<Bits<14>, Bits<64>>;

bench!(Store(memory: Words, kept: u64, read_bits: u64) {
    data: Output<64>,
    memory: Words = memory,
    kept: Constant<Bits<64>> = Constant::new(kept.into()),
    read_bits: Constant<Bits<14>> = Constant::new(read_bits.into()),
    spread: [Signal<Local, Bits<14>>; 2],
});

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, memory);
        // Few addresses, so that most reads find a value, in which every bit varies.
        for i in 0..2 {
            self.spread[i].next = 0.into();
            for bit in 0..14 {
                self.spread[i].next = self.spread[i].val().replace_bit(bit, self.a.val().get_bit(4 * i + (bit & 3)));
            }
        }
        self.memory.read.next = self.b.val().get_bit(0);
        self.memory.read_address.next = self.spread[0].val() & self.read_bits.val();
        self.memory.write.next = self.b.val().get_bits::<2>(1) == 0;
        self.memory.write_address.next = self.spread[1].val();
        self.memory.write_data.next = self.word.val() | 2;
        self.data.next = self.memory.data.val() & self.kept.val();
    }
}

/// The depth, width, kind and blocks of each memory, from the head of the file.
fn listed(design: &str) -> Vec<String> {
    let rows = design.lines().filter(|line| line.starts_with("// top."));
    rows.map(|row| row.split_whitespace().skip(2).collect::<Vec<_>>().join(" ")).collect()
}

/// Runs a [`Store`] whose memory uses the address bits in `mask` against the contract, and returns its list.
fn check(store: &Store, mask: u64, depth: Option<u64>, luts_per_block: usize) -> Vec<String> {
    let design = print(store, "top", luts_per_block);
    let (kept, read_bits) = (store.kept.val().to_u64(), store.read_bits.val().to_u64());
    let address = |nibble: u64| ((nibble & 15) * 0x1111) & mask;
    let (mut entries, mut pipeline, mut compared) = (std::collections::HashMap::new(), None, 0);
    for (outputs, Inputs { a, b, word, .. }) in in_icarus(store, &design).into_iter().zip(inputs()) {
        if let Some((value, collided)) = pipeline {
            let value = u128::from(value & kept);
            assert!(
                outputs[0].is_some() && (outputs[0] == Some(value)) != collided,
                "{outputs:x?} {value:x}\n{design}"
            );
            compared += 1;
        }
        let (from, to, writes) = (address(a) & read_bits, address(a >> 4), b & 6 == 0);
        if b & 1 == 1 {
            pipeline = entries.get(&from).map(|&value| (value, writes && from == to));
        }
        if writes && depth.is_none_or(|depth| to < depth) {
            entries.insert(to, word | 2);
        }
    }
    assert!(compared > 100);
    listed(&design)
}

const ALL: u64 = 0x3fff;

#[test]
fn each_kind_holds_its_data_and_corrupts_a_collision() {
    let store = Store::new(Ram::new(64), u64::MAX, ALL);
    assert_eq!(check(&store, 63, None, 0), ["64 63 block_ram 2"]);
    assert_eq!(check(&store, 63, None, 1000), ["64 63 lut_ram 0"]);
    assert_eq!(check(&store, 63, None, 250), ["64 36 block_ram 1", "64 27 lut_ram 0"]);
    assert_eq!(check(&Store::new(Ram::new(1), u64::MAX, ALL), 0, None, 0), ["1 63 register_ram 0"]);
}

#[test]
fn only_the_bits_that_vary_and_are_read_are_stored() {
    assert_eq!(check(&Store::new(Ram::new(8192), 0xf0ff_ff0f_0003, ALL), 8191, None, 50), ["8192 25 block_ram 12"]);
    assert_eq!(listed(&print(&Store::new(Ram::new(64), 2, ALL), "top", 50)), [""; 0]);
}

#[test]
fn only_the_entries_that_can_be_read_are_stored() {
    assert_eq!(check(&Store::new(Ram::sparse(0x0903), 0xfd, ALL), 0x0903, None, 50), ["16 7 lut_ram 0"]);
    assert_eq!(check(&Store::new(Ram::sparse(0), u64::MAX, ALL), 0, None, 50), ["1 63 register_ram 0"]);
    assert_eq!(check(&Store::new(Ram::new(16), u64::MAX, 0b1010), 15, None, 100), ["4 63 lut_ram 0"]);
    assert_eq!(check(&Store::new(Ram::new(1536), 0x1f_ffff_fffd, ALL), 2047, Some(1536), 50), ["1536 36 block_ram 3"]);
}

#[test]
fn a_memory_that_is_never_written_or_never_read_is_left_out() {
    bench!(Top(reads: bool, writes: bool) {
        data: Output<8>,
        memory: Ram<Bits<8>, Bits<8>> = Ram::new(256),
        reads: Constant<Bit> = Constant::new(reads),
        writes: Constant<Bit> = Constant::new(writes),
    });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            clock!(self, clock, memory);
            self.memory.read.next = self.reads.val();
            self.memory.read_address.next = self.a.val();
            self.memory.write.next = self.writes.val() && self.reset.val();
            self.memory.write_address.next = self.b.val();
            self.memory.write_data.next = self.a.val();
            self.data.next = self.memory.data.val();
        }
    }
    for (reads, writes) in [(true, true), (true, false), (false, true)] {
        assert_eq!(print(&Top::new(reads, writes), "top", 50).contains("memory"), reads && writes);
    }
}

#[test]
fn an_asynchronous_memory_keeps_the_fields_of_a_wide_record() {
    bench!(Top(mask: u32) { data: Output<72>, memory: LutRam<Bits<8>, Job> = LutRam::sparse(mask), });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            clock!(self, clock, memory);
            self.memory.read_address.next = self.a.val();
            self.memory.write.next = self.word.val().get_bit(0);
            self.memory.write_address.next = self.b.val();
            self.memory.write_data.next = self.word.val().into();
            self.memory.write_data.next.payload = self.word.val().get_bits::<60>(1);
            self.data.next = self.memory.data.val().into();
        }
    }
    for (mask, list) in [(0x83, "8 72 async_ram 0"), (0, "1 72 register_ram 0")] {
        let mut top = Top::new(mask);
        let design = print(&top, "top", 50);
        for (verilog, rust) in in_icarus(&top, &design).into_iter().zip(in_rust(&mut top)).skip(200) {
            assert_eq!(verilog, [Some(rust[0])]);
        }
        assert_eq!(listed(&design), [list]);
    }
}

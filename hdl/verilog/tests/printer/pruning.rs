//! An option that is off, or a size that is small, removes its blocks, fields and ports.

use crate::bench::*;
use crate::tools::ports;

#[derive(LogicBlock, Default)]
struct Counter {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    step: Signal<In, Bit>,
    by: Signal<In, Bits<8>>,
    total: Output<8>,
    sum: DFF<Bits<8>>,
}

impl Logic for Counter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sum);
        self.total.next = self.sum.q.val();
        if self.step.val() {
            self.sum.d.next = self.sum.q.val() + self.by.val();
        }
        if self.reset.val() {
            self.sum.d.next = 0.into();
        }
    }
}

bench!(Machine(extra: bool, cells: u64) {
    total: Output<8>,
    number: Output<3>,
    has_extra: Constant<Bit> = Constant::new(extra),
    cell_mask: Constant<Bits<3>> = Constant::new((cells - 1).into()),
    phase: DFF<Phase>,
    first: DFF<Job>,
    second: DFF<Job>,
    counter: Counter,
});

impl Logic for Machine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, first, second);
        clock!(self, clock, counter);
        match self.phase.q.val() {
            Phase::Idle => {
                self.first.d.next = self.word.val().into();
                self.first.d.next.cell =
                    self.first.q.val().cell ^ (self.a.val().get_bits::<3>(0) & self.cell_mask.val());
                self.phase.d.next = Phase::Busy;
            }
            Phase::Busy => {
                self.second.d.next = self.first.q.val();
                self.phase.d.next = Phase::ReadOut;
                if self.has_extra.val() {
                    self.phase.d.next = Phase::Extra;
                }
            }
            _ => {
                self.first.d.next.cell = self.second.q.val().cell;
                self.phase.d.next = Phase::Idle;
            }
        }
        self.counter.reset.next = self.reset.val();
        self.counter.step.next = self.phase.q.val() == Phase::Extra;
        self.counter.by.next = self.b.val();
        self.total.next = self.counter.total.val();
        self.number.next = self.first.q.val().cell;
        if self.reset.val() {
            self.phase.d.next = Phase::Idle;
            self.first.d.next.cell = 0.into();
        }
    }
}

#[test]
fn an_option_that_is_off_takes_its_state_its_block_and_its_pin() {
    let [on, off] = [true, false].map(|extra| agrees(Machine::new(extra, 8)));
    assert!(on.contains("module top__counter") && on.contains("PHASE_EXTRA"));
    assert!(!off.contains("counter") && !off.contains("PHASE_EXTRA") && off.contains("assign total = 8'd0;"));
    assert_eq!(ports(&on, "top", ["a", "b", "word"]), ["a", "b"]);
    assert_eq!(ports(&off, "top", ["a", "b", "word"]), ["a"]);
}

#[test]
fn a_mask_narrows_a_ring_of_registers() {
    let [eight, two, one] = [8, 2, 1].map(|cells| agrees(Machine::new(true, cells)));
    assert!(eight.contains("reg [2:0] second_cell;") && !eight.contains("payload"));
    assert!(two.contains("reg second_cell;"));
    assert!(!one.contains("first") && !one.contains("second"));
}

#[test]
fn a_counter_with_no_reset_is_no_constant() {
    bench!(Top { y: Output<8>, count: DFF<Bits<8>>, });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            clock!(self, clock, count);
            self.count.d.next = self.count.q.val() + 1;
            self.y.next = self.count.q.val();
        }
    }
    assert!(print(&Top::new()).contains("count <= count + 8'd1;"));
}

//! The Verilog means what the Rust means, also where rust-hdl's own does not.

use crate::bench::*;

#[test]
fn arithmetic_has_the_precedence_and_the_widths_of_rust() {
    bench!(Top {
        masked: Flag,
        sum_below: Flag,
        inverse_is: Flag,
        cast_sum: Output<16>,
        shifted: Output<8>,
        nested: Output<8>,
        carried: Output<8>,
        product: Output<32>,
        wide: Output<100>,
    });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            self.masked.next = self.a.val() & self.b.val() == 64;
            self.sum_below.next = self.a.val() + self.b.val() < 100;
            self.inverse_is.next = !self.a.val() == 55;
            self.cast_sum.next = bit_cast::<16, 8>(self.a.val() + self.b.val());
            self.shifted.next = (self.a.val() << 3) >> self.b.val().get_bits::<3>(0);
            self.nested.next = 7 - (self.a.val() - (self.b.val() ^ self.a.val() & 0x3c | 1));
            self.carried.next = self.a.val() + self.b.val().get_bit(0) + (self.a.val() >= self.b.val());
            self.product.next = self.word.val().get_bits::<16>(0) * self.word.val().get_bits::<16>(16);
            self.wide.next = (bit_cast::<100, 64>(self.word.val()) << self.a.val()) - 0x1_0000_0000_u64;
        }
    }
    agrees(Top::new());
}

#[test]
fn any_expression_can_be_sliced() {
    bench!(Top {
        of_sum: Output<4>,
        past_the_top: Output<8>,
        nibble: Output<4>,
        next_bit: Flag,
        replaced: Output<64>,
        reduced: Flag,
    });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            self.of_sum.next = (self.a.val() + self.b.val()).get_bits::<4>(3);
            self.past_the_top.next = (self.a.val() - 1).get_bits::<8>(self.b.val().get_bits::<3>(0).index());
            self.nibble.next = self.word.val().get_bits::<4>(self.a.val().get_bits::<4>(0).index() * 4);
            self.next_bit.next = self.word.val().get_bit(self.a.val().get_bits::<3>(0).index() + 1)
                ^ self.word.val().get_bit((self.b.val().get_bits::<3>(0) + 1).index());
            self.replaced.next = (!self.word.val())
                .replace_bit(self.a.val().get_bits::<6>(0).index(), self.b.val().get_bit(0))
                .replace_bit(63, true);
            self.reduced.next =
                (self.a.val() | self.b.val()).all() || !(self.a.val() & 0x11).any() && self.b.val().xor();
        }
    }
    agrees(Top::new());
}

#[test]
fn loops_and_matches_are_unrolled() {
    bench!(Top {
        count: Output<4>,
        chosen: Output<8>,
        matched: Output<8>,
        fixed: Output<8>,
        sums: [Signal<Local, Bits<8>>; 4],
        weights: Vec<Constant<Bits<8>>> = [3, 5, 7, 11].map(|weight| Constant::new(weight.into())).into(),
        none: Vec<DFF<Bit>>,
    });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            self.count.next = 0.into();
            self.chosen.next = 0.into();
            for i in 0..8 {
                if self.a.val().get_bit(i) {
                    self.count.next = self.count.val() + 1;
                }
            }
            for i in 0..5 {
                if self.b.val().get_bits::<3>(0) == i {
                    self.chosen.next = self.a.val() >> (i + 1);
                }
            }
            for i in 0..4 {
                self.sums[i].next = self.weights[3 - i].val();
                if i > 0 && self.sums[i - 1].val() < self.a.val() {
                    self.sums[i].next = self.sums[i - 1].val() + self.word.val().get_bits::<8>(8 * i);
                }
            }
            for i in 0..self.none.len() {
                self.none[i].d.next = true;
            }
            match self.a.val().get_bits::<4>(0).index() {
                0 => self.matched.next = self.b.val(),
                0xc => self.matched.next = 0.into(),
                16 => self.matched.next = 1.into(),
                _ => self.matched.next = self.sums[3].val(),
            }
            self.fixed.next = self.weights[2].val();
        }
    }
    agrees(Top::new());
}

#[test]
fn fields_have_names_at_any_depth() {
    bench!(Top {
        whole: Output<72>,
        same: Flag,
        picked: Flag,
        job: DFF<Job>,
        arriving: Signal<Local, Job>,
        usual: Constant<Job> = Constant::new(0x1234_5c78.into()),
        cell: Signal<Local, Bits<3>>,
        job_cell: Signal<Local, Bits<3>>,
    });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            dff_setup!(self, clock, job);
            self.arriving.next = self.word.val().into();
            self.cell.next = self.a.val().get_bits::<3>(0);
            self.job_cell.next = self.cell.val() + self.job.q.val().cell;
            match self.job.q.val().phase {
                Phase::Idle => self.job.d.next = self.arriving.val(),
                Phase::Busy => {
                    self.job.d.next.slot.time = self.job.q.val().slot.time + self.usual.val().slot.time;
                    self.job.d.next.cell = self.job_cell.val();
                    self.job.d.next.phase = Phase::ReadOut;
                }
                Phase::ReadOut => self.job.d.next = self.usual.val(),
                Phase::Extra => self.job.d.next.phase = Phase::Idle,
            }
            if self.reset.val() {
                self.job.d.next = 0.into();
            }
            self.whole.next = self.job.q.val().into();
            self.same.next = self.job.q.val() == self.arriving.val();
            self.picked.next = self.job.q.val().slot.time.get_bit(3) && self.job.q.val().payload.any();
        }
    }
    let design = agrees(Top::new());
    for text in ["reg [5:0] job_slot_time;", "localparam [1:0] PHASE_READ_OUT = 2'd2;", " cell_;", " job_cell_2;"] {
        assert!(design.contains(text), "{text} in\n{design}");
    }
    assert_eq!(design.matches("\nmodule ").count(), 1);
    assert!(!design.contains("initial") && !design.contains("job_payload <= job_payload"));
}

#[test]
fn a_signal_is_read_with_the_value_assigned_so_far() {
    bench!(Top { earlier: Output<8>, later: Output<8>, wrapped: Flag, count: DFF<Bits<8>>, is_zero: DFF<Bit>, });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            dff_setup!(self, clock, count, is_zero);
            self.later.next = self.a.val();
            self.earlier.next = self.later.val();
            self.later.next = self.count.q.val();
            self.count.d.next = self.count.d.val() + 1;
            self.is_zero.d.next = !self.count.d.val().any();
            if self.reset.val() {
                self.count.d.next = 0.into();
            }
            self.wrapped.next = self.is_zero.q.val();
        }
    }
    let top = Top::new();
    for (turn, (outputs, inputs)) in in_icarus(&top, &print(&top)).into_iter().zip(inputs()).enumerate().skip(1) {
        let count = turn as u128 % 256;
        assert_eq!(outputs, [inputs.a.into(), count, (count == 0).into()].map(Some));
    }
}

#[derive(LogicInterface, Default)]
#[join = "Source"]
struct Sink {
    valid: Signal<In, Bit>,
    job: Signal<In, Job>,
    ready: Signal<Out, Bit>,
}

#[derive(LogicInterface, Default)]
#[join = "Sink"]
struct Source {
    valid: Signal<Out, Bit>,
    job: Signal<Out, Job>,
    ready: Signal<In, Bit>,
}

/// `valid` goes one way through it and `ready` the other, with no clock.
#[derive(LogicBlock, Default)]
struct Filter {
    sink: Sink,
    source: Source,
}

impl Logic for Filter {
    #[hdl_gen]
    fn update(&mut self) {
        self.source.valid.next = self.sink.valid.val();
        self.sink.ready.next = self.source.ready.val();
        self.source.job.next = self.sink.job.val();
        self.source.job.next.cell = self.sink.job.val().cell + 1;
        if self.sink.job.val().cell == 7 {
            self.source.valid.next = false;
            self.sink.ready.next = true;
        }
    }
}

#[derive(LogicBlock, Default)]
struct Chain {
    sink: Sink,
    source: Source,
    filters: [Filter; 2],
}

impl Logic for Chain {
    #[hdl_gen]
    fn update(&mut self) {
        Sink::link(&mut self.sink, &mut self.filters[0].sink);
        for i in 0..1 {
            self.filters[i + 1].sink.valid.next = self.filters[i].source.valid.val();
            self.filters[i + 1].sink.job.next = self.filters[i].source.job.val();
            self.filters[i].source.ready.next = self.filters[i + 1].sink.ready.val();
        }
        Source::link(&mut self.source, &mut self.filters[1].source);
    }
}

#[test]
fn blocks_that_read_each_other_form_no_loop() {
    bench!(Top { ready: Flag, number: Output<3>, chain: Chain, last: Filter, });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            self.chain.sink.valid.next = self.a.val().get_bit(0);
            self.chain.sink.job.next = self.word.val().into();
            Source::join(&mut self.chain.source, &mut self.last.sink);
            self.last.source.ready.next = self.last.source.valid.val() && self.b.val().get_bit(0);
            self.ready.next = self.chain.sink.ready.val();
            self.number.next = self.last.source.job.val().cell;
        }
    }
    let design = agrees(Top::new());
    assert!(design.contains("module top__chain__filters_1 (") && design.contains("input wire [2:0] sink_job_cell"));
}

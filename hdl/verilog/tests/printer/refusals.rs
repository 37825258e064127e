//! What has no exact Verilog is a panic that names the block and the signal.

use crate::bench::*;

const LIMIT: u64 = 7;
const ONE: usize = 1;

/// A test that a block with this `update` is refused with this message.
macro_rules! refused {
    ($test:ident, $message:literal, $($update:tt)+) => {
        #[test]
        #[should_panic = $message]
        fn $test() {
            #[derive(LogicBlock, Default)]
            struct Top {
                a: Signal<In, Bits<8>>,
                narrow: Signal<In, Bits<2>>,
                y: Output<8>,
                x: [Signal<Local, Bits<8>>; 4],
                count: DFF<Bits<8>>,
            }
            impl Logic for Top {
                $($update)+
            }
            print(&Top::default());
        }
    };
}

refused! { a_literal_that_does_not_fit, "top: in the value of `y.next`: 300 does not fit in 8 bits",
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.a.val() + 300;
    }
}

refused! { a_rust_constant, "top: in the value of `y.next`: `LIMIT` is not a signal or a `Constant`",
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.a.val() + LIMIT;
    }
}

refused! { a_rust_constant_as_a_pattern, "top: the pattern `ONE` is not a number or a variant",
    #[hdl_gen]
    fn update(&mut self) {
        match self.a.val().index() {
            ONE => self.y.next = 1.into(),
            _ => self.y.next = 0.into(),
        }
    }
}

refused! { a_latch, "top: `y` is not assigned on every path",
    #[hdl_gen]
    fn update(&mut self) {
        if self.a.val().any() {
            self.y.next = 1.into();
        }
    }
}

refused! { a_read_of_a_latch, "`x_0` is read where not every path has assigned it",
    #[hdl_gen]
    fn update(&mut self) {
        if self.a.val().any() {
            self.x[0].next = 1.into();
        }
        self.y.next = self.x[0].val();
    }
}

refused! { an_open_input, "top: `count_clock` is not assigned on every path",
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.count.q.val();
    }
}

refused! { a_signal_as_an_index, "top: in the value of `y.next`: the index `narrow$val()$index()` is not",
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.x[self.narrow.val().index()].val();
    }
}

refused! { arithmetic_on_an_index, "top: in the value of `y.next`: `.index()` or `.into()` hides the width",
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = (self.narrow.val().index() + 1).to_bits();
    }
}

refused! { an_assignment_to_an_input, "top: `a.next` is not the block's to assign",
    #[hdl_gen]
    fn update(&mut self) {
        self.a.next = 1.into();
    }
}

refused! { a_guard_that_splits_an_arm, "top: the arm `1` repeats another; guards are not supported",
    #[hdl_gen]
    fn update(&mut self) {
        match self.a.val().index() {
            1 if self.narrow.val().any() => self.y.next = 2.into(),
            1 => self.y.next = 1.into(),
            _ => self.y.next = 0.into(),
        }
    }
}

#[test]
#[should_panic = "a combinational loop: top.y, which follows top.x"]
fn a_loop() {
    bench!(Top { y: Output<8>, x: Signal<Local, Bits<8>>, });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            self.y.next = self.x.val() | self.a.val();
            self.x.next = self.y.val();
        }
    }
    print(&Top::new());
}

#[test]
#[should_panic = "top: `memory` is written in Verilog"]
fn verilog_by_hand() {
    bench!(Top { memory: ROM<Bits<8>, 2> = ROM::new([(0.into(), 1.into())].into()), });
    impl Logic for Top {
        #[hdl_gen]
        fn update(&mut self) {
            self.memory.address.next = 0.into();
        }
    }
    print(&Top::new());
}

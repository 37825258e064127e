//! An AXI4-Lite slave that takes one write and one read at a time.
//!
//! A write needs its address and data together, and takes three clocks; a read takes four. An address with no
//! register, one that is not aligned, or a write of less than the whole word gets SLVERR and has no effect. Every output is a register.

use super::Access;
use crate::base::*;

const SLVERR: usize = 2;

hardware! {
    pub struct AxiLite(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub awaddr: Signal<In, Bits<8>>,
        pub awvalid: Signal<In, Bit>,
        pub wdata: Signal<In, Bits<32>>,
        pub wstrb: Signal<In, Bits<4>>,
        pub wvalid: Signal<In, Bit>,
        /// Both AWREADY and WREADY.
        pub wready: Signal<Out, Bit>,
        pub bresp: Signal<Out, Bits<2>>,
        pub bvalid: Signal<Out, Bit>,
        pub bready: Signal<In, Bit>,
        pub araddr: Signal<In, Bits<8>>,
        pub arvalid: Signal<In, Bit>,
        pub arready: Signal<Out, Bit>,
        pub rdata: Signal<Out, Bits<32>>,
        pub rresp: Signal<Out, Bits<2>>,
        pub rvalid: Signal<Out, Bit>,
        pub rready: Signal<In, Bit>,
        pub write: Signal<Out, Access>,
        pub read: Signal<Out, Access>,
        /// The register that `read` names, one clock later.
        pub value: Signal<In, Bits<32>>,
        taking_write: DFF<Bit>,
        writing: DFF<Access>,
        write_response: DFF<Bits<2>>,
        answering_write: DFF<Bit>,
        taking_read: DFF<Bit>,
        reading: DFF<Access>,
        read_taken: DFF<Bit>,
        mapped: DFF<Bit>,
        read_response: DFF<Bits<2>>,
        read_data: DFF<Bits<32>>,
        answering_read: DFF<Bit>,
        map_end: Constant<Bits<8>> = constant(4 * harqack_regs::Register::ALL.len()),
        slverr: Constant<Bits<2>> = constant(SLVERR),
    }
}

impl Logic for AxiLite {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taking_write, writing, write_response, answering_write, taking_read, reading);
        dff_setup!(self, clock, read_taken, read_response, read_data, answering_read, mapped);
        self.wready.next = self.taking_write.q.val();
        self.bresp.next = self.write_response.q.val();
        self.bvalid.next = self.answering_write.q.val();
        self.write.next = self.writing.q.val();
        self.taking_write.d.next =
            self.awvalid.val() && self.wvalid.val() && !self.taking_write.q.val() && !self.answering_write.q.val();
        self.writing.d.next.write = false;
        self.writing.d.next.read = false;
        if self.bready.val() {
            self.answering_write.d.next = false;
        }
        if self.taking_write.q.val() {
            self.writing.d.next.data = self.wdata.val();
            self.writing.d.next.register = self.awaddr.val().get_bits::<5>(2).into();
            self.answering_write.d.next = true;
            self.write_response.d.next = self.slverr.val();
            if (self.awaddr.val() < self.map_end.val())
                && !self.awaddr.val().get_bits::<2>(0).any()
                && self.wstrb.val().all()
            {
                self.writing.d.next.write = true;
                self.write_response.d.next = 0.into();
            }
        }

        self.arready.next = self.taking_read.q.val();
        self.rdata.next = self.read_data.q.val();
        self.rresp.next = self.read_response.q.val();
        self.rvalid.next = self.answering_read.q.val();
        self.read.next = self.reading.q.val();
        self.taking_read.d.next =
            self.arvalid.val() && !self.taking_read.q.val() && !self.read_taken.q.val() && !self.answering_read.q.val();
        self.read_taken.d.next = self.taking_read.q.val();
        // The address is steady from the clock before it is taken.
        self.reading.d.next = 0.into();
        if self.taking_read.d.val() {
            self.reading.d.next.register = self.araddr.val().get_bits::<5>(2).into();
            self.reading.d.next.read =
                (self.araddr.val() < self.map_end.val()) && !self.araddr.val().get_bits::<2>(0).any();
        }
        self.mapped.d.next = self.reading.q.val().read;
        if self.rready.val() {
            self.answering_read.d.next = false;
        }
        if self.read_taken.q.val() {
            self.answering_read.d.next = true;
            self.read_data.d.next = 0.into();
            self.read_response.d.next = self.slverr.val();
            if self.mapped.q.val() {
                self.read_data.d.next = self.value.val();
                self.read_response.d.next = 0.into();
            }
        }

        if self.reset.val() {
            self.taking_write.d.next = false;
            self.writing.d.next.write = false;
            self.write_response.d.next = 0.into();
            self.answering_write.d.next = false;
            self.taking_read.d.next = false;
            self.reading.d.next.read = false;
            self.read_taken.d.next = false;
            self.read_response.d.next = 0.into();
            self.read_data.d.next = 0.into();
            self.answering_read.d.next = false;
        }
    }
}

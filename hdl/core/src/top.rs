//! The core's ports.

use crate::base::*;
use crate::bus::{AxiLite, Registers};
use crate::engine::Engine;

hardware! {
    pub struct Core(build) {
        pub aclk: Signal<In, Clock>,
        /// Synchronous.
        pub aresetn: Signal<In, Bit>,
        pub s_axil_awaddr: Signal<In, Bits<8>>,
        pub s_axil_awvalid: Signal<In, Bit>,
        pub s_axil_awready: Signal<Out, Bit>,
        pub s_axil_wdata: Signal<In, Bits<32>>,
        pub s_axil_wstrb: Signal<In, Bits<4>>,
        pub s_axil_wvalid: Signal<In, Bit>,
        pub s_axil_wready: Signal<Out, Bit>,
        pub s_axil_bresp: Signal<Out, Bits<2>>,
        pub s_axil_bvalid: Signal<Out, Bit>,
        pub s_axil_bready: Signal<In, Bit>,
        pub s_axil_araddr: Signal<In, Bits<8>>,
        pub s_axil_arvalid: Signal<In, Bit>,
        pub s_axil_arready: Signal<Out, Bit>,
        pub s_axil_rdata: Signal<Out, Bits<32>>,
        pub s_axil_rresp: Signal<Out, Bits<2>>,
        pub s_axil_rvalid: Signal<Out, Bit>,
        pub s_axil_rready: Signal<In, Bit>,
        pub s_axis_tdata: Signal<In, Bits<32>>,
        /// Exported only if the build has it.
        pub s_axis_tlast: Signal<In, Bit>,
        pub s_axis_tvalid: Signal<In, Bit>,
        pub s_axis_tready: Signal<Out, Bit>,
        pub m_axis_tdata: Signal<Out, Bits<32>>,
        pub m_axis_tlast: Signal<Out, Bit>,
        pub m_axis_tvalid: Signal<Out, Bit>,
        pub m_axis_tready: Signal<In, Bit>,
        pub irq: Signal<Out, Bit>,
        /// `Status.idle`.
        pub idle: Signal<Out, Bit>,
        axi_lite: AxiLite,
        registers: Registers,
        engine: Engine,
        has_tlast: Constant<Bit> = flag(build.tlast),
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, aclk, axi_lite, registers, engine);
        self.axi_lite.reset.next = !self.aresetn.val();
        self.axi_lite.awaddr.next = self.s_axil_awaddr.val();
        self.axi_lite.awvalid.next = self.s_axil_awvalid.val();
        self.s_axil_awready.next = self.axi_lite.wready.val();
        self.axi_lite.wdata.next = self.s_axil_wdata.val();
        self.axi_lite.wstrb.next = self.s_axil_wstrb.val();
        self.axi_lite.wvalid.next = self.s_axil_wvalid.val();
        self.s_axil_wready.next = self.axi_lite.wready.val();
        self.s_axil_bresp.next = self.axi_lite.bresp.val();
        self.s_axil_bvalid.next = self.axi_lite.bvalid.val();
        self.axi_lite.bready.next = self.s_axil_bready.val();
        self.axi_lite.araddr.next = self.s_axil_araddr.val();
        self.axi_lite.arvalid.next = self.s_axil_arvalid.val();
        self.s_axil_arready.next = self.axi_lite.arready.val();
        self.s_axil_rdata.next = self.axi_lite.rdata.val();
        self.s_axil_rresp.next = self.axi_lite.rresp.val();
        self.s_axil_rvalid.next = self.axi_lite.rvalid.val();
        self.axi_lite.rready.next = self.s_axil_rready.val();
        self.axi_lite.value.next = self.registers.value.val();

        self.registers.reset.next = !self.aresetn.val();
        self.registers.write.next = self.axi_lite.write.val();
        self.registers.read.next = self.axi_lite.read.val();
        self.registers.engine.next = self.engine.status.val();
        self.registers.events.ready.next = self.engine.events.ready.val();
        self.registers.codebooks.valid.next = self.engine.codebooks.valid.val();
        self.registers.codebooks.data.next = self.engine.codebooks.data.val().data;
        self.irq.next = self.registers.irq.val();
        self.idle.next = self.registers.idle.val();

        self.engine.reset.next = self.registers.mode.val().stopped;
        self.engine.restart.next = self.registers.mode.val().restart;
        self.engine.sweep.next = self.registers.mode.val().sweep;
        self.engine.tables.next = self.registers.tables.val();
        self.engine.flagged.next = self.registers.flagged.val();
        self.engine.listing.next = self.registers.listing.val();

        self.s_axis_tready.next = self.registers.mode.val().streaming && self.engine.events.ready.val();
        self.m_axis_tvalid.next = self.registers.mode.val().streaming && self.engine.codebooks.valid.val();
        self.m_axis_tdata.next = self.engine.codebooks.data.val().data;
        self.m_axis_tlast.next = self.engine.codebooks.data.val().last;
        self.engine.events.data.next = 0.into();
        if self.registers.mode.val().streaming {
            self.engine.events.valid.next = self.s_axis_tvalid.val();
            self.engine.events.data.next.data = self.s_axis_tdata.val();
            if self.has_tlast.val() {
                self.engine.events.data.next.has_last = true;
                self.engine.events.data.next.last = self.s_axis_tlast.val();
            }
            self.engine.codebooks.ready.next = self.m_axis_tready.val();
        } else {
            self.engine.events.valid.next = self.registers.events.valid.val();
            self.engine.events.data.next.data = self.registers.events.data.val();
            self.engine.codebooks.ready.next = self.registers.codebooks.ready.val();
        }
    }
}

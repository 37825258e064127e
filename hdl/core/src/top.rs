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
        streaming: Signal<Local, Bit>,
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
        self.registers.settings.next = self.engine.settings.val();
        self.registers.event_ready.next = self.engine.event_ready.val();
        self.registers.codebook_valid.next = self.engine.codebook_valid.val();
        self.registers.codebook_word.next = self.engine.codebook_beat.val().data;
        self.registers.engine_idle.next = self.engine.idle.val();
        self.registers.sps.next = self.engine.sps.val();
        self.registers.record_taken.next = self.engine.record_taken.val();
        self.registers.report_answered.next = self.engine.report_answered.val();
        self.registers.fault.next = self.engine.fault.val();
        self.registers.scanned.next = self.engine.scanned.val();
        self.registers.scanned_context.next = self.engine.scanned_context.val();
        self.irq.next = self.registers.irq.val();
        self.idle.next = self.registers.idle.val();

        self.engine.reset.next = self.registers.stopped.val();
        self.engine.tables.next = self.registers.tables.val();
        self.engine.sweep.next = self.registers.sweep.val();
        self.engine.flagged.next = self.registers.flagged.val();

        self.streaming.next = !self.registers.window.val() && !self.registers.stopped.val();
        self.s_axis_tready.next = self.streaming.val() && self.engine.event_ready.val();
        self.m_axis_tvalid.next = self.streaming.val() && self.engine.codebook_valid.val();
        self.m_axis_tdata.next = self.engine.codebook_beat.val().data;
        self.m_axis_tlast.next = self.engine.codebook_beat.val().last;
        self.engine.event_valid.next = self.s_axis_tvalid.val();
        self.engine.event_word.next = self.s_axis_tdata.val();
        self.engine.codebook_ready.next = self.m_axis_tready.val();
        if self.registers.window.val() {
            self.engine.event_valid.next = self.registers.event_valid.val();
            self.engine.event_word.next = self.registers.event_word.val();
            self.engine.codebook_ready.next = self.registers.codebook_ready.val();
        }
    }
}

//! The FFI edge: the Verilated core as its ports and a clock.
#![allow(unsafe_code)]

use super::Variant;
use std::ffi::{c_int, c_void};
use std::io;
use std::path::Path;
use std::ptr::NonNull;
use verilated::vcd::{Vcd, VcdC};

/// The core's ports. Set the inputs, and call [`Model::clock`] to update the outputs.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
#[non_exhaustive]
#[allow(missing_docs, reason = "they have their AXI names")]
pub struct Ports {
    pub wdata: u32,
    pub rdata: u32,
    pub s_tdata: u32,
    pub m_tdata: u32,
    pub resetn: bool,
    pub awaddr: u8,
    pub awvalid: bool,
    pub awready: bool,
    pub wstrb: u8,
    pub wvalid: bool,
    pub wready: bool,
    pub bresp: u8,
    pub bvalid: bool,
    pub bready: bool,
    pub araddr: u8,
    pub arvalid: bool,
    pub arready: bool,
    pub rresp: u8,
    pub rvalid: bool,
    pub rready: bool,
    pub s_tvalid: bool,
    pub s_tready: bool,
    pub m_tlast: bool,
    pub m_tvalid: bool,
    pub m_tready: bool,
    pub irq: bool,
    pub idle: bool,
}

unsafe extern "C" {
    safe fn harqack_model_new(one_cell: bool, seed: c_int) -> NonNull<c_void>;
    fn harqack_model_free(model: NonNull<c_void>);
    fn harqack_model_fall(model: NonNull<c_void>, ports: &Ports);
    fn harqack_model_rise(model: NonNull<c_void>, ports: &mut Ports);
    fn harqack_model_trace(model: NonNull<c_void>, vcd: *mut VcdC);
}

/// The exported Verilog under Verilator. Its registers and memories start at random.
pub struct Model {
    model: NonNull<c_void>,
    vcd: Option<Vcd>,
    cycles: u64,
    /// Its ports.
    pub ports: Ports,
}

impl Model {
    /// A core that has not been reset.
    pub fn new(variant: Variant, seed: u64) -> Self {
        // Verilator takes 0 to mean a seed from the clock.
        let model = harqack_model_new(variant == Variant::OneCell, (seed % 0x7fff_fffe) as c_int + 1);
        Self { model, vcd: None, cycles: 0, ports: Ports::default() }
    }

    /// Writes every signal to a VCD file from now on.
    pub fn trace(&mut self, path: &Path) -> io::Result<()> {
        if self.vcd.is_some() {
            return Err(io::Error::other("the core is being traced already"));
        }
        // Verilator does not say why it cannot open a file.
        std::fs::File::create(path)?;
        let vcd = self.vcd.insert(Vcd::default());
        // SAFETY: both pointers are live, and `drop` closes the trace before it frees the model.
        unsafe { harqack_model_trace(self.model, vcd.0) };
        vcd.open(path)
    }

    /// One clock. The trace shows it as 8 ns.
    #[inline]
    pub fn clock(&mut self) {
        // SAFETY: the model is live, and `Ports` has the shim's layout.
        unsafe { harqack_model_fall(self.model, &self.ports) };
        self.vcd.iter_mut().for_each(|vcd| vcd.dump(8000 * self.cycles));
        // SAFETY: as above; Verilator keeps a one-bit output at 0 or 1, so each is a valid `bool`.
        unsafe { harqack_model_rise(self.model, &mut self.ports) };
        self.vcd.iter_mut().for_each(|vcd| vcd.dump(8000 * self.cycles + 4000));
        self.cycles += 1;
    }

    /// Clocks so far.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }
}

impl Drop for Model {
    fn drop(&mut self) {
        self.vcd = None;
        // SAFETY: the model came from `harqack_model_new`, and is not used again.
        unsafe { harqack_model_free(self.model) };
    }
}

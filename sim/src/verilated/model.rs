//! The FFI edge: the Verilated core as its ports and a clock.
#![allow(unsafe_code)]

use super::Variant;
use super::compile::{self, CompileError};
use harqack_regs::Build;
use std::ffi::{CString, c_char, c_int, c_void};
use std::io;
use std::mem::ManuallyDrop;
use std::path::Path;
use std::ptr::NonNull;
use std::sync::OnceLock;
// It builds Verilator's runtime for the cores that are linked in.
use verilated as _;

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
    /// Only a build with `tlast` has it.
    pub s_tlast: bool,
    pub s_tvalid: bool,
    pub s_tready: bool,
    pub m_tlast: bool,
    pub m_tvalid: bool,
    pub m_tready: bool,
    pub irq: bool,
    pub idle: bool,
}

/// The shim's functions for one core.
#[derive(Debug)]
#[repr(C)]
struct Api {
    create: extern "C" fn(seed: c_int) -> NonNull<c_void>,
    free: unsafe extern "C" fn(model: NonNull<c_void>),
    clock: unsafe extern "C" fn(model: NonNull<c_void>, ports: &mut Ports, cycle: u64),
    trace: unsafe extern "C" fn(model: NonNull<c_void>, path: *const c_char) -> bool,
}

unsafe extern "C" {
    safe fn harqack_api_Full() -> &'static Api;
    safe fn harqack_api_OneCell() -> &'static Api;
}

/// A build of the core, compiled for simulation. Any number of [`Core`](super::Core)s, on any threads, can share it.
#[derive(Clone, Copy, Debug)]
pub struct Design(&'static Api);

impl Design {
    /// The builds of [`Variant`] are linked in. Any other is exported and compiled, which takes some seconds, and needs
    /// `verilator` and `c++` (or `$CXX`). The result is kept in `$HARQACK_CACHE`, else in `harqack` under the user's
    /// cache folder, and stays loaded until the process ends.
    ///
    /// # Errors
    ///
    /// A size is out of range, a tool is missing or fails, or the cache cannot be written.
    pub fn new(build: &Build) -> Result<Self, CompileError> {
        Self::prepare(build, false, &|_| ())
    }

    /// With `trace`, its cores can write a VCD file. `progress` is called before any compiling, with the cache's folder.
    #[doc(hidden)]
    pub fn prepare(build: &Build, trace: bool, progress: &dyn Fn(&Path)) -> Result<Self, CompileError> {
        build.check().map_err(CompileError::Build)?;
        let verilog = match (compile::substitute(), *build) {
            (Some(path), _) => std::fs::read_to_string(&path)
                .map_err(|error| CompileError::Load(format!("HARQACK_VERILOG: {}: {error}", path.display())))?,
            (None, Build::DEFAULT) => return Ok(Self(harqack_api_Full())),
            (None, Build::ONE_CELL) => return Ok(Self(harqack_api_OneCell())),
            (None, _) => harqack_hdl::verilog(build, "harqack"),
        };
        let library = compile::library(&verilog, trace, progress)?;
        Self::load(&library).map_err(|error| {
            CompileError::Load(format!("cannot load the compiled core ({error}); delete {}", library.display()))
        })
    }

    /// It can fail only if `HARQACK_VERILOG` is set.
    pub(super) fn named(variant: Variant) -> Self {
        static DESIGNS: [OnceLock<Design>; 2] = [const { OnceLock::new() }; 2];
        let design = || Self::prepare(&variant.build(), true, &|_| ()).unwrap_or_else(|error| panic!("{error}"));
        *DESIGNS[variant as usize].get_or_init(design)
    }

    fn load(path: &Path) -> Result<Self, libloading::Error> {
        // SAFETY: `compile` made the library from the shim, so its initializers are Verilator's, and the symbol has this
        // type. The library is never unloaded, so its functions are static.
        unsafe {
            let library = ManuallyDrop::new(libloading::Library::new(path)?);
            Ok(Self(library.get::<extern "C" fn() -> &'static Api>(compile::SYMBOL)?()))
        }
    }
}

/// The exported Verilog under Verilator. Its registers and memories start at random.
pub struct Model {
    api: &'static Api,
    model: NonNull<c_void>,
    cycles: u64,
    /// Its ports.
    pub ports: Ports,
}

impl Model {
    /// A core that has not been reset.
    pub fn new(Design(api): Design, seed: u64) -> Self {
        // Verilator takes 0 to mean a seed from the clock.
        let model = (api.create)((seed % 0x7fff_fffe) as c_int + 1);
        Self { api, model, cycles: 0, ports: Ports::default() }
    }

    /// Writes every signal to a VCD file from now on.
    pub fn trace(&mut self, path: &Path) -> io::Result<()> {
        // Verilator does not say why it cannot open a file.
        std::fs::File::create(path)?;
        let path = CString::new(path.as_os_str().as_encoded_bytes())?;
        // SAFETY: the model is live, and the shim copies the path.
        let opened = unsafe { (self.api.trace)(self.model, path.as_ptr()) };
        opened.then_some(()).ok_or_else(|| io::Error::other("the core is being traced already, or cannot be traced"))
    }

    /// One clock. The trace shows it as 8 ns.
    #[inline]
    pub fn clock(&mut self) {
        // SAFETY: the model is live, and `Ports` has the shim's layout. Verilator keeps a one-bit output at 0 or 1, so
        // each is a valid `bool`.
        unsafe { (self.api.clock)(self.model, &mut self.ports, self.cycles) };
        self.cycles += 1;
    }

    /// Clocks so far.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }
}

impl Drop for Model {
    fn drop(&mut self) {
        // SAFETY: the model came from this `Api`, and is not used again.
        unsafe { (self.api.free)(self.model) };
    }
}

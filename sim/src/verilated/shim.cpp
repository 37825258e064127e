// The C interface to one Verilated core, whose class is CORE. `Ports` and `Api` match the structs in model.rs.

#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

namespace {

struct Ports {
    uint32_t wdata, rdata, s_tdata, m_tdata;
    uint8_t resetn, awaddr, awvalid, awready, wstrb, wvalid, wready, bresp, bvalid, bready;
    uint8_t araddr, arvalid, arready, rresp, rvalid, rready;
    uint8_t s_tlast, s_tvalid, s_tready, m_tlast, m_tvalid, m_tready, irq, idle;
};

struct Model {
    VerilatedContext context;
    std::unique_ptr<CORE> core;
#if VM_TRACE
    // After `core`, so that it closes first.
    std::unique_ptr<VerilatedVcdC> vcd;
#endif
};

// Only some builds have the port.
template <class Core> auto set_tlast(Core& core, uint8_t last, int) -> decltype(void(core.s_axis_tlast)) {
    core.s_axis_tlast = last;
}
template <class Core> void set_tlast(Core&, uint8_t, long) {}

Model* model_new(int seed) {
    Model* model = new Model;
    model->context.threads(1);
    model->context.traceEverOn(VM_TRACE);
    model->context.randReset(2);
    model->context.randSeed(seed);
    model->core.reset(new CORE(&model->context));
    return model;
}

void model_free(Model* model) {
    // Verilator's destructors use the thread's context, which must not outlive this one.
    Verilated::threadContextp(&model->context);
    delete model;
    Verilated::threadContextp(Verilated::defaultContextp());
}

void edge(Model* model, uint8_t level, uint64_t picoseconds) {
    model->core->aclk = level;
    model->core->eval();
#if VM_TRACE
    if (model->vcd) model->vcd->dump(picoseconds);
#endif
}

// Verilator sees a rising edge only after it has seen the clock low. That evaluates just what follows the inputs.
void model_clock(Model* model, Ports* p, uint64_t cycle) {
    CORE* core = model->core.get();
    core->aresetn = p->resetn;
    core->s_axil_awaddr = p->awaddr;
    core->s_axil_awvalid = p->awvalid;
    core->s_axil_wdata = p->wdata;
    core->s_axil_wstrb = p->wstrb;
    core->s_axil_wvalid = p->wvalid;
    core->s_axil_bready = p->bready;
    core->s_axil_araddr = p->araddr;
    core->s_axil_arvalid = p->arvalid;
    core->s_axil_rready = p->rready;
    core->s_axis_tdata = p->s_tdata;
    set_tlast(*core, p->s_tlast, 0);
    core->s_axis_tvalid = p->s_tvalid;
    core->m_axis_tready = p->m_tready;
    edge(model, 0, 8000 * cycle);
    edge(model, 1, 8000 * cycle + 4000);
    // No output depends on an input, so these hold until the next edge.
    p->awready = core->s_axil_awready;
    p->wready = core->s_axil_wready;
    p->bresp = core->s_axil_bresp;
    p->bvalid = core->s_axil_bvalid;
    p->arready = core->s_axil_arready;
    p->rdata = core->s_axil_rdata;
    p->rresp = core->s_axil_rresp;
    p->rvalid = core->s_axil_rvalid;
    p->s_tready = core->s_axis_tready;
    p->m_tdata = core->m_axis_tdata;
    p->m_tlast = core->m_axis_tlast;
    p->m_tvalid = core->m_axis_tvalid;
    p->irq = core->irq;
    p->idle = core->idle;
}

// False if it has no tracing code, is being traced already, or cannot open the file.
bool model_trace(Model* model, const char* path) {
#if VM_TRACE
    if (model->vcd) return false;
    Verilated::threadContextp(&model->context);
    model->vcd.reset(new VerilatedVcdC);
    model->core->trace(model->vcd.get(), 99);
    model->vcd->open(path);
    return model->vcd->isOpen();
#else
    return false;
#endif
}

struct Api {
    Model* (*create)(int);
    void (*free)(Model*);
    void (*clock)(Model*, Ports*, uint64_t);
    bool (*trace)(Model*, const char*);
};

}  // namespace

// `void*`, because a function with a type of this file's own would stay in this file.
extern "C" __attribute__((visibility("default"))) const void* API() {
    static const Api api = {model_new, model_free, model_clock, model_trace};
    return &api;
}

// The C interface to the Verilated core. `Ports` matches the struct of that name in model.rs.

#include "Full/Full.h"
#include "OneCell/OneCell.h"
#include "verilated_vcd_c.h"

struct Ports {
    uint32_t wdata, rdata, s_tdata, m_tdata;
    uint8_t resetn, awaddr, awvalid, awready, wstrb, wvalid, wready, bresp, bvalid, bready;
    uint8_t araddr, arvalid, arready, rresp, rvalid, rready;
    uint8_t s_tvalid, s_tready, m_tlast, m_tvalid, m_tready, irq, idle;
};

struct Model {
    VerilatedContext context;
    virtual ~Model() = default;
    virtual void fall(const Ports& ports) = 0;
    virtual void rise(Ports& ports) = 0;
    virtual void trace(VerilatedVcdC* vcd) = 0;
};

template <class Core> struct ModelOf final : Model {
    std::unique_ptr<Core> core;

    explicit ModelOf(int seed) {
        context.threads(1);
        context.traceEverOn(true);
        context.randReset(2);
        context.randSeed(seed);
        core.reset(new Core(&context));
    }

    void fall(const Ports& p) override {
        core->aclk = 0;
        core->aresetn = p.resetn;
        core->s_axil_awaddr = p.awaddr;
        core->s_axil_awvalid = p.awvalid;
        core->s_axil_wdata = p.wdata;
        core->s_axil_wstrb = p.wstrb;
        core->s_axil_wvalid = p.wvalid;
        core->s_axil_bready = p.bready;
        core->s_axil_araddr = p.araddr;
        core->s_axil_arvalid = p.arvalid;
        core->s_axil_rready = p.rready;
        core->s_axis_tdata = p.s_tdata;
        core->s_axis_tvalid = p.s_tvalid;
        core->m_axis_tready = p.m_tready;
        core->eval();
    }

    // No output depends on an input, so those read here hold until the next edge.
    void rise(Ports& p) override {
        core->aclk = 1;
        core->eval();
        p.awready = core->s_axil_awready;
        p.wready = core->s_axil_wready;
        p.bresp = core->s_axil_bresp;
        p.bvalid = core->s_axil_bvalid;
        p.arready = core->s_axil_arready;
        p.rdata = core->s_axil_rdata;
        p.rresp = core->s_axil_rresp;
        p.rvalid = core->s_axil_rvalid;
        p.s_tready = core->s_axis_tready;
        p.m_tdata = core->m_axis_tdata;
        p.m_tlast = core->m_axis_tlast;
        p.m_tvalid = core->m_axis_tvalid;
        p.irq = core->irq;
        p.idle = core->idle;
    }

    void trace(VerilatedVcdC* vcd) override { core->trace(vcd, 99); }
};

extern "C" {

Model* harqack_model_new(bool one_cell, int seed) {
    if (one_cell) return new ModelOf<OneCell>(seed);
    return new ModelOf<Full>(seed);
}

void harqack_model_free(Model* model) {
    // Verilator's destructors use the thread's context, which must not outlive this one.
    Verilated::threadContextp(&model->context);
    delete model;
    Verilated::threadContextp(Verilated::defaultContextp());
}

void harqack_model_fall(Model* model, const Ports* ports) { model->fall(*ports); }

void harqack_model_rise(Model* model, Ports* ports) { model->rise(*ports); }

void harqack_model_trace(Model* model, VerilatedVcdC* vcd) {
    Verilated::threadContextp(&model->context);
    model->trace(vcd);
}
}

// Plays recordings against the Verilated export, and stops at the first difference. README.md has the format.
//
// usage: replay [+mutant=N] [+coverage=FILE] RECORDING...
// Exit status: 0 if all is as recorded, 1 at a difference or a hang, 2 for a bad recording.

#include <cstdio>
#include <deque>
#include <fstream>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "Vharqack.h"
#include "verilated.h"
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

namespace {

constexpr uint32_t CONTROL = 0x14, STATUS = 0x18, ERRORS = 0x20, EVENT = 0x40, CODEBOOK = 0x44;
constexpr uint32_t WINDOW = 2, IDLE = 2, HAS_CODEBOOK = 4, OKAY = 0, SLVERR = 2;
// The shortest reset that docs/integration.md allows.
constexpr int RESET_CLOCKS = 2;
// Words in the core's codebook queue, and the clocks of a long stop of its stream.
constexpr uint32_t QUEUE = 16, LONG_STOP = 1024;
// No step takes the core this many clocks.
constexpr uint64_t HANG = 100000;

struct Step {
    std::string verb;
    uint32_t a = 0, b = 0, c = 0;
    int line = 0;
};

struct Scenario {
    std::string name;
    std::vector<Step> steps;
    bool reads_errors = false;
};

[[noreturn]] void refuse(const std::string& why) {
    std::fprintf(stderr, "error: %s\n", why.c_str());
    std::exit(2);
}

std::vector<Scenario> load(const std::string& path) {
    std::ifstream file(path);
    std::vector<Scenario> scenarios;
    std::string text;
    for (int line = 1; std::getline(file, text); line++) {
        char verb[16];
        Step step;
        if (std::sscanf(text.c_str(), "%15s %x %x %x", verb, &step.a, &step.b, &step.c) < 1 || *verb == '#') continue;
        step.verb = verb, step.line = line;
        if (step.verb == "scenario") {
            scenarios.push_back({text});
        } else if (scenarios.empty()) {
            refuse(path + " does not start with a scenario");
        } else {
            scenarios.back().reads_errors |= step.verb == "read" && step.a == ERRORS;
            scenarios.back().steps.push_back(step);
        }
    }
    if (scenarios.empty()) refuse(path + " is missing or empty");
    return scenarios;
}

class Player {
  public:
    uint64_t clocks = 0, codebooks = 0;

    explicit Player(VerilatedContext& context) : core(&context) { reset(); }

    void play(const std::string& path) {
        reset();
        stalls = 0;
        for (const Scenario& scenario : load(path)) {
            place = path + ", " + scenario.name;
            stalls = (stalls + 1) % 3;
            // A later event's fault could flag an earlier header, so only clean traffic runs ahead of its codebooks.
            run_ahead = !scenario.reads_errors;
            for (const Step& step : scenario.steps) {
                line = step.line, deadline = clocks + HANG;
                run(step);
            }
            drain();
        }
    }

  private:
    struct Beat {
        uint32_t data;
        bool last;
    };

    Vharqack core;
    std::minstd_rand dice{1};
    std::deque<Beat> expected;
    std::string place;
    int line = 0;
    // 0: none. 1: every channel pauses. 2: the codebook stream also stops for long spells.
    unsigned stalls = 0;
    bool run_ahead = false, window = false;
    uint32_t room = 0, beats_left = 0, stopped_for = 0;
    uint64_t deadline = HANG;

    [[noreturn]] void fail(const std::string& why) {
        std::printf("%s, line %d: %s\n", place.c_str(), line, why.c_str());
        std::exit(1);
    }

    void compare(const char* what, uint32_t got, uint32_t wanted) {
        if (got == wanted) return;
        std::ostringstream why;
        why << std::hex << what << " is " << got << ", not " << wanted;
        fail(why.str());
    }

    bool goes() { return stalls == 0 || dice() % 4 != 0; }

    void edge() {
        core.aclk = 0, core.eval();
        core.aclk = 1, core.eval();
        clocks++;
    }

    // No output depends on an input, so the outputs before this call are those that its edge sees.
    void clock() {
        if (clocks > deadline) fail("the core hangs");
        if (stalls == 2 && stopped_for == 0 && dice() % LONG_STOP == 0) stopped_for = dice() % LONG_STOP;
        core.m_axis_tready = stopped_for == 0 && goes();
        stopped_for -= stopped_for > 0;
        const bool held = core.m_axis_tvalid && !core.m_axis_tready;
        if (core.m_axis_tvalid) {
            if (expected.empty()) fail("a beat that nothing asked for");
            compare("TDATA", core.m_axis_tdata, expected.front().data);
            compare("TLAST", core.m_axis_tlast, expected.front().last);
            if (!held) expected.pop_front(), deadline = clocks + HANG;
        }
        edge();
        if (held) compare("TVALID of a stalled beat", core.m_axis_tvalid, 1);
    }

    void pause() {
        while (!goes()) clock();
    }

    void drain() {
        while (!expected.empty()) clock();
    }

    void reset() {
        core.s_axil_awvalid = core.s_axil_wvalid = core.s_axil_arvalid = core.s_axis_tvalid = 0;
        core.aresetn = 0;
        for (int i = 0; i < RESET_CLOCKS; i++) edge();
        core.aresetn = 1;
        window = false, room = beats_left = 0;
    }

    void write(uint32_t offset, uint32_t value, uint32_t strobes = 0xf, uint32_t response = OKAY) {
        core.s_axil_awaddr = offset, core.s_axil_wdata = value, core.s_axil_wstrb = strobes;
        for (bool addressed = false, written = false, answered = false; !answered;) {
            core.s_axil_awvalid = !addressed && (core.s_axil_awvalid || goes());
            core.s_axil_wvalid = !written && (core.s_axil_wvalid || goes());
            core.s_axil_bready = goes();
            if (core.s_axil_bvalid) {
                if (!addressed || !written) fail("BVALID before the write");
                compare("BRESP", core.s_axil_bresp, response);
            }
            answered = core.s_axil_bvalid && core.s_axil_bready;
            addressed |= core.s_axil_awvalid && core.s_axil_awready;
            written |= core.s_axil_wvalid && core.s_axil_wready;
            clock();
            if (addressed) core.s_axil_awaddr = dice() & 0xff;
            if (written) core.s_axil_wdata = dice();
        }
        if (offset == CONTROL && response == OKAY) window = value & WINDOW, room = 0;
    }

    uint32_t read(uint32_t offset, uint32_t response = OKAY) {
        core.s_axil_araddr = offset;
        for (bool addressed = false;;) {
            core.s_axil_arvalid = !addressed && (core.s_axil_arvalid || goes());
            core.s_axil_rready = goes();
            if (core.s_axil_rvalid) {
                if (!addressed) fail("RVALID before the read");
                compare("RRESP", core.s_axil_rresp, response);
            }
            const bool answered = core.s_axil_rvalid && core.s_axil_rready;
            const uint32_t value = core.s_axil_rdata;
            addressed |= core.s_axil_arvalid && core.s_axil_arready;
            clock();
            if (answered) return value;
            if (addressed) core.s_axil_araddr = dice() & 0xff;
        }
    }

    void await(uint32_t offset, uint32_t mask, uint32_t value) {
        while ((read(offset) & mask) != value) continue;
    }

    void push(uint32_t word) {
        if (window) {
            while (room == 0) room = read(STATUS) >> 16;
            room--;
            return write(EVENT, word);
        }
        pause();
        core.s_axis_tvalid = 1, core.s_axis_tdata = word;
        while (!core.s_axis_tready) clock();
        clock();
        core.s_axis_tvalid = 0, core.s_axis_tdata = dice();
    }

    void pop(uint32_t word) {
        // A header has the length in its low half.
        beats_left = beats_left > 0 ? beats_left - 1 : ((word & 0xffff) + 31) / 32;
        const bool last = beats_left == 0;
        codebooks += last;
        if (window) {
            await(STATUS, HAS_CODEBOOK, HAS_CODEBOOK);
            return compare("Codebook", read(CODEBOOK), word);
        }
        expected.push_back({word, last});
        // A codebook that outgrows the core's queue always meets a stop.
        if (stalls == 2 && beats_left == QUEUE) stopped_for = 4 * LONG_STOP;
        if (last && !run_ahead) drain();
    }

    void run(const Step& step) {
        const auto& [verb, a, b, c, _] = step;
        if (verb == "push") return push(a);
        if (verb == "pop") return pop(a);
        drain();
        if (verb == "write") return write(a, b);
        if (verb == "await") return await(a, b, c);
        if (verb == "refuse-write") return write(a, b, c, SLVERR);
        if (verb == "refuse-read") return void(read(a, SLVERR));
        if (verb == "reset") return reset();
        if (verb == "irq") return compare("irq", core.irq, a);
        if (verb == "wait") {
            for (uint32_t i = 0; i < a; i++) clock();
        } else if (verb == "read") {
            compare("the register", read(a) & b, c);
            if (a == STATUS && (b & IDLE)) compare("idle", core.idle, (c & IDLE) != 0);
        } else {
            refuse(place + " has the unknown step " + verb);
        }
    }
};

}  // namespace

int main(int argc, char** argv) {
    VerilatedContext context;
    context.commandArgs(argc, argv);
    context.threads(1);
    // Registers and memories start at random.
    context.randReset(2);
    context.randSeed(1);
    Player player(context);
#if VM_COVERAGE
    // What the random state reached before the first reset does not count.
    context.coveragep()->zero();
#endif
    for (int i = 1; i < argc; i++) {
        if (*argv[i] != '+') player.play(argv[i]);
    }
#if VM_COVERAGE
    const std::string option = context.commandArgsPlusMatch("coverage=");
    context.coveragep()->write(option.empty() ? "coverage.dat" : option.c_str() + sizeof "+coverage=" - 1);
#endif
    std::printf("%s codebooks in %s clocks\n", std::to_string(player.codebooks).c_str(),
                std::to_string(player.clocks).c_str());
}

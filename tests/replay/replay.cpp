// Plays recordings against the Verilated export, and stops at the first difference. README.md has the format.
//
// usage: replay [+mutant=N] [+power-up=N] [+pace=N] [+coverage=FILE] RECORDING...
// Registers and memories start as all zeros with power-up 0, as all ones with 1, and otherwise at random.
// The pace seeds the pauses. Over paces 0 to 2, each scenario runs flat out, with pauses, and with long stops.
// Exit status: 0 if all is as recorded, 1 at a difference or a hang, 2 for a bad recording.

#include <cstdio>
#include <deque>
#include <fstream>
#include <map>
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

constexpr uint32_t ID = 0, CONTROL = 0x14, STATUS = 0x18, ERRORS = 0x20, EVENT = 0x40, CODEBOOK = 0x44;
constexpr uint32_t COUNTERS[] = {0x24, 0x28, 0x2c, 0x30}, IDENTITY = 0x48415251;
constexpr uint32_t RUN = 1, WINDOW = 2, READY = 1, IDLE = 2, HAS_CODEBOOK = 4, OKAY = 0, SLVERR = 2;
// The shortest reset that docs/integration.md allows.
constexpr int RESET_CLOCKS = 2;
constexpr uint32_t REPORT_WORDS = 3;
// Words in the core's codebook queue, and the clocks of a long stop of its stream.
constexpr uint32_t QUEUE = 16, LONG_STOP = 1024;
// The most clocks of a gap in the event stream: within any record, and before the last word of a report.
constexpr uint32_t GAP = 16, LONG_GAP = 128;
// A false start ends within this many steps, and this many clocks after its last word.
constexpr uint32_t FALSE_STEPS = 150, FALSE_CLOCKS = 64;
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
    bool reads_errors = false, timed = false;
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
            scenarios.back().timed |= step.verb == "within" || step.verb == "behind";
            scenarios.back().steps.push_back(step);
        }
    }
    if (scenarios.empty()) refuse(path + " is missing or empty");
    return scenarios;
}

class Player {
  public:
    uint64_t clocks = 0, codebooks = 0;

    Player(VerilatedContext& context, unsigned pace) : core(&context), pace(pace), dice(1 + pace) { reset(); }

    void play(const std::string& path) {
        reset();
        unsigned turn = pace;
        for (const Scenario& scenario : load(path)) {
            place = path + ", " + scenario.name;
            turn++;
            stalls = scenario.timed ? 0 : turn % 3;
            // A later event's fault could flag an earlier header, so only clean traffic runs ahead of its codebooks.
            run_ahead = !scenario.reads_errors;
            const auto end = scenario.steps.end();
            for (auto step = scenario.steps.begin(); step != end; step++) {
                if (step->verb == "write" && step->a == CONTROL && (step->b & RUN) && dice() % 2) false_start(step, end);
                // A report's first words start its lookup, which may end before the last word comes.
                if (step->verb == "push" && step + 1 != end && step[1].verb == "pop") hesitate(4, LONG_GAP);
                run(*step);
            }
            drain();
        }
    }

  private:
    using Steps = std::vector<Step>::const_iterator;

    struct Write {
        uint32_t offset, value, strobes, response;
    };

    struct Beat {
        uint32_t data;
        bool last;
    };

    Vharqack core;
    const unsigned pace;
    std::minstd_rand dice;
    std::deque<Beat> expected;
    std::string place;
    int line = 0;
    // 0: none. 1: every channel pauses. 2: the codebook stream also stops for long spells.
    unsigned stalls = 0;
    bool run_ahead = false, window = false, abandoned = false;
    // What false starts have added to each counter.
    std::map<uint32_t, uint32_t> surplus;
    uint32_t room = 0, beats_left = 0, stopped_for = 0;
    // The latency bound of the next codebook, or 0.
    uint32_t bound = 0;
    // Words still to be pushed before that latency starts.
    uint32_t words_to_start = 0;
    uint64_t deadline = HANG, pushed_at = 0;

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

    // Now and then, a harmless access to `Id` is offered before the one ahead of it has its response.
    bool crowds() { return stalls != 0 && dice() % 16 == 0; }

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
        if (abandoned) return edge();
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

    void hesitate(uint32_t one_in, uint32_t most) {
        if (stalls == 0 || dice() % one_in != 0) return;
        for (uint32_t left = dice() % most; left > 0; left--) clock();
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
        surplus.clear();
    }

    void write(uint32_t offset, uint32_t value, uint32_t strobes = 0xf, uint32_t response = OKAY) {
        const Write writes[] = {{offset, value, strobes, response}, {ID, ~value, 0xf, OKAY}};
        const int count = 1 + crowds();
        for (int addressed = 0, written = 0, answered = 0; answered < count;) {
            core.s_axil_awvalid = addressed < count && (core.s_axil_awvalid || goes());
            core.s_axil_wvalid = written < count && (core.s_axil_wvalid || goes());
            core.s_axil_awaddr = core.s_axil_awvalid ? writes[addressed].offset : dice() & 0xff;
            core.s_axil_wdata = core.s_axil_wvalid ? writes[written].value : dice();
            core.s_axil_wstrb = core.s_axil_wvalid ? writes[written].strobes : dice() & 0xf;
            core.s_axil_bready = goes();
            if (core.s_axil_bvalid) {
                if (answered == addressed || answered == written) fail("BVALID before the write");
                compare("BRESP", core.s_axil_bresp, writes[answered].response);
            }
            answered += core.s_axil_bvalid && core.s_axil_bready;
            addressed += core.s_axil_awvalid && core.s_axil_awready;
            written += core.s_axil_wvalid && core.s_axil_wready;
            clock();
        }
        if (offset == CONTROL && response == OKAY) window = value & WINDOW, room = 0;
    }

    uint32_t read(uint32_t offset, uint32_t response = OKAY) {
        const int count = 1 + crowds();
        uint32_t value = 0;
        for (int addressed = 0, answered = 0; answered < count;) {
            core.s_axil_arvalid = addressed < count && (core.s_axil_arvalid || goes());
            core.s_axil_araddr = !core.s_axil_arvalid ? dice() & 0xff : addressed ? ID : offset;
            core.s_axil_rready = goes();
            if (core.s_axil_rvalid) {
                if (answered == addressed) fail("RVALID before the read");
                compare("RRESP", core.s_axil_rresp, answered ? OKAY : response);
                if (answered) compare("Id", core.s_axil_rdata, IDENTITY);
                if (!answered) value = core.s_axil_rdata;
            }
            answered += core.s_axil_rvalid && core.s_axil_rready;
            addressed += core.s_axil_arvalid && core.s_axil_arready;
            clock();
        }
        return value;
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
        hesitate(32, GAP);
        core.s_axis_tvalid = 1, core.s_axis_tdata = word;
        while (!core.s_axis_tready) clock();
        clock();
        core.s_axis_tvalid = 0, core.s_axis_tdata = dice();
        if (words_to_start > 0 && --words_to_start == 0) pushed_at = clocks;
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
        if (last && (!run_ahead || bound)) drain();
        if (last && bound && clocks - pushed_at > bound) fail("the latency is " + std::to_string(clocks - pushed_at));
        if (last) bound = 0;
    }

    // The bound holds for a core that is idle first, which `idle` takes a few clocks to deny.
    void within(uint32_t most, uint32_t words) {
        for (int i = 0; i < 4 || !core.idle; i++) clock();
        bound = most, words_to_start = words;
    }

    // Plays from the step that starts the core, and stops the core in mid-traffic. That must leave no trace.
    void false_start(Steps start, Steps end) {
        Steps last = start;
        const uint32_t most = dice() % FALSE_STEPS;
        for (Steps step = start + 1; step != end && step - start < most; step++) {
            if (step->verb == "reset" || (step->verb == "write" && step->a == CONTROL)) break;
            if (step->verb == "push") last = step;
        }
        if (last == start) return;
        const uint64_t counted = codebooks;
        std::map<uint32_t, uint32_t> before;
        for (uint32_t counter : COUNTERS) before[counter] = read(counter);
        for (Steps step = start; step <= last; step++) run(*step);
        abandoned = true;
        for (uint32_t left = dice() % FALSE_CLOCKS; left > 0; left--) clock();
        write(CONTROL, start->b & ~RUN);
        await(STATUS, READY | IDLE, IDLE);
        for (uint32_t counter : COUNTERS) surplus[counter] += read(counter) - before[counter];
        write(ERRORS, ~0u);
        expected.clear();
        abandoned = false, beats_left = stopped_for = bound = 0, codebooks = counted;
    }

    void run(const Step& step) {
        const auto& [verb, a, b, c, _] = step;
        line = step.line, deadline = clocks + HANG;
        if (verb == "push") return push(a);
        if (verb == "pop") return pop(a);
        drain();
        if (verb == "write") return write(a, b);
        if (verb == "await") return await(a, b, c);
        if (verb == "refuse-write") return write(a, b, c, SLVERR);
        if (verb == "refuse-read") return void(read(a, SLVERR));
        if (verb == "reset") return reset();
        if (verb == "within") return within(a, REPORT_WORDS);
        if (verb == "behind") return within(a, b);
        if (verb == "irq") return compare("irq", core.irq, a);
        if (verb == "wait") {
            for (uint32_t i = 0; i < a; i++) clock();
        } else if (verb == "read") {
            compare("the register", (read(a) - surplus[a]) & b, c);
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
    int power_up = 2;
    std::sscanf(context.commandArgsPlusMatch("power-up="), "+power-up=%d", &power_up);
    context.randReset(power_up < 2 ? power_up : 2);
    context.randSeed(1 + power_up);
    unsigned pace = 0;
    std::sscanf(context.commandArgsPlusMatch("pace="), "+pace=%u", &pace);
    Player player(context, pace);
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

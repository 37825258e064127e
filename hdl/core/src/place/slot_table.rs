//! Gives each open feedback slot a context, the index of its state in every later block.
//!
//! It is a hash table. A slot takes the first free context from its home on, and a context is free once its slot has
//! passed. The furthest that any slot has had to go ends a search that finds nothing.
//!
//! `known` follows a request by three clocks, and one more for each context that it passes over. A new request ends
//! the one before. Each era, a sweep frees what has passed. Between them, `listed` shows the context that the host names.

use crate::base::*;

packed! {
    SlotRequest {
        slot: Slot,
        valid: bool,
    }

    Lookup {
        known: bool,
        /// The slot has `context`, perhaps since this request.
        found: bool,
        opened: bool,
        context: 6,
    }

    SlotEntry {
        slot: Slot,
        open: bool,
        /// It is not at its home.
        displaced: bool,
    }

    /// A context on its way through the comparison.
    Probe {
        context: 6,
        valid: bool,
    }
}

hardware! {
    pub struct SlotTable(build) {
        pub clock: Signal<In, Clock>,
        pub reset: Signal<In, Bit>,
        pub setup: Signal<In, Setup>,
        pub sweep: Signal<In, Sweep>,
        pub now: Signal<In, Now>,
        pub request: Signal<In, SlotRequest>,
        /// The slot gets a context if it has none. It holds from the clock after the request.
        pub open: Signal<In, Bit>,
        pub lookup: Signal<Out, Lookup>,
        pub age: Signal<In, Bit>,
        pub aging: Signal<Out, Bit>,
        pub listing: Signal<In, Bits<6>>,
        pub listed: Signal<Out, OpenSlot>,
        entries: LutRam<Bits<6>, SlotEntry> = LutRam::new(build.open_slots),
        expiry: Passed,
        hash: Signal<Local, Bits<6>>,
        key: DFF<Slot>,
        /// The furthest that a slot is from its home.
        reach: DFF<Bits<6>>,
        searching: DFF<Bit>,
        is_aging: DFF<Bit>,
        cursor: DFF<Probe>,
        fetched: DFF<Probe>,
        entry: DFF<SlotEntry>,
        judged: DFF<Probe>,
        matches: DFF<Bit>,
        free: DFF<Bit>,
        /// Contexts judged so far, and whether this one is as far as `reach`, and the last of all.
        probes: DFF<Bits<6>>,
        at_reach: DFF<Bit>,
        at_last: DFF<Bit>,
        spare: DFF<Probe>,
        distance: DFF<Bits<6>>,
        result: DFF<Lookup>,
        opening: DFF<Bit>,
        /// A slot is open, and one is displaced. A sweep finds both anew, and resets `reach` if none was.
        any_open: DFF<Bit>,
        any_displaced: DFF<Bit>,
        forgets: DFF<Bit>,
        displaced: DFF<Bit>,
        shown: DFF<OpenSlot>,
        last: Constant<Bits<6>> = constant(build.open_slots - 1),
        bits: Constant<Bits<6>> = constant(below(build.open_slots)),
        spare_bits: Constant<Bits<3>> = constant(6 - clog2(build.open_slots)),
    }
}

impl Logic for SlotTable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, key, reach, searching, is_aging, cursor, fetched, entry, judged, matches, free);
        dff_setup!(self, clock, probes, at_reach, at_last, spare, distance, result, opening, any_open);
        dff_setup!(self, clock, any_displaced, forgets, displaced, shown);
        clock!(self, clock, entries);
        self.lookup.next = self.result.q.val();
        self.aging.next = self.is_aging.q.val();
        self.listed.next = self.shown.q.val();

        self.entries.read_address.next = self.cursor.q.val().context;

        self.fetched.d.next = self.cursor.q.val();
        self.entry.d.next = self.entries.data.val();
        self.expiry.slot.next = self.entry.q.val().slot;
        self.expiry.now.next = self.now.val();
        self.judged.d.next = self.fetched.q.val();
        self.matches.d.next = self.entry.q.val().open && (self.entry.q.val().slot == self.key.q.val());
        self.free.d.next = !self.entry.q.val().open || self.expiry.passed.val();
        self.displaced.d.next = self.entry.q.val().displaced;
        if self.fetched.q.val().valid {
            self.probes.d.next = (self.probes.q.val() + 1) & self.bits.val();
            self.at_reach.d.next = self.at_reach.q.val() || (self.probes.q.val() == self.reach.q.val());
            self.at_last.d.next = self.probes.q.val() == self.last.val();
            if !self.spare.q.val().valid && !(self.judged.q.val().valid && self.free.q.val()) {
                self.distance.d.next = self.probes.q.val();
            }
        }
        self.cursor.d.next.context = (self.cursor.q.val().context + 1) & self.bits.val();
        if self.cursor.q.val().context == self.last.val() {
            self.cursor.d.next.context = 0.into();
        }

        self.opening.d.next = false;
        if self.searching.q.val() && self.judged.q.val().valid {
            if !self.spare.q.val().valid {
                self.spare.d.next.context = self.judged.q.val().context;
                self.spare.d.next.valid = self.free.q.val();
            }
            self.result.d.next.context = self.spare.d.val().context;
            if self.matches.q.val() {
                self.result.d.next.context = self.judged.q.val().context;
            }
            self.opening.d.next =
                !self.matches.q.val() && self.open.val() && self.at_reach.q.val() && self.spare.d.val().valid;
            self.result.d.next.opened = self.opening.d.val();
            self.result.d.next.found = self.matches.q.val() || self.opening.d.val();
            self.result.d.next.known =
                self.result.d.val().found || (self.at_reach.q.val() && !self.open.val()) || self.at_last.q.val();
            self.searching.d.next = !self.result.d.val().known;
        }

        self.entries.write.next = self.opening.q.val();
        self.entries.write_address.next = self.result.q.val().context;
        self.entries.write_data.next.slot = self.key.q.val();
        self.entries.write_data.next.open = self.opening.q.val();
        self.entries.write_data.next.displaced = self.distance.q.val().any();
        if self.opening.q.val() && self.distance.q.val() > self.reach.q.val() {
            self.reach.d.next = self.distance.q.val();
        }
        if self.opening.q.val() {
            self.any_open.d.next = true;
            self.any_displaced.d.next = self.any_displaced.q.val() || self.distance.q.val().any();
        }
        if self.is_aging.q.val() && self.judged.q.val().valid {
            self.entries.write.next = self.free.q.val();
            self.entries.write_address.next = self.judged.q.val().context;
            if self.forgets.q.val() {
                self.reach.d.next = 0.into();
            }
            self.any_open.d.next = self.any_open.q.val() || !self.free.q.val();
            self.any_displaced.d.next = self.any_displaced.q.val() || (!self.free.q.val() && self.displaced.q.val());
            self.is_aging.d.next = !self.at_last.q.val();
        }
        if self.sweep.val().active {
            self.entries.write.next = true;
            self.entries.write_address.next = self.sweep.val().index.get_bits::<6>(0) & self.bits.val();
            self.entries.write_data.next.open = false;
        }

        self.shown.d.next = 0.into();
        if !self.searching.q.val() && !self.is_aging.q.val() {
            self.cursor.d.next.context = self.listing.val() & self.bits.val();
            self.cursor.d.next.valid = false;
            if self.listing.val() > self.last.val() {
                self.shown.d.next.valid = true;
            } else if !self.judged.q.val().valid && (self.judged.q.val().context == self.listing.val()) {
                self.shown.d.next.valid = true;
                self.shown.d.next.open = !self.free.q.val();
                self.shown.d.next.subslot = self.entry.q.val().slot.subslot;
                self.shown.d.next.time = self.entry.q.val().slot.time;
                self.shown.d.next.priority = self.entry.q.val().slot.priority;
            }
        }

        // Slots that follow each other get homes that do, and priorities and sub-slots get homes far apart.
        self.hash.next = 0.into();
        for i in 0..3 {
            self.hash.next = self.hash.val() << 1;
            self.hash.next = self.hash.val().replace_bit(0, self.request.val().slot.subslot.get_bit(i));
        }
        self.hash.next = (((self.hash.val() << 2).replace_bit(5, self.request.val().slot.priority)
            >> self.spare_bits.val())
            ^ (self.request.val().slot.time >> self.setup.val().settings.uplink_shift).get_bits::<6>(0))
            & self.bits.val();
        if self.hash.val() > self.last.val() {
            self.hash.next = self.hash.val() & (self.bits.val() >> 1);
        }
        if self.request.val().valid || (self.age.val() && self.any_open.q.val()) {
            self.key.d.next = self.request.val().slot;

            self.cursor.d.next.context = self.hash.val();
            self.cursor.d.next.valid = true;
            self.fetched.d.next.valid = false;
            self.judged.d.next.valid = false;
            self.probes.d.next = 0.into();
            self.at_reach.d.next = false;
            self.spare.d.next.valid = false;
            self.result.d.next.known = false;
            self.searching.d.next = self.request.val().valid;
            self.is_aging.d.next = !self.request.val().valid;
        }
        if self.age.val() {
            self.any_open.d.next = false;
            self.any_displaced.d.next = false;
            self.forgets.d.next = !self.any_displaced.q.val();
        }
        if self.reset.val() {
            self.searching.d.next = false;
            self.is_aging.d.next = false;
            self.any_open.d.next = false;
            self.any_displaced.d.next = false;
            self.reach.d.next = 0.into();
        }
    }
}

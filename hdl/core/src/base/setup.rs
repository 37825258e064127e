//! The entries that hold for the whole PUCCH group.

use super::*;

hardware! {
    pub struct GroupSetup(build) {
        pub clock: Signal<In, Clock>,
        pub tables: Signal<In, TableWrite>,
        pub setup: Signal<Out, Setup>,
        settings: Setting<Settings> = Setting::new(build, 0),
        low: Setting<Priority> = Setting::new(build, 0),
        high: Setting<Priority> = Setting::new(build, 1),
        slot_mask: DFF<Bits<20>>,
        one_shot: DFF<Bit>,
        all: Constant<Bits<20>> = ones(20),
        time_bits: Constant<Bits<20>> = constant(time_bits(build)),
        has_priorities: Constant<Bit> = flag(build.two_priorities),
    }
}

impl Logic for GroupSetup {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, settings, low, high, slot_mask, one_shot);
        self.settings.write.next = self.tables.val();
        self.low.write.next = self.tables.val();
        self.high.write.next = self.tables.val();
        self.slot_mask.d.next =
            ((self.all.val() << self.settings.entry.val().uplink_shift) & self.time_bits.val()) | 0xfffc0;
        self.one_shot.d.next = self.settings.entry.val().type3.any();
        self.setup.next.one_shot = self.one_shot.q.val();
        self.setup.next.settings = self.settings.entry.val();
        self.setup.next.low = self.low.entry.val();
        self.setup.next.slot_mask = self.slot_mask.q.val();
        if self.has_priorities.val() {
            self.setup.next.high = self.high.entry.val();
        } else {
            self.setup.next.high = 0.into();
        }
    }
}

//! Joins two blocks, and breaks the `drained` chain, which spans the device, with a register.

use super::*;

#[derive(LogicBlock, Default)]
pub struct Cut<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub sink: Sink<T>,
    pub source: Source<T>,
    drained: DFF<Bit>,
}

impl<T: Synth> Logic for Cut<T> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, drained);
        self.source.valid.next = self.sink.valid.val();
        self.source.data.next = self.sink.data.val();
        self.sink.ready.next = self.source.ready.val();
        self.drained.d.next = self.source.drained.val() && !self.sink.valid.val();
        self.sink.drained.next = self.drained.q.val();
    }
}

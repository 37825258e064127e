//! The uplink slots that have feedback pending.

use crate::feedback::Feedback;
use crate::timing::FeedbackSlot;
use crate::type1::Occasion;
use std::ops::{Index, IndexMut};

#[derive(Clone, Debug)]
pub struct OpenSlot {
    pub slot: FeedbackSlot,
    pub dcis: Vec<Feedback>,
    /// Its Type-1 occasions.
    pub occasions: Vec<Occasion>,
    /// A Type-3 request, with the enhanced entry that it names.
    pub one_shot: Option<Option<u8>>,
}

/// A pool: the entry of a slot that has passed is used again, with its buffers.
#[derive(Clone, Debug)]
pub struct OpenSlots {
    slots: Vec<OpenSlot>,
    /// The whole slot that time has reached.
    present: i64,
    /// By priority, the slot after the latest report.
    first: [i64; 2],
    /// By priority, the sub-slots in a whole slot.
    per_slot: [i64; 2],
}

impl OpenSlots {
    pub fn new(per_slot: [i64; 2]) -> Self {
        Self { slots: Vec::new(), present: 0, first: [0; 2], per_slot }
    }

    pub fn reset(&mut self) {
        (self.present, self.first) = (0, [0; 2]);
        self.slots.iter_mut().for_each(|open| open.slot.n = i64::MIN);
    }

    pub fn has_passed(&self, slot: FeedbackSlot) -> bool {
        let priority = usize::from(slot.priority);
        slot.n < self.first[priority] || slot.n < self.present * self.per_slot[priority]
    }

    /// Closes everything before a whole slot.
    pub fn reach(&mut self, slot: i64) {
        self.present = self.present.max(slot);
    }

    pub fn close_before(&mut self, slot: FeedbackSlot) {
        let first = &mut self.first[usize::from(slot.priority)];
        *first = slot.n.max(*first);
    }

    pub fn iter(&self) -> impl Iterator<Item = &OpenSlot> {
        self.slots.iter()
    }

    pub fn find(&self, slot: FeedbackSlot) -> Option<usize> {
        self.slots.iter().position(|open| open.slot == slot)
    }

    pub fn insert(&mut self, slot: FeedbackSlot) -> usize {
        let Some(index) = self.slots.iter().position(|open| self.has_passed(open.slot)) else {
            self.slots.push(OpenSlot { slot, dcis: Vec::new(), occasions: Vec::new(), one_shot: None });
            return self.slots.len() - 1;
        };
        let open = &mut self.slots[index];
        (open.slot, open.one_shot) = (slot, None);
        open.dcis.clear();
        open.occasions.clear();
        index
    }

    /// The slots that have a DCI's feedback or a Type-3 request.
    pub fn with_feedback(&self) -> impl Iterator<Item = FeedbackSlot> {
        let used = self.slots.iter().filter(|open| !open.dcis.is_empty() || open.one_shot.is_some());
        used.map(|open| open.slot).filter(|&slot| !self.has_passed(slot))
    }
}

impl Index<usize> for OpenSlots {
    type Output = OpenSlot;

    fn index(&self, index: usize) -> &OpenSlot {
        &self.slots[index]
    }
}

impl IndexMut<usize> for OpenSlots {
    fn index_mut(&mut self, index: usize) -> &mut OpenSlot {
        &mut self.slots[index]
    }
}

//! Where an event came from.

use crate::backend::Tag;
use crate::scenario::{Place, Problem};

/// It all fits in a [`Tag`], so nothing is kept for the events that a backend holds back.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub place: Place,
    /// It is a report that the file does not have, made after the event at `place`.
    pub generated: bool,
}

impl Origin {
    pub fn listed(place: Place) -> Self {
        Self { place, generated: false }
    }

    pub fn tag(self) -> Tag {
        Tag::from(self.place.line) << 32 | Tag::from(self.place.index) << 1 | Tag::from(self.generated)
    }

    pub fn of(tag: Tag) -> Self {
        Self { place: Place { line: (tag >> 32) as u32, index: tag as u32 >> 1 }, generated: tag & 1 == 1 }
    }

    /// The default is no event, and gives the problem no place.
    pub fn locate(self, problem: Problem) -> Problem {
        if self.place.line == 0 {
            return problem;
        }
        let (problem, index) = (problem.at(self.place.line), self.place.index);
        if self.generated {
            let cause = format!("in a report generated after it: {problem}");
            return Problem { path: format!("events[{index}]"), cause, ..problem };
        }
        problem.under(format_args!("events[{index}]"))
    }
}

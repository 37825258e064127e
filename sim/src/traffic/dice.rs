//! Random choices. They use the generator's raw output only, which is the same in every version and on every platform.

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub struct Dice(Pcg64Mcg);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    /// From `min` to `max` inclusive.
    pub fn between(&mut self, min: u64, max: u64) -> u64 {
        min + ((u128::from(self.0.next_u64()) * u128::from(max - min + 1)) >> 64) as u64
    }

    pub fn byte(&mut self, min: u8, max: u8) -> u8 {
        self.between(min.into(), max.into()) as u8
    }

    pub fn count(&mut self, min: usize, max: usize) -> usize {
        self.between(min as u64, max as u64) as usize
    }

    /// From 1 to `usual`, and now and then to `most`.
    pub fn few(&mut self, usual: usize, most: usize) -> usize {
        match self.between(0, 23) {
            0 => most,
            1 | 2 => self.count(1, most),
            _ => self.count(1, usual.min(most)),
        }
    }

    pub fn percent(&mut self, chance: u64) -> bool {
        self.between(0, 99) < chance
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.count(0, items.len() - 1)]
    }

    /// One of the items, if there is any.
    pub fn among<T>(&mut self, mut items: impl Iterator<Item = T> + Clone) -> Option<T> {
        let last = items.clone().count().checked_sub(1)?;
        items.nth(self.count(0, last))
    }

    pub fn maybe<T>(&mut self, chance: u64, draw: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.percent(chance).then(|| draw(self))
    }

    /// `count` different numbers below `limit`, in any order.
    pub fn distinct(&mut self, count: usize, limit: u8) -> Vec<u8> {
        let mut all: Vec<u8> = (0..limit).collect();
        self.shuffle(&mut all);
        all.truncate(count);
        all
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.count(0, last));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Dice;

    /// Saved seeds depend on these values.
    #[test]
    fn the_sequence_is_fixed() {
        let mut dice = Dice::new(1);
        assert_eq!([(); 4].map(|()| dice.between(0, 999_999)), [856717, 137554, 470461, 726249]);
    }
}

//! The scoreboard explains the first bit that differs. Here the core gets events that the model does not.

use crate::bench::{Path, SHORT, dci, open, report, valid};
use harqack_sim::{Scoreboard, Variant};
use harqack_types::{Dci, Decode, Event};

fn counted(slot: u64, counter_dai: u8) -> Dci {
    let mut dci = dci(slot, 14 - slot as i16);
    (dci.counter_dai, dci.results) = (Some(counter_dai), Vec::new());
    dci
}

fn last_line_with(extra: Event) -> String {
    let mut driver = open(Variant::Default, Path::Streams);
    let mut scoreboard = Scoreboard::new(&mut driver, &valid(&SHORT)).unwrap();
    for dci in [counted(10, 0), counted(11, 1)] {
        scoreboard.apply(&mut driver, &Event::Dci(dci)).unwrap();
    }
    driver.apply(&extra).unwrap();
    let message = scoreboard.apply(&mut driver, &report(14)).unwrap_err().to_string();
    message.lines().last().unwrap().to_owned()
}

const BIT_1: &str =
    "bit 1 is 0 (Type-2, cell 0, slot 11, process 11, TB 1): no verdict came before the report (TS 38.213 9.1.3.1)";

#[test]
fn a_wrong_bit_is_explained() {
    let mut decode = Decode::default();
    (decode.harq, decode.results) = (Some(11), vec![true.into()]);
    assert_eq!(last_line_with(Event::Decode(decode)), format!("  in the model, {BIT_1}"));
}

#[test]
fn a_bit_too_many_names_the_last_one() {
    assert_eq!(last_line_with(Event::Dci(counted(12, 2))), format!("  the model has no bit 2; {BIT_1}"));
}

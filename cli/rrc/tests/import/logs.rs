//! Logs that hold more than one cell or UE.

use crate::*;

fn with_slots(dl_slots: u8) -> String {
    sib1(&COMMON.replace("Slots 7", &format!("Slots {dl_slots}")))
}

fn setup() -> String {
    message("rrcSetup", "masterCellGroup { cellGroupId 0, spCellConfig { } }")
}

fn of_ue(ue: &str, log: &str) -> Outcome {
    try_with(Options { ues: vec![ue.into()], ..options() }, &[log]).unwrap()
}

#[test]
fn a_ue_takes_the_sib1_of_its_own_cell() {
    let broadcast = |cell, slots| format!("10:00:00.000 [RRC] DL    - {cell} BCCH-NR: SIB1\n{}", with_slots(slots));
    let connect = |cell| format!("10:00:00.100 [RRC] DL 0048 {cell} CCCH-NR: RRC setup\n{}", setup());
    let cells = [broadcast("01", 5), broadcast("02", 6)].concat().repeat(2);
    for (cell, slots) in [("01", 5), ("02", 6)] {
        for log in [cells.clone() + &connect(cell), connect(cell) + &cells] {
            let outcome = import(&[log]);
            assert_eq!(dl_slots(&outcome.config), slots);
            assert!(!outcome.warnings.contains("broadcast"), "{}", outcome.warnings);
        }
    }
    assert_has(&import(&[cells + &connect("03")]).warnings, "took the broadcast of cell 02");
}

#[test]
fn a_choice_between_sib1s_is_said() {
    let broadcast = |cell, slots| format!("[DU-MNG  ] [I] SIB1 cell={cell}: {}", with_slots(slots));
    assert!(!import(&[broadcast(0, 5), setup()]).warnings.contains("broadcast"));
    let both = broadcast(0, 5) + &broadcast(1, 6);
    assert_has(&import(&[both.clone(), setup()]).warnings, "took the broadcast of cell 1");
    assert_eq!(dl_slots(&import(&[both, with_slots(4), setup()]).config), 4);
}

#[test]
fn a_message_that_names_no_ue_is_not_the_chosen_ones() {
    let log = format!(
        "[RRC     ] [D] ue=0 c-rnti=0x4601: Containerized rrcSetup: {}[RRC     ] [D] Containerized MasterCellGroup: {}",
        setup(),
        semi_static()
    );
    let outcome = of_ue("0", &log);
    assert_eq!(outcome.config["codebook"], "dynamic");
    assert_has(&outcome.notes, "that name no UE");
}

#[test]
fn each_sim_is_a_ue() {
    let packet = |sim, message: String| format!("Subscription ID = {sim}\nPkt Version = 9\n{message}");
    let log = [packet(1, with_slots(5)), packet(2, with_slots(6)), packet(1, setup())].concat();
    assert_refused(&[&log], "holds several UEs (1, 2)");
    assert_eq!(dl_slots(&of_ue("1", &log).config), 5);
}

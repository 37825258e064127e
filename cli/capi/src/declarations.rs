//! Tests that the header and the SystemVerilog package declare exactly what the Rust defines.

use crate::codes::{self, Codes};
use harqack_types::Faults;
use std::collections::BTreeSet;

const HEADER: &str = include_str!("../include/harqack_ue.h");
const PACKAGE: &str = include_str!("../include/harqack_ue_pkg.sv");

/// Each type in Rust, C and SystemVerilog.
const TYPES: [[&str; 3]; 8] = [
    ["", "void ", "void "],
    ["c_int", "int ", "int "],
    ["i64", "int64_t ", "longint "],
    ["*const c_char", "const char *", "string "],
    ["Box<Handle>", "harqack_ue *", "chandle "],
    ["Option<Box<Handle>>", "harqack_ue *", "chandle "],
    ["Option<&mut Handle>", "harqack_ue *", "chandle "],
    ["Option<&Handle>", "const harqack_ue *", "chandle "],
];
const C: usize = 1;
const SYSTEM_VERILOG: usize = 2;

/// Without comments and preprocessor lines, and on one line.
fn code(text: &str) -> String {
    let lines = text.lines().filter(|line| !line.starts_with('#')).map(|line| line.split("//").next().unwrap());
    lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

/// The prototypes of `ffi` in a language.
fn prototypes(language: usize) -> BTreeSet<String> {
    let translate = |rust: &str| TYPES.iter().find(|names| names[0] == rust.trim()).expect(rust)[language];
    let prototype = |text: &str| {
        let (name, rest) = text.split_once('{').unwrap().0.split_once('(').unwrap();
        let (arguments, result) = rest.split_once(')').unwrap();
        let arguments = arguments.split(',').filter_map(|argument| argument.split_once(':'));
        let arguments: Vec<_> = arguments.map(|(name, kind)| format!("{}{}", translate(kind), name.trim())).collect();
        let none = if arguments.is_empty() && language == C { "void" } else { "" };
        format!("{}{name}({none}{})", translate(&result.replace("->", "")), arguments.join(", "))
    };
    code(include_str!("ffi.rs")).split("extern \"C\" fn ").skip(1).map(prototype).collect()
}

#[test]
fn functions_are_the_same() {
    let (header, package) = (code(HEADER), code(PACKAGE));
    let declared = header.split(';').filter(|statement| statement.contains('('));
    assert_eq!(declared.map(|statement| statement.trim().to_owned()).collect::<BTreeSet<_>>(), prototypes(C));
    let imported = package.split(';').filter_map(|statement| statement.split_once("import \"DPI-C\" function "));
    assert_eq!(imported.map(|(_, rest)| rest.to_owned()).collect::<BTreeSet<_>>(), prototypes(SYSTEM_VERILOG));
}

#[test]
fn constants_are_the_same() {
    fn named<T>(codes: Codes<T>) -> impl Iterator<Item = (String, i32)> {
        codes.iter().map(|(number, name, _)| (name.to_uppercase().replace('.', "_"), *number))
    }
    let plain =
        &[(codes::NONE, "NONE", ()), (codes::OK, "OK", ()), (codes::FAULT, "FAULT", ()), (codes::ERROR, "ERROR", ())];
    let defined: BTreeSet<_> = (named(plain).chain(named(codes::FIELDS)).chain(named(codes::FORMATS)))
        .chain(named(codes::PURPOSES).chain(named(codes::ENABLED_TBS)))
        .chain(named(codes::CHANNELS).chain(named(codes::FAULTS)))
        .collect();
    for text in [code(HEADER), code(PACKAGE)] {
        let definition = |rest: &str| {
            let (name, value) = rest.split([',', ';', '}']).next()?.split_once(" = ")?;
            Some((name.to_owned(), value.trim().parse().ok()?)).filter(|_| !name.contains(' '))
        };
        assert_eq!(text.split("HARQACK_UE_").filter_map(definition).collect::<BTreeSet<_>>(), defined);
    }
}

#[test]
fn every_fault_has_a_bit() {
    assert_eq!(codes::FAULTS.iter().map(|code| code.2).collect::<Faults>(), Faults::all());
}

//! The kinds of fault that C can be told of.

use hwml_rt::FaultKind;

pub struct Kind {
    /// The end of its constant's name.
    pub name: String,
    pub number: i32,
    pub reason: String,
}

pub const BAD_CALL: i32 = 1;
pub const BAD_INPUT: i32 = 2;
/// The number of the first [`FaultKind`]. The others follow it in their order.
pub const FIRST_MODEL_FAULT: i32 = 3;

/// Every kind, in the order of their numbers, which begin with 0.
pub fn kinds() -> Vec<Kind> {
    let own = [
        ("none", 0, "no fault"),
        ("bad_call", BAD_CALL, "null pointer, or model not initialized"),
        ("bad_input", BAD_INPUT, "invalid enum or string"),
    ];
    let own = own.map(|(name, number, reason)| (name.to_owned(), number, reason.to_owned()));
    let of_model = FaultKind::ALL.iter().map(|&kind| {
        let name = hwml_compiler::codegen::snake_case(&format!("{kind:?}"));
        (name, FIRST_MODEL_FAULT + kind as i32, kind.to_string())
    });
    let all = own.into_iter().chain(of_model);
    all.map(|(name, number, reason)| Kind { name: format!("fault_{name}"), number, reason })
        .collect()
}

//! `_tests`.

use serde_json::{Value, json};

use super::build::{about, formula, has_member, has_near, record, table, text, to};

pub fn tests() -> Value {
    let count = |description| about(description, json!({ "type": "integer", "minimum": 1 }));
    let pair = |description| {
        let amount = json!({ "type": ["number", "string"] });
        about(
            description,
            json!({ "type": "array", "minItems": 2, "maxItems": 2, "items": amount }),
        )
    };
    let mut distribution = record(json!({
        "normal": pair("The mean and the standard deviation."),
        "each": { "description": "Every value of this list, in turn.", "type": "array", "minItems": 1, "items": to("literal") },
    }));
    distribution["oneOf"] = json!([{ "required": ["normal"] }, { "required": ["each"] }]);
    let spread = json!({ "if": { "type": "object" }, "then": distribution, "else": pair("Uniform from the low end to the high one.") });
    let measure = json!({ "if": { "type": "object" }, "then": to("cell"), "else": formula("A formula. It may read its own prev. value.") });
    let checks =
        |description| table(description, formula("A formula that reads any signal or measure."));
    let mut test = record(json!({
        "duration": { "description": "How long a run lasts, as in 2 s.", "type": ["string", "number"] },
        "ticks": count("How many ticks a run has."),
        "input": text("A trace of the inputs, from the project root."),
        "sim": { "description": "Whether simulation is on. By default it is, if the model has simBindings.", "type": "boolean" },
        "set": table("By path: a value for a constant or a parameter, and a value or a formula for an external input.", to("literal")),
        "vary": table("By path: the values that the runs give a constant, a parameter or an input.", spread),
        "runs": count("How many runs each combination of `each` gets. The default is 1."),
        "measure": table("Cells of the test, by name. Their last values are reported.", measure),
        "always": checks("What must be true on every tick, by name."),
        "eventually": checks("What must be true on some tick, by name."),
        "finally": checks("What must be true on the last tick, by name."),
    }));
    let any_of = |keys: &[&str]| json!({ "anyOf": Vec::from_iter(keys.iter().map(|key| json!({ "required": [key] }))) });
    test["allOf"] = json!([
        any_of(&["duration", "ticks", "input"]),
        any_of(&["measure", "always", "eventually", "finally"])
    ]);
    let keys = [
        "duration",
        "ticks",
        "sim",
        "set",
        "vary",
        "runs",
        "measure",
        "always",
        "eventually",
        "finally",
    ];
    json!({
        "isTests": has_member(has_near(&keys, &true.into())),
        "tests": table("Tests, by name. `hwml test` runs them.", about("A scenario, with what must hold in it.", test)),
    })
}

//! `_machines`, `_schedule` and streams.

use serde_json::{Value, json};

use super::build::{
    about, formula, has_member, has_near, record, requiring, signal, table, text, to,
};
use super::signals::target;

pub fn machines() -> Value {
    let has_states = has_near(&["states", "any"], &json!({ "type": ["object", "array"] }));
    let transition = record(json!({
        "when": formula("It is enabled while this is true."),
        "after": formula("It is enabled once the state has lasted this long, as in 2 s."),
        "to": text("The state that it leads to."),
    }));
    let mut states = table(
        "Each state with its transitions. The machine starts in the first.",
        to("transitions"),
    );
    states["minProperties"] = 1.into();
    let machine = signal(
        "A signal whose value is one of its states.",
        &["hw", "rustName"],
        json!({
            "states": states,
            "any": about("Transitions out of every state. They are tried first.", to("transitions")),
            "output": target(),
        }),
    );
    json!({
        "isMachines": has_member(has_states),
        "machines": table("State machines, by name.", requiring(&["states"], machine)),
        "transitions": {
            "description": "A tick takes the first of these that is enabled.",
            "type": ["array", "null"],
            "items": requiring(&["to"], transition),
        },
    })
}

pub fn schedule() -> Value {
    let has_setting = has_near(&["rate", "when", "reset"], &json!({ "not": { "type": "object" } }));
    json!({
        "isSchedule": { "allOf": [has_setting], "not": to("isSoundCell") },
        "schedule": about("When the scope runs. The formulas belong to the module around it.", record(json!({
            "rate": formula("A whole fraction or multiple of the rate around it, as in 50 Hz."),
            "when": formula("It runs only while this is true, and otherwise holds its values."),
            "reset": formula("While this is true, its memory and signals go back to their start."),
        }))),
    })
}

pub fn streams() -> Value {
    let bits = json!({ "description": "Makes each item an unsigned int of so many bits. A wider value faults.", "type": "integer", "minimum": 1, "maximum": 63 });
    let mut queue = requiring(
        &["items"],
        record(json!({
            "items": formula("The most items that it holds; a constant."),
            "put": formula("The item to add at the end of a tick. Without it, the application pushes."),
            "when": formula("Whether to add `put`. The default is always."),
            "take": formula("Whether to remove the oldest item at the end of a tick. Without it, the application pops."),
        })),
    );
    queue["dependencies"] = json!({ "when": ["put"] });
    let mut long_step = requiring(
        &["item"],
        record(json!({
            "item": formula("The stream's value during the step."),
            "for": formula("How long the step lasts: a count of ticks, or a duration."),
            "until": formula("The next step begins on the tick on which this is true."),
        })),
    );
    long_step["not"] = json!({ "required": ["for", "until"] });
    let step = json!({ "if": { "type": "object" }, "then": long_step, "else": formula("The value for one tick.") });
    json!({
        "isStream": { "type": "object", "anyOf": [{ "required": ["@buffer"] }, { "required": ["@pattern"] }] },
        "stream": {
            "if": { "required": ["@buffer"] },
            "then": to("buffer"),
            "else": to("pattern"),
            "dependencies": { "bitsPerItem": { "properties": { "type": { "const": "int" } } } },
        },
        "buffer": signal("A queue. Formulas read its `item`, `count` and `dropped`.", &["type", "units", "rustName"], json!({
            "@buffer": about("A first-in, first-out queue of fixed size.", queue),
            "bitsPerItem": bits,
        })),
        "pattern": signal("A sequence. Its name is its item, and `step` the step's index.", &["type", "units", "hw", "rustName"], json!({
            "@pattern": { "description": "The steps, in the order in which they play.", "type": "array", "minItems": 1, "items": step },
            "start": formula("When no step is playing, it begins once this is true. The default is always."),
            "idle": formula("The value while no step is playing. The default is 0."),
            "bitsPerItem": bits,
            "output": target(),
        })),
    })
}

//! The C header.

use hwml_compiler::design::{Field, NamedType, Type};
use hwml_compiler::op::Scalar;
use hwml_compiler::profile::RealType;
use hwml_sim::ports;

use super::comment::comment;
use super::faults;
use super::layout::{Layout, Member, STRING_SIZE, Struct};
use super::names::Names;
use crate::export::interface::{Buffer, Interface, Port};
use crate::markup::put;
use crate::model::meta_text;

const INDENT: &str = "    ";

struct Header<'a> {
    interface: &'a Interface<'a>,
    names: &'a Names,
    layout: &'a Layout<'a>,
    text: String,
}

pub fn write(interface: &Interface<'_>, names: &Names, layout: &Layout<'_>) -> String {
    let mut header = Header { interface, names, layout, text: String::new() };
    header.opening();
    header.numbers();
    interface.types.iter().for_each(|named| header.named_type(named));
    header.port_structs();
    header.model();
    header.ticks();
    header.faults();
    interface.buffers.iter().for_each(|buffer| header.buffer(buffer));
    header.assertions();
    header.text + "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n"
}

/// A description, with a full stop if it ends in a word, and then `facts`.
fn described(description: Option<&str>, facts: &str) -> String {
    let description = description.unwrap_or_default().trim();
    let stop = if description.ends_with(char::is_alphanumeric) { "." } else { "" };
    format!("{description}{stop} {facts}")
}

impl Header<'_> {
    /// Adds a blank line, a comment and the `code` that it is about.
    fn item(&mut self, about: &str, code: &str) {
        put!(self.text, "\n{}{code}\n", comment("", &[about]));
    }

    fn opening(&mut self) {
        let (program, p) = (self.interface.program, &self.names.prefix);
        let title = meta_text(program, "name").unwrap_or(&program.stem);
        let usage = format!(
            "`cargo build --release` in this folder makes the library lib{p}.a. It allocates nothing \
             and has no global state, so calls on different models may run at the same time."
        );
        let origin = "Written by `hwml export c`. Edit the model, not this file.";
        let description = meta_text(program, "description").unwrap_or_default();
        self.text += &comment("", &[title, description, &usage, origin]);
        let guard = self.names.constant("hwml_h");
        put!(
            self.text,
            r#"#ifndef {guard}
#define {guard}

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {{
#endif
"#
        );
    }

    fn numbers(&mut self) {
        let (interface, names, p) = (self.interface, self.names, &self.names.prefix);
        let rate = interface.program.settings.tick_rate;
        self.item(
            &format!("How many times a second to call {p}_tick()."),
            &format!("#define {} {rate:?}", names.constant("tick_rate_hz")),
        );
        let ports = interface.inputs.iter().chain(&interface.outputs).map(|port| port.signal);
        let mut signals = ports.chain(interface.buffers.iter().map(|buffer| buffer.item));
        if signals.any(|signal| signal.ty.scalars().contains(&Scalar::Text)) {
            self.item(
                "The room for a string, which is UTF-8 and ends in a zero.",
                &format!("#define {} {STRING_SIZE}", names.constant("string_size")),
            );
        }
        let bits = match interface.program.profile.real {
            RealType::F64 | RealType::F32 => return,
            RealType::I16F16 => 32,
            RealType::I32F32 => 64,
        };
        let one = names.constant("fixed_one");
        self.item(
            &format!("A fixed-point number, whose value is bits / {one}."),
            &format!(
                "typedef struct {p}_fixed {{\n    int{bits}_t bits;\n}} {p}_fixed;\n\
                 #define {one} INT{bits}_C({})",
                1_u64 << (bits / 2)
            ),
        );
        self.item(
            "The nearest fixed-point number. NaN gives 0.",
            &format!("{p}_fixed {p}_fixed_from_double(double value);"),
        );
        self.item("The nearest double.", &format!("double {p}_fixed_to_double({p}_fixed value);"));
    }

    fn named_type(&mut self, NamedType { name, ty, desc }: &NamedType) {
        let about = described(desc.as_deref(), &format!("The model's type `{}`.", name.text));
        match ty {
            Type::Struct(of) => {
                let notes = of.fields.iter().map(|Field { decl, .. }| {
                    let unit = decl.unit.as_ref().map(|unit| format!("In {}.", unit.text));
                    described(decl.desc.as_deref(), &unit.unwrap_or_default())
                });
                self.structure(&about, &name.text, notes);
            }
            Type::Enum(of) => {
                let values = of.names().enumerate().map(|(position, value)| {
                    format!("{INDENT}{} = {position}", self.names.value(&name.text, value))
                });
                let (name, values) =
                    (self.names.item(&name.text), Vec::from_iter(values).join(",\n"));
                self.item(&about, &format!("typedef int32_t {name};\nenum {{\n{values}\n}};"));
            }
            Type::Scalar(_) | Type::Array(_) | Type::Unknown | Type::Broken => {}
        }
    }

    /// `notes` has the comment of each member.
    fn structure(&mut self, about: &str, name: &str, notes: impl Iterator<Item = String>) {
        let Struct { name, members, .. } = self.layout.of_struct(name);
        let mut code = format!("typedef struct {name} {{\n");
        for (Member { c_name, form, .. }, note) in members.iter().zip(notes) {
            put!(code, "{}{INDENT}{};\n", comment(INDENT, &[&note]), form.declare(c_name));
        }
        if members.is_empty() {
            code += "    /** C has no empty structs. */\n    uint8_t unused;\n";
        }
        self.item(about, &format!("{code}}} {name};"));
    }

    fn port_structs(&mut self) {
        let interface = self.interface;
        let note = |port| port_note(interface, port);
        self.structure("What a tick is given.", "inputs", interface.inputs.iter().map(note));
        self.structure("What a tick gives back.", "outputs", interface.outputs.iter().map(note));
    }

    fn model(&mut self) {
        let (p, model) = (&self.names.prefix, self.layout.model);
        let mut attribute = String::new();
        if model.align > size_of::<u64>() {
            let (name, align) = (self.names.constant("aligned"), model.align);
            put!(
                self.text,
                "\n#ifdef _MSC_VER\n#define {name} __declspec(align({align}))\n\
                 #else\n#define {name} __attribute__((aligned({align})))\n#endif\n"
            );
            attribute = name + " ";
        }
        self.item(
            "The model's state, in memory that the caller owns. To save the state or go back to it \
             while the program runs, copy the struct.",
            &format!(
                "typedef struct {p}_model {{\n    {attribute}uint64_t opaque[{}];\n}} {p}_model;",
                model.size / size_of::<u64>()
            ),
        );
        self.item(
            "Puts the model in its state before the first tick. Call it first, and again to start over.",
            &format!("void {p}_init({p}_model *model);"),
        );
        self.item(
            "Gives each input its default, or zero if it has none.",
            &format!("void {p}_default_inputs({p}_inputs *inputs);"),
        );
    }

    fn ticks(&mut self) {
        let (program, p) = (self.interface.program, &self.names.prefix);
        let given = format!("{p}_model *model, const {p}_inputs *inputs");
        self.item(
            "Runs one tick at the fixed rate. Returns 0, or else a fault. After a fault the outputs \
             are not written and the model's values are as they were, so put the machine in a safe \
             state.",
            &format!("int {p}_tick({given}, {p}_outputs *outputs);"),
        );
        let mut about = format!(
            "As {p}_tick(), with a measured step in seconds, which must be finite and not negative."
        );
        let dt = self.layout.form(&Type::FLOAT).declare("dt");
        let mut code = format!("int {p}_tick_dt({given}, {dt}, {p}_outputs *outputs);");
        if !program.fixed_rate_assertions.is_empty() {
            let paths = program.fixed_rate_assertions.iter().map(|&id| &*program.signals[id].path);
            put!(
                about,
                " The proof of {} holds only at the fixed rate.",
                hwml_sim::notice::listed(paths)
            );
            let warning = "an assertion is proven only at the fixed rate";
            code = format!(
                "#ifdef __GNUC__\n__attribute__((deprecated(\"{warning}\")))\n#endif\n{code}"
            );
        }
        self.item(&about, &code);
        self.item(
            "The path of a signal that was outside its range in the last tick. Count `index` up from \
             0 until the result is NULL.",
            &format!("const char *{p}_warning_signal(const {p}_model *model, size_t index);"),
        );
    }

    fn faults(&mut self) {
        let p = &self.names.prefix;
        let kinds = faults::kinds().into_iter().map(|kind| {
            let name = self.names.constant(&kind.name);
            format!("{INDENT}/** {} */\n{INDENT}{name} = {}", kind.reason, kind.number)
        });
        let kinds = Vec::from_iter(kinds).join(",\n");
        self.item("The kinds of fault.", &format!("enum {{\n{kinds}\n}};"));
        self.item(
            "Which of those kinds a tick's result is.",
            &format!("int {p}_fault_kind(int fault);"),
        );
        self.item(
            "The path of the signal where the fault began, or \"\" if there is none.",
            &format!("const char *{p}_fault_signal(int fault);"),
        );
        self.item(
            "The fault's kind in words, such as \"division by zero\".",
            &format!("const char *{p}_fault_reason(int fault);"),
        );
    }

    fn buffer(&mut self, buffer: &Buffer<'_>) {
        let (names, path, design) = (self.names, buffer.path, &buffer.shared.design);
        let unit = buffer.item.decl.unit.as_ref().map(|unit| format!(", each in {}", unit.text));
        let facts =
            format!("The most items that the buffer `{path}` holds{}.", unit.unwrap_or_default());
        self.item(
            &described(design.decl.desc.as_deref(), &facts),
            &format!("#define {} {}", names.capacity(buffer), buffer.shared.capacity),
        );
        let start = |job| format!("{}({}_model *model", names.of_buffer(buffer, job), names.prefix);
        self.item(&format!("How many items `{path}` has."), &format!("size_t {});", start("len")));
        let (ty, form) = (&buffer.item.ty, self.layout.form(&buffer.item.ty));
        let pointer = form.declare(if form.lengths.is_empty() { "*item" } else { "item" });
        if design.is_pushed {
            let item = match ty {
                Type::Scalar(Scalar::Text) => "const char *item".to_owned(),
                _ if ty.scalar().is_some() => form.declare("item"),
                // C99 does not convert an array of arrays to one of constant arrays.
                _ if form.lengths.matches('[').count() > 1 => pointer.clone(),
                _ => format!("const {pointer}"),
            };
            let about = format!(
                "Adds an item to `{path}`, between two ticks. Returns false, and adds nothing, if \
                 the buffer is full or the item is invalid. After a number that the model does not \
                 allow, the next tick faults."
            );
            self.item(&about, &format!("bool {}, {item});", start("push")));
        }
        if design.is_popped {
            let about = format!(
                "Removes the oldest item of `{path}`, between two ticks. Returns false if there is none."
            );
            self.item(&about, &format!("bool {}, {pointer});", start("pop")));
        }
    }

    fn assertions(&mut self) {
        let (p, check, model) =
            (&self.names.prefix, self.names.constant("check"), self.layout.model);
        let message =
            format!("this compiler does not lay out the structs of {p}.h as the library does");
        put!(
            self.text,
            r#"
/* The library asserts the same sizes and offsets, so the two cannot disagree. */
#if defined(__cplusplus) && __cplusplus >= 201103L
#define {check}(test) static_assert(test, "{message}")
#elif defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L
#define {check}(test) _Static_assert(test, "{message}")
#else
#define {check}(test) extern char {p}_layout_differs[(test) ? 1 : -1]
#endif
struct {p}_layout_differs {{ char first; {p}_model model; }};
{check}(sizeof({p}_model) == {} && offsetof(struct {p}_layout_differs, model) == {});
"#,
            model.size,
            model.align
        );
        for Struct { name, members, extent } in self.layout.structs(self.interface) {
            put!(self.text, "{check}(sizeof({name}) == {});\n", extent.size);
            for Member { c_name, form, offset, .. } in members {
                let size = format!("sizeof({}{}) == {}", form.base, form.lengths, form.extent.size);
                put!(self.text, "{check}(offsetof({name}, {c_name}) == {offset} && {size});\n");
            }
        }
        put!(self.text, "#undef {check}\n");
    }
}

/// A port's description, path, unit, range and default.
fn port_note(interface: &Interface<'_>, port: &Port<'_>) -> String {
    let (program, decl) = (interface.program, &port.signal.decl);
    let mut facts = format!("`{}`", port.signal.path);
    if let Some(unit) = port.signal.port_unit(port.input.is_some()) {
        put!(facts, ", in {unit}");
    }
    match ports::range(program, port.id) {
        Some([Some(low), Some(high)]) => put!(facts, ", range {low} to {high}"),
        Some([Some(low), None]) => put!(facts, ", range {low} and above"),
        Some([None, Some(high)]) => put!(facts, ", range {high} and below"),
        Some([None, None]) | None => {}
    }
    match port.input {
        Some(input) if !input.is_needed => facts += ", which this build of the model ignores",
        Some(input) if port.signal.ty.scalar().is_some() => {
            let field = ports::of_signal(program, port.id).next().map(|column| column.field);
            match field.zip(ports::defaults(program, input).next().flatten()) {
                Some((field, value)) => match field.name_of(&value) {
                    Some(name) => put!(facts, ", default {name}"),
                    None if field.kind.is_word() => put!(facts, ", default \"{value}\""),
                    None => put!(facts, ", default {value}"),
                },
                None => facts += ", no default",
            }
        }
        _ => {}
    }
    let only_repeats_the_field = facts == format!("`{}`", port.field);
    described(
        decl.desc.as_deref(),
        &if only_repeats_the_field { String::new() } else { facts + "." },
    )
}

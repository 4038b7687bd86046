//! C identifiers for a model's names.

use std::collections::{HashMap, HashSet};

use hwml_compiler::codegen::snake_case;
use hwml_compiler::design::Type;
use hwml_compiler::diagnostic::{Code, Diagnostic};
use hwml_compiler::source::Span;

use super::faults;
use crate::export::interface::{Buffer, Interface, member_name};
use crate::markup::put;

/// The keywords of C and C++, and the macros and types that a field could hide or be replaced by.
const RESERVED: &str = "NULL alignas alignof and and_eq asm auto bitand bitor bool break case catch \
    char char16_t char32_t char8_t class co_await co_return co_yield compl complex concept const \
    const_cast consteval constexpr constinit continue contract_assert decltype default delete do \
    double dynamic_cast else enum errno explicit export extern false far float for friend goto i386 \
    if imaginary inline int int32_t int64_t linux long mutable namespace near new noexcept noreturn \
    not not_eq nullptr operator or or_eq private protected public register reinterpret_cast \
    requires restrict return short signed size_t sizeof static static_assert static_cast stderr \
    stdin stdout struct switch template this thread_local throw true try typedef typeid typename \
    typeof typeof_unqual uint64_t uint8_t union unix unsigned using virtual void volatile wchar_t \
    while xor xor_eq";

/// The types and functions that a header has for any model.
const ITEMS: &str = "default_inputs fault_kind fault_reason fault_signal fixed fixed_from_double \
    fixed_to_double init inputs layout_differs model outputs tick tick_dt warning_signal";
const CONSTANTS: &str = "aligned check fixed_one hwml_h string_size tick_rate_hz";

pub struct Names {
    /// What each type and function begins with, before a `_`.
    pub prefix: String,
    /// What a field must not be called.
    taken: HashSet<String>,
}

/// A name in the header that comes from the model.
struct Use<'a> {
    c_name: String,
    model_name: &'a str,
    span: Span,
}

/// Compilers differ on letters beyond ASCII, so each becomes `u` and its code.
fn ascii(name: &str) -> String {
    let mut plain = String::new();
    for c in name.trim_start_matches("r#").chars() {
        match c {
            _ if c.is_ascii_alphanumeric() || c == '_' => plain.push(c),
            _ => put!(plain, "u{:04x}", c as u32),
        }
    }
    plain
}

impl Names {
    pub fn new(prefix: &str, interface: &Interface<'_>) -> Self {
        let mut names = Self { prefix: prefix.to_owned(), taken: HashSet::new() };
        let globals = names.globals(interface).into_iter().map(|global| global.c_name);
        let reserved = RESERVED.split(' ').map(str::to_owned);
        names.taken = reserved.chain(names.own()).chain(globals).collect();
        names
    }

    /// A type or a function: `press_gear` for `Gear`.
    pub fn item(&self, name: &str) -> String {
        format!("{}_{}", self.prefix, ascii(&snake_case(name)))
    }

    /// A macro or an enum's value: `PRESS_TICK_RATE_HZ`.
    pub fn constant(&self, name: &str) -> String {
        self.item(name).to_ascii_uppercase()
    }

    pub fn value(&self, type_name: &str, value: &str) -> String {
        self.constant(&format!("{type_name}.{value}"))
    }

    /// `press_queue_push` for the `job` "push".
    pub fn of_buffer(&self, buffer: &Buffer<'_>, job: &str) -> String {
        format!("{}_{}_{job}", self.prefix, ascii(&buffer.method))
    }

    pub fn capacity(&self, buffer: &Buffer<'_>) -> String {
        self.of_buffer(buffer, "capacity").to_ascii_uppercase()
    }

    /// The field that Rust calls `rust_name`.
    pub fn field(&self, rust_name: &str) -> String {
        let name = ascii(rust_name);
        if self.taken.contains(&name) { name + "_" } else { name }
    }

    /// The names that the header has for any model.
    fn own(&self) -> Vec<String> {
        let kinds = faults::kinds().into_iter().map(|kind| self.constant(&kind.name));
        let constants = CONSTANTS.split(' ').map(|name| self.constant(name));
        ITEMS.split(' ').map(|name| self.item(name)).chain(constants).chain(kinds).collect()
    }

    fn globals<'p>(&self, interface: &Interface<'p>) -> Vec<Use<'p>> {
        let mut uses = Vec::new();
        let mut add = |c_name, model_name, span| uses.push(Use { c_name, model_name, span });
        for named in &interface.types {
            add(self.item(&named.name.text), &*named.name.text, named.name.span);
            for value in named.ty.as_enum().iter().flat_map(|of| &of.values) {
                add(self.value(&named.name.text, &value.text), &value.text, value.span);
            }
        }
        for buffer in &interface.buffers {
            let functions = ["push", "pop", "len"].map(|job| self.of_buffer(buffer, job));
            for c_name in functions.into_iter().chain([self.capacity(buffer)]) {
                add(c_name, buffer.path, buffer.shared.design.decl.name.span);
            }
        }
        uses
    }

    /// An error for each name of the model that would be the same in C as another.
    pub fn clashes(&self, interface: &Interface<'_>) -> Vec<Diagnostic> {
        let mut errors = clashes_among(self.globals(interface), &self.own());
        for ports in [&interface.inputs, &interface.outputs] {
            let fields = ports.iter().map(|port| Use {
                c_name: self.field(&port.field),
                model_name: &port.signal.path,
                span: port.signal.decl.name.span,
            });
            errors.extend(clashes_among(fields, &[]));
        }
        for named in &interface.types {
            let Type::Struct(of) = &named.ty else { continue };
            let fields = of.fields.iter().map(|field| Use {
                c_name: self.field(&member_name(field)),
                model_name: &field.decl.name.text,
                span: field.decl.name.span,
            });
            errors.extend(clashes_among(fields, &[]));
        }
        errors
    }
}

fn clashes_among<'a>(uses: impl IntoIterator<Item = Use<'a>>, own: &[String]) -> Vec<Diagnostic> {
    let (mut earlier, mut errors) = (HashMap::new(), Vec::new());
    for Use { c_name, model_name, span } in uses {
        let error = |message: String| Diagnostic::new(Code::NameCollision, span, message);
        if own.contains(&c_name) {
            let message = format!("`{model_name}` would clash with the C header's own `{c_name}`");
            errors.push(error(message).help("rename it"));
        } else if let Some((other, first)) = earlier.insert(c_name.clone(), (model_name, span)) {
            let message = format!("`{other}` and `{model_name}` would both be `{c_name}` in C");
            errors.push(error(message).also(first, "the other one").help("rename one"));
        }
    }
    errors
}

//! The methods with which an application pushes to and pops from a model's buffers.

use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::op::Scalar;
use hwml_model::paths::pascal_case;
use hwml_model::program::{SharedBuffer, StateId};

use super::Generator;
use super::names::{check_distinct, check_rust_name, field_name, identifier};
use super::ports::{Leaf, Port};
use super::writer::{Writer, code_span, quoted};

/// The methods that `Model` has anyway.
const MODEL_METHODS: &[&str] = &[
    "advance",
    "clone",
    "compute",
    "default",
    "evaluate",
    "fail",
    "hold",
    "linkages",
    "locate",
    "new",
    "relink",
    "request",
    "reset",
    "set_request_budget",
    "step",
    "tick",
    "tick_dt",
    "warnings",
    "withdraw",
];

const HANDLE: &str = r"
    /// The buffer $path, between two ticks.
    #[derive(Debug)]
    pub struct $handle<'m>(&'m mut Model);

    impl Model {
        /// The buffer $path.
        pub const fn $method(&mut self) -> $handle<'_> {
            $handle(self)
        }
    }

    impl $handle<'_> {
        /// The most items that it holds.
        pub const CAPACITY: usize = $capacity;

        /// How many items it has.
        #[must_use]
        pub const fn len(&self) -> usize {
            let model = &*self.0;
            $count as usize
        }

        /// Whether it has no items.
        #[must_use]
        pub const fn is_empty(&self) -> bool {
            self.len() == 0
        }
";

const PUSH: &str = r"
        /// Adds `item` after the others.
        ///
        /// # Errors
        /// Gives the item back if the buffer is full, and counts it in `dropped`. Gives it back too
        /// if the model cannot take such a value, and the next tick then faults.
        pub fn push(&mut self, item: $item) -> ::core::result::Result<(), $item> {
            let model = &mut *self.0;
            $values
            $refusals
            if $count >= $capacity {
                $dropped = int::add($dropped, 1);
                return ::core::result::Result::Err(item);
            }
            let tail = int::add($head, $count);
            $stores
            $count += 1;
            ::core::result::Result::Ok(())
        }
";

const POP: &str = r"
        /// Removes the oldest item, and returns it.
        pub fn pop(&mut self) -> ::core::option::Option<$item> {
            let model = &mut *self.0;
            if $count == 0 {
                return ::core::option::Option::None;
            }
            let head = $head;
            $head = if head < $slots - 1 { head + 1 } else { 0 };
            $count = int::sub($count, 1);
            ::core::option::Option::Some($oldest)
        }
";

impl Generator<'_> {
    fn buffer_path(&self, buffer: &SharedBuffer) -> &str {
        &self.program.scopes[buffer.design.scope].path
    }

    pub(super) fn takes_pushes(&self) -> bool {
        self.program.buffers.iter().any(|buffer| buffer.design.is_pushed)
    }

    /// The name of each buffer's type.
    pub(super) fn buffer_items(&self) -> impl Iterator<Item = String> {
        self.program
            .buffers
            .iter()
            .map(|buffer| identifier(&(pascal_case(self.buffer_path(buffer)) + "Buffer")))
    }

    pub(super) fn check_buffer_names(&self, diagnostics: &mut Diagnostics) {
        let buffers = &self.program.buffers;
        buffers.iter().for_each(|buffer| check_rust_name(&buffer.design.decl, diagnostics));
        let methods: Vec<String> = buffers
            .iter()
            .map(|buffer| field_name(self.buffer_path(buffer), &buffer.design.decl))
            .collect();
        let help = "rename the buffer";
        for names in [&methods, &self.buffer_items().collect()] {
            let named = names.iter().zip(buffers).map(|(rust, buffer)| {
                (&**rust, self.buffer_path(buffer), buffer.design.decl.name.span)
            });
            check_distinct("the generated code", named, help, diagnostics);
        }
        for (method, buffer) in methods
            .iter()
            .zip(buffers)
            .filter(|(method, _)| MODEL_METHODS.contains(&method.as_str()))
        {
            let message = format!("the buffer's method would clash with `Model::{method}`");
            diagnostics.push(
                Diagnostic::new(Code::NameCollision, buffer.design.decl.name.span, message)
                    .help("rename it, or give it a `rustName`"),
            );
        }
    }

    /// `place` tells where a `Model` called `model` holds a state.
    pub(super) fn buffers(&self, code: &mut Writer, place: &dyn Fn(StateId) -> String) {
        let buffers = &self.program.buffers;
        if self.takes_pushes() {
            let paths = buffers.iter().map(|buffer| quoted(self.buffer_path(buffer)));
            code.list("static BUFFERS: &[&str] = &[", paths, "];");
            code.line("");
        }
        for (index, (buffer, handle)) in buffers.iter().zip(self.buffer_items()).enumerate() {
            let (path, item) =
                (self.buffer_path(buffer), Port::named(self.program, buffer.design.item, "item"));
            let (mut values, mut refusals, mut stores) = (Vec::new(), Vec::new(), Vec::new());
            for (at, (leaf, &ring)) in item.leaves().into_iter().zip(&buffer.rings).enumerate() {
                values.push(format!(
                    "let part_{at} = {};",
                    self.number_of(&leaf, leaf.access.clone())
                ));
                refusals.extend(self.refusals(buffer, &leaf, &format!("part_{at}")).into_iter().map(|(test, kind)| {
                    let refusal = format!("rt::Refusal({index}, rt::FaultKind::{kind})");
                    format!("if {test} {{\nmodel.refused.get_or_insert({refusal});\nreturn ::core::result::Result::Err(item);\n}}")
                }));
                stores.push(format!("rt::ring::store(&mut {}, tail, part_{at});", place(ring)));
            }
            let mut loads =
                buffer.rings.iter().map(|&ring| format!("rt::ring::load(&{}, head)", place(ring)));
            let oldest = self.port_value_of_numbers(&item.signal.ty, item.unit(), &mut |_| {
                loads.next().unwrap_or_default()
            });
            let fills = [
                ("path", code_span(path)),
                ("handle", handle),
                ("method", field_name(path, &buffer.design.decl)),
                ("item", self.port_type(&item.signal.ty, item.unit())),
                ("capacity", buffer.capacity.to_string()),
                ("slots", buffer.slots.to_string()),
                ("head", place(buffer.head)),
                ("count", place(buffer.count)),
                ("dropped", place(buffer.dropped)),
                ("values", values.join("\n")),
                ("refusals", refusals.join("\n")),
                ("stores", stores.join("\n")),
                ("oldest", oldest),
            ];
            let fills = fills.each_ref().map(|(name, text)| (*name, text.as_str()));
            code.template(HANDLE, &fills);
            for (methods, is_wanted) in
                [(PUSH, buffer.design.is_pushed), (POP, buffer.design.is_popped)]
            {
                if is_wanted {
                    code.line("");
                    code.template(methods, &fills);
                }
            }
            code.line("}");
            code.line("");
        }
    }

    /// The tests that a pushed `value` must not pass, each with the fault that it gives.
    fn refusals(
        &self,
        buffer: &SharedBuffer,
        leaf: &Leaf<'_>,
        value: &str,
    ) -> Vec<(String, &'static str)> {
        let (settings, is_float) =
            (&self.program.settings, leaf.ty == Scalar::Real && self.is_floating);
        [
            buffer
                .design
                .decl
                .bits
                .map(|bits| (format!("int::to_i64({value}) >> {bits} != 0"), "TooWide")),
            (is_float && !settings.allow_nan)
                .then(|| (format!("float::is_nan({value})"), "NotANumber")),
            (is_float && !settings.allow_infinity)
                .then(|| (format!("float::is_infinite({value})"), "Infinite")),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

//! Writes a program as Rust source.
//!
//! The source is written as text, and is the same for the macro, the build helper and `hwml
//! expand`. Text from the model must pass through `names`, `writer::quoted` or `writer::prose`,
//! which escape it.

mod adapter;
mod arrays;
mod boundary;
mod buffers;
mod decisions;
mod derives;
mod enums;
mod harness;
mod linkages;
mod metadata;
mod model;
mod names;
mod port_values;
mod ports;
mod proofs;
mod requests;
mod scalars;
mod structs;
mod tick;
mod wide;
mod writer;

use std::cell::RefCell;
use std::collections::BTreeMap;

pub use derives::{Derive, is_path};
pub use enums::variant_name;
pub use harness::{MOST_READS, test_name};
pub use names::{field_name, identifier, snake_case};
pub use ports::output_signals;

use hwml_model::design::Type;
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::program::Program;
use hwml_model::source::{Sources, Span};
use hwml_model::unit_system::UomUnit;
use ports::Port;
use writer::Writer;

/// The choices that shape generated code and nothing else.
#[derive(Clone, Debug)]
pub struct Config {
    /// Whether ports with a unit are `uom` quantities.
    pub units: bool,
    /// The path of the `hwml` crate, which the caller has checked to be one.
    pub crate_path: String,
    /// More derives for the ports, the model's types and `Model`.
    pub derives: Vec<Derive>,
    /// Checks the Rust names, and writes no code.
    pub names_only: bool,
    /// Keeps the run-time tests that can never fire, so that a benchmark can show their cost.
    pub keep_tests: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            units: true,
            crate_path: "::hwml".to_owned(),
            derives: Vec::new(),
            names_only: false,
            keep_tests: false,
        }
    }
}

/// What every model gives its user.
const ITEMS: &[&str] = &[
    "HardwareAdapter",
    "HardwareInputs",
    "HardwareOutputs",
    "Inputs",
    "META",
    "Model",
    "Outputs",
    "PORTS",
    "TICK_RATE_HZ",
];
/// What else generated code names among types and modules.
const PRIVATE_TYPES: &[&str] = &[
    "ModelFrame",
    "ModelState",
    "bool",
    "f32",
    "f64",
    "hwml",
    "hwml_generated",
    "i32",
    "i64",
    "rt",
    "str",
    "u8",
    "u16",
    "u32",
    "u64",
    "usize",
];

// A module of its own keeps the user's names and the generated ones apart.
const OPENING: &str = r"
    #[allow(invalid_nan_comparisons, missing_copy_implementations, nonstandard_style)]
    #[allow(unreachable_pub, unused, unused_comparisons, unused_qualifications)]
    #[allow(clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction, rustdoc::all)]
    mod hwml_generated {
        use $crate as hwml;
        use self::hwml::__private as rt;
        use self::rt::{Int as int, Real as float};
";

const PINS: &str = r"
        const _: () = {
            use ::core::marker::{Send, Sized, Sync};
            rt::static_assertions::assert_impl_all!(Model: Send, Sync);
";

struct Generator<'p> {
    program: &'p Program,
    config: &'p Config,
    is_floating: bool,
    /// The `uom` form of each unit that a port has used, by its text and whether it is a difference.
    quantities: RefCell<BTreeMap<(String, bool), Option<UomUnit>>>,
    inputs: Vec<Port<'p>>,
    outputs: Vec<Port<'p>>,
}

/// Reports what keeps a program from being Rust, and else writes it.
pub fn generate(
    program: &Program,
    config: &Config,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let is_floating = program.profile.real.is_floating();
    let generator = Generator {
        program,
        config,
        is_floating,
        quantities: RefCell::default(),
        inputs: Port::inputs(program),
        outputs: Port::outputs(program),
    };
    generator.check_names(diagnostics);
    generator.check_derives(diagnostics);
    for (path, near) in &program.unknown_paths {
        let span = Span::new(sources.add("expose", path), 0..path.len());
        let help = near.as_ref().map_or("name a signal by its whole path".to_owned(), |near| {
            format!("did you mean `{near}`?")
        });
        diagnostics.push(
            Diagnostic::new(
                Code::UnknownReference,
                span,
                format!("the model has no signal `{path}` to expose"),
            )
            .help(help),
        );
    }
    (!config.names_only && !diagnostics.has_hard_errors()).then(|| generator.source())
}

impl Generator<'_> {
    fn check_names(&self, diagnostics: &mut Diagnostics) {
        self.check_linkage_names(diagnostics);
        self.check_buffer_names(diagnostics);
        let more_items: Vec<String> =
            self.linkage_items().map(str::to_owned).chain(self.buffer_items()).collect();
        for (owner, ports) in [("`Inputs`", &self.inputs), ("`Outputs`", &self.outputs)] {
            ports.iter().for_each(|port| names::check_rust_name(&port.signal.decl, diagnostics));
            let fields = ports
                .iter()
                .map(|port| (&*port.field, &*port.signal.path, port.signal.decl.name.span));
            names::check_distinct(
                owner,
                fields,
                "rename one, or give it a `\"rustName\"` of its own",
                diagnostics,
            );
        }
        let types: Vec<String> =
            self.program.types.iter().map(|named| identifier(&named.name.text)).collect();
        let names = types
            .iter()
            .zip(&self.program.types)
            .map(|(rust, named)| (&**rust, &*named.name.text, named.name.span));
        names::check_distinct("the generated code", names, "rename one", diagnostics);
        for (rust, named) in types.iter().zip(&self.program.types) {
            let is_part = rust.split_once('_').is_some_and(|(kind, number)| {
                matches!(kind, "part" | "loop") && number.parse::<usize>().is_ok()
            });
            if is_part
                || ITEMS.iter().chain(PRIVATE_TYPES).any(|taken| taken == rust)
                || more_items.contains(rust)
            {
                let message =
                    format!("the type `{rust}` would clash with the generated code's own `{rust}`");
                diagnostics.push(
                    Diagnostic::new(Code::NameCollision, named.name.span, message)
                        .help("rename the type"),
                );
            }
            if let Type::Enum(of) = &named.ty {
                enums::check_names(of, diagnostics);
            }
            if let Type::Struct(of) = &named.ty {
                let members: Vec<String> = of.fields.iter().map(ports::member_name).collect();
                let fields = members
                    .iter()
                    .zip(&of.fields)
                    .map(|(rust, field)| (&**rust, &*field.decl.name.text, field.decl.name.span));
                names::check_distinct(&format!("`{rust}`"), fields, "rename one", diagnostics);
            }
        }
    }

    fn source(&self) -> String {
        let mut code = Writer::default();
        code.line(format!(
            "// Generated by hwml from {}. Edit the model, not this.",
            writer::quoted(&self.program.stem)
        ));
        code.line("");
        let types = self.program.types.iter().map(|named| identifier(&named.name.text));
        code.line("#[allow(unused_imports)]");
        code.list(
            "pub use hwml_generated::{",
            ITEMS
                .iter()
                .copied()
                .chain(self.linkage_items())
                .map(str::to_owned)
                .chain(self.buffer_items())
                .chain(types),
            "};",
        );
        code.line("");
        code.template(OPENING, &[("crate", &self.config.crate_path)]);
        self.require_features(&mut code);
        self.require_derive_features(&mut code);
        code.line("");
        self.named_types(&mut code);
        self.port_structs(&mut code);
        let model_start = code.text().len();
        self.model(&mut code);
        self.write_stamp(&mut code, model_start);
        self.linkage_module(&mut code);
        self.metadata(&mut code);
        self.adapter(&mut code);
        self.program.scenario.iter().for_each(|test| self.harness(test, &mut code));
        code.line("");
        code.template(PINS, &[]);
        self.pin_quantities(&mut code);
        code.template("};\n}", &[]);
        code.finish()
    }
}

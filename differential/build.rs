//! Writes random projects, compiles each to Rust, and lists them for the test.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hwml_compiler::design::EnumType;
use hwml_compiler::op::Scalar;
use hwml_compiler::program::Program;

#[allow(dead_code, unused_imports)]
#[path = "src/generator/mod.rs"]
mod generator;

/// `generator::project` picks its form by the seed modulo 7, so each form meets each of these six.
const PROFILES: [(&str, &str); 6] = [
    ("f64", "i64"),
    ("f32", "i32"),
    ("I16F16", "i32"),
    ("f64", "i32"),
    ("f32", "i64"),
    ("I32F32", "i64"),
];

/// A kind of project: the letter of its names, how many there are, what writes one, and its profiles.
type Kind = (
    &'static str,
    u64,
    fn(u64, &Path) -> std::io::Result<()>,
    &'static [(&'static str, &'static str)],
);

fn setting(name: &str, default: u64) -> Result<u64, Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed={name}");
    Ok(std::env::var(name).map_or(Ok(default), |value| value.parse())?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let (first, count) = (setting("HWML_SEED", 0)?, setting("HWML_MODELS", 35)?);
    let (mut modules, mut list) = (String::new(), String::new());
    let kinds: [Kind; 3] = [
        ("m", count, generator::project, &PROFILES),
        ("a", setting("HWML_ARRAY_MODELS", count / 5)?, generator::array_project, &PROFILES),
        // In fixed point nothing overflows to infinity.
        (
            "o",
            setting("HWML_OVERFLOW_MODELS", count / 4)?,
            generator::overflow::project,
            &PROFILES[..2],
        ),
    ];
    let of_kind = |kind: Kind| (first..first + kind.1).map(move |seed| (seed, kind));
    for (seed, (prefix, _, write, profiles)) in kinds.into_iter().flat_map(of_kind) {
        let name = format!("{prefix}{seed}");
        let (folder, (real, int)) = (out.join(&name), profiles[seed as usize % profiles.len()]);
        write(seed, &folder)?;
        let mut options = hwml_compiler::Options::default();
        (options.profile.real, options.profile.int) = (real.parse()?, int.parse()?);
        let units =
            options.profile.real.is_floating() && (seed / PROFILES.len() as u64).is_multiple_of(2);
        let config = hwml_compiler::codegen::Config { units, ..Default::default() };
        let (compilation, code) = hwml_compiler::generate(&folder, &options, &config);
        let (Some(program), Some(code)) = (&compilation.program, code) else {
            // Folding may give a constant that the profile cannot hold. Any other error is a bug.

            match compilation.errors().find(|error| error.code.name() != "unrepresentable") {
                Some(error) => return Err(format!("{name}: {error:?}").into()),
                None => continue,
            }
        };
        std::fs::write(folder.join("model.rs"), code)?;
        writeln!(modules, "mod {name} {{\n{}}}", harness(&folder, program, units))?;
        writeln!(
            list,
            "Case {{ folder: {folder:?}, real: {real:?}, int: {int:?}, units: {units}, start: {name}::start, in_si: {name}::in_si }},"
        )?;
    }
    Ok(std::fs::write(
        out.join("cases.rs"),
        format!("{modules}\nconst CASES: &[Case] = &[\n{list}];\n"),
    )?)
}

/// One scalar of a port.
struct Field {
    name: String,
    /// The function that makes its quantity.
    new: Option<String>,
    choices: Option<Arc<EnumType>>,
}

/// Gives the generated `Model` the form that the test drives. With `units`, its ports are quantities.
fn harness(folder: &Path, program: &Program, units: bool) -> String {
    let real = program.profile.real.name();
    let fields = |signal: hwml_compiler::design::SignalId| {
        let signal = &program.signals[signal];
        let declared =
            signal.decl.unit.as_ref().filter(|_| units && signal.ty.scalar() == Some(Scalar::Real));
        let known = generator::UNITS
            .iter()
            .find(|(unit, ..)| declared.is_some_and(|name| *name.text == **unit));
        let new = known.map(|(_, quantity, unit)| {
            format!("hwml::uom::si::{real}::{quantity}::new::<hwml::uom::si::{unit}>")
        });
        let name = signal.path.replace(['/', '.'], "_");
        signal.ty.parts().into_iter().map(move |part| Field {
            name: name.clone() + &part.suffix,
            new: new.clone(),
            choices: part.choices,
        })
    };
    let inputs = program.inputs.iter().flat_map(|input| fields(input.signal)).enumerate();
    let set: String = inputs
        .map(|(slot, Field { name, new, choices })| match choices {
            Some(of) => {
                let variants = of.names().map(|value| {
                    format!("{}::{}{}", of.name.text, value[..1].to_uppercase(), &value[1..])
                });
                format!(
                    "inputs.{name} = [{}][values[{slot}].to_f64() as usize];\n",
                    Vec::from_iter(variants).join(", ")
                )
            }
            None => format!(
                "inputs.{name} = {}(Scalar::from_value(&values[{slot}]));\n",
                new.unwrap_or_default()
            ),
        })
        .collect();
    let (mut get, mut in_si) = (String::new(), String::new());
    for (at, Field { name, new, choices }) in
        program.outputs.iter().flat_map(|&output| fields(output)).enumerate()
    {
        let part = if choices.is_some() {
            " as i64"
        } else if new.is_some() {
            ".value"
        } else {
            ""
        };
        get += &format!("(outputs.{name}{part}).to_value(),\n");
        in_si.extend(new.map(|new| {
            format!("values[{at}] = {new}(Scalar::from_value(&values[{at}])).value.to_value();\n")
        }));
    }
    let seconds = if units {
        format!("hwml::uom::si::{real}::Time::new::<hwml::uom::si::time::second>")
    } else {
        String::new()
    };
    format!(
        "use super::{{Scalar, Ticker, Value}};
        include!({:?});
        #[allow(unused_parens)]
        pub fn start() -> Ticker {{
            let mut model = Model::new();
            Box::new(move |values, step| {{
                let inputs = &mut Inputs::default();
                {set}
                let outputs = match step {{
                    Some(step) => model.tick_dt(inputs, {seconds}(Scalar::from_value(&step)))?,
                    None => model.tick(inputs)?,
                }};
                Ok((vec![{get}], model.warnings().collect()))
            }})
        }}
        #[allow(unused_variables)]
        pub fn in_si(values: &mut [Value]) {{ {in_si} }}\n",
        folder.join("model.rs")
    )
}

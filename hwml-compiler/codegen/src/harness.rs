//! Gives a test's generated `Model` the form that `hwml_rt::harness` drives.

use hwml_model::design::{Part, Scenario, SignalId};
use hwml_model::op::Scalar;
use hwml_model::profile::RealType;

use super::Generator;
use super::names::identifier;
use super::ports::{Leaf, Port};
use super::writer::{Writer, quoted};

/// A message lists no more of the values that a check read.
pub const MOST_READS: usize = 12;

const SUBJECT: &str = r#"
    pub const MODEL_BYTES: usize = ::core::mem::size_of::<Model>();

    pub fn with_subject(run: &mut dyn ::core::ops::FnMut(&mut dyn rt::harness::Subject)) {
        struct HwmlSubject {
            model: Model,
            words: [u64; $slots],
            outputs: ::core::option::Option<Outputs>,
        }

        static TEXTS: &[&str] = &[$texts];

        impl rt::harness::Subject for HwmlSubject {
            fn set(&mut self, slot: usize, word: u64) {
                self.words[slot] = word;
            }

            fn set_hidden(&mut self, position: ::core::option::Option<usize>, word: u64) {
                match position {
                    $hidden
                    _ => {}
                }
            }

            fn tick(&mut self, step: ::core::option::Option<f64>) -> ::core::result::Result<(), hwml::Fault> {
                let words = &self.words;
                let inputs = Inputs {
                    $inputs
                };
                self.outputs = ::core::option::Option::Some(match step {
                    ::core::option::Option::Some(step) => self.model.tick_dt(&inputs, $step)?,
                    ::core::option::Option::None => self.model.tick(&inputs)?,
                });
                ::core::result::Result::Ok(())
            }

            fn holds(&self, check: usize) -> bool {
                match (check, &self.outputs) {
                    $holds
                    _ => false,
                }
            }

            fn write_reads(&self, check: usize, out: &mut dyn ::core::fmt::Write) -> ::core::fmt::Result {
                match (check, &self.outputs) {
                    $reads
                    _ => ::core::result::Result::Ok(()),
                }
            }

            fn measure(&self, position: usize) -> f64 {
                match (position, &self.outputs) {
                    $measures
                    _ => f64::NAN,
                }
            }
        }

        let outputs = ::core::option::Option::None;
        run(&mut HwmlSubject { model: Model::new(), words: [$defaults], outputs })
    }
"#;

/// The name of the Rust function for the test called `name`.
pub fn test_name(name: &str) -> String {
    let words =
        name.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    identifier(
        &Some(Vec::from_iter(words).join("_"))
            .filter(|joined| !joined.is_empty())
            .unwrap_or("_".to_owned()),
    )
}

impl<'p> Generator<'p> {
    pub(super) fn harness(&self, test: &Scenario, code: &mut Writer) {
        let program = self.program;
        let arms = |arms: Vec<String>| -> String {
            let arm = |(at, value)| {
                format!("({at}, ::core::option::Option::Some(outputs)) => {value},\n")
            };
            arms.into_iter().enumerate().map(arm).collect()
        };
        let holds = test
            .checks
            .iter()
            .flat_map(|&id| self.scalars(id))
            .map(|(_, leaf)| format!("outputs.{}", leaf.access));
        let measures = test
            .measures
            .iter()
            .flat_map(|&id| self.scalars(id))
            .filter(|(part, _)| part.is_measurable());
        let hidden = program.hidden_inputs().into_iter();
        let hidden = hidden.map(|(slot, position)| {
            format!("::core::option::Option::{position:?} => self.words[{slot}] = word,\n")
        });
        let inputs = self.inputs.iter().zip(&program.inputs).map(|(port, input)| {
            let mut slots = input.slots.clone();
            let mut number =
                |ty| self.of_word(ty, &format!("words[{}]", slots.next().unwrap_or_default()));
            format!(
                "{}: {},\n",
                port.field,
                self.port_value_of_numbers(&port.signal.ty, None, &mut number)
            )
        });
        let defaults = program.inputs.iter().flat_map(|input| &input.defaults);
        let defaults = defaults
            .map(|default| default.and_then(|id| program.nodes[id].constant()).unwrap_or(0));
        let defaults = Vec::from_iter(defaults.map(|word| word.to_string()));
        let step = format!("<{} as float>::from_f64(step)", self.scalar_type(Scalar::Real));
        code.line("");
        code.template(
            SUBJECT,
            &[
                ("slots", &defaults.len().to_string()),
                ("defaults", &defaults.join(", ")),
                (
                    "texts",
                    &Vec::from_iter(program.texts.iter().map(|text| quoted(text.as_str())))
                        .join(", "),
                ),
                ("hidden", &hidden.collect::<String>()),
                ("inputs", &inputs.collect::<String>()),
                ("step", &self.outward(Scalar::Real, None, step)),
                ("holds", &arms(holds.collect())),
                ("reads", &arms(test.checks.iter().map(|&id| self.reads(id)).collect())),
                ("measures", &arms(measures.map(|(_, leaf)| self.as_f64(&leaf)).collect())),
            ],
        );
    }

    /// Each scalar of a field of `Outputs`.
    fn scalars(&self, id: SignalId) -> impl Iterator<Item = (Part, Leaf<'p>)> + use<'p> {
        let port: Option<&Port<'p>> = self.outputs.iter().find(|port| port.id == id);
        self.program.signals[id]
            .ty
            .parts()
            .into_iter()
            .zip(port.map(Port::leaves).unwrap_or_default())
    }

    fn of_word(&self, ty: Scalar, word: &str) -> String {
        match ty {
            Scalar::Bool => format!("{word} != 0"),
            Scalar::Int | Scalar::Wide => format!("{word} as {}", self.scalar_type(ty)),
            Scalar::Real => format!("<{} as float>::from_word({word})", self.scalar_type(ty)),
            Scalar::Text => format!(
                "TEXTS.get({word} as usize).map_or(rt::Text::EMPTY, |text| rt::Text::literal(text))"
            ),
        }
    }

    fn as_f64(&self, leaf: &Leaf<'_>) -> String {
        let number = self.number_of(leaf, format!("outputs.{}", leaf.access));
        match leaf.ty {
            Scalar::Real => format!("float::to_f64({number})"),
            Scalar::Bool | Scalar::Int | Scalar::Wide | Scalar::Text => {
                format!("{number} as i64 as f64")
            }
        }
    }

    /// The expression that writes what the check `id` read in this tick.
    fn reads(&self, id: SignalId) -> String {
        let signals = &self.program.signals;
        let now = signals[id].reads.iter().filter(|&&(_, is_late)| !is_late);
        let scalars = now
            .flat_map(|&(read, _)| self.scalars(read).map(move |scalar| (&signals[read], scalar)));
        let mut writes = "::core::result::Result::Ok(())".to_owned();
        for (position, (signal, (part, leaf))) in scalars.take(MOST_READS).enumerate() {
            let place = format!("outputs.{}", leaf.access);
            let (form, value) = match (leaf.choices, leaf.ty) {
                (Some(of), _) => (
                    "",
                    format!(
                        "[{}][{place} as usize]",
                        Vec::from_iter(of.names().map(quoted)).join(", ")
                    ),
                ),
                (None, Scalar::Text) => ("", format!("{place}.as_str()")),
                (None, Scalar::Real) if self.program.profile.real != RealType::F32 => {
                    (":?", self.as_f64(&leaf))
                }
                (None, _) => (":?", place),
            };
            let unit = part.unit.as_ref().or(signal.unit());
            let label = format!(
                "{} {}{} = ",
                if position == 0 { ", where" } else { "," },
                signal.path,
                part.suffix
            );
            let (label, unit) =
                (quoted(&label), quoted(&unit.map(|unit| format!(" {unit}")).unwrap_or_default()));
            writes += &format!(
                ".and(::core::write!(out, \"{{}}{{{form}}}{{}}\", {label}, {value}, {unit}))"
            );
        }
        writes
    }
}

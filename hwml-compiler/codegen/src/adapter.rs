//! `HardwareAdapter`, `Model::step`, and what the runner needs of a model.

use hwml_model::design::Part;
use hwml_model::syntax::{Source, Target};

use super::Generator;
use super::ports::{Leaf, Port, is_long_port};
use super::writer::{Writer, quoted};

const ADAPTER: &str = r"
    /// Connects the model's `hardware` ports to a machine.
    pub trait HardwareAdapter {
        /// What reading, writing and connecting can fail with.
        type Error;

        /// Samples every sensor.
        ///
        /// # Errors
        /// If the hardware cannot be read.
        fn read_inputs(&mut self) -> ::core::result::Result<HardwareInputs, Self::Error>;

        /// Drives every actuator.
        ///
        /// # Errors
        /// If the hardware cannot be written.
        fn write_outputs(&mut self, outputs: &HardwareOutputs) -> ::core::result::Result<(), Self::Error>;

        /// Makes the machine harmless. It is called after any fault or error, so it cannot fail.
        fn safe_state(&mut self);

        /// Opens the hardware, before a runner's first tick.
        ///
        /// # Errors
        /// If the hardware cannot be reached.
        fn connect(&mut self) -> ::core::result::Result<(), Self::Error> {
            ::core::result::Result::Ok(())
        }

        /// Closes the hardware, after a runner has called `safe_state`.
        ///
        /// # Errors
        /// If the hardware cannot be closed.
        fn disconnect(&mut self) -> ::core::result::Result<(), Self::Error> {
            ::core::result::Result::Ok(())
        }
    }

    impl Model {
        /// Reads the hardware into `inputs`, ticks, and $writes.
        ///
        /// # Errors
        /// On a fault or an error of the adapter, after calling its `safe_state`.
        pub fn step<A: HardwareAdapter>(
            &mut self,
            adapter: &mut A,
            inputs: &mut Inputs,
        ) -> ::core::result::Result<Outputs, hwml::StepError<A::Error>> {
            rt::Drives::exchange(self, adapter, inputs).inspect_err(|_| adapter.safe_state())
        }
    }

    impl<A: HardwareAdapter> rt::Drives<A> for Model {
        type Error = A::Error;

        fn connect(adapter: &mut A) -> ::core::result::Result<(), A::Error> {
            adapter.connect()
        }

        fn exchange(
            &mut self,
            adapter: &mut A,
            inputs: &mut Inputs,
        ) -> ::core::result::Result<Outputs, hwml::StepError<A::Error>> {
            let read = adapter.read_inputs().map_err(hwml::StepError::Read)?;
            $take
            let outputs = self.tick(inputs)?;
            $give
            ::core::result::Result::Ok(outputs)
        }

        fn safe_state(adapter: &mut A) {
            adapter.safe_state();
        }

        fn disconnect(adapter: &mut A) -> ::core::result::Result<(), A::Error> {
            adapter.disconnect()
        }
    }

    impl rt::Driven for Model {
        type Inputs = Inputs;
        type Outputs = Outputs;

        const TICK_RATE_HZ: f64 = TICK_RATE_HZ;
        const MAX_TICK_TIME: ::core::option::Option<f64> = ::core::option::Option::$max_tick_time;
        const LOG_LEVEL: ::core::option::Option<&'static str> = ::core::option::Option::$log_level;

        fn out_of_range(&self) -> impl ::core::iter::Iterator<Item = &'static str> {
            self.warnings()
        }

        fn log(outputs: &Outputs, log: &mut impl rt::Visit) {
            $log
        }
    }
";

impl Generator<'_> {
    pub(super) fn adapter(&self, code: &mut Writer) {
        let (program, settings) = (self.program, &self.program.settings);
        // An adapter compiles with simulation on and off, so a plant's own ports are not its business.
        let is_sim = |port: &Port<'_>| program.scopes[port.signal.scope].is_sim;
        let sensors = self.inputs.iter().zip(&program.inputs).filter(|(port, input)| {
            port.signal.decl.source == Some(Source::Hardware) && (!is_sim(port) || input.is_needed)
        });
        let sensors: Vec<&Port<'_>> = sensors.map(|(port, _)| port).collect();
        let targeting = |target: Target| {
            self.outputs.iter().filter(move |port| port.signal.decl.target == Some(target))
        };
        let actuators: Vec<&Port<'_>> =
            targeting(Target::Hardware).filter(|port| !is_sim(port)).collect();

        code.doc("What the adapter reads. It has no default, so a new sensor in the model cannot go unread.");
        self.port_struct(code, "HardwareInputs", sensors.iter().copied());
        code.doc("What the adapter writes.");
        self.port_struct(code, "HardwareOutputs", actuators.iter().copied());

        let take: String =
            sensors.iter().map(|port| format!("inputs.{0} = read.{0};\n", port.field)).collect();
        let fields: String =
            actuators.iter().map(|port| format!("{0}: outputs.{0},\n", port.field)).collect();
        let give = format!(
            "let driven = HardwareOutputs {{\n{fields}}};\nadapter.write_outputs(&driven).map_err(hwml::StepError::Write)?;"
        );
        let log: String = targeting(Target::Log).map(|port| self.log_lines(port)).collect();
        let optional = |value: Option<String>| {
            value.map_or("None".to_owned(), |value| format!("Some({value})"))
        };
        code.template(
            ADAPTER,
            &[
                (
                    "writes",
                    if settings.sim {
                        "writes nothing, since simulation is on"
                    } else {
                        "writes the hardware"
                    },
                ),
                ("take", &take),
                ("give", if settings.sim { "" } else { &give }),
                (
                    "max_tick_time",
                    &optional(settings.max_tick_time.map(|seconds| format!("{seconds:?}"))),
                ),
                ("log_level", &optional(settings.log_level.as_deref().map(quoted))),
                ("log", &log),
            ],
        );
    }

    fn log_loop(&self, port: &Port<'_>) -> String {
        let (ty, mut code) = (&port.signal.ty, Writer::default());
        let paths =
            ty.parts().into_iter().map(|part| quoted(&(port.signal.path.clone() + &part.suffix)));
        code.list("let paths = const { &[", paths, "] };");
        let values = port.flattened("outputs", "");
        let value = self.inward(ty.scalars()[0], port.unit(), "value".to_owned());
        code.line(format!("for (&path, &value) in paths.iter().zip({values}.iter()) {{"));
        code.line(format!(
            "log.value(path, {value}, {});",
            quoted(port.unit().map_or("", |unit| unit.text))
        ));
        code.line("}");
        code.finish().lines().flat_map(|line| [line.trim(), "\n"]).collect()
    }

    fn log_lines(&self, port: &Port<'_>) -> String {
        if is_long_port(&port.signal.ty) {
            return self.log_loop(port);
        }
        let line = |(leaf, part): (Leaf<'_>, Part)| {
            let (path, unit) = (
                quoted(&(port.signal.path.clone() + &part.suffix)),
                quoted(leaf.unit.map_or("", |unit| unit.text)),
            );
            let place = format!("outputs.{}", leaf.access);
            let value = if leaf.choices.is_some() {
                format!("format_args!(\"{{}}\", {place})")
            } else {
                self.inward(leaf.ty, leaf.unit, place)
            };
            format!("log.value({path}, {value}, {unit});\n")
        };
        port.leaves().into_iter().zip(port.signal.ty.parts()).map(line).collect()
    }
}

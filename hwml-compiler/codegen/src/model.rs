//! `Model`: its state, and the methods around a tick.

use hwml_model::op::Scalar;

use super::Generator;
use super::ports::PortUnit;
use super::tick::Tick;
use super::writer::{Writer, quoted};

const MODEL: &str = r"
    /// The model's state from one tick to the next.
    $assertions
    #[derive(Clone, Debug)]
    $derives
    pub struct Model {
        $stamp_field
        /// The number of the next tick.
        tick: u64,
        $clock_field
        $state_fields
        $timing_fields
        $request_fields
        /// A bit for each signal with a range, set if it was outside in the last tick.
        $outside_field
    }

    impl ::core::default::Default for Model {
        fn default() -> Self {
            Self::new()
        }
    }

    impl Model {
        /// The model before its first tick.
        #[must_use]
        pub const fn new() -> Self {
            Self {
                $stamp_start
                tick: 0,
                $clock_start
                $state_start
                $timing_start
                $request_start
                outside: [0; $bytes],
            }
        }

        /// Returns to the state before the first tick.$reset_note
        pub fn reset(&mut self) {
            $reset
        }

        /// Runs one tick at the fixed rate.
        ///
        /// # Errors
        /// If the tick faults. The state is then as it was, and only `tick` and `time` move on.
        #[inline]
        pub fn tick(&mut self, inputs: &Inputs) -> ::core::result::Result<Outputs, hwml::Fault> {
            let now = self.advance($period, ::core::option::Option::None);
            $refused
            self.evaluate(inputs, now)
        }

        /// Runs one tick with a measured step$dt_note.
        ///
        /// # Errors
        /// As [`Model::tick`], and if the step is negative or not finite.
        #[inline]
        $step_warning
        pub fn tick_dt(&mut self, inputs: &Inputs, dt: $dt_type) -> ::core::result::Result<Outputs, hwml::Fault> {
            $dt_inward
            if !float::is_step(dt) {
                let now = self.advance(dt, ::core::option::Option::None);
                return self.fail(rt::Site::STEP.at(now.tick));
            }
            let now = self.advance(dt, ::core::option::Option::Some(dt));
            $refused
            self.evaluate(inputs, now)
        }

        /// The paths of the signals that were outside their `range` in the last tick.
        pub fn warnings(&self) -> impl ::core::iter::Iterator<Item = &'static str> + use<> {
            rt::out_of_range(self.outside, RANGED)
        }

        #[inline(always)]
        fn advance(&mut self, dt: $real, measured: ::core::option::Option<$real>) -> rt::Now<$real> {
            let tick = self.tick;
            self.tick = tick.wrapping_add(1);
            $phases
            rt::Now { tick, dt, time: $time, is_measured: $is_measured }
        }

        #[inline(always)]
        fn fail(&mut self, fault: hwml::Fault) -> ::core::result::Result<Outputs, hwml::Fault> {
            self.outside = [0; $bytes];
            ::core::result::Result::Err(fault)
        }
";

/// The fields for the state, and their first values.
const ONE_COPY: [&str; 2] = ["prev: ModelState,", "prev: ModelState::START,"];
const TWO_COPIES: [&str; 2] = [
    "prev: [ModelState; 2],\n/// Which copy the next tick reads. It writes the other.\nturn: bool,",
    "prev: [ModelState::START; 2],\nturn: false,",
];

const REFUSED: &str = "if let ::core::option::Option::Some(refusal) = self.refused.take() {\nreturn self.fail(refusal.at(BUFFERS, now.tick));\n}";

impl Generator<'_> {
    pub(super) fn model(&self, code: &mut Writer) {
        let program = self.program;
        let (live, outputs) =
            (program.live_nodes(), Vec::from_iter(self.outputs.iter().map(|port| port.id)));
        let (with_arrays, recipes) = super::arrays::with_arrays(program, &live, &outputs).unzip();
        let recipes = recipes.unwrap_or_default();
        let tick = Tick::new(self, live, with_arrays.as_ref(), &recipes);
        let real = self.scalar_type(Scalar::Real);
        let [period, first] = [program.period, program.first_period]
            .map(|word| self.literal(Scalar::Real, word, true));
        let period = if first == period {
            period
        } else {
            format!("if self.tick == 0 {{ {first} }} else {{ {period} }}")
        };
        let dt_inward = self.inward(Scalar::Real, Some(PortUnit::SECONDS), "dt".to_owned());
        let dt_type = self.port_scalar(Scalar::Real, Some(PortUnit::SECONDS));
        let (clock_field, clock_start, time) = match tick.reads_time() {
            true => (
                format!("clock: <{real} as float>::Clock,"),
                format!("clock: <{real} as float>::CLOCK_START,"),
                "float::time(&mut self.clock, tick, const { rt::Rate::new(TICK_RATE_HZ) }, measured)".to_owned(),
            ),
            false => (String::new(), String::new(), self.zero(Scalar::Real)),
        };
        let [state_fields, state_start] = if tick.takes_turns() { TWO_COPIES } else { ONE_COPY };
        let [stamp_field, stamp_start] = self.stamp_field();
        let bytes = program.ranges.len().div_ceil(8).to_string();
        let [timing_fields, timing_start] = tick.timing_fields();
        let [request_fields, request_start, reset_note, reset] = self.request_state();
        code.template(
            MODEL,
            &[
                ("assertions", &self.assertion_docs()),
                ("step_warning", &self.measured_step_warning()),
                ("request_fields", request_fields),
                ("request_start", request_start),
                ("reset_note", reset_note),
                ("reset", reset),
                ("real", &real),
                ("bytes", &bytes),
                ("period", &period),
                ("dt_type", &dt_type),
                (
                    "dt_note",
                    if self.config.units && self.is_floating { "" } else { ", in seconds" },
                ),
                (
                    "dt_inward",
                    &if dt_inward == "dt" {
                        String::new()
                    } else {
                        format!("let dt = {dt_inward};")
                    },
                ),
                ("clock_field", &clock_field),
                ("clock_start", &clock_start),
                ("time", &time),
                (
                    "is_measured",
                    if program.settings.first_dt.is_some() {
                        "measured.is_some() || tick == 0"
                    } else {
                        "measured.is_some()"
                    },
                ),
                ("derives", &self.derive_attribute()),
                ("stamp_field", stamp_field),
                ("stamp_start", stamp_start),
                ("outside_field", &self.with_long_arrays(&format!("outside: [u8; {bytes}],"))),
                ("state_fields", state_fields),
                ("state_start", state_start),
                ("timing_fields", &self.with_long_arrays(&timing_fields)),
                ("timing_start", &timing_start),
                ("phases", &tick.phase_steps()),
                ("refused", if self.takes_pushes() { REFUSED } else { "" }),
            ],
        );
        code.line("");
        let settable = tick.write(code);
        self.requests(code, &settable);
        self.buffers(code, &|state| settable[&state].clone());

        let ranged = program.ranges.iter().map(|range| quoted(&program.signals[range.signal].path));
        code.list("static RANGED: &[&str] = &[", ranged, "];");
        code.line("");
    }
}

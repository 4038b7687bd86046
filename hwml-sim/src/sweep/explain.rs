//! Finds out why a run failed, by making it again alone.

use std::ops::ControlFlow;

use hwml_compiler::source::Span;

use super::alone::{self, End};
use super::prepared::Sweep;
use super::rows::Cause;
use super::suite::Refusal;
use super::variant::Variant;
use crate::interpreter::Interpreter;
use crate::notice::{Notice, Topic};

impl Sweep {
    /// Runs the `interpreter` of [`Sweep::replay`] to the end of the test, or to a fault. `after_tick`
    /// gets each tick that did not fault, and its measured step. Returns whether a tick faulted.
    pub fn play(
        &self,
        variant: &Variant,
        interpreter: &mut Interpreter,
        after_tick: impl FnMut(Option<f64>, &Interpreter) -> ControlFlow<()>,
    ) -> bool {
        let (end, _) = alone::run(variant, interpreter, self.settings.denies_range, after_tick);
        matches!(end, End::Fault(..) | End::Outside(..))
    }

    /// The error for `run`, which is the first of `count` runs that failed by `cause`. If
    /// `should_stop` turns true before the details are found, it goes without them.
    pub fn explain(
        &self,
        cause: Cause,
        run: u64,
        count: u64,
        mut should_stop: impl FnMut() -> bool,
    ) -> Notice {
        let test = self.decl();
        let mut span = match cause {
            Cause::Check(position) => test.checks[position].formula.span,
            Cause::Fault | Cause::Refused => test.name.span,
        };
        let what = match self.variant(run) {
            Ok(variant) => self.details(&variant, cause, run, &mut span, &mut should_stop),
            Err(Refusal::Input(notice)) => notice.message,
            Err(Refusal::Model(compilation)) => {
                let error = compilation.errors().next();
                span = error.map_or(span, |error| error.span);
                let reason = error.map_or("", |error| &error.message);
                format!("the model does not compile with its values: {reason}")
            }
        };
        let values = self.fields().iter().zip(self.varied(run));
        let values =
            values.map(|(field, value)| format!("{} = {}", field.path, field.text_of(&value)));
        let values = Vec::from_iter(values).join(", ");
        let mut message = format!("the test `{}` fails in run {run}", test.name.text);
        message.extend((!values.is_empty()).then(|| format!(" ({values})")));
        message += &format!(": {what}");
        message.extend((count > 1).then(|| format!("; {count} runs fail this way")));
        let help = format!("replay it with `{}`", self.replay_command(run));
        Notice::new(Topic::TestFailed, message).help(help).at(span, &self.typical.sources)
    }

    /// What went wrong and on which tick. For a fault, `span` becomes that of its signal.
    fn details(
        &self,
        variant: &Variant,
        cause: Cause,
        run: u64,
        span: &mut Span,
        should_stop: &mut impl FnMut() -> bool,
    ) -> String {
        let (program, mut interpreter) =
            (&variant.program, variant.interpreter(&self.plan, self.draws(), run));
        let mut ticks = 0_u64;
        let (end, judge) =
            alone::run(variant, &mut interpreter, self.settings.denies_range, |_, _| {
                ticks += 1;
                let stops = ticks.is_multiple_of(1 << 20) && should_stop();
                if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        let (tick, signal, what) = match end {
            End::Fault(tick, fault) => (
                tick,
                fault.signal,
                format!("faults with {} in `{}`", fault.kind, fault.path(program)),
            ),
            End::Outside(tick, signal) => (
                tick,
                Some(signal),
                format!("has `{}` outside its range", program.signals[signal].path),
            ),
            End::Complete | End::Stopped => {
                let misses = match end {
                    End::Complete => judge.misses(&interpreter),
                    _ => judge.broken().cloned().collect(),
                };
                let miss = misses.iter().find(|miss| Cause::Check(miss.check) == cause);
                return miss
                    .map_or("it was stopped before the details were found".to_owned(), |miss| {
                        miss.describe(program)
                    });
            }
        };
        *span = signal.map_or(*span, |id| program.signals[id].decl.name.span);
        let earlier = judge.broken().min_by_key(|miss| miss.tick);
        let earlier =
            earlier.map(|miss| format!("{}; then ", miss.describe(program))).unwrap_or_default();
        format!("{earlier}tick {tick} {what}")
    }
}

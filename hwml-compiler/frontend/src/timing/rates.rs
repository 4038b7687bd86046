//! The rate of each scope.

use hwml_model::design::{Design, ScopeId, SignalId};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics, short};
use hwml_model::ids::IdVec;

use crate::constants::{Constants, Known};

/// The most runs of a scope in one tick.
const MOST_RUNS: f64 = 1e6;
/// The most ticks from one run to the next. A count of them fits in every `int`.
const MOST_TICKS: f64 = i32::MAX as f64;

/// How often a scope runs.
#[derive(Clone, Copy, Debug)]
pub struct Rate {
    /// Its runs in a second.
    pub hertz: f64,
    /// How that compares with the scope around it.
    pub pace: Pace,
    /// The most runs that it has in one tick.
    pub most_runs: u32,
}

/// How a scope's rate compares with that of the scope around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// They are equal.
    Same,
    /// It runs once in so many of that scope's runs.
    Slower(u32),
    /// It runs so many times in each of them.
    Faster(u32),
}

pub(super) fn of_scopes(
    design: &Design,
    constants: &Constants,
    diagnostics: &mut Diagnostics,
) -> IdVec<ScopeId, Rate> {
    let root = Rate { hertz: design.settings.tick_rate, pace: Pace::Same, most_runs: 1 };
    let mut rates: IdVec<ScopeId, Rate> = IdVec::with_capacity(design.scopes.len());
    for (id, scope) in design.scopes.entries() {
        let outer = Rate { pace: Pace::Same, ..scope.parent.map_or(root, |parent| rates[parent]) };
        let own = design.schedules.get(&id).and_then(|schedule| schedule.rate).and_then(|signal| {
            fit(design, constants, signal, outer, root.hertz).unwrap_or_else(|error| {
                diagnostics.push_in(&scope.instance, *error);
                None
            })
        });
        rates.push(own.unwrap_or(outer));
    }
    rates
}

/// The rate that `signal` gives inside a scope with the rate `outer`; `None` if its formula has been reported.
fn fit(
    design: &Design,
    constants: &Constants,
    signal: SignalId,
    outer: Rate,
    tick_rate: f64,
) -> Result<Option<Rate>, Box<Diagnostic>> {
    let refuse = |code: Code, message: String, help: String| {
        Err(Diagnostic::new(code, design.signals[signal].span(), message).help(help).into())
    };
    let hertz = match constants.of_signal(signal) {
        Known::Broken | Known::Text(_) | Known::Array(_) => return Ok(None),
        known => known.number().filter(|hertz| hertz.is_finite() && *hertz > 0.0),
    };
    let Some(hertz) = hertz else {
        let help = "write a frequency such as `50 Hz`; to run a scope only at times, use `when`";
        return refuse(
            Code::Schema,
            "a `rate` must be a constant above zero".to_owned(),
            help.to_owned(),
        );
    };
    let is_faster = hertz > outer.hertz;
    let ratio = if is_faster { hertz / outer.hertz } else { outer.hertz / hertz };
    let with = |ratio: f64| if is_faster { outer.hertz * ratio } else { outer.hertz / ratio };
    let whole = ratio.round();
    if (ratio - whole).abs() > 1e-9 * whole {
        let spell = |ratio: f64| {
            if is_faster || with(ratio).fract() == 0.0 {
                short(with(ratio))
            } else {
                format!("{} / {ratio}", short(outer.hertz))
            }
        };
        let message = format!(
            "{} Hz is no whole multiple or fraction of the {} Hz around it",
            short(hertz),
            short(outer.hertz)
        );
        return refuse(
            Code::Schema,
            message,
            format!(
                "the nearest rates that are, in Hz, are `{}` and `{}`",
                spell(ratio.floor()),
                spell(ratio.ceil())
            ),
        );
    }
    let most_runs = f64::from(outer.most_runs) * if is_faster { whole } else { 1.0 };
    if most_runs > MOST_RUNS || whole > MOST_TICKS || tick_rate / hertz > MOST_TICKS {
        let message = format!("{} Hz is too far from the tick rate", short(hertz));
        return refuse(
            Code::Limit,
            message,
            format!(
                "a scope runs at most {MOST_RUNS} times in a tick, and at least once in {MOST_TICKS} ticks"
            ),
        );
    }
    let pace = match whole as u32 {
        1 => Pace::Same,
        count if is_faster => Pace::Faster(count),
        count => Pace::Slower(count),
    };
    Ok(Some(Rate { hertz: with(whole), pace, most_runs: most_runs as u32 }))
}

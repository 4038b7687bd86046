//! The traits that connect a generated model to its hardware adapter and to the runner.

use core::fmt;

use crate::Fault;

/// Why a step, or a run, ended. The adapter has been put in its safe state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum StepError<E> {
    /// The tick faulted.
    Fault(Fault),
    /// The adapter's `read_inputs` failed.
    Read(E),
    /// The adapter's `write_outputs` failed.
    Write(E),
    /// The adapter's `connect` failed.
    Connect(E),
    /// The adapter's `disconnect` failed.
    Disconnect(E),
}

impl<E> From<Fault> for StepError<E> {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// Needs only `Debug` of the adapter's error, which is all that `embedded-hal` errors offer.
impl<E: fmt::Debug> fmt::Display for StepError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(fault) => fmt::Display::fmt(fault, f),
            Self::Read(error) => write!(f, "cannot read the inputs: {error:?}"),
            Self::Write(error) => write!(f, "cannot write the outputs: {error:?}"),
            Self::Connect(error) => write!(f, "cannot connect: {error:?}"),
            Self::Disconnect(error) => write!(f, "cannot disconnect: {error:?}"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for StepError<E> {}

/// A generated `Model`, as the runner sees it.
pub trait Driven {
    /// Its `Inputs`.
    type Inputs: Default;
    /// Its `Outputs`.
    type Outputs;

    /// `TICK_RATE_HZ`.
    const TICK_RATE_HZ: f64;
    /// `maxTickTime`, in seconds.
    const MAX_TICK_TIME: Option<f64>;
    /// `logLevel`.
    const LOG_LEVEL: Option<&'static str>;

    /// `Model::warnings`.
    fn out_of_range(&self) -> impl Iterator<Item = &'static str>;
    /// Passes each output whose target is `log` to the visitor.
    fn log(outputs: &Self::Outputs, log: &mut impl Visit);
}

/// A generated `Model` with an adapter `A` of its own `HardwareAdapter` trait.
pub trait Drives<A>: Driven {
    /// The adapter's error.
    type Error;

    /// The adapter's `connect`.
    fn connect(adapter: &mut A) -> Result<(), Self::Error>;
    /// `Model::step`, without its call of `safe_state`.
    fn exchange(
        &mut self,
        adapter: &mut A,
        inputs: &mut Self::Inputs,
    ) -> Result<Self::Outputs, StepError<Self::Error>>;
    /// The adapter's `safe_state`.
    fn safe_state(adapter: &mut A);
    /// The adapter's `disconnect`.
    fn disconnect(adapter: &mut A) -> Result<(), Self::Error>;
}

/// A visitor that receives the values of outputs.
pub trait Visit {
    /// One scalar, in its declared `unit`, which may be empty.
    fn value(&mut self, path: &'static str, value: impl fmt::Debug, unit: &'static str);
}

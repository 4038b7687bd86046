//! Constraints that an application adds and withdraws while it runs.

use core::fmt;

use super::{
    BUDGET, Band, Failure, Number, Problem, Relation, Request, Slot, Solver, Variable, Workspace,
};
use crate::interval::Ints;

/// How many requests a model holds at a time.
pub const MOST_REQUESTS: usize = 8;

/// What a request asks of a linkage value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Constraint {
    /// `:=`: exactly this.
    Equal(f64),
    /// `:~`: as near to this as the other constraints allow. A newer one outranks an older one.
    Near(f64),
    /// `:>=`.
    AtLeast(f64),
    /// `:<=`.
    AtMost(f64),
    /// `:>`.
    Above(f64),
    /// `:<`.
    Below(f64),
}

/// Names a granted request, so that it can be withdrawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Ticket(u64);

/// Why a request or a withdrawal was refused. It has changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum RequestError {
    /// No configuration meets it together with the model's constraints and the other requests.
    Unsatisfiable,
    /// The work budget ran out before the best configuration was proven.
    Limit,
    /// The model already holds eight requests.
    TooMany,
    /// The ticket was withdrawn before, or is not of this model.
    UnknownTicket,
}

impl fmt::Display for RequestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unsatisfiable => "no configuration meets the request",
            Self::Limit => "the search for a configuration ran out of its work budget",
            Self::TooMany => "too many requests are held; withdraw one",
            Self::UnknownTicket => "no request is held under this ticket",
        })
    }
}

impl core::error::Error for RequestError {}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Held {
    ticket: Ticket,
    section: u32,
    request: Request,
}

/// The requests that a model holds. Each change returns a copy, which the model keeps only if the
/// linkages can still be solved.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Requests {
    /// The oldest first, without gaps.
    held: [Option<Held>; MOST_REQUESTS],
    tickets: u64,
    /// The steps that one search may take.
    pub budget: u64,
}

impl Requests {
    /// No requests.
    pub const NONE: Self = Self { held: [None; MOST_REQUESTS], tickets: 0, budget: BUDGET };

    /// Returns a copy with one more request, on `node` of `section`, and the request's ticket.
    ///
    /// # Errors
    /// If there is no room, or the number is NaN.
    pub fn with(
        mut self,
        section: u32,
        node: u32,
        constraint: Constraint,
    ) -> Result<(Self, Ticket), RequestError> {
        let (relation, number) = match constraint {
            Constraint::Equal(number) => (Some(Relation::Equal), number),
            Constraint::Near(number) => (None, number),
            Constraint::AtLeast(number) => (Some(Relation::AtLeast), number),
            Constraint::AtMost(number) => (Some(Relation::AtMost), number),
            Constraint::Above(number) => (Some(Relation::Greater), number),
            Constraint::Below(number) => (Some(Relation::Less), number),
        };
        if number.is_nan() {
            return Err(RequestError::Unsatisfiable);
        }
        // A whole number is compared with an `int` exactly, as it is in a model.
        let whole = number as i64;
        let target = if whole as f64 == number { Number::Int(whole) } else { Number::Real(number) };
        let ticket = Ticket(self.tickets);
        self.tickets = self.tickets.wrapping_add(1);
        let free = self.held.iter_mut().find(|held| held.is_none());
        *free.ok_or(RequestError::TooMany)? =
            Some(Held { ticket, section, request: Request { node, relation, target } });
        Ok((self, ticket))
    }

    /// Returns a copy without the request of `ticket`, and the section that it was on.
    ///
    /// # Errors
    /// If no request has this ticket.
    pub fn without(self, ticket: Ticket) -> Result<(Self, u32), RequestError> {
        let all = self.held.iter().flatten();
        let section = all
            .clone()
            .find(|held| held.ticket == ticket)
            .ok_or(RequestError::UnknownTicket)?
            .section;
        let mut rest = all.filter(|held| held.ticket != ticket).copied();
        Ok((Self { held: core::array::from_fn(|_| rest.next()), ..self }, section))
    }

    /// Solves a section under its requests, using only the stack, and returns the values of the
    /// `wanted` nodes. Returns `None`, without a search, if the section has no requests.
    ///
    /// `BANDS` is the number of goals, plus [`MOST_REQUESTS`], plus one.
    ///
    /// # Errors
    /// If there is no solution, or the budget runs out.
    pub fn solve<
        const NODES: usize,
        const VARIABLES: usize,
        const BANDS: usize,
        const STACK: usize,
        const WANTED: usize,
    >(
        &self,
        section: u32,
        problem: Problem<'_>,
        wanted: [u32; WANTED],
    ) -> Result<Option<[Number; WANTED]>, RequestError> {
        let on_section = self.held.iter().flatten().filter(|held| held.section == section);
        let Some(first) = on_section.clone().next() else {
            return Ok(None);
        };
        let (mut requests, mut count) = ([first.request; MOST_REQUESTS], 0);
        for (request, held) in requests.iter_mut().zip(on_section) {
            (*request, count) = (held.request, count + 1);
        }
        let workspace = Workspace {
            slots: &mut [Slot::NEW; NODES],
            variables: &mut [Variable::NEW; VARIABLES],
            bands: &mut [Band::NEW; BANDS],
            stack: &mut [Ints::EMPTY; STACK],
        };
        let values = Solver::new(problem, workspace, self.budget).and_then(|mut solver| {
            solver.solve(requests.get(..count).unwrap_or_default())?;
            let mut values = [Number::Int(0); WANTED];
            for (value, node) in values.iter_mut().zip(wanted) {
                *value = solver.value(node).ok_or(Failure::Unconfirmed)?;
            }
            Ok(Some(values))
        });
        values.map_err(|failure| match failure {
            Failure::Unsatisfiable => RequestError::Unsatisfiable,
            Failure::Limit | Failure::Unconfirmed => RequestError::Limit,
        })
    }
}

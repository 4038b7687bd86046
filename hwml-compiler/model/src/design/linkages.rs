//! `_linkages` sections with their names resolved, before they are solved.

use super::{Formula, ScopeId, SignalId};
use crate::source::Span;
use crate::syntax::{ExprId, Term};

/// The `_linkages` of one module instance.
#[derive(Clone, Debug)]
pub struct Linkages {
    /// The module.
    pub scope: ScopeId,
    /// Where the section's key stands.
    pub span: Span,
    /// All its signals, in document order.
    pub signals: std::ops::Range<SignalId>,
    /// Those that are expressions, in document order, and then the caller's requirements.
    pub expressions: Vec<Linkage>,
}

/// One expression.
#[derive(Clone, Debug)]
pub struct Linkage {
    /// The signal that it defines; a requirement of the caller has none.
    pub signal: Option<SignalId>,
    /// Its nodes.
    pub formula: Formula,
    /// The nodes that are variables and constraints, in order.
    pub terms: Vec<(ExprId, Term)>,
}

impl Linkages {
    /// The position of the expression that defines `signal`, if one of these does.
    pub fn position(&self, signal: SignalId) -> Option<usize> {
        // Requirements have no signal, and come last.
        let key = |linkage: &Linkage| (linkage.signal.is_none(), linkage.signal);
        self.expressions.binary_search_by_key(&(false, Some(signal)), key).ok()
    }

    /// The signals that its expressions define.
    pub fn defined(&self) -> impl Iterator<Item = SignalId> + Clone {
        self.expressions.iter().filter_map(|linkage| linkage.signal)
    }

    /// The signals that its expressions read, other than each other.
    pub fn reads(&self) -> impl Iterator<Item = (SignalId, Span)> {
        let reads = self.expressions.iter().flat_map(|linkage| linkage.formula.signals());
        reads.filter(|&(signal, _)| self.position(signal).is_none())
    }
}

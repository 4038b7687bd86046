//! Turns a call that takes or makes whole arrays into nodes.

use hwml_model::syntax::{ExprId, Function};

use super::Lowering;
use super::formula::Partial;
use super::parts::Parts;
use crate::algebra::{self, Tensor};
use crate::constants::Known;

impl Lowering<'_> {
    /// The call that is node `id` of its formula.
    pub(super) fn array_call(
        &mut self,
        at: &Partial<'_>,
        id: ExprId,
        function: Function,
        arguments: &[ExprId],
    ) -> Parts {
        let (ty, span) = (&at.types[id], at.span(id));
        match function {
            Function::Slice => {
                let from = (at.known)(arguments[1]).whole().unwrap_or_default() as usize;
                let element = ty.size() / ty.shape()[0];
                at.values[arguments[0]][from * element..][..ty.size()].iter().copied().collect()
            }
            // These are computed in `f64` in every profile, and rounded once.
            Function::Eye | Function::Zeros | Function::Expm => {
                let exact = (at.known)(id).without_dust(self.graph.profile.real);
                if !matches!(exact, Known::Array(_)) {
                    return self.placeholder(ty);
                }
                let numbers = exact.elements().into_iter().filter_map(Known::number);
                numbers.map(|number| self.real_constant(number, span)).collect()
            }
            _ => {
                let tensor = |&argument: &ExprId| Tensor {
                    shape: at.types[argument].shape(),
                    items: at.values[argument].iter().map(|&part| (part, span)).collect(),
                };
                let tensors = Vec::from_iter(arguments.iter().map(tensor));
                let are_written =
                    !matches!(function, Function::Inv | Function::Solve | Function::Mean);
                match algebra::call(&mut self.calculator(are_written), function, &tensors) {
                    Some(result) => result.into_iter().map(|(node, _)| node).collect(),
                    None => self.placeholder(ty),
                }
            }
        }
    }
}

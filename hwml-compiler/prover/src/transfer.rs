//! Each operation on intervals, as a profile computes it.

use hwml_model::op::{Op, Scalar};
use hwml_model::profile::Profile;
use hwml_rt::interval::{Function, Ints, Reals};
use hwml_rt::{Int, Real};

use super::interval::Interval;
use super::numbers::{Format, Numbers};

/// Without the profile's limits, an `int` beyond this comes from one that nothing bounds.
const UNBOUNDED_INT: i64 = 1 << 40;

impl Numbers {
    /// The results of `op`. An operation of one operand gets it twice.
    pub fn apply(&self, op: Op, a: Interval, b: Interval) -> Interval {
        if a.is_none() || b.is_none() {
            return Interval::NONE;
        }
        if op.operand() == Scalar::Wide || op.result() == Scalar::Wide {
            return self.on_wide(op, a, b);
        }
        // Where this is read, the check has passed. It must have some value elsewhere too, since the
        // ticks on which its scope does not run are good ones.
        if op == Op::Checked {
            return Some(a.without_nan())
                .filter(|numbers| !numbers.is_none())
                .unwrap_or(Interval::Real(Reals::point(0.0)));
        }
        let (Interval::Real(a), Interval::Real(b)) = (a, b) else {
            return match op {
                Op::IntToReal => Interval::Real(self.int_to_real(a.ints())),
                _ => Interval::Int(self.on_ints(op, a.ints(), b.ints())),
            };
        };
        if op.result() != Scalar::Real {
            return Interval::Int(self.reals_to_ints(op, a, b));
        }
        if a.is_empty() || b.is_empty() {
            let [first, second] = op.passes_nan();
            let only_nan = (a.is_empty() && first) || (b.is_empty() && second);
            return if only_nan {
                Interval::Real(Reals::point(f64::NAN))
            } else {
                self.any(Scalar::Real)
            };
        }
        Interval::Real(self.on_reals(op, a, b))
    }

    /// The operations of timers and noise. Their second operand is a constant, or they rise with both.
    fn on_wide(&self, op: Op, a: Interval, b: Interval) -> Interval {
        let profile = Profile { real: self.real, ..Profile::default() };
        let at = |a: i64, b: i64| self.constant(op.result(), profile.apply(op, a as u64, b as u64));
        match (op, a, b) {
            (Op::ToNanos, ..) if a.reals().lo >= 0.0 => Interval::Int(Ints::above(-1)),
            (Op::WideGe, ..) => Interval::Int(b.ints().at_most(a.ints())),
            (Op::RandomBits, ..) if b.ints().hi < 63 => {
                Interval::Int(Ints::new(0, (1 << b.ints().hi) - 1))
            }
            // Without the profile's limits, a timer that nothing stops has no bound.
            (Op::Ratio, Interval::Int(a), _) if self.is_unlimited && a.hi == i64::MAX => {
                Interval::Real(Reals::new(0.0, f64::INFINITY))
            }
            (Op::WideAdd, Interval::Int(a), Interval::Int(b)) => {
                at(a.lo, b.lo).hull(at(a.hi, b.hi))
            }
            (Op::Ratio | Op::Rescale, Interval::Int(a), Interval::Int(b)) if a.lo >= 0 => {
                at(a.lo, b.lo).hull(at(a.hi, b.lo))
            }
            (Op::Whole, Interval::Int(a), _) if a.lo >= 0 => {
                Interval::Int(Ints::new(0, self.ints.hi))
            }
            _ => self.any(op.result()).without_nan(),
        }
    }

    fn on_reals(&self, op: Op, a: Reals, b: Reals) -> Reals {
        let function = |function: Function| function.over(a, self.accuracy(0.0));
        self.round(match op {
            Op::Min => return a.min(b),
            Op::Max => return a.max(b),
            Op::AtMost | Op::AtLeast => {
                let limited =
                    if op == Op::AtMost { a.min(b.numbers()) } else { a.max(b.numbers()) };
                return if b.nan { limited.hull(a) } else { limited };
            }
            Op::Sign => return a.sign(),
            Op::Add => a.add(b),
            Op::Sub => a.sub(b),
            Op::Mul => a.mul(b),
            Op::Div => a.div(b),
            Op::Neg => a.neg(),
            Op::Abs => a.abs(),
            Op::Rem => a.rem(b),
            Op::Modulo if b.has_infinity() => a.modulo(b),
            // The result never reaches the divisor.
            Op::Modulo => {
                return [b.lo.min(0.0), b.hi.max(0.0)]
                    .into_iter()
                    .filter(|&end| end != 0.0)
                    .fold(self.round(a.modulo(b)), |rest, end| self.without(rest, end));
            }
            // Every profile computes a square as a product.
            Op::Pow if b == Reals::point(2.0) => a.abs().mul(a.abs()).numbers().or_nan(a.nan),
            Op::Pow => a.pow(b, self.accuracy(1e-15 * b.abs().hi)),
            Op::Hypot => a.hypot(b, self.accuracy(0.0)),
            Op::Atan2 => a.atan2(b, self.accuracy(0.0)),
            Op::Sqrt if matches!(self.format, Format::Fixed { .. }) => {
                Function::Sqrt.over(a.max(Reals::point(0.0)), self.rounding())
            }
            Op::Sqrt => function(Function::Sqrt),
            Op::Exp => function(Function::Exp),
            Op::Log => function(Function::Log),
            Op::Log2 => function(Function::Log2),
            Op::Log10 => function(Function::Log10),
            Op::Sin => function(Function::Sin),
            Op::Cos => function(Function::Cos),
            Op::Tan => Function::Tan.over(a, self.accuracy(1e-8)),
            Op::Asin => function(Function::Asin),
            Op::Acos => function(Function::Acos),
            Op::Atan => function(Function::Atan),
            Op::Sinh => function(Function::Sinh),
            Op::Cosh => function(Function::Cosh),
            Op::Tanh => function(Function::Tanh),
            _ => Reals::ALL.or_nan(true),
        })
    }

    fn reals_to_ints(&self, op: Op, a: Reals, b: Reals) -> Ints {
        self.saturate(match op {
            Op::IsNan => Ints::truth(!a.is_empty(), a.nan),
            Op::IsInfinite => {
                let is_surely = a.lo == a.hi && a.lo.is_infinite() && !a.nan;
                Ints::truth(!is_surely, !a.is_empty() && a.has_infinity())
            }
            Op::Lt => a.less(b),
            Op::Le => a.at_most(b),
            Op::Gt => b.less(a),
            Op::Ge => b.at_most(a),
            Op::Eq => a.equal(b),
            Op::Ne => a.equal(b).opposite(),
            Op::Trunc => a.to_ints(Real::trunc),
            Op::Floor => a.to_ints(Real::floor),
            Op::Ceil => a.to_ints(Real::ceil),
            Op::Round => a.to_ints(Real::round),
            Op::FloorDiv if !a.is_empty() && !b.is_empty() => match self.format {
                // Fixed point takes the floor of the exact quotient.
                Format::Fixed { .. } => {
                    let near = a.div(b);
                    let signs = Reals::new(
                        if near.lo < 0.0 { f64::NEG_INFINITY } else { 0.0 },
                        f64::INFINITY,
                    );
                    near.unrounded().meet(signs).to_ints(Real::floor)
                }
                _ => self.round(a.div(b)).to_ints(Real::floor),
            },
            _ if op.result() == Scalar::Bool => Ints::BOOL,
            _ => Ints::ALL,
        })
    }

    fn int_to_real(&self, ints: Ints) -> Reals {
        if self.format == Format::F32 {
            return Reals::new(f64::from(ints.lo as f32), f64::from(ints.hi as f32));
        }
        let mut reals = self.round(ints.to_reals());
        if self.is_unlimited && ints.lo < -UNBOUNDED_INT {
            reals.lo = f64::NEG_INFINITY;
        }
        if self.is_unlimited && ints.hi > UNBOUNDED_INT {
            reals.hi = f64::INFINITY;
        }
        reals
    }

    fn on_ints(&self, op: Op, a: Ints, b: Ints) -> Ints {
        // A division by zero gives 0 on its way to the check.
        let divided = |results: Ints| {
            if b.contains(0) { results.hull(Ints::point(0)) } else { results }
        };
        self.saturate(match op {
            Op::IntAdd => a.add(b),
            Op::IntSub => a.sub(b),
            Op::IntMul => a.mul(b),
            Op::IntNeg => a.neg(),
            Op::IntFloorDiv => divided(a.floor_div(b)),
            Op::IntRoundDiv if b.is_point() && b.lo > 0 => {
                Ints::new(a.lo.round_div(b.lo), a.hi.round_div(b.lo))
            }
            Op::IntRem => divided(a.rem(b)),
            Op::IntModulo => divided(a.modulo(b)),
            Op::IntPow if b.is_point() && b.lo >= 0 => a.pow(b.lo),
            Op::SignExtend if (1..64).contains(&b.hi) => {
                Ints::new(-1 << (b.hi - 1), (1 << (b.hi - 1)) - 1)
            }
            Op::IntAbs => a.abs(),
            Op::IntSign => a.sign(),
            Op::IntMin | Op::And => a.min(b),
            Op::IntMax | Op::Or => a.max(b),
            Op::BitAnd => a.and(b),
            Op::BitOr => a.or(b),
            Op::BitXor => a.xor(b),
            Op::BitNot => a.complement(),
            Op::Shl => {
                let shifted = a.shift_left(b);
                if shifted.meet(self.ints) == shifted { shifted } else { Ints::ALL }
            }
            Op::Shr => a.shift_right(b),
            Op::IntLt => a.less(b),
            Op::IntLe => a.at_most(b),
            Op::IntGt => b.less(a),
            Op::IntGe => b.at_most(a),
            Op::IntEq | Op::BoolEq | Op::TextEq => a.equal(b),
            Op::IntNe => a.equal(b).opposite(),
            Op::Not => a.opposite(),
            Op::BoolToInt => a,
            _ if op.result() == Scalar::Bool => Ints::BOOL,
            _ => Ints::ALL,
        })
    }

    /// The results of `interp`, segment by segment and in the runtime's order of operations.
    pub fn interp(&self, x: Reals, xs: &[Interval], ys: &[Interval]) -> Interval {
        let mut results = Interval::Real(Reals::EMPTY.or_nan(x.nan));
        let points: Vec<_> = xs.iter().copied().zip(ys.iter().copied()).collect();
        if let (Some(first), Some(last)) = (points.first(), points.last()) {
            if x.lo < first.0.reals().hi {
                results = results.hull(first.1);
            }
            if !x.is_empty() && x.hi >= last.0.reals().lo {
                results = results.hull(last.1);
            }
        }
        for (&(x0, y0), &(x1, y1)) in points.iter().zip(points.iter().skip(1)) {
            let end = x1.reals().hi;
            let inside = x.meet(self.without(Reals::new(x0.reals().lo, end), end));
            let wide = self.with_headroom();
            let along = wide.apply(Op::Sub, Interval::Real(inside), x0);
            let fraction = wide.apply(Op::Div, along, wide.apply(Op::Sub, x1, x0));
            let rise = wide.apply(Op::Mul, fraction, wide.apply(Op::Sub, y1, y0));
            results = results.hull(self.apply(Op::Add, y0, rise));
        }
        results
    }
}

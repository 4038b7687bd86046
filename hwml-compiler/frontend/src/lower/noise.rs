//! `uniform()` and `noise()`. Each call has a generator of its own.

use std::f64::consts::TAU;

use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::op::{Op, Scalar};
use hwml_model::profile::RealType;
use hwml_model::program::{NodeId, NodeKind};
use hwml_rt::sweep::mix;

use super::Lowering;

impl Lowering<'_> {
    /// A generator's first state. It follows from the model's seed and the signal's path, so that
    /// an edit elsewhere in the model leaves this signal's noise as it is.
    fn first_seed(&mut self) -> i64 {
        let seed = self.design.settings.seed.unwrap_or_else(|span| {
            if self.noise_counts.is_empty() {
                self.diagnostics.push(
                    Diagnostic::new(Code::Schema, span, "`seed` must be a whole number")
                        .help("write it as `\"seed\": 7`"),
                );
            }
            0
        });
        let path = self.design.path(self.signal);
        let of_path = path.bytes().map(u64::from).fold(mix(0, seed), mix);
        let count = self.noise_counts.entry(path).or_default();
        *count += 1;
        mix(of_path, *count)
    }

    /// Uniform in [0, 1), with as many random bits as the profile holds below 1.
    pub(super) fn uniform(&mut self) -> NodeId {
        let bits = match self.graph.profile.real {
            RealType::F64 => f64::MANTISSA_DIGITS,
            RealType::F32 => f32::MANTISSA_DIGITS,
            RealType::I16F16 => 16,
            RealType::I32F32 => 32,
        };
        let [first, count, one] =
            [self.first_seed(), bits.into(), 1 << bits].map(|value| self.graph.wide(value));
        let cell = self.cell("seed", first);
        let before = self.recall(cell);
        let seed = self.graph.unary(Op::NextSeed, before);
        self.keep(cell, seed);
        // Each run of a test has its own noise, from one program.
        let seed = self.design.scenario.as_ref().map_or(seed, |test| {
            let key = NodeKind::Input(self.first_slots[&test.noise_key]);
            let key = self.graph.add(key, Scalar::Wide);
            self.graph.binary(Op::WideXor, seed, key)
        });
        let random = self.graph.binary(Op::RandomBits, seed, count);
        self.graph.binary(Op::Ratio, random, one)
    }

    /// Standard normal, by the Box-Muller transform: `sqrt(-2 * log(1 - u)) * cos(2 * PI * v)`.
    pub(super) fn normal(&mut self) -> NodeId {
        let (u, v) = (self.uniform(), self.uniform());
        let graph = &mut self.graph;
        let [zero, one, minus_two, turn] = [0.0, 1.0, -2.0, TAU].map(|value| graph.real(value));
        let rest = graph.binary(Op::Sub, one, u);
        let log = graph.unary(Op::Log, rest);
        let square = graph.binary(Op::Mul, minus_two, log);
        // In fixed point, the logarithm may be one step above zero.
        let square = graph.binary(Op::AtLeast, square, zero);
        let (radius, angle) = (graph.unary(Op::Sqrt, square), graph.binary(Op::Mul, turn, v));
        let cosine = graph.unary(Op::Cos, angle);
        let normal = graph.binary(Op::Mul, radius, cosine);
        graph.rule_out_nan(normal);
        normal
    }
}

//! Random models. They reuse few names, so that conditions and feedback often meet.

use crate::dice::Dice;

// In a template `F`, `I` and `B` stand for a fresh `float`, `int` and `bool`; `P` and `Q` for
// `float`s and `M` and `N` for `int`s that are the same all through; `K` for a small factor.
const FLOATS: &[&str] = &[
    "F + F",
    "F - F",
    "F * F",
    "F / F",
    "F * K",
    "P * P",
    "-F",
    "F % F",
    "F %% F",
    "F ** F",
    "F ** 3",
    "F ** -1",
    "abs(F)",
    "sign(F)",
    "min(F, F)",
    "max(F, F)",
    "clamp(F, -5, 5)",
    "clamp(F, -P, P)",
    "sqrt(F)",
    "exp(F)",
    "log(F)",
    "log2(F)",
    "log10(F)",
    "sin(F)",
    "cos(F)",
    "tan(F)",
    "asin(F)",
    "acos(F)",
    "atan(F)",
    "atan2(F, F)",
    "sinh(F)",
    "cosh(F)",
    "tanh(F)",
    "hypot(F, F)",
    "float(I)",
    "I / I",
    "B ? F : F",
    "P > Q ? P - Q : Q",
    "P < F ? P : F",
    "P != 0 ? F / P : 0.0",
    "P >= 0 ? sqrt(P) : P",
    "abs(P) * K + Q <= F ? P : Q",
    "P == Q ? P : F",
    "-P / K > F ? P : 0.0",
    "max(P, Q) > F ? P : Q",
    "deadband(F, K)",
    "lowpass(F, P, K)",
    "lerp(P, F, K)",
    "P + (F - P) * K * K",
    "P + (F - P) / K * dt",
    "P - (P - F) * K",
    "P + clamp(F - P, -K, K)",
    "P + (F - K * P) * dt",
    "K * P + K * F",
    "P - P * K",
    "(P + F) - P",
    "interp(F, [-2, 0.1, 3], [0.3, -7.7, 0.9])",
    "[F, F, 0.5][I]",
    "F * dt",
    "time",
    "elapsed(B)",
    "mean([F, F, P])",
    "median([F, P, F])",
    "dot([F, P], [K, F])",
    "sum([P * k + Q for k in 0..33])",
    "max([P * k - Q for k in 0..32])",
    "delay(F, 6)",
    "P - floor(P)",
    "K * P - 0.3 * Q + F",
    "float(M) > F ? float(M) : 0.0",
];
const INTS: &[&str] = &[
    "I + I",
    "I - I",
    "I * I",
    "M * M",
    "-I",
    "I // I",
    "I % I",
    "I %% I",
    "I ** 3",
    "I & I",
    "I | I",
    "I ^ I",
    "~I",
    "I << I",
    "I >> I",
    "abs(I)",
    "sign(I)",
    "min(I, I)",
    "max(I, I)",
    "clamp(I, 0, 10)",
    "floor(F)",
    "ceil(F)",
    "round(F)",
    "trunc(F)",
    "F // F",
    "B ? I : I",
    "M < I ? M + 1 : 0",
    "M == 10 ? 0 : M + 1",
    "M + N > I ? M : N",
    "N - M >= I ? M : N",
    "abs(M) > I ? M : -M",
    "M != 0 ? I // M : 0",
    "M + clamp(I - M, -2, 2)",
    "B + B",
    "tick",
    "wrapdiff(I, M, 4)",
    "argmin([F, F, F])",
    "sum([M + k > N for k in 0..34])",
    "B ? M + 1 : M",
    "(M + 1) %% 5",
    "M // 3 + (N & 3)",
];
const BOOLS: &[&str] = &[
    "F < F",
    "F <= F",
    "F > F",
    "F >= F",
    "F == F",
    "F != F",
    "I < I",
    "I >= I",
    "I == I",
    "I != I",
    "!B",
    "B && B",
    "B || B",
    "B == B",
    "P < Q || P >= Q",
    "P < F && P > F",
    "held(B, 30 ms)",
    "recently(B, 20 ms)",
    "rising(B)",
    "any([F, F, P] > Q)",
];
/// Mostly true, so that proofs are found, and false at the edges.
const CLAIMS: &[&str] = &[
    "B",
    "!B || B",
    "B || B || B",
    "P <= F",
    "abs(P) <= 1000",
    "M < 1000",
    "min(P, F) <= P",
    "max(P, F) > P || B",
    "abs(clamp(F, -P, P)) <= P",
    "P + abs(F) >= P",
    "P + K > P",
    "M + 1 > M",
    "M - abs(I) <= M",
    "-abs(M) <= M",
    "abs(M) >= -M",
    "-(-P) <= P",
    "P * K <= P",
    "P * K >= P",
    "M * I >= M",
    "P > Q || P * K <= Q * K",
    "P >= Q || P + K < Q + K",
    "P > Q || floor(P) <= floor(Q)",
    "M > N || float(M) <= float(N)",
    "P <= Q || P - Q > 0",
    "!(P < Q && Q < F) || P < F",
    "lerp(P, Q, K) <= max(P, Q)",
    "P * (1 - P) <= 0.3",
    "tick > 0 || P == 0",
    "tick == 0 || B",
    "max(P, Q) - min(P, Q) >= 0",
    "P - floor(P) < 1",
    "ceil(P) - P <= 1 && round(P) <= P + 0.5",
    "P + Q - P <= Q",
    "P + Q - P <= Q + 0.000001",
    "P * K / K <= P + 0.0001",
    "(P + Q) / 2 <= max(P, Q)",
    "P + Q > 3 || 2 * P + 2 * Q <= 6",
    "M + N - N == M",
    "M - N + 1 > M - N",
    "M // 4 * 4 + M %% 4 == M",
    "M % 3 >= 0",
    "median([P, Q, F]) >= min(P, Q)",
    "all([P, Q, F] >= min([Q, P, F]))",
    "[P, Q][argmax([P, Q])] >= P",
    "min(P, F, Q, F, F) < P || min(F, F, Q, P, F) == P",
    "max(P, F, Q, F, 0.0) - min(Q, F, F, P, 1.0) >= abs(P - Q)",
    "max(M, I, I, N, I) > N",
    "!(P > 1 || Q > 1 || M > 1) || B",
    "wrapdiff(M + 3, M, 3) == 3",
    "wrapdiff(M, N, 8) <= abs(M - N)",
    "time < 0.1 || tick > 9",
    "trunc(float(M)) == M",
    "M + N > 2 || 3 * M + 3 * N < 7",
    "!held(P > 1, 30 ms) || held(P > 0, 20 ms)",
    "!held(B, 20 ms) || recently(B, 10 ms)",
    "elapsed(M) < 0.05 || M == delay(M, 5)",
];
const RANGES: &[&str] = &[
    "[0, 1]",
    "[-3, 2]",
    "[0, 100]",
    "[1, 5]",
    "[-10, 10]",
    "[-7, -2]",
    "[0, null]",
    "[null, 0]",
    "[-30000, 30000]",
];
const CELLS: usize = 6;

struct Writer<'a> {
    dice: &'a mut Dice,
    /// What may be read, by type: `F`, `I`, `B`.
    names: [Vec<String>; 3],
}

impl Writer<'_> {
    fn operand(&mut self, ty: usize, depth: u32) -> String {
        let literals: &[&str] = match ty {
            0 => &["0.0", "1.0", "0.1", "-2.5", "3.0", "100.0", "20000.0"],
            1 => &["0", "1", "2", "-3", "7", "31", "2147483647"],
            _ => &["c"],
        };
        match self.dice.below(8) {
            0 | 1 => format!("({})", self.dice.pick(literals)),
            2 | 3 if depth > 0 => {
                format!("({})", self.formula([FLOATS, INTS, BOOLS][ty], depth - 1, None))
            }
            _ => self.names[ty][self.dice.below(self.names[ty].len())].clone(),
        }
    }

    /// `own` is the `prev` of the cell being written, which the repeated operand often is.
    fn formula(&mut self, templates: &[&str], depth: u32, own: Option<(usize, &str)>) -> String {
        let mut same = [0, 0, 1, 1].map(|ty| self.operand(ty, depth));
        if let Some((ty @ (0 | 1), name)) = own.filter(|_| self.dice.below(3) > 0) {
            same[2 * ty] = name.to_owned();
        }
        let template = self.dice.pick(templates);
        let fill = |symbol: char| match ("FIB".find(symbol), "PQMN".find(symbol)) {
            (Some(ty), _) => self.operand(ty, depth),
            (_, Some(at)) => same[at].clone(),
            _ if symbol == 'K' => self
                .dice
                .pick(&["0.01", "0.1", "0.5", "0.6", "0.9", "1.0", "1.5", "3.0", "share"])
                .to_owned(),
            _ => symbol.to_string(),
        };
        template.chars().map(fill).collect()
    }
}

/// The text of a model, whose `bool`s called `claim…` are to be proven.
pub fn random(dice: &mut Dice) -> String {
    let mut entries = vec![format!(r#""_config": {{"allowNaN": {}}}"#, dice.below(4) == 0)];
    entries.push(
        r#""share": {"input": "user", "range": [0, 1]}, "c": {"input": "user", "type": "bool"}"#
            .to_owned(),
    );
    for (name, ty) in [("x", "float"), ("y", "float"), ("n", "int")] {
        let range = if dice.below(5) > 0 {
            format!(r#", "range": {}"#, dice.pick(RANGES))
        } else {
            String::new()
        };
        entries.push(format!(r#""{name}": {{"input": "user", "type": "{ty}"{range}}}"#));
    }
    let types: Vec<usize> = (0..CELLS).map(|_| dice.pick(&[0, 0, 0, 1, 1, 2])).collect();
    let mut writer =
        Writer { dice, names: [vec!["x".into(), "y".into()], vec!["n".into()], vec!["c".into()]] };
    for (at, &ty) in types.iter().enumerate() {
        let own = format!("prev.s{at}");
        if writer.dice.below(2) == 0 {
            let later = at + writer.dice.below(CELLS - at);
            writer.names[types[later]].push(format!("prev.s{later}"));
        }
        let formula = writer.formula([FLOATS, INTS, BOOLS][ty], 2, Some((ty, &own)));
        let limits = match writer.dice.below(6) {
            key @ (0 | 1) if ty < 2 => {
                format!(r#", "{}": {}"#, ["range", "clamp"][key], writer.dice.pick(RANGES))
            }
            _ => String::new(),
        };
        let output = if writer.dice.below(2) == 0 { r#", "output": "log""# } else { "" };
        let ty_name = ["float", "int", "bool"][ty];
        entries.push(format!(r#""s{at}": {{"formula": "{formula}", "type": "{ty_name}", "state": true{limits}{output}}}"#));
        writer.names[ty].push(format!("s{at}"));
    }
    for at in 0..6 {
        entries
            .push(format!(r#""claim{at}": {{"formula": "{}"}}"#, writer.formula(CLAIMS, 1, None)));
    }
    format!("{{\n{}\n}}", entries.join(",\n"))
}

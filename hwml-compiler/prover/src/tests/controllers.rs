//! Random controllers with few inputs and short timers, so that plain search can visit every state.

use crate::dice::Dice;

// `B` stands for a `bool`, `I` for an `int`, `O` for the cell's own `prev.`, `T` for a duration and
// `K` for a small count.
const BOOLS: &[&str] = &[
    "B && B",
    "B || B",
    "B != B",
    "B || (O && B)",
    "B ? !O : O",
    "held(B, T)",
    "recently(B, T)",
    "rising(B)",
    "falling(B) || O && B",
    "changed(I)",
    "elapsed(B) > T",
    "elapsed(I) * 2 <= 0.5",
    "delay(B, K)",
    "delay(B, 5, B)",
    "I >= K",
    "I == I",
    "I < I",
    "I * 0.3 > 0.6",
    "level > 1 || (O && level > -1)",
    "level * 2 + 1 <= I",
    "time < T && B",
    "[B, B, B][I %% 3]",
    "any([held(I > k, T) for k in 0..2])",
    "all(window(B, 3))",
];
const INTS: &[&str] = &[
    "B ? min(O + 1, 3 + K) : 0",
    "B ? 9 + K : max(O - 1, 0)",
    "clamp(O + (B ? 1 : -1), -K, 10)",
    "(O + B) % (K + 2)",
    "(O + 3) & 15",
    "O >= 7 + K ? 0 : O + 1",
    "B ? I : O",
    "clamp(O + n - 1, 0, 12)",
    "min(I, I)",
    "abs(I - I) // 2",
    "(I * I) %% 5",
    "[3, I, 1][n]",
    "window(n, 2)[1]",
    "B + B",
    "argmax([I, I, 1])",
    "max([I, I, 1, I])",
    "sum([I > k for k in 0..32])",
];
const SCHEDULES: &[&str] = &[
    "rate: 5 Hz",
    "rate: 2.5 Hz, when: B",
    "when: B",
    "reset: B",
    "when: B, reset: B",
    "rate: 20 Hz",
    "rate: 30 Hz, reset: B",
];

/// A model at 10 Hz without assertions.
pub struct Controller {
    pub text: String,
    /// The paths of its `bool`s and of its `int`s.
    pub names: [Vec<String>; 2],
}

impl Controller {
    pub fn random(dice: &mut Dice) -> Self {
        let text = "_config: { tickRate: 10 }
a: { input: user, type: bool, state: true }
b: { input: user, type: bool }
n: { input: user, type: int, range: [0, 2] }
level: { input: user, range: [-2, 2] }
";
        let names = [vec!["a".into(), "b".into()], vec!["n".into()]];
        let mut controller = Self { text: text.into(), names };
        let machine = dice.below(6);
        for at in 0..3 {
            if at == machine {
                controller.add_machine(dice);
            } else if dice.below(5) == 0 {
                let schedule = controller.filled(dice.pick(SCHEDULES), "", dice);
                controller.text += &format!(
                    "scope{at}:\n  _schedule: {{ {} }}\n  ",
                    schedule.replace(['(', ')'], "\"")
                );
                controller.add_cell(&format!("scope{at}."), at, dice);
            } else {
                controller.add_cell("", at, dice);
            }
        }
        controller
    }

    fn add_cell(&mut self, scope: &str, at: usize, dice: &mut Dice) {
        let ty = dice.below(2);
        let formula = self.filled(dice.pick([BOOLS, INTS][ty]), &format!("prev.s{at}"), dice);
        let ty_name = ["bool", "int"][ty];
        self.text +=
            &format!("s{at}: {{ formula: \"{formula}\", type: {ty_name}, state: true }}\n");
        self.names[ty].push(format!("{scope}s{at}"));
    }

    fn add_machine(&mut self, dice: &mut Dice) {
        let mut states = String::new();
        for (state, next) in [("idle", "armed"), ("armed", "on"), ("on", "idle")] {
            let ways = ["when: \"B\"", "after: T", "after: T, when: \"B\""];
            let [onward, back] = [0; 2].map(|_| self.filled(dice.pick(&ways), "", dice));
            let back =
                if state == "armed" { format!(", {{ {back}, to: idle }}") } else { String::new() };
            states += &format!("{state}: [{{ {onward}, to: {next} }}{back}], ");
        }
        self.text += &format!("_machines: {{ mode: {{ states: {{ {states} }} }} }}\n");
        self.names[0].extend(["mode.armed", "mode.on"].map(String::from));
    }

    fn filled(&self, template: &str, own: &str, dice: &mut Dice) -> String {
        let fill = |symbol: char| {
            // The later names are the more telling.
            let mut name = |names: &[String]| {
                names[dice.below(names.len()).max(dice.below(names.len()))].clone()
            };
            match symbol {
                'B' => format!("({1}{0})", name(&self.names[0]), dice.pick(&["", "", "!"])),
                'I' => name(&self.names[1]),
                'O' => own.to_owned(),
                'T' => dice.pick(&["100 ms", "250 ms", "400 ms", "1.2 s"]).to_owned(),
                'K' => (1 + dice.below(3)).to_string(),
                _ => symbol.to_string(),
            }
        };
        template.chars().map(fill).collect()
    }
}

//! Ordinary controllers, each with true assertions and with false ones, whose names begin with `wrong`.

use hwml_compiler::Options;

use crate::{compile, words};

fn check(text: &str) {
    let compilation = compile(text, &Options::default());
    let mut wrong: Vec<&str> =
        text.lines().map(str::trim).filter(|line| line.starts_with("wrong")).collect();
    assert!(!wrong.is_empty());
    for diagnostic in &compilation.diagnostics {
        let is_refuted = |line: &&str| {
            let name = line.split(':').next().unwrap();
            diagnostic.message.ends_with(&format!("{name}` is false"))
        };
        let at = wrong.iter().position(is_refuted);
        wrong.remove(at.unwrap_or_else(|| panic!("{}", words(diagnostic))));
    }
    assert!(wrong.is_empty(), "these are taken to be true: {wrong:?}");
}

macro_rules! controllers {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            check(include_str!(concat!("controllers/", stringify!($name), ".hwml.yaml")));
        }
    )*};
}

controllers! {
    averages blocks compressor counters crossing debounce filters half_bridge lift pack speed_loop supervisor
    tank two_hand_press voters watchdog
}

//! The error for an input that has no value, with the ways to give it one.

use hwml_compiler::syntax::Source;
use hwml_sim::notice::{Notice, listed};
use hwml_sim::ports::InputPart;
use hwml_sim::trace::{Census, Inputs};

use crate::live::LiveArgs;

/// Where a run's values can come from.
pub struct Sources<'a> {
    pub live: &'a LiveArgs,
    /// The columns of the input file, if there is one.
    pub census: Option<&'a Census>,
    pub could_simulate: bool,
}

impl Sources<'_> {
    /// Fails unless a device or a socket will set each input at the positions `unset`.
    pub fn require_all(
        &self,
        unset: impl Iterator<Item = usize>,
        inputs: &Inputs,
        parts: &[InputPart],
    ) -> Result<(), Notice> {
        let source = |position: usize| parts[position].source;
        let will_come = |position| match source(position) {
            Some(Source::Hardware) => self.live.device.is_some(),
            Some(Source::Network) => self.live.udp_in.is_some(),
            _ => false,
        };
        let missing: Vec<_> = unset.filter(|&position| !will_come(position)).collect();
        let path = |position: &usize| inputs.fields()[*position].path.as_str();
        let Some(first) = missing.first().map(path) else {
            return Ok(());
        };
        let any = |wanted| missing.iter().any(|&position| source(position) == Some(wanted));
        let set = format!("a constant (`--set {first}=VALUE`)");
        let ways = [
            Some(if self.census.is_some() {
                "a column with a value in the first row"
            } else {
                "a trace (`--input FILE`)"
            }),
            any(Source::Hardware).then_some("a board (`--device PORT`)"),
            any(Source::Hardware).then_some(if self.could_simulate {
                "the model's simulation (`--sim`)"
            } else {
                "a simulation (`_config.simBindings` and `--sim`)"
            }),
            any(Source::Network).then_some("datagrams (`--udp-in PORT`)"),
            Some(&set),
        ];
        let ways: Vec<_> = ways.into_iter().flatten().collect();
        let (noun, verb) = if missing.len() == 1 { ("input", "has") } else { ("inputs", "have") };
        let notice = Notice::bad_input(format!(
            "the {noun} {} {verb} no value",
            listed(missing.iter().map(path))
        ));
        let mut help =
            format!("a value can come from {}, or a default in the model", ways.join(", "));
        if let Some(census) = self.census
            && let Some(unfed) = missing.iter().find(|&&position| !census.feeds(position))
        {
            help = format!("{}; or else {help}", census.mapping_advice(path(unfed)));
        }
        Err(notice.help(help))
    }
}

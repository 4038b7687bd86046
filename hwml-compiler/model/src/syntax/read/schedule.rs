//! `_schedule`.

use super::Reader;
use super::classify::is_sound_cell;
use crate::diagnostic::{Code, Diagnostic, near_miss};
use crate::source::document::Node;
use crate::syntax::ScheduleDecl;

const KEYS: &[&str] = &["rate", "when", "reset"];

/// Whether an entry called `_schedule` is the section. A cell or a module may have that name too.
pub(super) fn is_schedule(node: Node<'_>) -> bool {
    let is_setting = |(key, value): (Node<'_>, Node<'_>)| {
        near_miss(key.key(), KEYS).is_some() && !value.is_object()
    };
    !is_sound_cell(node) && node.entries().any(is_setting)
}

impl Reader<'_> {
    pub(super) fn schedule(&mut self, key: Node<'_>, node: Node<'_>) -> ScheduleDecl {
        let keys = self.strict_keys(node, KEYS, "`_schedule`", "{ \"rate\": \"50 Hz\" }");
        ScheduleDecl {
            span: key.span(),
            rate: self.formula_at(&keys, "rate", "50 Hz"),
            when: self.formula_at(&keys, "when", "enabled"),
            reset: self.formula_at(&keys, "reset", "!enabled"),
        }
    }

    /// Warns of a module that was probably meant as a `_schedule`, since its scope would run on every tick.
    pub(super) fn warn_of_misspelt_schedule(&mut self, key: Node<'_>, node: Node<'_>) {
        let has_only_settings = node.entries().all(|(key, _)| KEYS.contains(&key.key()));
        if is_schedule(node) && has_only_settings && near_miss(key.key(), &["_schedule"]).is_some()
        {
            let message =
                format!("`{}` is a module of constants, and schedules nothing", key.key());
            let warning = Diagnostic::new(Code::UnknownKey, key.span(), message);
            self.diagnostics.push(warning.did_you_mean(key.span(), Some("_schedule"), String::new));
        }
    }
}

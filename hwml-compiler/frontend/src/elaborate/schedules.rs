//! Makes signals of the formulas of each `_schedule`, and has its scope wait for them.

use hwml_model::design::{Definition, Formula, ROOT, Role, ScopeId, ScopeSchedule, SignalId};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::source::{Name, SourceStr, Span};
use hwml_model::syntax::{ExprKind, ScheduleDecl, SignalDecl};

use super::Elaborator;

impl Elaborator<'_, '_> {
    /// Keeps a scope's `_schedule`. That of a `use` comes first, and its keys win over those of the file.
    pub(super) fn note_schedule(&mut self, scope: ScopeId, schedule: Option<&ScheduleDecl>) {
        let Some(schedule) = schedule else { return };
        if scope == ROOT {
            let error = Diagnostic::new(
                Code::Schema,
                schedule.span,
                "the entry file's top level runs on every tick, and has no `_schedule`",
            );
            return self.report(
                scope,
                error.help("set `_config.tickRate`, or move these signals into a module"),
            );
        }
        let kept = self.schedules.entry(scope).or_insert_with(|| schedule.clone());
        for (kept, own) in [
            (&mut kept.rate, &schedule.rate),
            (&mut kept.when, &schedule.when),
            (&mut kept.reset, &schedule.reset),
        ] {
            *kept = kept.take().or_else(|| own.clone());
        }
    }

    pub(super) fn define_schedules(&mut self) {
        for (scope, ScheduleDecl { span, rate, when, reset }) in std::mem::take(&mut self.schedules)
        {
            let [rate, when, reset] = [("rate", rate), ("when", when), ("reset", reset)]
                .map(|(key, text)| Some(self.setting(scope, key, &text?)));
            let (outer, decl) = self.helper_of(scope, "", span);
            let anchor = self.add_helper(
                outer,
                decl,
                Definition::Formula(Formula::leaf(ExprKind::Bool(true), span)),
            );
            self.design.signals[anchor]
                .conditions
                .extend([rate, when, reset].into_iter().flatten());
            self.design.schedules.insert(scope, ScopeSchedule { span, anchor, rate, when, reset });
        }
    }

    /// The scope and the declaration of a helper for the schedule of `scope`.
    fn helper_of(&self, scope: ScopeId, suffix: &str, span: Span) -> (ScopeId, SignalDecl) {
        let scope = &self.design.scopes[scope];
        let text =
            format!("{}._schedule{suffix}", scope.path.rsplit('/').next().unwrap_or_default())
                .into();
        (scope.parent.unwrap_or(ROOT), SignalDecl::built(Name { text, span }))
    }

    fn setting(&mut self, scope: ScopeId, key: &str, text: &SourceStr) -> SignalId {
        let (outer, mut decl) = self.helper_of(scope, &format!(".{key}"), text.span);
        let name = |name: &str| Some(Name { text: name.into(), span: text.span });
        (decl.type_name, decl.unit) =
            if key == "rate" { (name("float"), name("Hz")) } else { (name("bool"), None) };
        let formula = self.formula(self.outside(scope), text);
        // As a feed, a number is a condition, and a rate in `kHz` converts.
        self.add_helper(outer, decl, Definition::fed_by(formula))
    }

    pub(super) fn wait_for_schedules(&mut self) {
        for id in self.design.signals.ids() {
            let signal = &self.design.signals[id];
            let is_timeless = matches!(
                signal.role,
                Role::Parameter | Role::Setting | Role::Linkage | Role::Standby
            ) || (matches!(signal.definition, Definition::Literal(_))
                && !signal.is_given_input());
            let nearest = self
                .design
                .schedules_around(signal.scope)
                .next()
                .map(|(_, schedule)| schedule.anchor);
            self.design.signals[id].conditions.extend(nearest.filter(|_| !is_timeless));
        }
    }
}
